// Packs and unpacks BGZF blocks of text. Node's zlib would make count four times slower.
import kernelBase64 from '../generated/gzip-kernel.ts'
import { MEMORY_BYTES, PACKED, TEXT } from '../kernel/gzip/layout.ts'
import { corrupt, HEADER, locateBlock, MAX_BLOCK_BYTES } from './bgzf.ts'
import { copyBytes } from './copy-bytes.ts'
import { checksumOf } from './crc.ts'
import { InputError, NO_ADDRESS_SPACE } from './errors.ts'
import { readFully } from './files.ts'

/** As in htslib: text that cannot be packed still fits a block. */
export const BLOCK_TEXT_BYTES = 0xff00

interface GzipKernel {
  prepare(): void
  deflate(length: number, start: number): number
  inflateBlock(start: number, end: number, textBytes: number): number
  foldForChecksum(block: number, cleared: number): number
}

let started: { kernel: GzipKernel; bytes: Buffer } | undefined

function start(): NonNullable<typeof started> {
  let memory: WebAssembly.Memory
  try {
    memory = new WebAssembly.Memory({ initial: MEMORY_BYTES / 0x10000 })
  } catch {
    throw new InputError(NO_ADDRESS_SPACE)
  }
  const module = new WebAssembly.Module(Buffer.from(kernelBase64, 'base64'))
  const kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as GzipKernel
  kernel.prepare()
  return { kernel, bytes: Buffer.from(memory.buffer) }
}

/** The results of both functions are valid until either is next called. */
export function packBlock(text: Uint8Array): Buffer {
  started ??= start()
  const { kernel, bytes } = started
  copyBytes(text, bytes, TEXT)
  const block = bytes.subarray(PACKED, PACKED + kernel.deflate(text.length, HEADER.length) + 8)
  block.set(HEADER)
  block.writeUInt16LE(block.length - 1, HEADER.length - 2)
  block.writeUInt32LE(checksumOf(kernel.foldForChecksum, bytes, TEXT, TEXT + text.length), block.length - 8)
  block.writeUInt32LE(text.length, block.length - 4)
  return block
}

export function unpackBlock(fd: number, from: number, to: number, path: string): Buffer {
  started ??= start()
  const { kernel, bytes } = started
  const room = bytes.subarray(PACKED, PACKED + Math.min(to - from, MAX_BLOCK_BYTES))
  const block = locateBlock(room.subarray(0, readFully(fd, room, from)), 0, from, path)
  if (!block || !kernel.inflateBlock(block.start, block.end, block.inflatedBytes))
    throw corrupt(path, `the block at byte ${from} cannot be inflated`)
  if (checksumOf(kernel.foldForChecksum, bytes, TEXT, TEXT + block.inflatedBytes) !== room.readUInt32LE(block.end))
    throw corrupt(path, `the block at byte ${from} fails its checksum`)
  return bytes.subarray(TEXT, TEXT + block.inflatedBytes)
}

/** Where the block that starts at `from` ends: with a line if it can. Equal text so gives equal blocks, however it arrives. */
export function blockEnd(text: Uint8Array, from: number): number {
  const most = from + BLOCK_TEXT_BYTES
  if (text.length <= most) return text.length
  const newline = text.subarray(from, most).lastIndexOf(0x0a)
  return newline < 0 ? most : from + newline + 1
}
