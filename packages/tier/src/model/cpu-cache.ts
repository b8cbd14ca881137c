import { LINE_BYTES } from './backend.js'

const DIRTY = 1
/** Distance between the tags of neighbouring lines. */
const TAG_STEP = 4

/** Neither 0 nor a dirty tag. */
const HIT = 2

const PAGE_LINES = 4096 / LINE_BYTES
/** The bits of a tag that number a line within its 4 KiB page. */
const LINE_IN_PAGE = (PAGE_LINES - 1) * TAG_STEP

/**
 * `CpuCache.setOf`, for a loop that keeps the cache's shape in registers. A page's lines take neighbouring sets
 * from a random start. A hash with any pattern would suit some sizes of cache and record better than others.
 */
function setAmong(tag: number, sets: number): number {
  const page = Math.imul(tag & ~LINE_IN_PAGE, 0x278dde6d)
  const start = ((Math.imul(page ^ (page >>> 15), 0x2c1b3c6d) >>> 1) * 2 ** -31 * sets) | 0
  const set = (start + ((tag & LINE_IN_PAGE) >> 2)) | 0
  return (set < sets ? set : set % sets) << 1
}

/** To be copied into constants of the importer's own: V8 folds those, but loads an import at every use. */
export const TAGS = { DIRTY, TAG_STEP, HIT, LINE_BYTES }

/**
 * The CPU's caches as one: two ways a set, LRU, sets chosen by a hash as in a real last-level cache.
 *
 *   tag: | line 30 | tier 1 | dirty 1 |      0 is empty; a set's first way is its most recent
 */
export class CpuCache {
  static readonly WAYS = 2
  readonly tags: Int32Array
  readonly sizeBytes: number
  readonly sets: number
  // What the last `pass` met: misses or hits, and the dirty lines that the misses pushed out.
  missed = false
  readonly victims = new Int32Array(PAGE_LINES)
  victimCount = 0

  constructor(sizeBytes: number) {
    this.sets = Math.max(8, Math.round(sizeBytes / LINE_BYTES / 2))
    this.tags = new Int32Array(2 * this.sets)
    this.sizeBytes = this.tags.length * LINE_BYTES
  }

  /** The index of the first way of a clean tag's set. */
  setOf(tag: number): number {
    return setAmong(tag, this.sets)
  }

  /** `setOf`, given the set of the line before. */
  private setAfter(set: number, tag: number): number {
    return set + 2 === 2 * this.sets || (tag & LINE_IN_PAGE) === 0 ? this.setOf(tag) : set + 2
  }

  /** How many of `count` lines, from a clean tag's on, lie in its set and those that follow. */
  protected linesInOrder(set: number, tag: number, count: number): number {
    return Math.min(count, PAGE_LINES - ((tag & LINE_IN_PAGE) >> 2), this.sets - (set >> 1))
  }

  /** Takes a clean tag's line in. Returns `HIT`, or else the dirty line that it pushed out, or 0. */
  take(tag: number, dirty: number): number {
    const { tags } = this
    const set = this.setOf(tag)
    const recent = tags[set]
    const older = tags[set + 1]
    if ((recent & ~DIRTY) === tag) {
      tags[set] = recent | dirty
      return HIT
    }
    tags[set + 1] = recent
    if ((older & ~DIRTY) === tag) {
      tags[set] = older | dirty
      return HIT
    }
    tags[set] = tag | dirty
    return older & -(older & DIRTY)
  }

  /**
   * Takes up to `count` lines in, from a clean tag's on, for as long as all hit or all miss, and lie in
   * neighbouring sets. Returns how many. Its loops call nothing, so that V8 keeps their state in registers.
   */
  pass(firstTag: number, count: number, dirty: number): number {
    const { tags, victims, sets } = this
    const first = setAmong(firstTag, sets)
    const end = first + 2 * this.linesInOrder(first, firstTag, count)
    let set = first
    let tag = firstTag
    let victimCount = 0
    for (; set < end; set = (set + 2) | 0, tag = (tag + TAG_STEP) | 0) {
      const recent = tags[set]
      const older = tags[set | 1]
      if ((recent & ~DIRTY) === tag || (older & ~DIRTY) === tag) break
      // A clean line is overwritten by the next. A branch here would often be mispredicted.
      victims[victimCount] = older
      victimCount = (victimCount + (older & DIRTY)) | 0
      tags[set] = tag | dirty
      tags[set | 1] = recent
    }
    this.missed = set !== first
    this.victimCount = victimCount
    if (set !== first) return (set - first) >> 1
    for (; set < end; set = (set + 2) | 0, tag = (tag + TAG_STEP) | 0) {
      const recent = tags[set]
      const older = tags[set | 1]
      if ((recent & ~DIRTY) === tag) tags[set] = recent | dirty
      else if ((older & ~DIRTY) === tag) {
        tags[set] = older | dirty
        tags[set | 1] = recent
      } else break
    }
    return (set - first) >> 1
  }

  /** Hears of lines that have come from a device. */
  noteFetch(_firstTag: number, _count: number): void {}

  /** Hears of lines that were cached already, and that a store of several has filled. */
  noteFill(_firstTag: number, _count: number): void {}

  /** Forgets `count` lines, from a clean tag's on. Dirty ones are lost, unless there is a `writeBack`. */
  drop(firstTag: number, count: number, writeBack?: (tag: number) => void): void {
    let set = 0
    for (let tag = firstTag, left = count; left > 0; left--, tag = (tag + TAG_STEP) | 0) {
      set = tag === firstTag ? this.setOf(tag) : this.setAfter(set, tag)
      const index = this.findIn(set, tag)
      if (index < 0) continue
      if (writeBack && (this.tags[index] & DIRTY) !== 0) writeBack(tag)
      this.tags[index] = 0
    }
  }

  /** The index that holds a clean tag's line, or -1. */
  find(tag: number): number {
    return this.findIn(this.setOf(tag), tag)
  }

  findIn(set: number, tag: number): number {
    if ((this.tags[set] & ~DIRTY) === tag) return set
    return (this.tags[set + 1] & ~DIRTY) === tag ? set + 1 : -1
  }
}
