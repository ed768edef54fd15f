// A BAM file's header, and its blocks as they are: the counter inflates them on its own threads.
import { closeSync } from 'node:fs'
import { corrupt, EOF_BLOCK, inflateBlock, locateBlock, MAX_BLOCK_BYTES, truncated } from '../../io/bgzf.ts'
import { InputError } from '../../io/errors.ts'
import { readAt } from '../../io/files.ts'
import type { Reference } from '../../profile/profile.ts'
import { MAX_NAME_BYTES } from '../../profile/profile.ts'
import type { ByteStream } from './byte-stream.ts'
import { type AlignmentRecord, provenanceIn } from './provenance.ts'
import {
  type AlignmentSource,
  type Block,
  checkReferences,
  declaresSorted,
  MAX_HEADER_BYTES,
  MAX_REFERENCES,
  type Piece,
} from './source.ts'

const NO_EOF = 'it lacks the end-of-file block'
/** Bounds the list of blocks in a piece when most of them are empty. */
export const MAX_PIECE_BLOCKS = 4096

export class BamSource implements AlignmentSource {
  references: Reference[] = []
  declaresSorted = false
  provenance?: AlignmentRecord
  isPartial = false
  reopen?: () => Promise<AlignmentSource>
  /** Inflated here and not yet handed out. */
  private inflated: Buffer = Buffer.alloc(0)
  private lastBlockWasEmpty = false
  private lastBlockOffset = Number.POSITIVE_INFINITY
  private compression = 0.3

  constructor(
    readonly path: string,
    private readonly stream: ByteStream,
  ) {
    if (
      stream.seekable &&
      !readAt(stream.fd, Math.max(0, stream.size - EOF_BLOCK.length), EOF_BLOCK.length).equals(EOF_BLOCK)
    ) {
      throw truncated(path, NO_EOF)
    }
    this.readHeader()
  }

  /** Reads only from one virtual offset to the end of the block that holds another. */
  restrict(blockOffset: number, dataOffset: number, lastBlockOffset: number): void {
    this.stream.position = blockOffset
    this.inflated = this.inflateNext().subarray(dataOffset)
    this.lastBlockOffset = lastBlockOffset
    this.isPartial = true
  }

  async next(bytes: number, buffer: Uint8Array): Promise<Piece | undefined> {
    if (this.inflated.length > 0) return { records: this.take(this.inflated.length) }
    const offset = this.stream.position
    if (offset > this.lastBlockOffset) return undefined
    const wanted = Math.min(buffer.length, Math.ceil(bytes * this.compression) + 2 * MAX_BLOCK_BYTES)
    const data = Buffer.from(buffer.buffer, buffer.byteOffset, this.stream.read(buffer.subarray(0, wanted)))
    const blocks: Block[] = []
    let at = 0
    let total = 0
    while (total < bytes && blocks.length < MAX_PIECE_BLOCKS && offset + at <= this.lastBlockOffset) {
      const block = locateBlock(data, at, offset + at, this.path)
      if (!block) break
      blocks.push(block)
      total += block.inflatedBytes
      at = block.end + 8
      this.lastBlockWasEmpty = block.inflatedBytes === 0
    }
    this.stream.unread(data.subarray(at))
    if (total > 0) this.compression = at / total
    if (blocks.length > 0) return { blocks }
    if (data.length > 0) throw truncated(this.path, `it ends inside the block at byte ${offset}`)
    if (!this.lastBlockWasEmpty) throw truncated(this.path, NO_EOF)
    return undefined
  }

  progress(): number {
    return this.stream.position / this.stream.size
  }

  close(): void {
    closeSync(this.stream.fd)
  }

  private inflateNext(): Buffer {
    const offset = this.stream.position
    const data = this.stream.take(2 * MAX_BLOCK_BYTES)
    const block = locateBlock(data, 0, offset, this.path)
    if (!block) throw truncated(this.path, 'it ends inside the header')
    this.stream.unread(data.subarray(block.end + 8))
    return inflateBlock(data, block, this.path)
  }

  private take(length: number): Buffer {
    if (this.inflated.length < length) {
      const parts = [this.inflated]
      for (let have = this.inflated.length; have < length; have += parts[parts.length - 1].length)
        parts.push(this.inflateNext())
      this.inflated = Buffer.concat(parts)
    }
    const taken = this.inflated.subarray(0, length)
    this.inflated = this.inflated.subarray(length)
    return taken
  }

  private takeCount(what: string, limit: number): number {
    const count = this.take(4).readUInt32LE()
    if (count > limit)
      throw new InputError(
        `${this.path}: the header gives ${count} as ${what}, and the limit is ${limit}. The file may be corrupt.`,
      )
    return count
  }

  private readHeader(): void {
    if (this.take(4).toString('latin1') !== 'BAM\x01') throw corrupt(this.path, 'it does not start as a BAM file does')
    let textBytes = this.takeCount('the length of its text', MAX_HEADER_BYTES)
    const opening = this.take(Math.min(textBytes, 1000))
    this.declaresSorted = declaresSorted(opening.toString('latin1'))
    let ending = opening.toString('latin1')
    for (textBytes -= opening.length; textBytes > 0; ) {
      const part = this.take(Math.min(textBytes, MAX_BLOCK_BYTES))
      textBytes -= part.length
      if (textBytes < MAX_BLOCK_BYTES) ending += part.toString('latin1')
    }
    this.provenance = provenanceIn(ending)
    for (let left = this.takeCount('the number of references', MAX_REFERENCES); left > 0; left--) {
      const nameBytes = this.takeCount("the length of a reference's name", MAX_NAME_BYTES + 1)
      const entry = this.take(nameBytes + 4)
      this.references.push({ name: entry.toString('utf8', 0, nameBytes - 1), length: entry.readUInt32LE(nameBytes) })
    }
    checkReferences(this.path, this.references)
  }
}
