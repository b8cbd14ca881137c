// What reports say of a run that stands for a larger one.
import type { Run } from '@hkv/bench'
import { formatSize } from '@hkv/text'
import { wholePercent } from '../text/numbers.js'

/** At least nine miniatures in ten are this near the throughput of the run that they stand for: see docs/trust.md. */
const FEW_THREADS = { threads: 4, error: 0.03 }
const MANY_THREADS_ERROR = 0.06

export const isMiniature = (run: Run): boolean => run.scaleToBytes > run.dataBytes

/** The lead that a run cannot tell from none, as a share. */
export function errorOf(run: Run): number {
  if (!isMiniature(run)) return 0
  return run.threads <= FEW_THREADS.threads ? FEW_THREADS.error : MANY_THREADS_ERROR
}

/** Such as `3%`, or `3% (6% with over 4 threads)`. Undefined if no run is a miniature. */
export function describeError(runs: readonly Run[]): string | undefined {
  const [least, most] = [...new Set(runs.filter(isMiniature).map(errorOf))].sort().map(wholePercent)
  return most ? `${least} (${most} with over ${FEW_THREADS.threads} threads)` : least
}

/** A trace's requests are replayed as they are, whatever size the run stands for. */
export const keepsOwnSkew = (run: Run): boolean => isMiniature(run) && run.setup.workload.kind === 'trace'

export const describeSize = (run: Run): string =>
  `${formatSize(run.dataBytes)}, ${isMiniature(run) ? `standing for ${formatSize(run.scaleToBytes)}` : 'at full size'}`
