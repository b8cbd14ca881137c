import { createMemory } from '@hkv/tier'
import { describe, expect, test } from 'vitest'
import { planBench, runBench } from '../dist/index.js'
import { runCell } from '../dist/internal.js'
import { outcomeSchema } from '../dist/results/schema.js'
import { PoissonArrivals } from '../dist/run/arrivals.js'

const workloads = [{ workload: 'a', records: 1000, ops: 4000 }]
const plan = (request) => planBench({ systems: ['nvm-only'], workloads, ownCeiling: false, ...request })

async function figures(request) {
  const { jobs } = await plan(request)
  return outcomeSchema.parse(await runCell(jobs[0].cell)).modelled
}

describe('a rate', () => {
  test.each([0.3, 0.7, 0.9])('gives the mean latency of an M/G/1 queue at a load of %d', async (load) => {
    const properties = { fieldcount: '1', fieldlength: '8' }
    const queue = (ops) => ({
      systems: ['dram-only'],
      workloads: [{ workload: 'c', records: 100, ops, warmup: 0, properties }],
      threads: [1],
      overheads: ['100us'],
    })
    const serviceNs = (await figures(queue(1000))).latencyNs.mean
    const rates = [(1e9 * load) / serviceNs]
    const { latencyNs, utilisation, saturated } = await figures({
      ...queue(load < 0.8 ? 40_000 : 400_000),
      rates,
    })
    // Pollaczek and Khinchine's formula. Beside 100 µs, the service time hardly varies.
    const expectedNs = serviceNs * (1 + load / (2 * (1 - load)))
    expect(Math.abs(latencyNs.mean / expectedNs - 1)).toBeLessThan(0.05)
    expect(utilisation).toBeCloseTo(load, 2)
    expect(saturated).toBe(false)
  })

  test('sets the throughput, and with it the wear and the dynamic power', async () => {
    const [slow, fast] = [await figures({ rates: ['50k'] }), await figures({ rates: ['200k'] })]
    const dynamicWatts = ({ energyJoules, elapsedNs }) => energyJoules.dynamic / elapsedNs
    expect(slow.offeredOpsPerSec).toBe(50_000)
    expect(slow.throughputOpsPerSec / 50_000).toBeCloseTo(1, 2)
    expect(slow.wearYears / fast.wearYears).toBeCloseTo(4, 0)
    expect(dynamicWatts(fast) / dynamicWatts(slow)).toBeCloseTo(4, 0)
  })

  test('adds the wait for a thread to the parts of the latency', async () => {
    const { timeNsPerOp, latencyNs } = await figures({ rates: ['300k'], overheads: ['network'] })
    expect(timeNsPerOp.overhead).toBeCloseTo(10_000)
    expect(timeNsPerOp.waiting).toBeGreaterThan(2000)
    expect(Object.values(timeNsPerOp).reduce((sum, part) => sum + part)).toBeCloseTo(latencyNs.mean)
  })

  test('saturates just above what the clients reach when they never idle, and not below', async () => {
    const { throughputOpsPerSec, saturated } = await figures({ overheads: ['10us'] })
    const at = (share) => figures({ overheads: ['10us'], rates: [share * throughputOpsPerSec] })
    expect([saturated, (await at(0.96)).saturated, (await at(1.01)).saturated]).toEqual([
      undefined,
      false,
      true,
    ])
  })

  test('that is too high leaves no latency that could meet a target', async () => {
    const { latencyNs, operations, latencyPercentiles, phases, timeline } = await figures({ rates: ['100M'] })
    const latencies = [
      ...[latencyNs, operations.read.latencyNs].flatMap(({ mean, p50, p99 }) => [mean, p50, p99]),
      ...latencyPercentiles.map((point) => point.latencyNs),
      ...[...phases, ...timeline].map(({ p99Ns }) => p99Ns),
    ]
    expect(new Set(latencies)).toEqual(new Set([Number.MAX_SAFE_INTEGER]))
  })

  test('is saturated if one phase is, though the others make up for it', async () => {
    const phases = [
      { ops: 200, mix: { update: 1 }, valueSize: '32KiB' },
      { ops: 4000, mix: { readAbsent: 1 } },
    ]
    const definition = { version: 1, dataSets: [{ records: 100, valueSize: 10 }], phases }
    const { saturated, utilisation } = await figures({ workloads: [{ definition }], rates: ['1M'] })
    expect(saturated).toBe(true)
    expect(utilisation).toBeLessThan(0.9)
  })

  test.each([
    [1e6, (steps) => Math.abs(steps - 1000) < 10],
    [1, (steps) => steps < 12 * 1000],
  ])('of %i a second wakes a poller on time, but only a few times for a request', (opsPerSec, isRight) => {
    const memory = createMemory({ dram: 0, nvm: 0, device: 'optane' })
    let steps = 0
    memory.spawn('poller', () => {
      steps++
      return 980
    })
    memory.scheduler.arrivals = new PoissonArrivals(opsPerSec, 1)
    memory.scheduler.arrivals.start(0, 1000)
    for (let request = 0; request < 1000; request++) {
      memory.beginRequest()
      memory.endRequest()
    }
    expect(steps).toSatisfy(isRight)
  })
})

