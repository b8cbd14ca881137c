import { expect, it } from 'vitest'
import { equivalentKeys } from '../src/trace/equivalent-cache.js'

const alike = (keys, requests) => new Array(keys).fill(requests)

it('a cache shrinks with the sample where all keys are alike', () => {
  const requests = { ordinary: alike(1000, 7), records: [], members: [] }
  expect(equivalentKeys(5000, 0.1, requests)).toBeCloseTo(500, 1)
})

it.each([1, 5])('a cache of the hottest keys shrinks only as they share records, %i to each', (members) => {
  const requests = { ordinary: [], records: alike(50 / members, 7 * members), members: alike(50, 7) }
  expect(equivalentKeys(20, 0.1, requests)).toBeCloseTo(20 / members, 1)
})
