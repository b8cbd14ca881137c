import type { Key } from '@hkv/store'
import { NO_SLOT } from './lookup/bucket.js'
import type { Cursor } from './lookup/cursor.js'
import { chunkOf, countOf, IN_DRAM, isInDram, summaryOf, withUse } from './lookup/entry.js'
import type { Parts } from './parts.js'
import { recordBytesFor } from './records.js'
import { chunkBytesOf } from './space/chunks.js'
import { hasSlack, heldBytesOf, prefetchHeldBytes, withSlack } from './space/slack.js'

/** Chooses where a write goes. Its methods return false if neither tier has room, and the key is then as it was. */
export class Writer {
  private readonly guesses: boolean

  constructor(
    private readonly parts: Parts,
    private readonly cursor: Cursor,
  ) {
    const { settings, memory } = parts
    // With the model off, there is no wait to hide.
    this.guesses = settings.tags && memory.isModelled
  }

  /** A new record starts in DRAM with no uses, so it leaves when the hand comes by unless it is used first. */
  insert(key: Key, value: DataView, length: number): boolean {
    const { cursor, parts } = this
    if (!cursor.prepareInsert()) return false
    const summary = summaryOf(key, recordBytesFor(key, length))
    parts.records.compose(key, value, length)
    const hasSlot = cursor.slot !== NO_SLOT
    const isStored =
      (hasSlot && parts.settings.newInDram && this.add(summary | IN_DRAM)) ||
      this.add(summary) ||
      (cursor.insistOnSlot() && this.add(summary | IN_DRAM))
    if (isStored) parts.keys++
    return isStored
  }

  /** Starts an update on the strength of its tag, while its key is on its way. Returns whether that finished it. */
  startEarly(key: Key, value: DataView, length: number): boolean {
    const { cursor } = this
    const { settings } = this.parts
    if (!this.guesses || !cursor.guess(key)) return false
    if (!isInDram(cursor.summary))
      return settings.earlyWrites && !cursor.followsRead && this.writeEarly(key, value, length)
    if (settings.writePrefetch) this.prefetchTarget(key, recordBytesFor(key, length))
    return false
  }

  /** A write that promotes its record costs NVM nothing. */
  update(key: Key, value: DataView, length: number): boolean {
    const { cursor } = this
    const { memory, records, residence, settings } = this.parts
    const inNvm = summaryOf(key, recordBytesFor(key, length)) | countOf(cursor.summary)
    const inDram = inNvm | IN_DRAM
    const hasSlot = cursor.slot !== NO_SLOT
    const wasInDram = isInDram(cursor.summary)
    const heldBytes = heldBytesOf(memory.dram, cursor.summary, cursor.address)
    const spareBytes = heldBytes - chunkOf(inNvm)
    const fits = settings.inPlaceUpdates && spareBytes === 0
    records.compose(key, value, length)
    if (wasInDram && fits) return this.overwrite(inDram)
    if (wasInDram && spareBytes > 0 && this.deservesSlack(heldBytes))
      return this.overwrite(withSlack(memory.dram, inDram, cursor.address, heldBytes))
    if ((wasInDram || (hasSlot && residence.deservesDram(inNvm))) && this.move(inDram)) return true
    if (!fits && this.move(inNvm)) return true
    if (spareBytes >= 0) return this.trimAndOverwrite(wasInDram ? inDram : inNvm, spareBytes)
    return hasSlot && this.move(inDram)
  }

  /** Writes to new space in NVM. Returns false, and changes nothing, if that gains nothing or the guess was wrong. */
  private writeEarly(key: Key, value: DataView, length: number): boolean {
    const { summary, address } = this.cursor
    const { records, residence, nvm } = this.parts
    const inNvm = summaryOf(key, recordBytesFor(key, length)) | countOf(summary)
    if (residence.deservesDram(withUse(inNvm))) return false
    if (chunkOf(inNvm) === chunkOf(summary) && !nvm.prepareMove(chunkOf(inNvm))) return false
    records.prefetchKey(key, summary, address)
    records.compose(key, value, length)
    if (!residence.place(inNvm)) return false
    if (!records.isOf(key, summary, address, 'key')) {
      residence.free(inNvm, residence.placed.address)
      return false
    }
    this.adoptPlaced()
    return true
  }

  /** A store to DRAM needs the old lines: the record's own if it is likely to stay, and otherwise a hole's. */
  private prefetchTarget(key: Key, recordBytes: number): void {
    const { summary, address } = this.cursor
    const { records, dram } = this.parts
    const chunkBytes = chunkBytesOf(recordBytes)
    const spareBytes = chunkOf(summary) - chunkBytes
    const stays =
      hasSlack(summary) || spareBytes === 0 || (spareBytes > 0 && this.deservesSlack(chunkOf(summary)))
    prefetchHeldBytes(dram.arena, summary, address)
    if (stays) dram.arena.prefetch(address, recordBytes)
    else {
      records.prefetchKey(key, summary, address)
      dram.holes.prefetch(chunkBytes, recordBytes)
    }
  }

  /** It must clear the bar twice over at its chunk's size, so that slack never displaces a record nearly as hot. */
  private deservesSlack(heldBytes: number): boolean {
    const { settings, bar } = this.parts
    return (
      settings.slack && settings.inPlaceUpdates && bar.isClearedTwice(countOf(this.cursor.summary), heldBytes)
    )
  }

  private add(summary: number): boolean {
    const { residence } = this.parts
    if (!residence.place(summary)) return false
    this.cursor.insert(residence.placed.summary, residence.placed.address)
    return true
  }

  private move(summary: number): boolean {
    const { cursor } = this
    const { residence } = this.parts
    // A record that only changes size should not lose its place in DRAM to promotions, which take all else.
    if (!residence.place(summary, isInDram(summary) && isInDram(cursor.summary))) return false
    this.adoptPlaced()
    return true
  }

  private adoptPlaced(): void {
    const { cursor } = this
    const { residence } = this.parts
    residence.free(cursor.summary, cursor.address)
    residence.countMove(cursor.summary)
    cursor.update(residence.placed.summary, residence.placed.address)
  }

  private trimAndOverwrite(summary: number, spareBytes: number): true {
    const heap = isInDram(summary) ? this.parts.dram : this.parts.nvm
    if (spareBytes > 0) heap.free(this.cursor.address + chunkOf(summary), spareBytes)
    return this.overwrite(summary)
  }

  private overwrite(summary: number): true {
    const { cursor } = this
    this.parts.records.put(summary, cursor.address)
    cursor.update(summary, cursor.address)
    return true
  }
}
