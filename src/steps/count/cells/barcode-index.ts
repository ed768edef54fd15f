// Numbers the values of a tag as they turn up, without making a string for each record.
import type { ThreadPool } from '../engine/thread-pool.ts'
import { hashBytes } from '../records.ts'

const SIZES: Record<string, number> = { c: 1, s: 2, i: 4 }

export class BarcodeIndex {
  readonly barcodes: string[] = []
  private readonly hashes: number[] = []
  /** The barcodes' bytes, one after another, and where each starts. */
  private text = new Uint8Array(1 << 16)
  private readonly starts = [0]
  private slots = new Int32Array(1 << 12).fill(-1)
  private readonly tag: number

  constructor(
    private readonly pool: ThreadPool,
    tag: string,
  ) {
    this.tag = Buffer.from(tag).readUInt16LE()
  }

  /** -1 for a record without the tag. */
  numberOf(record: number): number {
    const { bytes, kernel } = this.pool
    const type = kernel.locateTag(record, this.tag) >>> 0
    if (type === 0) return -1
    if (bytes[type] !== 0x5a && bytes[type] !== 0x48) return this.numberOfOther(type)
    let end = type + 1
    while (bytes[end] !== 0) end++
    // STARsolo writes a dash for none.
    return end === type + 1 || (end === type + 2 && bytes[type + 1] === 0x2d) ? -1 : this.find(bytes, type + 1, end)
  }

  private numberOfOther(at: number): number {
    const value = this.pool.bytes.subarray(at + 1, at + 5)
    const type = String.fromCharCode(this.pool.bytes[at])
    const size = SIZES[type.toLowerCase()]
    if (size === undefined) return type === 'A' ? this.find(value, 0, 1) : -1
    const text = Buffer.from(String(type < 'a' ? value.readUIntLE(0, size) : value.readIntLE(0, size)))
    return this.find(text, 0, text.length)
  }

  private find(bytes: Buffer, from: number, to: number): number {
    const hash = hashBytes(bytes, from, to, 0)
    const { slots, starts, text } = this
    let slot = hash & (slots.length - 1)
    for (; slots[slot] >= 0; slot = (slot + 1) & (slots.length - 1)) {
      const start = starts[slots[slot]]
      if (starts[slots[slot] + 1] - start !== to - from) continue
      let same = 0
      while (same < to - from && text[start + same] === bytes[from + same]) same++
      if (same === to - from) return slots[slot]
    }
    slots[slot] = this.barcodes.length
    this.hashes.push(hash)
    this.keep(bytes.subarray(from, to))
    this.barcodes.push(bytes.toString('utf8', from, to))
    if (2 * this.barcodes.length > slots.length) this.grow()
    return this.barcodes.length - 1
  }

  private keep(value: Uint8Array): void {
    const { text, starts } = this
    const start = starts[starts.length - 1]
    if (start + value.length > text.length) {
      this.text = new Uint8Array(2 * (start + value.length))
      this.text.set(text)
    }
    this.text.set(value, start)
    starts.push(start + value.length)
  }

  private grow(): void {
    this.slots = new Int32Array(4 * this.slots.length).fill(-1)
    this.hashes.forEach((hash, number) => {
      let slot = hash & (this.slots.length - 1)
      while (this.slots[slot] >= 0) slot = (slot + 1) & (this.slots.length - 1)
      this.slots[slot] = number
    })
  }

  /** Which of `pieces` jobs takes this barcode, from 0. */
  pieceOf(number: number, pieces: number): number {
    return (this.hashes[number] >>> 8) % pieces
  }
}
