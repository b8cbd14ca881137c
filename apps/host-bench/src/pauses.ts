// The longest single calls, with the model off.
import { loadSystem } from '@hkv/bench'
import { millisecondsOf, samplesOf } from '@hkv/bench/internal'
import { Items } from '@hkv/cache'
import type { BaseStore } from '@hkv/store'
import { Random } from '@hkv/store/kit'
import { createMemory } from '@hkv/tier'
import type { Settings } from './cells.js'
import { show, whole } from './show.js'

const VALUE_BYTES = 100
const RECORD_BYTES = { ample: 600, tight: 135 }
const DRAM_BYTES_PER_RECORD = 96
const bytes = new Uint8Array(2 * VALUE_BYTES)
const value = bytes.subarray(VALUE_BYTES)

type Pause = [call: string, ms: number]

function longestOf(count: number, call: (index: number) => unknown): number {
  let index = 0
  return samplesOf(() => void call(index++), count)[count - 1]
}

async function emptyStore(name: string, dram: number, nvm: number): Promise<BaseStore> {
  return (await loadSystem(name)).create(createMemory({ dram, nvm }), {}) as BaseStore
}

const ampleStore = (name: string, records: number): Promise<BaseStore> =>
  emptyStore(name, DRAM_BYTES_PER_RECORD * records, RECORD_BYTES.ample * records)

async function storePauses(name: string, records: number): Promise<string[]> {
  const store = await ampleStore(name, records)
  const pausesMs = [
    longestOf(records, (index) => store.set(`key${index}`, value)),
    millisecondsOf(() => store.keys()[Symbol.iterator]().next()),
    millisecondsOf(() => store.clear()),
  ]
  store.close()
  return [name, ...pausesMs.map(whole)]
}

/** Values that change size leave holes, which Kiln must compact. */
async function fullKilnPause(records: number): Promise<Pause> {
  const store = await emptyStore('kiln', 16 * records, RECORD_BYTES.tight * records)
  const random = new Random(1)
  const rewrite = (index: number): void =>
    store.set(`key${index % records}`, bytes.subarray(random.below(2 * VALUE_BYTES)))
  const longestMs = longestOf(3 * records, rewrite)
  store.close()
  return ['set, in a nearly full Kiln with mixed sizes', longestMs]
}

async function itemPauses(records: number): Promise<Pause[]> {
  let nowMs = 1
  const items = new Items(await ampleStore('kiln', records), { now: () => nowMs })
  const setMs = longestOf(records, (index) => items.set(`key${index}`, value, { expiresAtMs: 2 }))
  nowMs = 3
  return [
    ['Items.set, of keys that expire', setMs],
    ['Items.size, once all have expired', millisecondsOf(() => items.size)],
    ['Items.reclaimExpired', millisecondsOf(() => items.reclaimExpired())],
  ]
}

export async function pauses({ systems, records }: Settings): Promise<void> {
  const rows = []
  for (const name of [...systems, 'nvm-only']) rows.push(await storePauses(name, records))
  show(`The longest call in ms, with ${whole(records)} records of ${VALUE_BYTES} B.`, {
    head: ['', 'set', 'first step\nof keys()', 'clear()'],
    rows,
  })
  const others = [await fullKilnPause(records), ...(await itemPauses(records))]
  show('Other calls.', { head: ['', 'ms'], rows: others.map(([call, ms]) => [call, whole(ms)]) })
}
