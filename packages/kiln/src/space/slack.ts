// A hot record that shrinks keeps its chunk, so that it can grow again where it lies. Only records in DRAM do.
// A chunk with slack:  | the smallest chunk that holds the record | size of the whole chunk 4 | unused |
import type { Arena } from '@hkv/tier'
import { chunkOf, HAS_SLACK } from '../lookup/entry.js'

const SIZE_BYTES = 4

export const hasSlack = (summary: number): boolean => (summary & HAS_SLACK) !== 0

/** The size of the chunk that a record lies in. */
export function heldBytesOf(dram: Arena, summary: number, address: number): number {
  return hasSlack(summary) ? dram.i32(address + chunkOf(summary)) : chunkOf(summary)
}

/** Asks for what `heldBytesOf` will read. */
export function prefetchHeldBytes(dram: Arena, summary: number, address: number): void {
  if (hasSlack(summary)) dram.prefetch(address + chunkOf(summary), SIZE_BYTES)
}

/** Notes that a record lies in a larger chunk than it needs, and returns its summary. */
export function withSlack(dram: Arena, summary: number, address: number, heldBytes: number): number {
  dram.setI32(address + chunkOf(summary), heldBytes)
  return summary | HAS_SLACK
}
