import type { Key, ValueSink } from '@hkv/store'
import { addressOf, HashIndex, refTo, SlabClasses, Slabs, slabBytesFor } from '@hkv/store/kit'
import type { Arena, Memory } from '@hkv/tier'
import type { Table } from './table.js'

// An item:  | key length 1 | class 1 | spare 2 | value length 4 | hash next 8 | key | value |  = 16 B + record
const KEY_LENGTH = 0
const CLASS = 1
const VALUE_LENGTH = 4
const HASH_NEXT = 8
const KEY = 16

/** Memcached's layout, which the papers' own baselines have: a chained hash index and slabs. */
export class ChainedTable implements Table {
  private readonly classes = new SlabClasses(1.25, 32)
  private readonly index: HashIndex
  private readonly slabs: Slabs

  constructor(
    memory: Memory,
    private readonly items: Arena,
    expectedRecords: number,
  ) {
    const layout = { hashNext: HASH_NEXT, keyLength: KEY_LENGTH, key: KEY }
    this.index = new HashIndex(memory, items, layout, expectedRecords)
    // Small slabs, so that the space it holds is close to the space it needs.
    const slabBytes = Math.min(2 ** 16, slabBytesFor(items.available('data'), 256))
    this.slabs = new Slabs(items, this.classes.chunkBytes, slabBytes)
  }

  get size(): number {
    return this.index.size
  }

  checkInvariants(): void {
    this.index.checkInvariants()
    const items = this.index.peekRefs().map(addressOf)
    this.slabs.checkInvariants(items.map((item) => [this.items.raw.getUint8(item + CLASS), item]))
  }

  read(key: Key, sink: ValueSink): boolean {
    const item = addressOf(this.index.find(key))
    if (item === 0) return false
    sink.copyFrom(this.items, item + KEY + key.length, this.items.i32(item + VALUE_LENGTH))
    return true
  }

  write(key: Key, value: DataView, length: number): void {
    const { items } = this
    const slabClass = this.classes.classOf(KEY + key.length + length)
    let old = this.index.find(key)
    let item = addressOf(old)
    if (old === 0 || items.u8(item + CLASS) !== slabClass) {
      item = this.slabs.allocate(slabClass)
      if (item === 0) {
        item = this.allocateByCompacting(slabClass)
        old = this.index.find(key)
      }
      items.setU8(item + KEY_LENGTH, key.length)
      items.setU8(item + CLASS, slabClass)
      key.writeTo(items, item + KEY)
      if (old === 0) this.index.insert(key.hash, refTo(items, item))
      else {
        this.index.replace(key.hash, old, refTo(items, item))
        this.free(addressOf(old))
      }
    }
    items.setI32(item + VALUE_LENGTH, length)
    items.write(item + KEY + key.length, value, 0, length)
  }

  remove(key: Key): boolean {
    const ref = this.index.find(key)
    if (ref === 0) return false
    this.index.remove(key.hash, ref)
    this.free(addressOf(ref))
    return true
  }

  listKeys(): Iterable<Uint8Array> {
    return this.index.peekKeys()
  }

  private allocateByCompacting(slabClass: number): number {
    const { slabs } = this
    const item = slabs.compact((from, to) => this.move(from, to)) ? slabs.allocate(slabClass) : 0
    if (item === 0) throw slabs.fullError(slabClass, 'another record')
    return item
  }

  private move(from: number, to: number): void {
    const { items, index } = this
    const key = index.keyOf(refTo(items, from))
    items.copy(to, items, from, KEY + key.length + items.i32(from + VALUE_LENGTH))
    index.replace(key.hash, refTo(items, from), refTo(items, to))
  }

  private free(item: number): void {
    this.slabs.free(this.items.u8(item + CLASS), item)
  }
}
