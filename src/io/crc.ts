import { crc32 } from 'node:zlib'
import { FOLDED_BYTES } from '../kernel/gzip/layout.ts'

/** zlib inverts the value that it is given, so this starts it from zeros. The kernel has applied the usual ones. */
const FROM_ZEROS = 0xffffffff

/** The CRC-32 of at most 64 kB of a kernel's memory. `fold` is that kernel's foldBlock. */
export function checksumOf(
  fold: (block: number, cleared: number) => number,
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  const cleared = (end - start - FOLDED_BYTES) & ~15
  if (cleared < FOLDED_BYTES) return crc32(bytes.subarray(start, end))
  const folded = fold(start, cleared) >>> 0
  const soFar = crc32(bytes.subarray(folded, folded + FOLDED_BYTES), FROM_ZEROS)
  return crc32(bytes.subarray(start + cleared + FOLDED_BYTES, end), soFar)
}
