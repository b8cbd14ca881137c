import type { MediaParameters } from '../devices/device.js'
import { cacheBytesIn, type Sample } from './sample.js'

export const PAGE_BYTES = 4096
const PAGE_LINE_BITS = 6
/** A miniature keeps enough for the pages that its threads are in the middle of. */
const MIN_PAGES = 32
const WAYS = 1

/** The pages whose place on the media the DIMMs know without looking it up. Direct-mapped. */
export class TranslationCache {
  private readonly pages: Int32Array

  constructor({ translatedBytes, dimms }: MediaParameters, scale: number, sample?: Sample) {
    const pages = (translatedBytes * dimms) / PAGE_BYTES
    const bytesAt = (share: number): number =>
      PAGE_BYTES * Math.max(Math.min(pages, MIN_PAGES), pages * share)
    this.pages = new Int32Array(Math.ceil(cacheBytesIn(scale, sample, WAYS, bytesAt) / PAGE_BYTES)).fill(-1)
  }

  /** Whether a 64 B line's page had to be looked up. */
  misses(line: number): boolean {
    const page = line >> PAGE_LINE_BITS
    const slot = page % this.pages.length
    const missed = this.pages[slot] !== page
    this.pages[slot] = page
    return missed
  }
}
