import { MAX_COUNT } from '../lookup/entry.js'
import type { Settings } from '../options.js'

/** DRAM saves a fixed time on each use of a record, and as much again on about this many of its bytes. */
const BYTES_PER_LATENCY = 1024
/** Below the merit of any record that has been used. */
const LEAST_HEIGHT = 1 / 2
/** The standard deviations by which a count must clear the bar, so that neither a scan nor luck moves a record. */
const MARGIN = 1.5
/** The share of DRAM's records that are below the bar. */
const VICTIM_SHARE = 1 / 8
const STEP = 1 / 32

/**
 * The merit that a record needs to be in DRAM: the time that it saves for each byte. The bar steps down for each
 * record in DRAM that is found below it and up for each above, and so settles just over the least useful ones.
 */
export class Bar {
  private height = LEAST_HEIGHT

  constructor(private readonly settings: Settings) {}

  admits(count: number, sizeBytes: number): boolean {
    if (count === MAX_COUNT || !this.settings.admissionBar) return true
    return (count - MARGIN * Math.sqrt(count)) * this.weightOf(sizeBytes) > this.height
  }

  /** Whether a record would be admitted with half of its uses. */
  isClearedTwice(count: number, sizeBytes: number): boolean {
    return this.admits(count / 2, sizeBytes)
  }

  /** Whether a record in DRAM should leave. */
  rejects(count: number, sizeBytes: number): boolean {
    // A count at its limit may stand for any number of uses.
    if (count === MAX_COUNT && this.settings.ageing) return false
    const isBelow = count * this.weightOf(sizeBytes) <= this.height
    const factor = isBelow ? 1 - STEP * (1 - VICTIM_SHARE) : 1 + STEP * VICTIM_SHARE
    this.height = Math.max(LEAST_HEIGHT, this.height * factor)
    return isBelow
  }

  /** Follows the counts. */
  halve(): void {
    this.height = Math.max(LEAST_HEIGHT, this.height / 2)
  }

  private weightOf(sizeBytes: number): number {
    return this.settings.sizeWeighting ? 1 + BYTES_PER_LATENCY / sizeBytes : 1
  }
}
