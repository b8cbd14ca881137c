// In a large arena, most reads miss the host's TLB as well as its cache. Huge pages spare them that, but many Linux
// machines give them only to a program that asks. Node cannot ask, so this borrows `madvise` through koffi, if that
// optional package is installed. Nothing but speed depends on it.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { isMainThread } from 'node:worker_threads'
import type { Arena } from './arena.js'

const SETTING = '/sys/kernel/mm/transparent_hugepage/enabled'
const MADV_HUGEPAGE = 14
const HUGE_PAGE_BYTES = 2 ** 21
/** About what a TLB covers with small pages. */
const TLB_REACH_BYTES = 2 ** 24

interface Koffi {
  load(path: null): { func(declaration: string): (start: bigint, length: number, advice: number) => number }
  address(bytes: Uint8Array): bigint
}

type Ask = (buffer: SharedArrayBuffer) => void

function askThrough(koffi: Koffi): Ask {
  const madvise = koffi.load(null).func('int madvise(uintptr_t, size_t, int)')
  return (buffer) => {
    const address = koffi.address(new Uint8Array(buffer, 0, 1))
    const skippedBytes = HUGE_PAGE_BYTES - Number(address % BigInt(HUGE_PAGE_BYTES))
    const pages = Math.floor((buffer.byteLength - skippedBytes) / HUGE_PAGE_BYTES)
    madvise(address + BigInt(skippedBytes), pages * HUGE_PAGE_BYTES, MADV_HUGEPAGE)
  }
}

function findWayToAsk(): Ask {
  try {
    // A worker that is terminated while it loads koffi aborts the whole process.
    if (isMainThread && readFileSync(SETTING, 'utf8').includes('[madvise]'))
      return askThrough(createRequire(import.meta.url)('koffi'))
  } catch {
    // This is not Linux, koffi is absent, or addons are forbidden.
  }
  return () => {}
}

let ask: Ask | undefined

/** Call it before the arena's pages are touched. */
export function preferHugePages({ buffer, space }: Arena): void {
  if (space.limitBytes <= TLB_REACH_BYTES) return
  ask ??= findWayToAsk()
  ask(buffer)
}