test("prices replace the device's own, and a device's name beats nvm", async () => {
  const prices = 'DRAM=4, nvm=1.5,cxl=2.5'
  const { jobs, warnings } = await plan({ devices: ['optane', 'cxl'], prices })
  expect(jobs.map(({ cell }) => cell.prices)).toEqual([
    { dram: 4, nvm: 1.5 },
    { dram: 4, nvm: 2.5 },
  ])
  expect(warnings).toEqual([])
  const { memoryCost, nvm } = await figures({ prices: { nvm: 1.5 } })
  expect(memoryCost.nvm).toBeCloseTo((1.5 * 64 * nvm.peakBytes) / jobs[0].cell.dataBytes)
  expect((await plan({ prices: { nvm: 1.5 } })).warnings).toEqual([expect.stringContaining('leaves dram at')])
})

test.each([
  [{ rates: ['fast'] }, /--rate 300k/],
  [{ rates: ['0'] }, /--rate 300k/],
  [{ rates: ['-5'] }, /--rate 300k/],
  [{ rates: [1], workloads: [{ workload: 'a', ops: 2e6 }] }, /Raise the rate/],
  [{ overheads: ['10'] }, /--overhead 10us/],
  [{ overheads: ['2s'] }, /up to 1ms/],
  [{ prices: 'dram=$4' }, /--price dram=4,nvm=1.5/],
  [{ prices: { dram: 0 } }, /--price dram=4,nvm=1.5/],
  [{ prices: { cxl: 2 } }, /Choose from: dram, nvm, optane/],
])('%j is refused with the right form', async (request, message) => {
  await expect(plan(request)).rejects.toThrow(message)
})

test('resuming keeps a run only if its rate, overhead and prices are the same', async () => {
  const asked = { rates: ['1k'], overheads: ['1us'], prices: { dram: 4 } }
  const outcome = { status: 'skipped', notes: [], verified: { reads: 0, wrong: 0 } }
  let ran = 0
  const executor = async (jobs, events) => {
    ran = jobs.length
    for (const job of jobs) events.finished(job, outcome)
  }
  const resume = await runBench(await plan(asked), { executor })
  const reruns = []
  for (const change of [{ rates: [1000] }, { rates: ['2k'] }, { overheads: [0] }, { prices: { dram: 5 } }]) {
    await runBench(await plan({ ...asked, ...change }), { executor, resume })
    reruns.push(ran)
  }
  expect(reruns).toEqual([0, 1, 1, 1])
})

test('a system whose index fills the budget says how much it needs, at any size of run', async () => {
  const needAt = async (records, dram) => {
    const small = [{ workload: 'twitter-19', records, ops: 100 }]
    const [{ cell }] = (await plan({ systems: ['swapkv'], workloads: small, dram: [dram] })).jobs
    const { status, reason, neededDramBytes } = await runCell(cell)
    return { status, reason, share: neededDramBytes / cell.dataBytes }
  }
  const { reason, share } = await needAt(4096, '10%')
  expect(reason).toMatch(/index and metadata alone take .*, about \d+% of the data set/)
  expect((await needAt(16_384, '10%')).share / share).toBeCloseTo(1, 0)
  expect((await needAt(4096, `${110 * share}%`)).status).toBe('ok')
})
