import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { parseSettings, planBench, runBench } from '../dist/index.js'
import { runCell } from '../dist/internal.js'

const RIVAL = fileURLToPath(new URL('rivals/tagged-cache.js', import.meta.url))
const READS = { readproportion: '1', updateproportion: '0' }

async function throughputs(systems, workload, dram) {
  const { jobs } = await planBench({
    ownCeiling: false,
    systems,
    dram: [dram],
    workloads: [{ records: 2000, ops: 12_000, ...workload }],
  })
  const figures = []
  for (const { cell } of jobs) figures.push((await runCell(cell)).modelled.throughputOpsPerSec)
  return figures
}

test.each([
  ['dram-only', 'hotspot', {}],
  ['oracle', 'hotspot', READS],
  ['oracle', 'c', {}],
  ['oracle', 'c', { fieldlength: '10' }],
])(
  'a plug-in that pays for little comes near %s on %s %j, but not 3%% past it',
  async (name, workload, properties) => {
    const [rival, reference] = await throughputs(
      [RIVAL, name],
      { workload, properties },
      name === 'oracle' ? '25%' : '130%',
    )
    expect(rival / reference).toBeGreaterThan(0.85)
    expect(rival / reference).toBeLessThan(1.03)
  },
)

test('without foresight, the oracle gets no more of a uniform workload than its share of the records', async () => {
  const workloads = [
    { workload: 'c', records: 2000, ops: 6000, properties: { requestdistribution: 'uniform' } },
  ]
  const settings = parseSettings(['oracle.foresight=true,false'])
  const { runs } = await runBench(await planBench({ systems: ['oracle'], workloads, settings }), { jobs: 1 })
  const [on, off] = runs.map(({ modelled }) => modelled.dramHitRatio)
  expect(on).toBeGreaterThan(0.35)
  expect(off).toBeGreaterThan(0.2)
  expect(off).toBeLessThan(0.26)
})

test('references are never contenders', async () => {
  const systems = ['dram-only', 'oracle', 'dram-index', 'memory-mode', 'nvm-only', 'tarmac']
  const { jobs } = await planBench({ systems, workloads: [{ workload: 'c', records: 100 }] })
  expect(jobs.filter(({ cell }) => !cell.reference).map(({ cell }) => cell.system)).toEqual(['tarmac'])
})
