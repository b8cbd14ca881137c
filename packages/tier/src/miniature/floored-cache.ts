import { CpuCache, TAGS } from '../model/cpu-cache.js'
import { NO_KEY } from './members.js'

const { DIRTY, TAG_STEP, LINE_BYTES } = TAGS

const RECENT_KEYS = 1024
const BANDS = 32
/** The weight of one request in the mean of the lines that a request fetches. */
const MEAN_WEIGHT = 1 / 256
/** After this many refills, hardly a line is left. */
const GONE_REFILLS = 4

/** The chance that a two-way cache still has a line, once it has taken in `refills` times its size. */
const survival = (refills: number): number => Math.exp(-2 * refills) * (1 + 2 * refills)

/**
 * A small miniature's CPU cache is larger than its share, so that it holds the lines that every request works on.
 * It must not hold more records for that. So a line belongs to the key that fetched or filled it, and a request
 * first drops its key's lines, as often as the deployment's cache would have lost those of its member.
 *
 * A key's members are about equally popular, so they are lost as the key would be by a cache of the true size.
 * The hottest key's are not: they are judged in bands of rank 1, 2 to 3, 4 to 7 and so on.
 */
export class FlooredCache extends CpuCache {
  /** For each set, two lines and the keys that they belong to. */
  private readonly ownedTags = new Int32Array(this.tags.length)
  private readonly owners = new Int32Array(this.tags.length).fill(NO_KEY)
  private readonly recentKeys = new Int32Array(RECENT_KEYS).fill(NO_KEY)
  /** The last request for each recent key, and for each band. */
  private readonly keyUse = new Float64Array(RECENT_KEYS)
  private readonly bandUse = new Float64Array(BANDS)
  private keyId = NO_KEY
  private requests = 0
  private meanLines = 0.5
  private draws = 1

  constructor(
    sizeBytes: number,
    private readonly deployedBytes: number,
    private readonly membersPerKey: number,
    private readonly writeBack: (tag: number) => void,
  ) {
    super(sizeBytes)
  }

  begin(keyId: number, member: number): void {
    this.keyId = keyId
    this.requests++
    this.meanLines *= 1 - MEAN_WEIGHT
    const slot = keyId & (RECENT_KEYS - 1)
    const idleBytes = this.bytesFetchedSince(this.keyUse[slot])
    const refillsHere = idleBytes / this.sizeBytes
    const refillsThere = this.idleBytesOf(member, idleBytes) / this.deployedBytes
    const mayBeCached = this.recentKeys[slot] === keyId && refillsHere < GONE_REFILLS
    if (mayBeCached && this.draw() * survival(refillsHere) > survival(refillsThere)) this.dropLinesOf(keyId)
    this.recentKeys[slot] = keyId
    this.keyUse[slot] = this.requests
  }

  end(): void {
    this.keyId = NO_KEY
  }

  override noteFetch(firstTag: number, count: number): void {
    this.meanLines += MEAN_WEIGHT * count
    this.noteFill(firstTag, count)
  }

  override noteFill(firstTag: number, count: number): void {
    for (let tag = firstTag, left = count; left > 0; ) {
      const set = this.setOf(tag)
      const lines = this.linesInOrder(set, tag, left)
      this.own(set, tag, lines)
      tag = (tag + lines * TAG_STEP) | 0
      left -= lines
    }
  }

  /** A line keeps its slot, or else takes that of a line which has left the cache. A branch would often be mispredicted. */
  private own(firstSet: number, firstTag: number, count: number): void {
    const { tags, ownedTags, owners, keyId } = this
    const end = firstSet + 2 * count
    for (let set = firstSet, tag = firstTag; set < end; set = (set + 2) | 0, tag = (tag + TAG_STEP) | 0) {
      const first = ownedTags[set]
      const isFirstCached = +((tags[set] & ~DIRTY) === first) | +((tags[set | 1] & ~DIRTY) === first)
      const at = set | (+(first !== tag) & (isFirstCached | +(ownedTags[set | 1] === tag)))
      ownedTags[at] = tag
      owners[at] = keyId
    }
  }

  /** What the deployment has fetched since this member's last request. One of n waits n times as long as any does. */
  private idleBytesOf(member: number, keyIdleBytes: number): number {
    const { membersPerKey, bandUse } = this
    if (member < 0 || member >= membersPerKey) return membersPerKey * keyIdleBytes
    const band = 31 - Math.clz32(member + 1)
    const bandMembers = Math.min(1 << band, membersPerKey + 1 - (1 << band))
    const bandIdleBytes = this.bytesFetchedSince(bandUse[band])
    bandUse[band] = this.requests
    return bandMembers * bandIdleBytes
  }

  /** One request stands for many, so the span ends anywhere within the last. */
  private bytesFetchedSince(request: number): number {
    return (this.requests - request - this.draw()) * this.meanLines * LINE_BYTES
  }

  private draw(): number {
    this.draws = (Math.imul(this.draws, 1664525) + 1013904223) | 0
    return (this.draws >>> 8) * 2 ** -24
  }

  private dropLinesOf(keyId: number): void {
    const { owners } = this
    for (let at = owners.indexOf(keyId); at >= 0; at = owners.indexOf(keyId, at + 1)) {
      owners[at] = NO_KEY
      this.drop(this.ownedTags[at], 1, this.writeBack)
    }
  }
}
