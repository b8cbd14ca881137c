import { expect, test } from 'vitest'
import { range, rig, withAndWithout } from './rig.js'

// DRAM holds about 230 records of 1 KiB.
const ALL = range(0, 1500)
const OPTIONS = { expectedRecords: ALL.length }

test('records that are read often are promoted', () => {
  const hot = range(600, 750)
  const [on, off] = withAndWithout(
    'promotion',
    ({ write, read, hits }) => {
      write(ALL, 1024)
      read(hot, 10)
      return hits(hot)
    },
    OPTIONS,
  )
  expect(on).toBeGreaterThan(0.95)
  expect(off).toBeLessThan(0.2)
})

test('a write that promotes its record writes nothing of it to NVM', () => {
  const { write, memory, counters } = rig({ newInDram: false })
  write([1], 1024)
  const { writeBytes } = memory.stats().nvm
  write([1], 1024)
  expect(counters().promotions).toBe(1)
  expect(memory.stats().nvm.writeBytes).toBe(writeBytes)
})

test('the bar keeps a scan from moving anything', () => {
  const hot = range(0, 200)
  const [on, off] = withAndWithout(
    'admissionBar',
    ({ write, read, counters }) => {
      write(ALL, 1024)
      read(hot, 10)
      const { promotions } = counters()
      read(range(200, 1500))
      return counters().promotions - promotions
    },
    OPTIONS,
  )
  expect(on).toBeLessThan(5)
  expect(off).toBeGreaterThan(300)
})

test('many small records beat a few large ones that are each used more', () => {
  const [large, small] = [range(0, 100), range(100, 1100)]
  const [on, off] = withAndWithout(
    'sizeWeighting',
    ({ write, read, hits }) => {
      write(large, 3072)
      write(small, 96)
      for (let round = 0; round < 12; round++) {
        read(large, 2)
        read(small)
      }
      return hits(small)
    },
    { ...OPTIONS, newInDram: false },
  )
  expect(on).toBeGreaterThan(0.9)
  expect(off).toBeLessThan(0.6)
})

test('ageing lets a new hot set replace one that was hotter', () => {
  const [before, after] = [range(0, 300), range(300, 480)]
  const [on, off] = withAndWithout(
    'ageing',
    ({ write, read, hits }) => {
      write(ALL, 1024)
      read(before, 35)
      read(after, 25)
      return hits(after)
    },
    OPTIONS,
  )
  expect(on).toBeGreaterThan(0.9)
  expect(off).toBeLessThan(0.3)
})

test('a new record is in DRAM for its first read', () => {
  const [on, off] = withAndWithout(
    'newInDram',
    ({ write, read, hits }) => {
      const firstReads = ALL.map((id) => {
        // Other requests give the background time to make room.
        read([-1], 10)
        write([id], 1024)
        return hits([id])
      })
      return firstReads.filter(Boolean).length / ALL.length
    },
    OPTIONS,
  )
  expect(on).toBeGreaterThan(0.85)
  expect(off).toBe(0)
})

test('a flood of new records leaves the hot ones in DRAM', () => {
  const { write, read, hits } = rig(OPTIONS)
  const hot = range(0, 150)
  write(hot, 1024)
  read(hot, 10)
  write(range(150, 1500), 1024)
  expect(hits(hot)).toBeGreaterThan(0.95)
})

test('background threads keep room in DRAM, so a request never demotes for it', () => {
  const { write, memory, counters } = rig(OPTIONS)
  memory.scheduler.paused = true
  write(range(0, 400), 1024)
  expect(counters().demotions).toBe(0)
  memory.scheduler.settle()
  expect(counters().demotions).toBeGreaterThan(0)
})

test('a scan that reads and then writes each record counts once, and so moves nothing', () => {
  const [on, off] = withAndWithout(
    'readModifyWrite',
    ({ write, read, counters }) => {
      write(ALL, 1024)
      for (const id of [...range(600, 750), ...range(600, 750)]) {
        read([id])
        write([id], 1024)
      }
      return counters().promotions
    },
    OPTIONS,
  )
  expect(on).toBeLessThan(5)
  expect(off).toBeGreaterThan(100)
})
