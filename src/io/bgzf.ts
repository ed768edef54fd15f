// BGZF blocks (SAM specification, 4.1).
import { crc32, deflateRawSync, inflateRawSync } from 'node:zlib'
import { InputError } from './errors.ts'

/** One block's DEFLATE stream, as offsets into the caller's buffer. */
export interface Block {
  start: number
  end: number
  inflatedBytes: number
  fileOffset: number
}

export const MAX_BLOCK_BYTES = 0x10000
export const HEADER = Buffer.from('1f8b08040000000000ff0600424302000000', 'hex')
export const EOF_BLOCK = Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex')

export function corrupt(path: string, cause: string): InputError {
  return new InputError(`${path} is corrupt: ${cause}. Copy or make the file again.`)
}

export function truncated(path: string, cause: string): InputError {
  return new InputError(`${path} is truncated: ${cause}. Copy or make the file again.`)
}

export function isBgzf(head: Buffer): boolean {
  return (
    head.length >= 18 &&
    head.readUInt32LE(0) === 0x04088b1f &&
    head.subarray(12, 12 + head.readUInt16LE(10)).includes('BC\x02\x00')
  )
}

/** The block at `at`, or undefined if it is not all there. The next one starts eight bytes after its `end`. */
export function locateBlock(bytes: Buffer, at: number, fileOffset: number, path: string): Block | undefined {
  if (at + 18 > bytes.length) return undefined
  if (bytes.readUInt32LE(at) !== 0x04088b1f) throw corrupt(path, `no BGZF block starts at byte ${fileOffset}`)
  const start = at + 12 + bytes.readUInt16LE(at + 10)
  if (start > bytes.length) return undefined
  for (let field = at + 12; field + 6 <= start; field += 4 + bytes.readUInt16LE(field + 2)) {
    if (bytes.readUInt32LE(field) !== 0x00024342) continue
    const end = at + bytes.readUInt16LE(field + 4) + 1 - 8
    if (end + 8 > bytes.length) return undefined
    if (end < start || bytes.readUInt32LE(end + 4) > MAX_BLOCK_BYTES) break
    return { start, end, inflatedBytes: bytes.readUInt32LE(end + 4), fileOffset }
  }
  throw corrupt(path, `the BGZF block at byte ${fileOffset} has no valid size`)
}

export function inflateBlock(bytes: Buffer, block: Block, path: string): Buffer {
  let inflated: Buffer
  try {
    inflated = inflateRawSync(bytes.subarray(block.start, block.end), { maxOutputLength: MAX_BLOCK_BYTES })
  } catch {
    throw corrupt(path, `the block at byte ${block.fileOffset} cannot be inflated`)
  }
  if (inflated.length !== block.inflatedBytes || crc32(inflated) !== bytes.readUInt32LE(block.end)) {
    throw corrupt(path, `the block at byte ${block.fileOffset} fails its checksum`)
  }
  return inflated
}

export function deflateBlock(data: Uint8Array, level?: number): Buffer {
  const block = Buffer.concat([HEADER, deflateRawSync(data, { level }), Buffer.alloc(8)])
  block.writeUInt16LE(block.length - 1, 16)
  block.writeUInt32LE(crc32(data), block.length - 8)
  block.writeUInt32LE(data.length, block.length - 4)
  return block
}
