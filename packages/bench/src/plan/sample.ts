// What makes the run of a trace's sample stand for the whole trace.

import { formatSize } from '@hkv/text'
import type { MemoryOptions } from '@hkv/tier'
import type { Workload, WorkloadInfo } from '@hkv/workload'
import type { Cell } from '../results/schema.js'
import { scaleOf } from './sizing.js'

/** About what a request touches besides its key and value: a header, and a line of an index. */
const TOUCHED_OVERHEAD_BYTES = 128
/** A cache also holds what the running requests are working on, and that does not shrink with the sample. */
const WORKING_RECORDS = 8
/** Slabs and tables have least sizes, which take a real part of a smaller budget. */
const SMALL_BUDGET_BYTES = 2 ** 20

/** The size in the whole trace that a size in its sample stands for. */
export const wholeBytes = (bytes: number, { sampleShare = 1 }: Pick<WorkloadInfo, 'sampleShare'>): number =>
  Math.ceil(bytes / sampleShare)

/** How the model's caches serve a sample as they would serve the whole trace. Undefined if it is no sample. */
export function cachesFor(workload: Workload, scaleToBytes: number): MemoryOptions['sample'] {
  const { info } = workload
  if (info.sampleShare === undefined) return undefined
  const recordBytes = info.dataBytes / Math.max(1, info.peakRecords) + TOUCHED_OVERHEAD_BYTES
  return {
    wholeScale: scaleOf(wholeBytes(info.dataBytes, info), scaleToBytes),
    cacheBytes(usualBytes) {
      const keys = workload.equivalentKeys?.(Math.max(0, usualBytes / recordBytes - WORKING_RECORDS)) ?? 0
      return Math.min(usualBytes, (keys + WORKING_RECORDS) * recordBytes)
    },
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
