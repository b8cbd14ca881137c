import { describe, expect, test } from 'vitest'
import { createMemory } from '../src/index.js'
import { resolveDevice } from '../src/internal.js'

const optane = resolveDevice('optane')
const { cpu, nvm } = optane
const COLD_NS = nvm.readLatencyNs + nvm.translationMissNs
const bytes = new DataView(new ArrayBuffer(256))
const open = (device = optane, threads = 1) => createMemory({ dram: '1MiB', nvm: '64MiB', device, threads })
const linesRead = (memory) => memory.stats().nvm.readBytes / 64

/** A whole device that leaves one optional parameter out. */
const without = (section, name) => ({ ...optane, [section]: { ...optane[section], [name]: undefined } })

function timeNs(memory, body) {
  memory.beginRequest()
  body(memory.nvm)
  memory.endRequest()
  return memory.scheduler.lastLatencyNs - cpu.requestOverheadNs
}

describe("the CPU's prefetchers", () => {
  test.each([
    [4096, 4160],
    [4160, 4096],
  ])('fetch the other line of a pair, and the thread does not wait for it (%i, %i)', (first, second) => {
    const memory = open()
    const times = [first, second].map((at) => timeNs(memory, (arena) => arena.u8(at)))
    expect(times).toEqual([expect.closeTo(COLD_NS), expect.closeTo(cpu.cacheHitNs)])
    expect(linesRead(memory)).toBe(2)
  })

  test('run ahead of misses in address order, as far as the end of the page', () => {
    const linesFetched = (from, device = optane) => {
      const memory = open(device)
      for (const line of [0, 1, 2]) memory.nvm.u8(from + 64 * line)
      return linesRead(memory)
    }
    expect(linesFetched(4096)).toBe(4 + cpu.prefetchLines)
    expect(linesFetched(8192 - 6 * 64)).toBe(6)
    expect(linesFetched(4096, without('cpu', 'prefetchLines'))).toBe(3)
  })
})

describe("a program's own prefetch", () => {
  const LINES = [1, 2, 3, 4].map((page) => 4096 * page)

  test.each(['u8', 'load'])('does not make a miss shorter: %s waits for the line to arrive', (read) => {
    const tookNs = timeNs(open(), (arena) => {
      arena.prefetch(4096, 1)
      arena[read](4096, 1)
    })
    expect(tookNs).toBeCloseTo(COLD_NS + cpu.cacheHitNs)
  })

  test.each(['optane', 'cxl'])('does not jump the queue of a saturated %s', (device) => {
    const lastReadNs = (prefetches) => {
      const memory = createMemory({ dram: 0, nvm: '8MiB', device, threads: 64 })
      for (let client = 0; client < 64; client++) {
        memory.beginRequest()
        if (client < 63) memory.nvm.load(6 * 4096 * (client + 1), 4096)
        else if (prefetches) memory.nvm.prefetch(6 * 4096 * 64, 1)
        if (client === 63) memory.nvm.load(6 * 4096 * 64, 1)
        memory.endRequest()
      }
      return memory.thread.lastRequestNs
    }
    expect(lastReadNs(false)).toBeGreaterThan(900)
    expect(lastReadNs(true)).toBeGreaterThan(0.8 * lastReadNs(false))
  })

  test('lets misses overlap', () => {
    const tookNs = timeNs(open(), (arena) => {
      for (const at of LINES) arena.prefetch(at, 1)
      for (const at of LINES) arena.u8(at)
    })
    expect(tookNs).toBeCloseTo(COLD_NS * (1 + 3 / cpu.linesInFlight) + cpu.cacheHitNs)
  })

  test('holds up no read of another line', () => {
    const memory = open()
    timeNs(memory, (arena) => arena.u8(8192))
    const tookNs = timeNs(memory, (arena) => {
      arena.prefetch(4096, 1)
      arena.u8(8192)
    })
    expect(tookNs).toBeCloseTo(COLD_NS / cpu.linesInFlight + cpu.cacheHitNs)
  })
})

test('a flush evicts its line, which the same request cannot read back at once', () => {
  const reloadNs = (device, isSameRequest) => {
    const memory = open(device)
    let readNs = 0
    const read = () => {
      const startNs = memory.scheduler.clock.nowNs
      memory.nvm.u8(4096)
      readNs = memory.scheduler.clock.nowNs - startNs
    }
    timeNs(memory, (arena) => {
      arena.setU8(4096, 1)
      arena.flush(4096, 1)
      memory.fence()
      if (isSameRequest) read()
    })
    if (!isSameRequest) timeNs(memory, read)
    return readNs
  }
  expect(reloadNs(optane, true)).toBeCloseTo(cpu.flushedReloadNs + nvm.nearLatencyNs)
  expect(reloadNs(optane, false)).toBeCloseTo(nvm.nearLatencyNs)
  expect(reloadNs(without('cpu', 'flushedReloadNs'), true)).toBeCloseTo(cpu.cacheHitNs)
})

test('reads and writes in turn take longer than the same ones apart', () => {
  const elapsedNs = (device, isWrite) => {
    const memory = open(device, 32)
    for (let i = 0; i < 8000; i++) {
      const at = 4096 + 256 * ((i * 7919) % 200_000)
      timeNs(memory, (arena) =>
        isWrite(i) ? arena.writeNonTemporal(at, bytes, 0, 256) : arena.load(at, 256),
      )
    }
    return memory.stats().elapsedNs
  }
  const slowdown = (isWrite) =>
    elapsedNs(optane, isWrite) / elapsedNs(without('nvm', 'turnaroundNs'), isWrite)
  expect(slowdown((i) => i % 2 === 0)).toBeGreaterThan(1.3)
  expect(slowdown((i) => i < 4000)).toBeCloseTo(1, 1)
})
