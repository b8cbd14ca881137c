// Copies and comparisons between DataViews. Node's own need a new view for each call, and on shared memory
// they fall back to one byte at a time unless both ends are aligned alike. WebAssembly's needs two calls. Neither
// is more than a few percent faster for a whole request.

const LINE_BYTES = 64
/** The order in which a typed array keeps a number's bytes. */
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1
/** What one typed array can span on Node 20. */
const MAX_WORDS = 2 ** 32
/** The aligned copy divides its length with 32-bit operators. */
const MAX_ALIGNED_BYTES = 2 ** 31 - 1

/** A DataView that has its aligned words as arrays too, since V8 reaches those in a third of the instructions. */
class WordView extends DataView<ArrayBufferLike> {
  readonly words: BigInt64Array
  readonly doubles: Float64Array
  /** The offsets at which the arrays start and end. */
  readonly start: number
  readonly end: number

  constructor(buffer: ArrayBufferLike, offset = 0, length = buffer.byteLength) {
    super(buffer, offset, length)
    this.start = -offset & 7
    const count = Math.min(Math.floor((length - this.start) / 8), MAX_WORDS)
    this.words = count > 0 ? new BigInt64Array(buffer, offset + this.start, count) : new BigInt64Array(0)
    this.doubles = count > 0 ? new Float64Array(buffer, offset + this.start, count) : new Float64Array(0)
    this.end = this.start + 8 * count
  }

  /** Whether `copyAligned` can take a range: it starts on a word, and its whole words are in the arrays. */
  isAligned(offset: number, length: number): boolean {
    if ((offset & 7) !== this.start || length > MAX_ALIGNED_BYTES) return false
    return offset >= 0 && offset + (length & ~7) <= this.end
  }
}

export const viewOf = (bytes: Uint8Array | ArrayBufferLike): DataView =>
  ArrayBuffer.isView(bytes)
    ? new WordView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new WordView(bytes)

/** The last word may overlap the one before it, which spares a loop over the odd bytes. */
function copyWords(from: DataView, source: number, to: DataView, target: number, length: number): void {
  if (length < 4) {
    for (let i = 0; i < length; i++) to.setUint8(target + i, from.getUint8(source + i))
    return
  }
  const last = length - 4
  const lastWord = from.getInt32(source + last, true)
  for (let i = 0; i < last; i += 4) to.setInt32(target + i, from.getInt32(source + i, true), true)
  to.setInt32(target + last, lastWord, true)
}

function copyAligned(from: WordView, source: number, to: WordView, target: number, length: number): void {
  const sources = from.words
  const targets = to.words
  let read = (source - from.start) / 8
  let write = (target - to.start) / 8
  const end = read + (length >> 3)
  for (; read + 4 <= end; read += 4, write += 4) {
    targets[write] = sources[read]
    targets[write + 1] = sources[read + 1]
    targets[write + 2] = sources[read + 2]
    targets[write + 3] = sources[read + 3]
  }
  for (; read < end; read++, write++) targets[write] = sources[read]
  const done = length & ~7
  if (done < length) copyWords(from, source + done, to, target + done, length - done)
}

/** Only a DataView reads words that are not aligned, and V8 is quick to read them only as doubles. */
function copyLines(from: DataView, source: number, to: WordView, target: number, length: number): void {
  const { doubles } = to
  const headBytes = (to.start - target) & 7
  if (headBytes !== 0) copyWords(from, source, to, target, headBytes)
  // An array would drop a store past its end, so that part is left to the DataView, which throws.
  const lastLine = source + Math.min(length, to.end - target) - LINE_BYTES
  let read = source + headBytes
  for (let word = (target + headBytes - to.start) / 8; read <= lastLine; read += LINE_BYTES, word += 8) {
    const a = from.getFloat64(read, IS_LITTLE_ENDIAN)
    const b = from.getFloat64(read + 8, IS_LITTLE_ENDIAN)
    const c = from.getFloat64(read + 16, IS_LITTLE_ENDIAN)
    const d = from.getFloat64(read + 24, IS_LITTLE_ENDIAN)
    const e = from.getFloat64(read + 32, IS_LITTLE_ENDIAN)
    const f = from.getFloat64(read + 40, IS_LITTLE_ENDIAN)
    const g = from.getFloat64(read + 48, IS_LITTLE_ENDIAN)
    const h = from.getFloat64(read + 56, IS_LITTLE_ENDIAN)
    // A double carries any eight bytes unchanged, except that an engine may rewrite a NaN.
    if (Number.isNaN(a + b + (c + d) + (e + f + (g + h)))) {
      copyWords(from, read, to, target + (read - source), LINE_BYTES)
      continue
    }
    doubles[word] = a
    doubles[word + 1] = b
    doubles[word + 2] = c
    doubles[word + 3] = d
    doubles[word + 4] = e
    doubles[word + 5] = f
    doubles[word + 6] = g
    doubles[word + 7] = h
  }
  const done = read - source
  copyWords(from, read, to, target + done, length - done)
}

/** Copies forwards, so ranges may overlap only if the target lies before the source. It is quickest to a `viewOf`. */
export function copyBytes(
  from: DataView,
  source: number,
  to: DataView,
  target: number,
  length: number,
): void {
  if (length < LINE_BYTES || !(to instanceof WordView)) copyWords(from, source, to, target, length)
  else if (from instanceof WordView && from.isAligned(source, length) && to.isAligned(target, length))
    copyAligned(from, source, to, target, length)
  else copyLines(from, source, to, target, length)
}

export function equalBytes(a: DataView, atA: number, b: DataView, atB: number, length: number): boolean {
  if (length < 4) {
    for (let i = 0; i < length; i++) if (a.getUint8(atA + i) !== b.getUint8(atB + i)) return false
    return true
  }
  const last = length - 4
  for (let i = 0; i < last; i += 4) if (a.getInt32(atA + i, true) !== b.getInt32(atB + i, true)) return false
  return a.getInt32(atA + last, true) === b.getInt32(atB + last, true)
}
