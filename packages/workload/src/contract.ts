/** The operations, as a batch holds them. */
export const Op = { read: 0, update: 1, insert: 2, scan: 3, rmw: 4, delete: 5 } as const
export const OP_NAMES = ['read', 'update', 'insert', 'scan', 'rmw', 'delete'] as const

/** Requests in columns. A stream refills one batch, so use it before asking for the next. */
export interface RequestBatch {
  count: number
  /** Index into `WorkloadInfo.phases`. A batch never spans two phases. */
  phase: number
  readonly ops: Uint8Array
  /** Each distinct key has one id, from 0 to `keyCount - 1`. */
  readonly keyIds: Int32Array
  /** The bytes that a write stores, a scan's length, or the bytes that a read is expected to find. */
  readonly sizes: Int32Array
  /** In a miniature or a sample, a key may stand for many. This tells them apart: which one a request is for. */
  readonly members?: Int32Array
  /** In a trace: 1 for a read that must find nothing. If the store holds its key, ask for `absentKey` instead. */
  readonly missed?: Uint8Array
  /** In a trace: the keys to delete before request `i`, as they have expired, are from `ends[i - 1]` up to `ends[i]`. */
  readonly expired?: { readonly ends: Int32Array; readonly keyIds: Int32Array }
}

export type RequestStream = AsyncIterable<RequestBatch>

export interface PhaseInfo {
  name: string
  ops: number
}

/** What a run needs to know before it allocates. It does not depend on the seed. */
export interface WorkloadInfo {
  name: string
  /** How keys are chosen, for reports: `scrambled zipfian 0.99`, `trace (twitter)`. */
  distribution: string
  /** Records that the load stores. */
  records: number
  /** Requests in the warm-up, and in the measured run. */
  warmup: number
  ops: number
  /** An upper bound on key ids. */
  keyCount: number
  /** Key and value bytes of the data set, expected if sizes are random. `--dram 25%` is a share of this. */
  dataBytes: number
  /** Upper estimates of the records, and their key and value bytes, held at any one time. */
  peakRecords: number
  peakDataBytes: number
  maxKeyBytes: number
  maxValueBytes: number
  hasScans: boolean
  /** A read that misses is followed by a write of `sizes[i]` bytes. */
  fillOnMiss: boolean
  /** At least one; their lengths add up to `ops`. */
  phases: PhaseInfo[]
  /** For a sample of a trace: its share of the whole trace's data. The other fields are the sample's own. */
  sampleShare?: number
}

/**
 * One seeded pass over a workload: `load`, `warmup` and `run`, in that order, each at most once. The first
 * two may be left out. A generated warm-up adds and removes no key, so the run is the same whatever its length.
 */
export interface Workload {
  readonly info: WorkloadInfo
  /** The key's bytes, in a buffer that the next call overwrites. Allocates nothing. */
  key(id: number): Uint8Array
  /** In a trace: a key like `key(id)` that is never stored, in the same buffer. */
  absentKey?(id: number): Uint8Array
  /** In a sample: the size at which a cache catches the share of traffic that one of `wholeBytes` does in the whole. */
  equivalentCacheBytes?(wholeBytes: number, ways: number): number
  load(): RequestStream
  warmup(): RequestStream
  run(): RequestStream
}
