// Reads any part of a BGZF file's text, in place.
import { fstatSync } from 'node:fs'
import { crc32 } from 'node:zlib'
import { HEADER, MAX_BLOCK_BYTES, truncated } from './bgzf.ts'
import { readFully } from './files.ts'
import { unpackBlock } from './gzip-kernel.ts'

/** Plain data in shared memory, so that threads can use it. */
export interface BlockMap {
  /** Where each block starts, and the last one ends: in the file, and in the text. */
  fileOffsets: Float64Array
  textOffsets: Float64Array
  /** Of all the blocks' checksums and sizes, and so of the whole text. */
  digest: number
}

const TRAILER_BYTES = 8
/** From the length of a header's extra field to the end of its one entry's name and length. */
const EXTRA = HEADER.subarray(10, 16)

function shared(values: number[]): Float64Array {
  const array = new Float64Array(new SharedArrayBuffer(8 * values.length))
  array.set(values)
  return array
}

/** Undefined for any other gzip. One small read takes a block's end and the next one's start. */
export function mapBlocks(fd: number, path: string): BlockMap | undefined {
  const { size } = fstatSync(fd)
  const joint = Buffer.alloc(TRAILER_BYTES + HEADER.length)
  const [trailer, header] = [joint.subarray(0, TRAILER_BYTES), joint.subarray(TRAILER_BYTES)]
  const [fileOffsets, textOffsets] = [[0], [0]]
  let [at, text, digest] = [0, 0, 0]
  for (readFully(fd, header, 0); at < size; fileOffsets.push(at), textOffsets.push(text)) {
    if (header.readUInt32LE(0) !== HEADER.readUInt32LE(0) || EXTRA.compare(header, 10, 16) !== 0) return undefined
    at += header.readUInt16LE(16) + 1
    if (at > size) throw truncated(path, 'it ends inside a block')
    readFully(fd, joint, at - TRAILER_BYTES)
    if (trailer.readUInt32LE(4) > MAX_BLOCK_BYTES) return undefined
    text += trailer.readUInt32LE(4)
    digest = crc32(trailer, digest)
  }
  if (trailer.readUInt32LE(4) > 0) throw truncated(path, 'it lacks the empty block that ends a BGZF file')
  return { fileOffsets: shared(fileOffsets), textOffsets: shared(textOffsets), digest }
}

/** Neighbouring RNAs share a block, so each thread keeps each file's last. */
const lastBlocks = new WeakMap<BlockMap, { number: number; text: Buffer }>()

function blockAt({ textOffsets }: BlockMap, position: number): number {
  let [low, high] = [0, textOffsets.length - 1]
  while (high - low > 1) {
    const middle = (low + high) >>> 1
    if (textOffsets[middle] <= position) low = middle
    else high = middle
  }
  return low
}

/** Fills the buffer unless the text ends first. */
export function readPacked(fd: number, map: BlockMap, into: Uint8Array, position: number, path: string): number {
  const { fileOffsets, textOffsets } = map
  const end = Math.min(position + into.length, textOffsets[textOffsets.length - 1])
  const last = lastBlocks.get(map) ?? { number: -1, text: Buffer.allocUnsafeSlow(MAX_BLOCK_BYTES) }
  lastBlocks.set(map, last)
  for (let at = position, number = blockAt(map, position); at < end; at = textOffsets[++number]) {
    const text =
      number === last.number ? last.text : unpackBlock(fd, fileOffsets[number], fileOffsets[number + 1], path)
    const [first, next] = [textOffsets[number], textOffsets[number + 1]]
    into.set(text.subarray(at - first, Math.min(end, next) - first), at - position)
    if (next < end || number === last.number) continue
    last.text.set(text)
    last.number = number
  }
  return Math.max(0, end - position)
}
