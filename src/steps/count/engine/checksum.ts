import { crc32 } from 'node:zlib'
import { FOLDED_BYTES } from '../../../kernel/count/layout.ts'
import type { Kernel } from './kernel.ts'

/** zlib inverts the value that it is given, so this starts it from zeros. The kernel has applied the usual ones. */
const FROM_ZEROS = 0xffffffff

/** The CRC-32 of at most 64 kB of the kernel's memory. */
export function checksumOf(kernel: Kernel, bytes: Uint8Array, thread: number, start: number, end: number): number {
  const cleared = (end - start - FOLDED_BYTES) & ~15
  if (cleared < FOLDED_BYTES) return crc32(bytes.subarray(start, end))
  const folded = kernel.foldForChecksum(thread, start, cleared) >>> 0
  const soFar = crc32(bytes.subarray(folded, folded + FOLDED_BYTES), FROM_ZEROS)
  return crc32(bytes.subarray(start + cleared + FOLDED_BYTES, end), soFar)
}
