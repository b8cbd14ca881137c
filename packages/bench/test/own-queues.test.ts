import { expect, test } from 'vitest'
import { planBench } from '../dist/index.js'
import { runCell } from '../dist/internal.js'

const SERVICE_NS = 100_000

async function atLoad(system, threads, load, requestdistribution, ops) {
  const properties = { fieldcount: '1', fieldlength: '8', requestdistribution }
  const { jobs } = await planBench({
    ownCeiling: false,
    systems: [system],
    workloads: [{ workload: 'c', records: 500, ops, warmup: 0, properties }],
    threads: [threads],
    overheads: [SERVICE_NS],
    rates: [(1e9 * threads * load) / SERVICE_NS],
  })
  return (await runCell(jobs[0].cell)).modelled
}

test.each(['redis', 'memcached'])('at a rate, each thread of %s is an M/D/1 queue', async (system) => {
  const { latencyNs, utilisation } = await atLoad(system, 4, 0.6, 'uniform', 10_000)
  // One queue for all four would give 1.1.
  expect(latencyNs.mean / SERVICE_NS).toBeCloseTo(1 + 0.6 / (2 * 0.4), 0.7)
  expect(utilisation).toBeCloseTo(0.6, 1.5)
})

test("a hot key saturates its shard of Redis, and none of memcached's workers", async () => {
  expect((await atLoad('redis', 32, 0.75, 'zipfian', 10_000)).saturated).toBe(true)
  const { saturated, utilisation } = await atLoad('memcached', 32, 0.75, 'zipfian', 10_000)
  expect(saturated).toBe(false)
  // By chance, the busiest of them gets a tenth more than its share.
  expect(utilisation).toBeLessThan(0.79)
})
