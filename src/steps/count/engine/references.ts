// The kernel's table of references. A sequence is packed when its first read turns up.

import { appendTo } from '../../../collections/lists.ts'
import { csvField } from '../../../formats/csv-field.ts'
import type { Fasta } from '../../../formats/fasta.ts'
import { notBases, requireLength, requireSequence } from '../../../formats/sequences.ts'
import { copyBytes } from '../../../io/copy-bytes.ts'
import { InputError } from '../../../io/errors.ts'
import { PAGE_SHIFT, ReferenceField, ReferenceSum, Setting } from '../../../kernel/count/layout.ts'
import type { Reference } from '../../../profile/profile.ts'
import { type Masks, markIntervals } from './masks.ts'
import { Control } from './tasks.ts'
import type { ThreadPool } from './thread-pool.ts'

export interface ReferenceTally {
  name: string
  index: number
  /** Indexed by ReferenceSum. */
  sums: number[]
}

/** Sequences that sorted reads have passed are kept, for the next file, until they take this much. */
const KEPT_BYTES = 1 << 25
const TEXT_BYTES = 1 << 20

export class ReferenceTable {
  references: Reference[] = []
  totalLength = 0
  private table = 0
  private readonly text: number
  private readonly loaded = new Map<number, { address: number; size: number }>()
  private loadedBytes = 0
  private readonly free = new Map<number, number[]>()
  private tableSize = 0
  private masks: Masks
  private readonly tallies = new Map<number, number[]>()

  constructor(
    private readonly pool: ThreadPool,
    private readonly fasta: Fasta,
    private readonly given: Masks,
  ) {
    this.masks = given
    this.text = pool.allocate(TEXT_BYTES)
  }

  /** Keeps what is loaded when the header is the last file's. */
  use(references: Reference[], user: string): void {
    const known = this.references
    if (
      references === known ||
      (known.length > 0 &&
        references.length === known.length &&
        references.every(({ name, length }, index) => name === known[index].name && length === known[index].length))
    )
      return
    this.unloadBefore(Number.POSITIVE_INFINITY)
    if (this.table !== 0) this.give(this.table, this.tableSize)
    ;({ address: this.table, size: this.tableSize } = this.take(references.length * 4 * ReferenceField.Words))
    this.pool.bytes.fill(0, this.table, this.fieldAddress(references.length, 0))
    this.references = references
    this.totalLength = 0
    let page = 1
    references.forEach(({ length }, index) => {
      this.setField(index, ReferenceField.Length, length)
      this.setField(index, ReferenceField.FirstPage, page)
      page += (length >>> PAGE_SHIFT) + 1
      this.totalLength += length
    })
    if (page >= 2 ** 30) throw new InputError(`${user}: the references add up to more than the limit of 270 Gb.`)
    this.pool.set(Setting.References, this.table)
    this.pool.set(Setting.ReferenceCount, references.length)
  }

  /** Besides the masks that were given, and in place of those of the last call. Positions start at 1. */
  maskAlso(variants: { name: string; position: number }[]): void {
    const intervals = new Map(Array.from(this.given.intervals, ([name, own]) => [name, [...own]]))
    for (const { name, position } of variants)
      appendTo(intervals, name, { start: position - 1, end: position, line: 0, label: 'variant' })
    this.masks = { ...this.given, intervals }
    this.unloadBefore(Number.POSITIVE_INFINITY)
  }

  /** The number of the page that holds a position, counted over all references. */
  pageOf(index: number, position: number): number {
    const firstPage = this.pool.view.getUint32(this.fieldAddress(index, ReferenceField.FirstPage), true)
    return firstPage + (Math.max(0, Math.min(position, this.references[index].length)) >>> PAGE_SHIFT)
  }

