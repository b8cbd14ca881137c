import { beforeAll, describe, expect, it } from 'vitest'
import { OP_NAMES, resolveWorkload } from '../src/index.js'
import { Random } from '../src/sampling/random.js'
import { dumpOf, meanOf, open, refusal, replayOf, save, statsOf, toldOf, traceOf } from './support.js'

describe('a sample of a Zipf trace', () => {
  const definition = {
    version: 1,
    keySize: 8,
    dataSets: [{ records: 100_000, valueSize: 92 }],
    phases: [{ ops: 200_000, mix: { read: 9, update: 1 }, distribution: 'zipf' }],
  }
  let trace: string
  let whole: Awaited<ReturnType<typeof statsOf>>
  beforeAll(async () => {
    trace = save('zipf.csv', await dumpOf({ definition }))
    whole = await statsOf({ trace }, [10_000])
  })

  it.each([1, 2, 3])(
    'has its share of keys and requests, and the same LRU misses, with seed %i',
    async (sampleSeed) => {
      const sample = await statsOf({ trace, sample: '5%', sampleSeed }, [10_000])
      expect(sample.distinctKeys / whole.distinctKeys / 0.05).toBeCloseTo(1, 0.8)
      expect(sample.requests / whole.requests / 0.05).toBeCloseTo(1, 1)
      expect(sample.dataBytes / sample.sampleShare / whole.dataBytes).toBeCloseTo(1, 0.8)
      expect(Math.abs(sample.lru[0].missRatio - whole.lru[0].missRatio)).toBeLessThan(0.02)
    },
  )

  it("counts --warmup and --ops in the whole trace's requests, and differs by seed", async () => {
    const request = { trace, sample: 0.1, warmup: 10_000, ops: 30_000 }
    const { info, spec } = await resolveWorkload(request)
    expect(info.warmup / 1000).toBeCloseTo(1, 0.5)
    expect(info.ops / 3000).toBeCloseTo(1, 0.5)
    expect(await replayOf(request)).toHaveLength(info.ops)
    expect((await resolveWorkload({ ...request, sampleSeed: 2 })).spec).not.toEqual(spec)
    expect(await toldOf(request)).toMatch(/a 10% sample of 40,000 requests.*noisy/s)
  })
})

describe('the hottest key', () => {
  it('keeps its share of each operation, and its hits and misses, in any sample', async () => {
    // Each second it is written to live for 2 s, and read nine times. One read in three comes after a delete.
    const second = (time) =>
      `${time},set,hot,5,2\n${`${time},get,hot,,\n`.repeat(6)}${time},del,hot,,\n${`${time},get,hot,,\n`.repeat(3)}`
    const content = `time,op,key,size,ttl\n${Array.from({ length: 3000 }, (_, time) => second(time)).join('')}`
    const replay = await replayOf(traceOf(content, { sample: '7%' }))
    const count = (row) => replay.filter((other) => other === row).length
    expect(count('update,hot,5') / 210).toBeCloseTo(1, 1)
    expect(count('read,hot,5') / 1260).toBeCloseTo(1, 1)
    expect(count('read,hot,-1') / 630).toBeCloseTo(1, 1)
  })
})

describe('hot keys that share records', () => {
  const sample = '10%'
  /** 40,000 rows, each for one of 200 keys. */
  function csvOf(rowFor) {
    const random = new Random(1, 0)
    const rows = Array.from(
      { length: 40_000 },
      (_, at) => `${at},${rowFor(random.below(200), random.next())}`,
    )
    return `time,op,key,size,ttl\n${rows.join('\n')}\n`
  }

  /** How often each operation finds its key, or does not, in a store that keeps all it is given. */
  async function outcomesOf(request) {
    const workload = await open(request)
    const stored = new Set()
    const outcomes = {}
    const count = (outcome) => {
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1
    }
    for await (const { count, keyIds } of workload.load())
      for (const id of keyIds.slice(0, count)) stored.add(id)
    for await (const batch of workload.run()) {
      const { ops, keyIds, missed, expired } = batch
      for (let at = 0, next = 0; at < batch.count; at++) {
        while (next < expired.ends[at]) count(`expiry ${stored.delete(expired.keyIds[next++])}`)
        const op = OP_NAMES[ops[at]]
        count(op === 'update' ? op : `${op} ${stored.has(keyIds[at]) && !missed[at]}`)
        if (op === 'delete') stored.delete(keyIds[at])
        else if (op === 'update' || request.fillOnMiss) stored.add(keyIds[at])
      }
    }
    return outcomes
  }

  it.each([false, true])(
    'keep their share of hits, misses, deletes and expiries (fill: %s)',
    async (fillOnMiss) => {
      const content = csvOf((key, draw) => {
        if (draw < 0.15) return `del,k${key},,`
        return draw < 0.35 ? `set,k${key},100,600` : `get,k${key},100,`
      })
      const whole = await outcomesOf(traceOf(content, { fillOnMiss }))
      const sampled = await outcomesOf(traceOf(content, { fillOnMiss, sample }))
      expect(Object.keys(whole)).toHaveLength(6)
      for (const [outcome, count] of Object.entries(whole)) {
        expect(Math.abs(sampled[outcome] / (0.1 * count) - 1), outcome).toBeLessThan(0.2)
      }
    },
  )

  it('read and write as many bytes, and keep one size to a record', async () => {
    const content = csvOf((key) => `${key % 2 ? 'get' : 'set'},k${key},${key % 2 ? 4100 + 20 * key : 20},`)
    const rows = (await replayOf(traceOf(content, { sample }))).map((row) => row.split(','))
    const meanSize = (wanted) =>
      meanOf(rows.filter(([op]) => op === wanted).map(([, , size]) => Number(size)))
    expect(meanSize('read') / 6100).toBeCloseTo(1, 1.5)
    expect(meanSize('update')).toBe(20)
    const records = new Set(rows.map(([, key]) => key)).size
    expect(records).toBeLessThan(70)
    expect(new Set(rows.map(String)).size).toBe(records)
  })

  it('are told apart for the model, even in a loop, and stand for all their data', async () => {
    const loop = Array.from({ length: 40_000 }, (_, at) => `k${100 + (at % 200)}\n`).join('')
    const workload = await open(traceOf(loop, { sample }))
    const members = new Set()
    for await (const batch of workload.run())
      for (const member of batch.members.slice(0, batch.count)) members.add(member)
    const { records, dataBytes, sampleShare } = workload.info
    expect([records, members.size, Math.round(dataBytes / sampleShare)]).toEqual([50, 200, 200 * 1004])
  })
})

it.each(['0%', '1', '5', '101%', 'some'])('--sample %s is refused', async (sample) => {
  expect(await refusal(traceOf('a\n', { sample }))).toMatch(/--sample is.*such as 1%/)
})

it('--sample and --no-expiry are for traces', async () => {
  expect(await refusal({ workload: 'a', sample: '1%' })).toMatch(/--sample applies only to --trace/)
  expect(await refusal({ workload: 'a', noExpiry: true })).toMatch(/--no-expiry applies only to --trace/)
})
