// How large a cell's arenas are, and how much of the host it needs.
import { freemem, totalmem } from 'node:os'
import type { RunShape, SystemDescriptor } from '@hkv/store'
import { InputError, parseSize, quote } from '@hkv/text'
import { MAX_ARENA_BYTES } from '@hkv/tier/internal'
import type { WorkloadInfo } from '@hkv/workload'

const MIB = 2 ** 20
/** More than any system's headers and index take for one record. */
const RECORD_OVERHEAD_BYTES = 128
/** How much data the ended runs of one worker may leave behind. */
export const LEFT_BEHIND_BYTES = 128 * MIB
/** That, and a worker's heap, code and model tables. */
const WORKER_BYTES = LEFT_BEHIND_BYTES + 96 * MIB

/** `25%` of the data set, or a size, of which the sample of a trace gets its share. */
export function parseBudget(text: string, dataBytes: number, flag: string, sampleShare = 1): number {
  if (!text.trim().endsWith('%')) return Math.floor(parseSize(text, flag) * sampleShare)
  const percent = Number(text.trim().slice(0, -1) || Number.NaN)
  if (!(percent >= 0 && Number.isFinite(percent))) {
    throw new InputError(`${flag} is ${quote(text)}, which is not a share. Write it as 25% or 64MiB.`)
  }
  return Math.floor((dataBytes * percent) / 100)
}

export const scaleOf = (dataBytes: number, scaleToBytes: number): number =>
  Math.min(1, Math.max(1, dataBytes) / scaleToBytes)

export function shapeOf(info: WorkloadInfo, dramBytes: number, scaleToBytes: number): RunShape {
  const { records, dataBytes, peakRecords, peakDataBytes, maxKeyBytes, maxValueBytes } = info
  const requests = info.warmup + info.ops
  const scale = scaleOf(dataBytes, scaleToBytes)
  return {
    records,
    dataBytes,
    peakRecords,
    peakDataBytes,
    maxKeyBytes,
    maxValueBytes,
    requests,
    dramBytes,
    scale,
  }
}

/** Room for the whole data set on one memory, whatever a system's size classes waste. Unused room is free. */
export function ampleBytes(system: SystemDescriptor, run: RunShape): number {
  const usualBytes = 2 * (run.peakDataBytes + RECORD_OVERHEAD_BYTES * run.peakRecords) + 64 * MIB
  return Math.min(MAX_ARENA_BYTES, Math.ceil(Math.max(usualBytes, system.nvmBytes?.(run) ?? 0)))
}

/** A B+tree entry is 9 B and its key, and a node may be a third full. */
const orderedIndexBytes = (info: WorkloadInfo): number =>
  info.hasScans ? 3 * info.keyCount * (info.maxKeyBytes + 9) : 0

/** DRAM address space beyond the budget: for the ordered index, and for metadata if the budget leaves it out. */
export const headroomBytes = (info: WorkloadInfo): number =>
  Math.ceil(
    2 * RECORD_OVERHEAD_BYTES * info.peakRecords +
      info.peakDataBytes / 8 +
      orderedIndexBytes(info) +
      16 * MIB,
  )

/** An estimate of the host memory that a cell touches. */
export function hostBytes(info: WorkloadInfo, dramBytes: number, nvmBytes: number): number {
  const heldBytes = 1.35 * info.peakDataBytes + RECORD_OVERHEAD_BYTES * info.peakRecords
  const keyTableBytes = info.keyCount * (16 + Math.min(64, info.maxKeyBytes))
  const arenaBytes = Math.min(heldBytes, nvmBytes) + Math.min(heldBytes, dramBytes)
  return Math.ceil(arenaBytes + keyTableBytes + orderedIndexBytes(info) / 2 + WORKER_BYTES)
}

/** The machine's memory, or its container's limit. */
export const machineBytes = (): number =>
  Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY)

/** What cells that run at once may use between them. macOS counts its file cache as used, hence the floor. */
export const spareBytes = (): number =>
  0.9 * Math.min(machineBytes(), Math.max(freemem(), machineBytes() / 2))

const TYPICAL_SCAN_RECORDS = 40

export const recordsPerRequest = ({ hasScans }: WorkloadInfo): number => (hasScans ? TYPICAL_SCAN_RECORDS : 1)
