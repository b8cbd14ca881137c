import type { Foresight } from '@hkv/baselines'
import type { Workload } from '@hkv/workload'
import { Op } from '@hkv/workload/requests'

/** Plays a whole workload on no store, to learn how often each record is used, and how large it gets, while measured. */
export async function foresightOf(workload: Workload): Promise<Foresight> {
  const { keyCount, hasScans, fillOnMiss } = workload.info
  const warmupAccesses = new Float64Array(keyCount)
  const accesses = new Float64Array(keyCount)
  const valueBytes = new Int32Array(keyCount).fill(-1)
  const presentBytes = valueBytes.slice()
  const scanner = hasScans ? new Scanner(workload) : undefined
  for (const stage of ['load', 'warmup', 'run'] as const) {
    if (stage === 'run') warmupAccesses.set(accesses)
    accesses.fill(0)
    valueBytes.set(presentBytes)
    for await (const { count, ops, keyIds, sizes, missed } of workload[stage]()) {
      for (let i = 0; i < count; i++) {
        const id = keyIds[i]
        if (ops[i] === Op.scan) scanner?.count(id, sizes[i], accesses, presentBytes)
        else if (!missed?.[i]) accesses[id] += ops[i] === Op.rmw ? 2 : 1
        const writes = ops[i] === Op.read ? fillOnMiss && presentBytes[id] < 0 : ops[i] !== Op.scan
        if (writes) presentBytes[id] = ops[i] === Op.delete ? -1 : sizes[i]
        valueBytes[id] = Math.max(valueBytes[id], presentBytes[id])
      }
    }
  }
  return { accesses, warmupAccesses, valueBytes, key: (id) => workload.key(id) }
}

/** Finds the records that a scan reads. */
class Scanner {
  private readonly idsInKeyOrder: Int32Array
  private readonly rankOf: Int32Array

  constructor(workload: Workload) {
    const keys = Array.from({ length: workload.info.keyCount }, (_, id) => Buffer.from(workload.key(id)))
    this.idsInKeyOrder = Int32Array.from(keys.keys()).sort((a, b) => keys[a].compare(keys[b]))
    this.rankOf = new Int32Array(keys.length)
    this.idsInKeyOrder.forEach((id, rank) => {
      this.rankOf[id] = rank
    })
  }

  count(startId: number, length: number, accesses: Float64Array, presentBytes: Int32Array): void {
    for (let rank = this.rankOf[startId], left = length; rank < this.rankOf.length && left > 0; rank++) {
      const id = this.idsInKeyOrder[rank]
      if (presentBytes[id] < 0) continue
      accesses[id]++
      left--
    }
  }
}
