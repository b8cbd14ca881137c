import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { dumpWorkload, openWorkload, resolveWorkload } from '@hkv/workload'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { planBench } from '../src/index.js'
import { runCell } from '../src/run/run-cell.js'

const folder = mkdtempSync(join(tmpdir(), 'hkv-bench-traces-'))
afterAll(() => rmSync(folder, { recursive: true }))

function save(name, rows) {
  writeFileSync(join(folder, name), `${rows.join('\n')}\n`)
  return join(folder, name)
}

const cellOf = async (system, workload, more = {}) =>
  (await planBench({ systems: [system], workloads: [workload], ownCeiling: false, ...more })).jobs[0].cell

async function run(system, workload, more = {}) {
  const outcome = await runCell(await cellOf(system, workload, more))
  expect(outcome.reason).toBeUndefined()
  return outcome.modelled
}

describe.each(['hmcached', 'hdnh', 'oracle'])('a trace on %s', (system) => {
  it('misses where it missed, and hits where it hit', async () => {
    const sizes = [0, 50, 0, 0, 50]
    const rows = sizes.flatMap((size, time) => [
      `${time},loaded,6,${size},1,get,0`,
      `${time},k,1,${size},1,get,0`,
    ])
    const modelled = await run(system, { trace: save('misses', ['0,k,1,50,1,set,0', ...rows]) })
    expect(modelled.missRatio).toBe(0.6)
    expect(Object.keys(modelled.operations)).toEqual(['read', 'update'])
    const { latencyNs, foundLatencyNs, notFoundLatencyNs } = modelled.operations.read
    expect(0.4 * foundLatencyNs.mean + 0.6 * notFoundLatencyNs.mean).toBeCloseTo(latencyNs.mean)
  })

  it('loses its expired keys', async () => {
    const rows = Array.from({ length: 2000 }, (_, time) => [
      `${time},k${time},5,900,1,set,20`,
      `${time},k${Math.max(0, time - 20)},5,900,1,get,0`,
    ])
    const trace = save('expiry', rows.flat())
    const expiring = await run(system, { trace })
    const lasting = await run(system, { trace, noExpiry: true })
    expect([expiring.missRatio, lasting.missRatio]).toEqual([0.99, 0])
    expect(expiring.operations.delete).toBeUndefined()
    expect(expiring.nvm.peakBytes).toBeLessThan(lasting.nvm.peakBytes / 2)
  })

  it('runs in spite of a value over the limit', async () => {
    const trace = save('large', ['key,size', 'a,200', 'b,600000', 'a,200', 'b,600000'])
    expect(await run(system, { trace })).toMatchObject({ reads: 4, missRatio: 0 })
  })
})

describe.each(['expire', 'are deleted'])('where keys %s', (fate) => {
  // 3,000 keys are each written and read twice, and 200 of them are stored at a time.
  const rows = Array.from({ length: 3000 }, (_, time) => [
    ...(fate === 'expire' || time < 200 ? [] : [`${time},k${time - 200},5,0,1,delete,0`]),
    `${time},k${time},5,${500 + ((time * 37) % 400)},1,set,${fate === 'expire' ? 200 : 0}`,
    ...[time, Math.max(0, time - 150)].map((id) => `${time},k${id},5,${500 + ((id * 37) % 400)},1,get,0`),
  ])
  const hitsWith = async (dram) =>
    (await run('oracle', { trace: save(fate, rows.flat()), warmup: 2000 }, { dram: [dram] })).dramHitRatio

  it("the oracle gives one key's DRAM to the next", async () => {
    expect(await hitsWith('192KiB')).toBe(1)
    const withHalf = await hitsWith('72KiB')
    expect(withHalf).toBeGreaterThan(0.45)
    expect(withHalf).toBeLessThan(0.6)
  })
})

describe('a sample', () => {
  let trace: string
  beforeAll(async () => {
    const properties = { requestdistribution: 'zipf', fieldcount: '1', fieldlength: '1000' }
    const { spec } = await resolveWorkload({ workload: 'b', records: 60_000, ops: 120_000, properties })
    let text = ''
    for await (const piece of dumpWorkload(await openWorkload(spec, 1))) text += piece
    trace = save('zipf', [text])
  })

  it("gets its share of the whole trace's budgets, and stands for its data set", async () => {
    const whole = await cellOf('dram-only', { trace })
    const request = { dram: ['2MiB'], nvm: '500MiB', scaleTo: 'none', systems: ['tarmac'] }
    const { jobs, summaries, warnings } = await planBench({
      ownCeiling: false,
      ...request,
      workloads: [{ trace, sample: '10%' }],
    })
    const { dramBudgetBytes, nvmBytes, scaleToBytes, sampleShare } = jobs[0].cell
    expect(sampleShare).toBeCloseTo(0.1, 2)
    expect([dramBudgetBytes, nvmBytes]).toEqual(
      [2, 500].map((mib) => Math.floor(mib * 2 ** 20 * sampleShare)),
    )
    expect(scaleToBytes / whole.dataBytes).toBeCloseTo(1, 1)
    expect(jobs[0].withBudget(123_457).cell.dramBudgetBytes).toBe(123_457)
    expect(warnings).toContainEqual(expect.stringMatching(/gets only 2\d\d KiB of DRAM/))
    expect(summaries).toEqual([expect.stringMatching(/a 10% sample of 120,000 requests/)])
  })

  it.each(['64GiB', '1GiB'])("has the whole trace's throughput and cost, as %s", async (scaleTo) => {
    const whole = await run('nvm-only', { trace, warmup: 20_000 }, { scaleTo })
    const sample = await run('nvm-only', { trace, warmup: 20_000, sample: '25%' }, { scaleTo })
    expect(sample.throughputOpsPerSec / whole.throughputOpsPerSec).toBeCloseTo(1, 1)
    expect(sample.memoryCost.total / whole.memoryCost.total).toBeCloseTo(1, 0.5)
  })
})
