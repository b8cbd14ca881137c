import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { copyBytes, viewOf } from '../src/bytes.js'
import { createMemory, InputError, MemoryFullError } from '../src/index.js'

describe.each([undefined, 'optane'])('with device %s', (device) => {
  const small = (extra = {}) => createMemory({ dram: '64KiB', nvm: '256KiB', device, ...extra })

  test('numbers come back as they were written, at any alignment', () => {
    const { nvm } = small()
    const at = nvm.reserve(256, 'data', 'a test') + 61
    for (const pointer of [0, 1, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 48 - 1]) {
      nvm.setU48(at, pointer)
      expect(nvm.u48(at)).toBe(pointer)
    }
    nvm.setI32(at, -2)
    expect([nvm.i32(at), nvm.u16(at), nvm.u8(at)]).toEqual([-2, 0xfffe, 0xfe])
  })

  test('bytes move in, across and out', () => {
    const { dram, nvm } = small()
    const [first, second] = [dram.reserve(256, 'data', 'a test'), nvm.reserve(256, 'data', 'a test')]
    const bytes = Uint8Array.from({ length: 101 }, (_, i) => i + 1)
    const back = new Uint8Array(101)
    dram.write(first + 3, viewOf(bytes), 0, 101)
    nvm.copyNonTemporal(second + 7, dram, first + 3, 101)
    nvm.read(second + 7, viewOf(back), 0, 101)
    expect(back).toEqual(bytes)
    expect(nvm.equals(second + 7, viewOf(bytes), 0, 101)).toBe(true)
    nvm.clear(second + 107, 1)
    expect(nvm.equals(second + 7, viewOf(bytes), 0, 101)).toBe(false)
  })

  test('a read is a DRAM hit only if it found its key and touched no NVM address', () => {
    const memory = small()
    const read = (arena, found) => {
      memory.beginRequest()
      arena.u8(4096)
      memory.countRead(found)
      memory.endRequest()
    }
    read(memory.nvm, true)
    // The second time the line is in the CPU cache, and it still counts.
    read(memory.nvm, true)
    read(memory.dram, true)
    read(memory.dram, false)
    expect(memory.stats()).toMatchObject({ requests: 4, reads: 4, dramHits: 1, misses: 1 })
  })

  test('the budget covers metadata unless its scope is data, and never the ordered index', () => {
    const { dram } = small()
    dram.reserve(60 * 1024, 'data', 'records')
    expect(() => dram.reserve(8192, 'metadata', 'the index')).toThrow(MemoryFullError)
    expect(dram.tryReserve(8192, 'unbudgeted')).not.toBe(0)

    const loose = small({ dramScope: 'data' })
    loose.dram.reserve(64 * 1024, 'data', 'records')
    loose.dram.reserve(8192, 'metadata', 'the index')
    expect(loose.dram.tryReserve(64, 'data')).toBe(0)
    expect(loose.stats().dram).toMatchObject({ dataBytes: 65536, metadataBytes: 8192, peakBytes: 73728 })
  })
})

test('reservations are zeroed, aligned and apart, and releasing them all leaves one range', () => {
  const step = fc.record({ size: fc.integer({ min: 1, max: 9000 }), power: fc.nat(12), release: fc.nat(5) })
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60 }), (steps) => {
      const { nvm } = createMemory({ dram: 0, nvm: 65536 })
      const held = []
      for (const { size, power, release } of steps) {
        if (release < held.length) nvm.release(...held.splice(release, 1)[0], 'data')
        const address = nvm.tryReserve(size, 'data', 2 ** power)
        if (address === 0) continue
        const bytes = new Uint8Array(nvm.buffer, address, size)
        expect(address % 2 ** power).toBe(0)
        expect(bytes.includes(1)).toBe(false)
        expect(held.filter(([start, length]) => start < address + size && address < start + length)).toEqual(
          [],
        )
        bytes.fill(1)
        held.push([address, size])
      }
      for (const [address, size] of held) nvm.release(address, size, 'data')
      expect(nvm.tryReserve(65536, 'data')).not.toBe(0)
    }),
    { seed: 1 },
  )
})

