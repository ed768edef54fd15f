// The kernel's table of references. A sequence is packed when its first read turns up.

import type { Interval } from '../../../formats/bed.ts'
import { csvField } from '../../../formats/csv-field.ts'
import type { Fasta } from '../../../formats/fasta.ts'
import { notBases, requireLength, requireSequence } from '../../../formats/sequences.ts'
import { errorAt, InputError } from '../../../io/errors.ts'
import { PAGE_SHIFT, ReferenceField, Setting } from '../../../kernel/count/layout.ts'
import type { Reference } from '../../../profile/profile.ts'
import { appendTo } from '../../../stats/lists.ts'
import { Control } from './tasks.ts'
import type { Team } from './team.ts'

export interface Masks {
  path?: string
  intervals: Map<string, Interval[]>
  lowerCase: boolean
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

  constructor(
    private readonly team: Team,
    private readonly fasta: Fasta,
    private readonly masks: Masks,
  ) {
    this.text = team.allocate(TEXT_BYTES)
  }

  /** Keeps what is loaded when the header is the last file's. */
  use(references: Reference[], user: string): void {
    const known = this.references
    if (
      known.length > 0 &&
      references.length === known.length &&
      references.every(({ name, length }, index) => name === known[index].name && length === known[index].length)
    )
      return
    this.unloadBefore(Number.POSITIVE_INFINITY)
    if (this.table !== 0) this.give(this.table, this.tableSize)
    ;({ address: this.table, size: this.tableSize } = this.take(references.length * 4 * ReferenceField.Words))
    this.references = references
    this.totalLength = 0
    let page = 1
    references.forEach(({ length }, index) => {
      this.setField(index, ReferenceField.Length, length)
      this.setField(index, ReferenceField.FirstPage, page)
      this.setField(index, ReferenceField.Bases, 0)
      page += (length >>> PAGE_SHIFT) + 1
      this.totalLength += length
    })
    if (page >= 2 ** 30) throw new InputError(`${user}: the references add up to more than the limit of 270 Gb.`)
    this.team.set(Setting.References, this.table)
    this.team.set(Setting.ReferenceCount, references.length)
  }

  /** The number of the page that holds a position, counted over all references. */
  pageOf(index: number, position: number): number {
    const firstPage = this.team.view.getUint32(this.fieldAddress(index, ReferenceField.FirstPage), true)
    return firstPage + (Math.max(0, Math.min(position, this.references[index].length)) >>> PAGE_SHIFT)
  }

  async load(index: number, user: string): Promise<void> {
    if (this.loaded.has(index)) return
    const { team, fasta, masks } = this
    const reference = this.references[index]
    const { name, length } = reference
    requireSequence(fasta, name, user)
    const intervals = masks.intervals.get(name) ?? []
    const label = Buffer.from(csvField(name))
    const basesBytes = (length >>> 1) + 1
    const maskBytes = masks.lowerCase || intervals.length > 0 ? (length >>> 3) + 1 : 0
    const room = this.take(label.length + basesBytes + maskBytes)
    const bases = room.address + label.length
    const mask = maskBytes > 0 ? bases + basesBytes : 0
    team.bytes.set(label, room.address)
    const bits = team.bytes.subarray(mask, mask + maskBytes).fill(0)
    let packed = 0
    for await (const piece of fasta.pieces(name)) {
      team.bytes.set(piece, this.text)
      packed = team.kernel.packBases(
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
    for (const { start, end, line } of intervals) {
      if (end > length)
        throw errorAt(masks.path ?? '', line, `the interval ends at ${end}, and "${name}" has only ${length} bases.`)
      for (let position = start; position < end; position++) bits[position >>> 3] |= 1 << (position & 7)
    }
    this.setField(index, ReferenceField.Bases, bases)
    this.setField(index, ReferenceField.Mask, mask)
    this.setField(index, ReferenceField.Name, room.address)
    this.setField(index, ReferenceField.NameLength, label.length)
    team.control[Control.NameBytes] = Math.max(team.control[Control.NameBytes], label.length)
    this.loaded.set(index, room)
    this.loadedBytes += room.size
  }

  /** All rows before this reference are written. */
  passed(index: number): void {
    if (this.loadedBytes > KEPT_BYTES) this.unloadBefore(index)
  }

  private unloadBefore(limit: number): void {
    for (const [index, { address, size }] of this.loaded) {
      if (index >= limit) continue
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
    return { address: this.team.allocate(needed), size: needed }
  }

  private give(address: number, size: number): void {
    appendTo(this.free, size, address)
  }

  private fieldAddress(index: number, field: ReferenceField): number {
    return this.table + 4 * (index * ReferenceField.Words + field)
  }

  private setField(index: number, field: ReferenceField, value: number): void {
    this.team.view.setUint32(this.fieldAddress(index, field), value, true)
  }
}
