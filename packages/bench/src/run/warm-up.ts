// A store that reads leave unchanged needs a warm-up's reads only to fill the model's caches, which the last few do.
import type { Memory } from '@hkv/tier'
import type { WorkloadInfo, WorkloadSpec } from '@hkv/workload'
import { recordsPerRequest } from '../plan/sizing.js'
import type { Cell } from '../results/schema.js'
import { isPlainReference } from '../systems.js'

const FEWEST_RECORDS = 20_000
/** Most requests hit, so it takes many to refill a line. */
const RECORDS_PER_CACHE_LINE = 20
const LINE_BYTES = 64

/** How many of the warm-up's first requests may go without their reads and scans. */
export function requestsWithoutReads(cell: Cell, info: WorkloadInfo, memory: Memory): number {
  const isGenerated = (cell.setup.workload as WorkloadSpec).kind !== 'trace'
  // A read may fill or expire a key in a trace, and at a rate it takes its turn among the arrivals.
  if (!isPlainReference(cell) || !isGenerated || info.fillOnMiss || cell.rateOpsPerSec) return 0
  const cacheLines = (memory.model?.cache.sizeBytes ?? 0) / LINE_BYTES
  const neededRecords = Math.max(FEWEST_RECORDS, RECORDS_PER_CACHE_LINE * cacheLines)
  return Math.max(0, cell.warmup - Math.ceil(neededRecords / recordsPerRequest(info)))
}
