import type { Clock } from '../clock.js'

/** By the time that a thread has issued this many more, a prefetch has arrived. */
const REMEMBERED = 32

/** The running thread's prefetches that are on their way. A load of one waits for it, so none erases a miss. */
export class Prefetches {
  private readonly tiers = new Uint8Array(REMEMBERED)
  private readonly firstLines = new Int32Array(REMEMBERED)
  private readonly lastLines = new Int32Array(REMEMBERED)
  /** When a prefetch's first line arrives, and how long after that each next one does. */
  private readonly arrivalNs = new Float64Array(REMEMBERED)
  private readonly lineNs = new Float64Array(REMEMBERED)
  private count = 0

  constructor(private readonly clock: Clock) {}

  /** Lines that were asked for at `clock.prefetchIssuedNs`, and take `clock.missLatencyNs` after their queue. */
  add(tier: number, firstLine: number, lastLine: number): void {
    const { clock } = this
    if (clock.prefetchedNs <= clock.prefetchIssuedNs) this.count = 0
    const slot = this.count++ & (REMEMBERED - 1)
    this.tiers[slot] = tier
    this.firstLines[slot] = firstLine
    this.lastLines[slot] = lastLine
    this.arrivalNs[slot] = clock.prefetchIssuedNs + clock.missLatencyNs + clock.prefetchQueuedNs
    this.lineNs[slot] = (clock.nowNs - clock.prefetchIssuedNs) / (lastLine - firstLine + 1)
    clock.prefetchedNs = Math.max(clock.prefetchedNs, this.arrivalOf(slot, lastLine))
  }

  /** A tier's number is also that of its account. */
  waitFor(tier: number, firstLine: number, lastLine: number): void {
    const { clock } = this
    for (let slot = Math.min(this.count, REMEMBERED) - 1; slot >= 0; slot--) {
      const overlaps =
        this.tiers[slot] === tier && this.firstLines[slot] <= lastLine && this.lastLines[slot] >= firstLine
      const waitNs = overlaps
        ? this.arrivalOf(slot, Math.min(lastLine, this.lastLines[slot])) - clock.nowNs
        : 0
      if (waitNs > 0) clock.spend(tier, waitNs)
    }
  }

  private arrivalOf(slot: number, line: number): number {
    return this.arrivalNs[slot] + (line - this.firstLines[slot]) * this.lineNs[slot]
  }
}
