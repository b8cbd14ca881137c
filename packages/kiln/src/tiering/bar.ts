import { MAX_COUNT } from '../lookup/entry.js'
import type { Parts } from '../parts.js'

/** DRAM saves a fixed time on each use of a record, and as much again on about this many of its bytes. */
const BYTES_PER_LATENCY = 1024
/** A record that has not been used yet may be. So a small one can be worth more than a large one that seldom is. */
const PRIOR_USES = 1 / 2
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
  private height = 0

  constructor(private readonly parts: Parts) {}

  admits(count: number, sizeBytes: number): boolean {
    if (count === MAX_COUNT || !this.parts.settings.admissionBar) return true
    return count > 0 && this.meritOf(count - MARGIN * Math.sqrt(count), sizeBytes) > this.height
  }

  /** Whether a record would be admitted with half of its uses. */
  isClearedTwice(count: number, sizeBytes: number): boolean {
    return this.admits(count / 2, sizeBytes)
  }

  /** Whether a record in DRAM should leave. */
  rejects(count: number, sizeBytes: number): boolean {
    // A count at its limit may stand for any number of uses.
    if (count === MAX_COUNT && this.parts.settings.ageing) return false
    const { dram, residence } = this.parts
    const meanBytes = dram.liveBytes / residence.residents
    // An unused record of the mean size is never above the bar, which keeps the search for a victim short.
    this.height = Math.max(this.height, PRIOR_USES * this.weightOf(meanBytes))
    const isBelow = this.meritOf(count, sizeBytes) <= this.height
    this.height *= isBelow ? 1 - STEP * (1 - VICTIM_SHARE) : 1 + STEP * VICTIM_SHARE
    return isBelow
  }

  /** Follows the counts. */
  halve(): void {
    this.height /= 2
  }

  private meritOf(uses: number, sizeBytes: number): number {
    return (this.parts.settings.priorUses ? uses + PRIOR_USES : uses) * this.weightOf(sizeBytes)
  }

  private weightOf(sizeBytes: number): number {
    return this.parts.settings.sizeWeighting ? 1 + BYTES_PER_LATENCY / sizeBytes : 1
  }
}
