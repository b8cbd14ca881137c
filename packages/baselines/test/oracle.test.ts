import { conformance } from '@hkv/store/conformance'
import { createMemory } from '@hkv/tier'
import { expect, test } from 'vitest'
import { oracle } from '../src/index.js'

const key = (id) => Buffer.from(`first${id}`)
const foresight = (accesses, valueBytes) => ({ accesses, valueBytes, key })

// It is told of small values, and the suite then writes larger ones, so chosen records overflow to NVM.
const misled = foresight(new Array(3000).fill(1), new Array(3000).fill(100))
for (const { name, run } of conformance({ ...oracle, create: (memory) => oracle.foresee(memory, misled) }))
  test(name, run)

function idsInDram(accesses, valueBytes, dram) {
  const memory = createMemory({ dram, nvm: '1MiB', dramScope: 'data' })
  const store = oracle.foresee(memory, foresight(accesses, valueBytes))
  for (const [id, length] of valueBytes.entries()) store.set(key(id), new Uint8Array(length))
  return accesses.map((_, id) => id).filter((id) => store.get(key(id)) && !memory.touchedNvm)
}

test('it keeps the records that will be used most', () => {
  expect(idsInDram([1, 9, 2, 8, 0], [3000, 3000, 3000, 3000, 3000], 6500)).toEqual([1, 3])
})

test('it weighs accesses against size', () => {
  expect(idsInDram([5, 3, 3], [300, 150, 150], 350)).toEqual([1, 2])
})

test('it spends scarce DRAM on the entries of warm keys before the records of hot ones', () => {
  const memory = createMemory({ dram: '4KiB', nvm: '1MiB' })
  const accesses = Array.from({ length: 300 }, (_, id) => (id === 0 ? 100 : id < 10 ? 5 : id < 190 ? 1 : 0))
  const store = oracle.foresee(memory, foresight(accesses, new Array(300).fill(1000)))
  for (let id = 0; id < 300; id++) store.set(key(id), new Uint8Array(1000))
  expect(store.stats().gauges.dramItems).toBe(1)
  expect(memory.stats().dram.metadataBytes).toBe(45 * 64)
  expect(memory.stats().nvm.metadataBytes).toBeGreaterThan(0)
})

test('an update does not ask again for the lines that were just read', () => {
  const [afterOwn, afterOther] = [0, 1].map((id) => {
    const memory = createMemory({ dram: '1MiB', nvm: '1MiB', device: 'optane' })
    const store = oracle.foresee(memory, foresight([1, 1], [1000, 1000]))
    const value = new Uint8Array(1000)
    store.set(key(0), value)
    store.set(key(1), value)
    store.get(key(id))
    store.set(key(0), value)
    return memory.thread.lastRequestNs
  })
  expect(afterOther - afterOwn).toBeGreaterThan(25)
})

test('foresee checks its options, and create ignores any, as in 0.1.0', () => {
  const newMemory = () => createMemory({ dram: '1MiB', nvm: '1MiB' })
  expect(() => oracle.foresee(newMemory(), foresight([], []), 'fast')).toThrow(/must be an object/)
  for (const options of [null, { expectedRecords: 100 }]) {
    const store = oracle.create(newMemory(), options)
    store.set('key', 'value')
    expect(store.getString('key')).toBe('value')
  }
})
