// A sample's keys are not its trace's in small. The hottest share a few records, whose requests are evenly spaced, and
// every other key comes round sooner. So a small cache cannot simply shrink with the sample, nor keep its size. It gets
// the size at which it catches the same share of the traffic, reckoned from the gaps between requests to a key.
import { grown } from './key-table.js'

const BINS_PER_DOUBLING = 8
/** The last is for a key's first request. */
const BINS = 50 * BINS_PER_DOUBLING
/** About what a request touches besides its key and value: a header, and a line of an index. */
const OVERHEAD_BYTES = 128
/** A cache keeps room for this many requests' bytes, or even the lines that every request works on would miss. */
const FEWEST_REQUESTS = 8

const gapAt = (bin: number): number => 2 ** (bin / BINS_PER_DOUBLING)
const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0)

/** When each key was last asked for. */
export class LastUses {
  /** One more than the position, or 0. */
  private ends = new Float64Array(0)

  /** Notes a request, and returns how many requests ago its key's last was. Infinite for its first. */
  gapOf(id: number, position: number): number {
    if (id >= this.ends.length) this.ends = grown(this.ends, id + 1)
    const end = this.ends[id]
    this.ends[id] = position + 1
    return end === 0 ? Number.POSITIVE_INFINITY : position + 1 - end
  }
}

/** Requests, by their gaps. */
export class GapHistogram {
  private readonly requests = new Float64Array(BINS)
  private readonly bytes = new Float64Array(BINS)
  private readonly unsizedValues = new Float64Array(BINS)

  /** `bytes` leaves out a value whose size is not known yet. */
  add(gap: number, bytes: number, isUnsized = false): void {
    const bin = Math.min(BINS - 1, Math.round(Math.log2(gap) * BINS_PER_DOUBLING))
    this.requests[bin]++
    this.bytes[bin] += bytes
    if (isUnsized) this.unsizedValues[bin]++
  }

  /** Each bin's part of the bytes that a mean request touches. */
  traffic(unsizedBytes: number): number[] {
    const { requests, bytes, unsizedValues } = this
    const total = Math.max(1, sumOf([...requests]))
    return Array.from(
      requests,
      (count, bin) => (bytes[bin] + count * OVERHEAD_BYTES + unsizedValues[bin] * unsizedBytes) / total,
    )
  }
}

/** The chance that fewer than `ways` other blocks fall in a block's set, if `expected` do on average (Poisson). */
function survival(expected: number, ways: number): number {
  let term = Math.exp(-expected)
  let chance = term
  for (let others = 1; others < ways; others++) {
    term *= expected / others
    chance += term
  }
  return chance
}

/** The traffic that a cache catches, as a function of its size. */
function catchOf(traffic: number[], ways: number): (cacheBytes: number) => number {
  // A request brings a new key into a stretch of the trace if its gap reaches back past the stretch's start.
  const bytesBetween = traffic.map((_, bin) =>
    sumOf(traffic.map((bytes, other) => bytes * Math.min(gapAt(other), gapAt(bin)))),
  )
  return (cacheBytes) =>
    sumOf(traffic.map((bytes, bin) => bytes * survival((ways * bytesBetween[bin]) / cacheBytes, ways)))
}

/** The same requests, by their gaps in the whole trace and in its sample. */
export interface SampleGaps {
  whole: GapHistogram
  sample: GapHistogram
}

/** The size at which a cache with `ways` blocks a set acts on the sample as one of `wholeBytes` does on the whole. */
export function equivalentBytes(
  wholeBytes: number,
  ways: number,
  gaps: SampleGaps,
  unsizedBytes: number,
): number {
  const sample = gaps.sample.traffic(unsizedBytes)
  const wanted = catchOf(gaps.whole.traffic(unsizedBytes), ways)(wholeBytes)
  const caughtBy = catchOf(sample, ways)
  let [low, high] = [FEWEST_REQUESTS * sumOf(sample), wholeBytes]
  while (high - low > 1) {
    const middle = (low + high) / 2
    if (caughtBy(middle) < wanted) low = middle
    else high = middle
  }
  return high
}
