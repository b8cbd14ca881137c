import { expect, test } from 'vitest'
import { planBench, runBench } from '../dist/index.js'
import { checkMiniature } from '../dist/internal.js'

const runsOf = async (request) =>
  (await runBench(await planBench({ ...request, ownCeiling: false }), { jobs: 1 })).runs

test('a miniature has the figures of the run 25 times larger that it stands for', async () => {
  const check = { systems: ['hmcached', 'hdnh', 'nvm-only'], workloads: [{ workload: 'b' }], records: [2000] }
  const errors = await checkMiniature({ ...check, largeRecords: 50_000 }, { jobs: 1 })
  expect(errors).toHaveLength(3)
  for (const { throughput, hits } of errors) {
    expect(Math.abs(throughput)).toBeLessThan(0.05)
    expect(Math.abs(hits)).toBeLessThan(0.04)
  }
})

test('how many records stand for 64 GiB hardly moves what the CPU cache catches', async () => {
  const workloads = [{ workload: 'f', properties: { fieldcount: '1', fieldlength: '400' } }]
  const check = { systems: ['dram-only'], workloads, threads: [8], scaleTo: '64GiB' }
  const [{ throughput }] = await checkMiniature(
    { ...check, records: [2500], largeRecords: 40_000 },
    { jobs: 1 },
  )
  expect(Math.abs(throughput)).toBeLessThan(0.03)
})

test('with --scale-to none, the run is the deployment', async () => {
  const [{ cell }] = (await planBench({ systems: ['hdnh'], workloads: [{ workload: 'b' }], scaleTo: 'none' }))
    .jobs
  expect(cell.scaleToBytes).toBe(cell.dataBytes)
  expect(cell.setup.workload).not.toHaveProperty('standsFor')
})

test("a miniature's warm-up follows its records, however short the run", async () => {
  const warmupOf = async (workload, records) =>
    (await planBench({ systems: ['hdnh'], workloads: [{ workload, records, ops: 100 }] })).jobs[0].cell.warmup
  expect(await warmupOf('b', 100_000)).toBe(500_000)
  // A scan reads fifty records.
  expect((await warmupOf('e', 100_000)) / 10_000).toBeCloseTo(1, 1)
})

test('only durable systems are marked', async () => {
  const { jobs } = await planBench({ systems: ['hdnh', 'cceh', 'tarmac'], workloads: [{ workload: 'b' }] })
  expect(jobs.map(({ cell }) => cell.durable)).toEqual([true, true, undefined])
})

test('a note says when ample NVM hides compaction, and the size that it suggests does not', async () => {
  const request = {
    systems: ['swapkv', 'hmcached'],
    workloads: [{ workload: 'a', records: 2000, ops: 10_000 }],
  }
  const [ample, inPlace] = await runsOf(request)
  const [, nvm] = /the compaction that --nvm (\d+%) would force/.exec(ample.notes.join(' '))
  expect(inPlace.notes.join(' ')).not.toContain('compaction')
  const [tight] = await runsOf({ ...request, systems: ['swapkv'], nvm })
  expect(tight.notes.join(' ')).not.toContain('compaction')
  expect(tight.modelled.nvm.readBytes).toBeGreaterThan(ample.modelled.nvm.readBytes)
})

test('a note says when a run ends just short of a resize', async () => {
  const runs = await runsOf({
    systems: ['hdnh'],
    workloads: [100, 16_000, 32_000].map((ops) => ({ workload: 'd', records: 2000, ops, warmup: 0 })),
  })
  const isWarned = ({ notes }) => notes.some((note) => note.includes('short of a resize'))
  expect(isWarned(runs[0])).toBe(false)
  // What the note promises: the next run, twice as long, pays for one.
  const warned = runs.findIndex(isWarned)
  expect(runs[warned + 1].modelled.counters.resizes).toBeGreaterThan(runs[warned].modelled.counters.resizes)
})
