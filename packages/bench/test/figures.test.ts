import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { planBench } from '../dist/index.js'
import { runCell } from '../dist/internal.js'
import { outcomeSchema } from '../dist/results/schema.js'
import { Histogram } from '../dist/run/histogram.js'
import { notesOn } from '../dist/run/notes.js'
import { settlingOf } from '../dist/run/settling.js'

const FIVE = ['hmcached', 'tarmac', 'fogcached', 'swapkv', 'hdnh']

async function run(system, workload, request = {}) {
  const { jobs } = await planBench({
    ownCeiling: false,
    systems: [system],
    workloads: [{ records: 2000, ops: 4000, ...workload }],
    ...request,
  })
  const outcome = outcomeSchema.parse(await runCell(jobs[0].cell))
  expect(outcome.reason).toBeUndefined()
  return outcome
}

test('the figures of a run agree with each other', async () => {
  const { modelled } = await run('hmcached', { workload: 'dynamic' })
  const sum = (values) => values.reduce((total, value) => total + value, 0)
  expect(sum(Object.values(modelled.timeNsPerOp))).toBeCloseTo(modelled.latencyNs.mean, 3)
  expect((modelled.throughputOpsPerSec * modelled.latencyNs.mean) / 1e9).toBeCloseTo(4, 6)
  expect(sum(modelled.timeline.map(({ ops }) => ops))).toBe(4000)
  expect(sum(modelled.phases.map(({ nvmWriteBytes }) => nvmWriteBytes))).toBe(modelled.nvm.writeBytes)
  expect(modelled.energyJoules.static + modelled.energyJoules.dynamic).toBeCloseTo(
    modelled.energyJoules.total,
    9,
  )
})

test('the bounds bracket a system, and only the measured window counts', async () => {
  const reads = {
    workload: 'hotspot',
    ops: 20_000,
    properties: { readproportion: '1', updateproportion: '0' },
  }
  const all = []
  for (const system of ['dram-only', 'oracle', 'nvm-only'])
    all.push((await run(system, reads, { dram: ['15%'] })).modelled)
  const [dram, oracle, nvm] = all
  expect([dram.dramHitRatio, nvm.dramHitRatio, dram.nvm.readBytes, dram.reads]).toEqual([1, 0, 0, 20_000])
  expect(oracle.dramHitRatio).toBeCloseTo(0.9, 1)
  expect(dram.throughputOpsPerSec).toBeGreaterThan(oracle.throughputOpsPerSec)
  expect(oracle.throughputOpsPerSec).toBeGreaterThan(nvm.throughputOpsPerSec)
  expect(nvm.nvm.writeBytes).toBeLessThan(100_000)
})

test('a run with no reads has only finite figures', async () => {
  const { modelled } = await run('tarmac', { workload: 'a', properties: { readproportion: '0' } })
  expect(modelled).toMatchObject({ reads: 0, dramHitRatio: 0, missRatio: 0 })
})

test('notes say when a cache evicts, and when a persistent system runs on a volatile device', async () => {
  expect((await run('fogcached', { workload: 'c' }, { nvm: '1MiB' })).notes.join()).toContain('evicted')
  expect((await run('hdnh', { workload: 'c' }, { devices: ['cxl'] })).notes.join()).toContain('volatile')
})

test.each(FIVE)('%s runs every default workload with no wrong read', async (system) => {
  for (const workload of ['a', 'b', 'c', 'd', 'e', 'f', 'hotspot', 'dynamic']) {
    const { verified, modelled } = await run(system, { workload, ops: workload === 'e' ? 100 : 2000 })
    expect(verified.reads).toBeGreaterThan(500)
    expect(modelled.missRatio).toBe(0)
  }
})

test("YCSB's stock files run", async ({ skip }) => {
  const stock = fileURLToPath(new URL('../../../../shared/data/ycsb/workload', import.meta.url))
  if (!existsSync(`${stock}a`)) skip("YCSB's stock files are not beside this checkout")
  for (const letter of 'abcdef')
    expect((await run('hmcached', { workload: stock + letter, ops: 300 })).status).toBe('ok')
})

test('percentiles are within a thousandth', () => {
  const histogram = new Histogram()
  for (let ns = 1; ns <= 100_000; ns++) histogram.record(ns)
  const { mean, p50, p999, max } = histogram.summary()
  expect([mean, max]).toEqual([50_000.5, 100_000])
  expect(Math.abs(p50 / 50_000 - 1)).toBeLessThan(0.001)
  expect(Math.abs(p999 / 99_900 - 1)).toBeLessThan(0.001)
})

describe('settling', () => {
  const phase = (speedAt) =>
    settlingOf(
      Array.from({ length: 24 }, (_, i) => ({
        startOp: 100 * i,
        throughputOpsPerSec: speedAt(i),
        dramHitRatio: 0.5,
      })),
      false,
    )

  test('a dip is over once throughput is near its final level', () => {
    expect(phase((i) => Math.min(100, 50 + 10 * i))).toMatchObject({ drifting: false, recoveryOps: 500 })
  })

  test('a phase that is still rising has drifted, and has not recovered', () => {
    expect(phase((i) => 100 + 2 * i)).toEqual({ drifting: true, final: expect.anything() })
  })

  test('noise is not drift', () => {
    expect(phase((i) => 100 + ((i * 7) % 5) * 8).drifting).toBe(false)
  })
})

test.each(FIVE)("%s's speed does not depend on how much NVM is left unused", async (system) => {
  const speeds = []
  for (const nvm of [2 ** 26, 2 ** 26 + 2 ** 16])
    speeds.push((await run(system, { workload: 'c' }, { nvm })).modelled.throughputOpsPerSec)
  expect(speeds[1] / speeds[0]).toBeCloseTo(1, 2)
})

test('a reference gets every request that a design does', async () => {
  const workloads = [{ workload: 'a', records: 500, warmup: 20_000, ops: 1000 }]
  const { jobs } = await planBench({ systems: ['nvm-only', 'hdnh'], workloads })
  const [reference, design] = await Promise.all(jobs.map(({ cell }) => runCell(cell)))
  expect(reference.verified).toEqual(design.verified)
})

test.each([
  ['drifting', 100, ['run'], /--warmup/],
  ['growing', 125, ['run'], /inserts had added 25%/],
  ['adapting', 100, ['day', 'night'], /adapting to the last phase, "night"/],
])('a drift is put down to its cause: %s', (kind, records, names, text) => {
  const reading = (count) => ({ records: count, actors: [] })
  const phases = names.map((name) => ({ name }))
  const modelled = { drifting: true, phases, dram: {}, gauges: {}, elapsedNs: 1 }
  const notes = notesOn({ cell: { nvm: '200%' }, modelled, first: reading(100), last: reading(records) })
  expect(notes).toMatchObject([{ kind, text: expect.stringMatching(text) }])
})
