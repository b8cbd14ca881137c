// The headers of a zstd file's frames and blocks (RFC 8878, section 3.1), read without decoding anything.
import { closeSync, openSync, readSync } from 'node:fs'

const FRAME_MAGIC = 0xfd2fb528
/** With any last four bits. */
const SKIPPABLE_MAGIC = 0x184d2a50
const FRAME_HEADER_BYTES = 18
const BLOCK_HEADER_BYTES = 3
const REPEATED_BYTE_BLOCK = 1
const CHECKSUM_BYTES = 4

/** Zeros past the file's end. */
function bytesAt(file: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length)
  readSync(file, bytes, 0, length, position)
  return bytes
}

function frameOf(header: Buffer): { headerBytes: number; windowBytes: number; checksumBytes: number } {
  const descriptor = header[4]
  const isSingleSegment = (descriptor & 0x20) !== 0
  const sizeAt = (isSingleSegment ? 5 : 6) + [0, 1, 2, 4][descriptor & 3]
  const sizeBytes = [Number(isSingleSegment), 2, 4, 8][descriptor >> 6]
  return {
    headerBytes: sizeAt + sizeBytes,
    windowBytes: isSingleSegment
      ? header.readUIntLE(sizeAt, Math.min(6, sizeBytes))
      : 2 ** (10 + (header[5] >> 3)) * (1 + (header[5] & 7) / 8),
    checksumBytes: descriptor & 4 ? CHECKSUM_BYTES : 0,
  }
}

/** Where the blocks that begin at `start` end, or where they give way to zeros. */
function endOfBlocks(file: number, start: number): number {
  for (let at = start; ; ) {
    const header = bytesAt(file, at, BLOCK_HEADER_BYTES).readUIntLE(0, BLOCK_HEADER_BYTES)
    at += BLOCK_HEADER_BYTES + (((header >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : header >> 3)
    if (header & 1 || header === 0) return at
  }
}

/** The window of the first frame that may look back more than `mostBytes`, if one comes before any damage. */
export function windowAbove(mostBytes: number, path: string): number | undefined {
  const file = openSync(path, 'r')
  try {
    for (let at = 0; ; ) {
      const header = bytesAt(file, at, FRAME_HEADER_BYTES)
      const magic = header.readUInt32LE(0)
      if (magic === FRAME_MAGIC) {
        const { headerBytes, windowBytes, checksumBytes } = frameOf(header)
        if (windowBytes > mostBytes) return windowBytes
        at = endOfBlocks(file, at + headerBytes) + checksumBytes
      } else if ((magic & ~0xf) === SKIPPABLE_MAGIC) at += 8 + header.readUInt32LE(4)
      else return undefined
    }
  } finally {
    closeSync(file)
  }
}
