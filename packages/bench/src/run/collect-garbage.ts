import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { LEFT_BEHIND_BYTES } from '../plan/sizing.js'

let collect: (() => void) | undefined
let uncollectedBytes = 0

/** A full collection, now. */
export function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString('--expose-gc')
    collect = runInNewContext('gc') as () => void
  }
  collect()
}

/**
 * V8 does not count shared buffers towards a collection, so the arenas of earlier runs would pile up. But a collection
 * also drops the compiled code of each class that has no object alive. So call this once a run has made its store.
 */
export function freeEarlierArenas(dataBytes: number): void {
  if (uncollectedBytes >= LEFT_BEHIND_BYTES) {
    collectGarbage()
    uncollectedBytes = 0
  }
  uncollectedBytes += dataBytes
}
