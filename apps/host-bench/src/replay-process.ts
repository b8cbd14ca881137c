// The entry of a process that loads one subject, and then replays the run a turn at a time.
import { once } from 'node:events'
import { type Cell, openCell } from '@hkv/bench/internal'
import { Op, type RequestBatch } from '@hkv/workload'
import { lruCacheSubject, storeSubject } from './subjects.js'
import { millisecondsOf, peakHostBytes } from './timing.js'

export type Mode = 'lru-cache' | 'lru-cache-new-strings' | 'model-off' | 'model-on'

export interface Turn {
  ms: number
  isLast: boolean
  peakHostBytes: number
}

/** Long enough that refilling the host's caches after another process's turn costs little. */
const TURN_REQUESTS = 100_000

const cell: Cell = JSON.parse(process.argv[2])
const mode = process.argv[3] as Mode
const workload = await openCell(cell)
const subject = mode.startsWith('lru-cache')
  ? lruCacheSubject(workload, mode !== 'lru-cache')
  : await storeSubject(cell, workload, mode === 'model-on')

function play(batch: RequestBatch): number {
  subject.prepare(batch)
  let missing = batch.ops.subarray(0, batch.count).filter((op) => op === Op.read).length
  const ms = millisecondsOf(() => {
    missing -= subject.play(batch)
  })
  if (missing !== 0) throw new Error(`${missing} reads did not find their key.`)
  return ms
}

async function endTurn(ms: number, isLast: boolean): Promise<void> {
  process.send?.({ ms, isLast, peakHostBytes: peakHostBytes() } satisfies Turn)
  await once(process, 'message')
}

for (const stage of ['load', 'warmup'] as const) for await (const batch of workload[stage]()) play(batch)
await endTurn(0, true)
let [ms, done, turnEnd] = [0, 0, TURN_REQUESTS]
for await (const batch of workload.run()) {
  ms += play(batch)
  done += batch.count
  if (done < Math.min(turnEnd, cell.ops)) continue
  await endTurn(ms, done === cell.ops)
  ms = 0
  turnEnd += TURN_REQUESTS
}
