/** A run on a sample of a workload, whose caches must act as they would on the whole. */
export interface Sample {
  /** The whole's share of the deployment. */
  wholeScale: number
  /** The size at which a cache catches as much of the sample's traffic as one of `wholeBytes` does of the whole's. */
  cacheBytes(wholeBytes: number, ways: number): number
}

/** The size of a cache in this run, given its size in a miniature of any scale. */
export const cacheBytesIn = (
  scale: number,
  sample: Sample | undefined,
  ways: number,
  bytesAt: (scale: number) => number,
): number => (sample ? sample.cacheBytes(bytesAt(sample.wholeScale), ways) : bytesAt(scale))
