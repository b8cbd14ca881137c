import { expect, test } from 'vitest'
import { advise, planBench, runBench } from '../dist/index.js'

const small = { workload: 'b', records: 3000, warmup: 3000, ops: 6000 }
const runOf = async (request) =>
  (await runBench(await planBench({ ...request, ownCeiling: false }), { jobs: 1 })).runs[0]
const kindsOf = ({ caveats = [] }) => caveats.map(({ kind }) => kind)

test('a deployment that is mostly out of the reach of its distribution gets a note', async () => {
  const run = (scaleTo, properties) =>
    runOf({ systems: ['dram-only'], workloads: [{ ...small, properties }], scaleTo })
  expect((await run('100TB')).notes).toContainEqual(
    expect.stringContaining('90% of the records of b can never'),
  )
  expect(kindsOf(await run('1TB'))).not.toContain('outOfReach')
  expect(kindsOf(await run('100TB', { requestdistribution: 'zipf' }))).not.toContain('outOfReach')
})

test('a background thread that cannot fill DRAM gets a note, and one with time to spare does not', async () => {
  const request = { systems: ['tarmac'], workloads: [small], threads: [32], dram: ['400%'] }
  expect((await runOf(request)).notes).toContainEqual(
    expect.stringMatching(/"migration" thread never rested.*filled only/),
  )
  expect(kindsOf(await runOf({ ...request, rates: ['100k'] }))).not.toContain('restless')
})

test('advice says when a p99 belongs to the miniature, and not to the deployment', async () => {
  const warningsAt = async (records) =>
    (
      await advise(
        { systems: ['dram-only'], workloads: [{ ...small, records }], target: 'p99=500ns' },
        { jobs: 1 },
      )
    ).warnings
  expect(await warningsAt(3000)).toEqual([expect.stringContaining('depends on the size of the miniature')])
  expect(await warningsAt(10_000)).toEqual([])
})
