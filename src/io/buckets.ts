// Sorts pieces of bytes into numbered buckets in one scratch file, keeping their order within each bucket.
import { closeSync } from 'node:fs'
import { copyBytes } from './copy-bytes.ts'
import { readAt, readFully } from './files.ts'
import { appendScratch, openScratch } from './scratch.ts'

const HELD_BYTES = 1 << 25
const OUT_BYTES = 1 << 22

export class Buckets {
  private readonly fd = openScratch()
  /** The bytes held, then room to put them in order. One buffer, so that moving a piece makes no object. */
  bytes = Buffer.allocUnsafeSlow(HELD_BYTES + OUT_BYTES)
  private held = 0
  /** Bucket, offset and length of each piece held. */
  private pieces = new Int32Array(3 << 16)
  private count = 0
  private written = 0
  /** Offsets and lengths in turn. */
  private readonly extents = new Map<number, number[]>()

  /** Copies bytes in, and returns where they lie in `bytes`. Pieces of them must be marked before the next call. */
  hold(bytes: Uint8Array): number {
    if (this.held + bytes.length > this.bytes.length - OUT_BYTES) this.flush()
    if (bytes.length > this.bytes.length - OUT_BYTES) this.bytes = Buffer.allocUnsafeSlow(bytes.length + OUT_BYTES)
    copyBytes(bytes, this.bytes, this.held)
    this.held += bytes.length
    return this.held - bytes.length
  }

  mark(bucket: number, offset: number, length: number): void {
    if (this.count === this.pieces.length) {
      const grown = new Int32Array(2 * this.count)
      grown.set(this.pieces)
      this.pieces = grown
    }
    this.pieces[this.count++] = bucket
    this.pieces[this.count++] = offset
    this.pieces[this.count++] = length
  }

  /** A counting sort of the pieces held. */
  private inOrder(): Int32Array {
    const { pieces, count } = this
    let highest = 0
    for (let at = 0; at < count; at += 3) highest = Math.max(highest, pieces[at])
    const starts = new Int32Array(highest + 2)
    for (let at = 0; at < count; at += 3) starts[pieces[at] + 1]++
    for (let bucket = 0; bucket <= highest; bucket++) starts[bucket + 1] += starts[bucket]
    const order = new Int32Array(count / 3)
    for (let at = 0; at < count; at += 3) order[starts[pieces[at]]++] = at
    return order
  }

  flush(): void {
    const { bytes, pieces } = this
    const outStart = bytes.length - OUT_BYTES
    let out = outStart
    let [bucket, bucketStart] = [-1, this.written]
    const endBucket = (): void => {
      if (bucket < 0) return
      if (!this.extents.has(bucket)) this.extents.set(bucket, [])
      this.extents.get(bucket)?.push(bucketStart, this.written - bucketStart)
      bucketStart = this.written
    }
    for (const at of this.inOrder()) {
      const offset = pieces[at + 1]
      const length = pieces[at + 2]
      if (pieces[at] !== bucket) endBucket()
      bucket = pieces[at]
      if (out + length > bytes.length) {
        appendScratch(this.fd, bytes.subarray(outStart, out))
        out = outStart
      }
      if (length > OUT_BYTES) appendScratch(this.fd, bytes.subarray(offset, offset + length))
      else {
        bytes.copyWithin(out, offset, offset + length)
        out += length
      }
      this.written += length
    }
    endBucket()
    appendScratch(this.fd, bytes.subarray(outStart, out))
    this.held = this.count = 0
  }

  /** Flushes, and lets the memory go. Only reading is left. */
  seal(): void {
    this.flush()
    this.bytes = Buffer.alloc(0)
    this.pieces = new Int32Array(0)
  }

  /** Returns a function that undoes all that is added from now on. */
  checkpoint(): () => void {
    this.flush()
    const limit = this.written
    return () => {
      this.held = this.count = 0
      for (const extents of this.extents.values()) while (extents[extents.length - 2] >= limit) extents.length -= 2
    }
  }

  /** In chunks of whole pieces. */
  *read(bucket: number): Generator<Buffer> {
    const extents = this.extents.get(bucket) ?? []
    for (let at = 0; at < extents.length; at += 2) yield readAt(this.fd, extents[at], extents[at + 1])
  }

  readWords(bucket: number): Int32Array {
    const extents = this.extents.get(bucket) ?? []
    const words = new Int32Array(extents.reduce((sum, value, at) => sum + (at % 2) * value, 0) / 4)
    for (let at = 0, filled = 0; at < extents.length; at += 2)
      filled += readFully(this.fd, new Uint8Array(words.buffer, filled, extents[at + 1]), extents[at])
    return words
  }

  close(): void {
    closeSync(this.fd)
  }
}