  async load(index: number, user: string): Promise<void> {
    if (this.loaded.has(index)) return
    const { pool, fasta, masks } = this
    const reference = this.references[index]
    const { name, length } = reference
    requireSequence(fasta, name, user)
    const intervals = masks.intervals.get(name) ?? []
    const label = Buffer.from(csvField(name))
    const basesBytes = (length >>> 1) + 1
    const maskBytes = masks.lowerCase || intervals.length > 0 ? (length >>> 3) + 1 : 0
    const hasPrimers = masks.atEnds && intervals.length > 0
    const mapsBytes = maskBytes * (hasPrimers ? 3 : 1)
    const room = this.take(label.length + basesBytes + mapsBytes)
    const bases = room.address + label.length
    const mask = maskBytes > 0 ? bases + basesBytes : 0
    pool.bytes.set(label, room.address)
    const bits = pool.bytes.subarray(mask, mask + mapsBytes).fill(0)
    let packed = 0
    for await (const piece of fasta.pieces(name)) {
      copyBytes(piece, pool.bytes, this.text)
      packed = pool.kernel.packBases(
        this.text,
        this.text + piece.length,
        bases,
        masks.lowerCase ? mask : 0,
        packed,
        length,
      )
      if (packed < 0) throw notBases(fasta, name)
    }
    requireLength(fasta, reference, packed, user)
    markIntervals(masks, reference, bits, maskBytes)
    this.setField(index, ReferenceField.LowPrimers, hasPrimers ? mask + maskBytes : 0)
    this.setField(index, ReferenceField.HighPrimers, hasPrimers ? mask + 2 * maskBytes : 0)
    this.setField(index, ReferenceField.Bases, bases)
    this.setField(index, ReferenceField.Mask, mask)
    this.setField(index, ReferenceField.Name, room.address)
    this.setField(index, ReferenceField.NameLength, label.length)
    pool.control[Control.NameBytes] = Math.max(pool.control[Control.NameBytes], label.length)
    this.loaded.set(index, room)
    this.loadedBytes += room.size
  }

  /** All rows before this reference are written. */
  passed(index: number): void {
    if (this.loadedBytes > KEPT_BYTES) this.unloadBefore(index)
  }

  /** Since the last call, for the references with reads. */
  takeTallies(): ReferenceTally[] {
    for (const index of this.loaded.keys()) this.keepSums(index)
    const tallies = [...this.tallies].sort((a, b) => a[0] - b[0])
    this.tallies.clear()
    return tallies.map(([index, sums]) => ({ name: this.references[index].name, index, sums }))
  }

  private keepSums(index: number): void {
    const address = this.fieldAddress(index, ReferenceField.Sums)
    const { view } = this.pool
    if ((view.getUint32(address, true) | view.getUint32(address + 4, true)) === 0) return
    const sums: number[] = []
    for (let at = address; at < address + 8 * ReferenceSum.Count; at += 8) {
      sums.push(view.getUint32(at, true) + view.getUint32(at + 4, true) * 2 ** 32)
      view.setBigUint64(at, 0n)
    }
    this.tallies.set(index, sums)
  }

  private unloadBefore(limit: number): void {
    for (const [index, { address, size }] of this.loaded) {
      if (index >= limit) continue
      this.keepSums(index)
      this.setField(index, ReferenceField.Bases, 0)
      this.loaded.delete(index)
      this.loadedBytes -= size
      this.give(address, size)
    }
  }

  /** Sizes are powers of two. Any larger free piece serves too, so a genome's chromosomes share two or three. */
  private take(bytes: number): { address: number; size: number } {
    const needed = 2 ** Math.ceil(Math.log2(bytes + 64))
    for (let size = needed; size <= (needed > KEPT_BYTES / 64 ? 2 ** 31 : needed); size *= 2) {
      const address = this.free.get(size)?.pop()
      if (address !== undefined) return { address, size }
    }
    return { address: this.pool.allocate(needed), size: needed }
  }

  private give(address: number, size: number): void {
    appendTo(this.free, size, address)
  }

  private fieldAddress(index: number, field: ReferenceField): number {
    return this.table + 4 * (index * ReferenceField.Words + field)
  }

  private setField(index: number, field: ReferenceField, value: number): void {
    this.pool.view.setUint32(this.fieldAddress(index, field), value, true)
  }
}
