// What makes the run of a trace's sample stand for the whole trace.

import { formatSize } from '@hkv/text'
import type { MemoryOptions } from '@hkv/tier'
import type { Workload, WorkloadInfo } from '@hkv/workload'
import type { Cell } from '../results/schema.js'
import { scaleOf } from './sizing.js'

/** Slabs and tables have least sizes, which take a real part of a smaller budget. */
const SMALL_BUDGET_BYTES = 2 ** 20

/** The size in the whole trace that a size in its sample stands for. */
export const wholeBytes = (bytes: number, { sampleShare = 1 }: Pick<WorkloadInfo, 'sampleShare'>): number =>
  Math.ceil(bytes / sampleShare)

/** How the model's caches serve a sample as they would serve the whole trace. Undefined if it is no sample. */
export function cachesFor(workload: Workload, scaleToBytes: number): MemoryOptions['sample'] {
  const { info } = workload
  if (info.sampleShare === undefined) return undefined
  return {
    wholeScale: scaleOf(wholeBytes(info.dataBytes, info), scaleToBytes),
    cacheBytes: (usualBytes, ways) => workload.equivalentCacheBytes?.(usualBytes, ways) ?? usualBytes,
  }
}

export function sampleWarnings(cells: Cell[]): string[] {
  return cells
    .filter((cell) => cell.sampleShare !== undefined && cell.dramBudgetBytes < SMALL_BUDGET_BYTES)
    .map(
      ({ workload, dramBudgetBytes }) =>
        `The sample of ${workload} gets only ${formatSize(dramBudgetBytes)} of DRAM. A system's least slabs and ` +
        'tables take a part of that, so it may have fewer hits than on the whole trace. Raise --sample.',
    )
}