test('an arena works across 4 GiB, and untouched pages cost no host memory', () => {
  const before = process.memoryUsage().rss
  const { nvm } = createMemory({ dram: 0, nvm: 2 ** 32 + 2 ** 20, dramHeadroom: 0, device: 'optane' })
  nvm.reserve(2 ** 32 + 4096, 'data', 'a test')
  const bytes = Uint8Array.from({ length: 1000 }, (_, i) => i)
  nvm.write(2 ** 32 - 500, viewOf(bytes), 0, 1000)
  nvm.setU48(2 ** 32 + 2000, 2 ** 32 - 500)
  expect(nvm.equals(nvm.u48(2 ** 32 + 2000), viewOf(bytes), 0, 1000)).toBe(true)
  expect(nvm.u8(2000)).toBe(0)
  expect(process.memoryUsage().rss - before).toBeLessThan(2 ** 27)
})

test.each([2, 8])('a copy of any length to byte %i may overlap a source that lies after it', (to) => {
  for (let length = 0; length <= 140; length++) {
    for (const shift of [1, 3, 8, 9, 136]) {
      const bytes = Uint8Array.from({ length: 300 }, (_, i) => 7 * i)
      const expected = bytes.slice().copyWithin(to, to + shift, to + shift + length)
      copyBytes(viewOf(bytes), to + shift, viewOf(bytes), to, length)
      expect(bytes.join()).toBe(expected.join())
    }
  }
})

test.each([3, 8])(
  'a copy from byte %i fills any view, however it is aligned, and never passes its end',
  (from) => {
    const source = Uint8Array.from({ length: 200 }, (_, i) => 1 + i)
    for (let offset = 0; offset < 8; offset++) {
      for (let target = 0; target < 8; target++) {
        const bytes = new Uint8Array(offset + target + 136)
        const view = viewOf(bytes.subarray(offset, -8))
        copyBytes(viewOf(source), from, view, target, 128)
        expect(bytes.subarray(offset + target, -8).join()).toBe(source.subarray(from, from + 128).join())
        expect(() => copyBytes(viewOf(source), from, view, target + 8, 128)).toThrow(RangeError)
        expect(bytes.subarray(-8).join()).toBe('0,0,0,0,0,0,0,0')
      }
    }
  },
)

test('a copy may be over 2 GiB long', () => {
  const length = 2 ** 31 + 3
  const bytes = new Uint8Array(8 + length)
  bytes[8] = 1
  bytes[8 + length - 1] = 2
  copyBytes(viewOf(bytes), 8, viewOf(bytes), 0, length)
  expect([bytes[0], bytes[length - 1]]).toEqual([1, 2])
})

test.each([0, 1])('a copy to byte %i keeps bytes that spell NaNs and infinities', (to) => {
  const words = [
    0x7ff0000000000001n,
    0xfff6fffffff6ffffn,
    0x7ff0000000000000n,
    0xfff0000000000000n,
    1n << 63n,
  ]
  const source = new Uint8Array(BigUint64Array.from([...words, ...words, 1n, 2n, 3n, 4n]).buffer)
  const target = new Uint8Array(to + source.length)
  copyBytes(viewOf(source), 0, viewOf(target.subarray(to)), 0, source.length)
  expect(target.subarray(to)).toEqual(source)
})

test.each([
  [{ dram: 'lots', nvm: 1 }, /dram is "lots"/],
  [{ dram: 1, nvm: '1TiB' }, /nvm is 1 TiB, above the limit/],
  [{ dram: 1, nvm: 1, devise: 'optane' }, /Did you mean device\?/],
  [{ dram: 1, nvm: 1, threads: 0 }, /threads/],
  [{ dram: 1, nvm: 1, scale: 0 }, /scale/],
  [undefined, /needs both sizes/],
])('createMemory(%j) names the cause', (options, message) => {
  expect(() => createMemory(options)).toThrow(InputError)
  expect(() => createMemory(options)).toThrow(message)
})
