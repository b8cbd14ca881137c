import { expect, it } from 'vitest'
import { Random } from '../src/sampling/random.js'
import { equivalentBytes, GapHistogram } from '../src/trace/equivalent-cache.js'
import { open, traceOf } from './support.js'

/** Requests that touch 1000 B each, given as pairs: a gap in the whole trace, and in the sample. */
function gapsOf(pairs) {
  const gaps = { whole: new GapHistogram(), sample: new GapHistogram() }
  for (const [whole, sample] of pairs) {
    gaps.whole.add(whole, 872)
    gaps.sample.add(sample, 872)
  }
  return gaps
}

it('a cache shrinks as the gaps do, but keeps room for a few requests', () => {
  const gaps = gapsOf([[4096, 256]])
  expect(equivalentBytes(4_000_000, 2, gaps, 0) / 250_000).toBeCloseTo(1, 3)
  expect(equivalentBytes(100_000, 2, gaps, 0) / 8000).toBeCloseTo(1, 3)
  expect(equivalentBytes(5000, 2, gaps, 0)).toBe(5000)
})

it.each([1, 2])('a cache with sets of %i gets room for the conflicts of the sample', (ways) => {
  // The whole's cache holds the first key for sure, and never the second. In the sample, neither is sure.
  const gaps = gapsOf([
    [16, 16],
    [2 ** 20, 2 ** 14],
    [Infinity, Infinity],
  ])
  const hitChance = (bytes) => {
    const expected = (ways * 16_000) / bytes
    return Math.exp(-expected) * (ways === 1 ? 1 : 1 + expected)
  }
  const bytes = equivalentBytes(200_000, ways, gaps, 0)
  expect(hitChance(bytes)).toBeCloseTo(hitChance(200_000), 3)
})

async function equivalentIn(rowAt, wholeBytes, more = {}) {
  const rows = Array.from({ length: 60_000 }, (_, index) => `get,${rowAt(index)}\n`).join('')
  const workload = await open(traceOf(`op,key,size\n${rows}`, { sample: '10%', ...more }))
  return workload.equivalentCacheBytes(wholeBytes, 2)
}

it('a cache shrinks with the sample where all keys are alike', async () => {
  const random = new Random(1, 0)
  const bytes = await equivalentIn(() => `k${random.below(10_000)},100`, 500_000)
  expect(bytes / 50_000).toBeCloseTo(1, 0.8)
})

it('a cache of the hottest keys shrinks as they share records, less for their more even gaps', async () => {
  // Each of 180 keys has 0.56% of the requests, so three share a record. A third of the size would be too little.
  const random = new Random(1, 0)
  const share = (await equivalentIn(() => `k${random.below(180)},1000`, 90_000)) / 90_000
  expect(share).toBeGreaterThan(0.5)
  expect(share).toBeLessThan(0.75)
})

it('the room for a few requests counts the bytes that they move, whether given or assumed', async () => {
  const sized = await equivalentIn((index) => `k${index},${index % 4 ? 4000 : 8}`, 100_000)
  const unsized = await equivalentIn((index) => `k${index},`, 100_000, { valueSize: 3000 })
  for (const bytes of [sized, unsized]) expect(bytes / 25_000).toBeCloseTo(1, 1)
})
