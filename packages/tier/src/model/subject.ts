import type { CacheFloor } from './cache-floor.js'

/** No record, as in background work, or any at full size. */
export const NO_RECORD = -1
const RECENT_RECORDS = 256
const RECENT_MEMBER_BITS = 9
const LAYOUT_PERIOD_BITS = 11
const LONG_AGO = (1 << 30) - 1

/**
 * Which record the running request is for. A miniature's hottest record stands for many and gets a third of the
 * requests, but its members would each have their own lock, media line and DIMM. The model asks here, so that
 * they do not queue behind each other or have their writes combined.
 */
export class Subject {
  record = NO_RECORD
  /** Which of the records that it stands for. */
  member = 0
  /** How many DIMMs further on that member lies. It spreads evicted lines, whose few pages stand for many. */
  dimmShift = 0
  /** The same for a request's own lines, but 0 unless its record was asked for lately: a log keeps its order. */
  hotDimmShift = 0
  /** Whether the record's last request was for another of its members. */
  followsSibling = false
  /** Set if the CPU cache is larger than the miniature's share of it. */
  cacheFloor: CacheFloor | undefined = undefined
  /** How many lines the DIMMs' buffers have taken in. It wraps. */
  bufferedLines = 0
  /** How many of them came since this member's last request, if that is remembered. */
  bufferedSinceUse = 0
  private readonly recent = new Int32Array(RECENT_RECORDS).fill(NO_RECORD)
  private readonly lastMembers = new Int32Array(RECENT_RECORDS)
  /** Pairs: a hash of a record and member, and `bufferedLines` when its last request ended. */
  private readonly recentMembers = new Int32Array(2 << RECENT_MEMBER_BITS)
  private memberSlot = 0
  private requests = 0

  begin(record: number, member: number): void {
    const slot = record & (RECENT_RECORDS - 1)
    this.record = record
    this.member = member
    this.dimmShift = this.drawDimmShift()
    const isRecent = this.recent[slot] === record
    this.hotDimmShift = isRecent ? this.dimmShift : 0
    this.followsSibling = isRecent && this.lastMembers[slot] !== member
    this.recent[slot] = record
    this.lastMembers[slot] = member
    this.recallMember()
    this.cacheFloor?.begin(record)
  }

  end(): void {
    this.record = NO_RECORD
    this.dimmShift = 0
    this.hotDimmShift = 0
    this.followsSibling = false
    this.recentMembers[this.memberSlot + 1] = this.bufferedLines
    this.cacheFloor?.end()
  }

  /** Whether an earlier request was for the same record of the miniature, but another of the deployment. */
  isSiblingOf(record: number, member: number): boolean {
    return record === this.record && member !== this.member && record !== NO_RECORD
  }

  /**
   * Whether the hottest members share a DIMM is luck, which moves a saturated run by several percent. So it is
   * drawn again now and then, and a run gives the mean of many deployments.
   */
  private drawDimmShift(): number {
    this.requests = (this.requests + 1) | 0
    const layout = Math.imul(this.requests >> LAYOUT_PERIOD_BITS, 0x85ebca6b)
    const draw = Math.imul(this.member ^ layout, 0x9e3779b1)
    return Math.imul(draw ^ (draw >>> 15), 0x2c1b3c6d) >>> 16
  }

  private recallMember(): void {
    const { recentMembers } = this
    const hash = Math.imul(Math.imul(this.record + 1, 0x85ebca6b) ^ this.member, 0x9e3779b1)
    const slot = (hash >>> (32 - RECENT_MEMBER_BITS)) << 1
    const since = (this.bufferedLines - recentMembers[slot + 1]) & LONG_AGO
    this.bufferedSinceUse = recentMembers[slot] === hash ? since : LONG_AGO
    recentMembers[slot] = hash
    this.memberSlot = slot
  }
}
