import { expect, test } from 'vitest'
import { advise, planBench } from '../dist/index.js'
import { runCell } from '../dist/internal.js'

async function figuresOf(workload, threads = 4) {
  const { jobs } = await planBench({
    ownCeiling: false,
    systems: ['linux-tiering'],
    devices: ['cxl'],
    threads: [threads],
    workloads: [workload],
  })
  return (await runCell(jobs[0].cell)).modelled
}

test('a miniature 25 times smaller places pages as well', async () => {
  const small = await figuresOf({ workload: 'b', records: 1000, ops: 10_000 })
  const large = await figuresOf({ workload: 'b', records: 25_000, ops: 50_000 })
  expect(large.dramHitRatio).toBeGreaterThan(0.6)
  expect(Math.abs(small.dramHitRatio - large.dramHitRatio)).toBeLessThan(0.04)
})

test('the default warm-up finds the hot pages, even where it lasts a fraction of one pass', async () => {
  const { dramHitRatio } = await figuresOf({ workload: 'hotspot', records: 2000, ops: 10_000 }, 32)
  expect(dramHitRatio).toBeGreaterThan(0.85)
})

test('advise tries it unasked', async () => {
  const executor = async (jobs, events) => {
    for (const job of jobs) events.finished(job, await runCell(job.cell))
  }
  const workloads = [{ workload: 'c', records: 100, ops: 100 }]
  const { answers } = await advise({ workloads, target: '1%' }, { executor })
  expect(answers.find(({ system }) => system === 'linux-tiering').meetsTarget).toBe(true)
})
