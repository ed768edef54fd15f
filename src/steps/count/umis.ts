// Keeps one fragment for each cell, UMI and 5' end: the best mapped, then the best read, then the first.

import { firstIndex } from '../../collections/search.ts'
import { Buckets } from '../../io/buckets.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import { UMI_DUPLICATE } from '../../kernel/count/layout.ts'
import { FIELD, hashBytes, mix, nameEnd, qualitiesAt, unclippedStart } from './records.ts'

const PARTS = 256
/** Two words of key, the rank, the record's number, and two words of its name if it has a mate. */
const WORDS = 6
const STAGED = 1 << 12
const SEEDS = [0x243f6a88, 0x13198a2e]

function hasMateHere(view: DataView, record: number): boolean {
  const mate = view.getInt32(record + FIELD.mateReference, true)
  return (
    (view.getUint16(record + FIELD.flags, true) & 0x9) === 0x1 &&
    (mate < 0 || mate === view.getInt32(record + FIELD.reference, true))
  )
}

function isSecondRead(view: DataView, record: number): boolean {
  return (view.getUint16(record + FIELD.flags, true) & 0xc1) === 0x81
}

/** The UMI at the end of a name, after the last "_" or ":", as UMI-tools, fastp and Illumina put it. -1 if there is none. */
export function umiInName(bytes: Uint8Array, record: number): number {
  const end = nameEnd(bytes, record)
  let start = end
  while (start > record + FIELD.name && 'ACGTN+-'.includes(String.fromCharCode(bytes[start - 1]))) start--
  return end - start >= 4 && (bytes[start - 1] === 0x5f || bytes[start - 1] === 0x3a) ? start : -1
}

export class UmiCensus {
  private readonly parts = new Buckets()
  private readonly staged = new Int32Array(WORDS * STAGED)
  private stagedWords = 0
  private records = 0
  /** A bit for each record. */
  private copies = new Uint8Array(0)
  /** The names of the pairs among them, as sorted hashes. */
  private copiedPairs = new Float64Array(0)

  /**
   * Numbers the record, in the place of its mate's reference. `file` keeps equal names of different files apart,
   * and the UMI's bytes are absent if `umi` is negative.
   */
  add(bytes: Buffer, view: DataView, record: number, file: number, cell: number, umi: number, umiEnd: number): void {
    const isPair = hasMateHere(view, record)
    // Read 1 decides for its pair.
    if (umi >= 0 && !(isPair && isSecondRead(view, record))) {
      const { staged, stagedWords: at } = this
      const orientation = (view.getUint16(record + FIELD.flags, true) & 0x10) + Number(isSecondRead(view, record))
      const start = unclippedStart(view, record)
      for (let half = 0; half < 2; half++) {
        const place = mix(
          mix(mix(mix(SEEDS[half], cell), view.getInt32(record + FIELD.reference, true)), start),
          orientation,
        )
        staged[at + half] = hashBytes(bytes, umi, umiEnd, place)
        staged[at + 4 + half] = isPair ? this.nameHalf(bytes, record, file, half) : 0
      }
      const qualities = qualitiesAt(view, record)
      let sum = 0
      for (let base = qualities + view.getUint32(record + FIELD.baseCount, true); base > qualities; )
        sum += bytes[--base]
      staged[at + 2] = bytes[record + FIELD.mapQuality] * 2 ** 23 + Math.min(sum, 2 ** 23 - 1)
      staged[at + 3] = this.records
      this.stagedWords += WORDS
      if (this.stagedWords === staged.length) this.unstage()
    }
    if (!isPair) bytes[record + FIELD.flags] |= 0x8
    view.setUint32(record + FIELD.mateReference, this.records++, true)
  }

  async decide(): Promise<void> {
    this.unstage()
    this.parts.seal()
    this.copies = new Uint8Array(Math.floor(this.records / 8) + 1)
    const pairs: Float64Array[] = []
    for (let part = 0; part < PARTS; part++) {
      pairs.push(this.decidePart(this.parts.readWords(part)))
      await allowInterrupts()
    }
    this.parts.close()
    this.copiedPairs = new Float64Array(pairs.reduce((sum, { length }) => sum + length, 0))
    let at = 0
    for (const names of pairs) {
      this.copiedPairs.set(names, at)
      at += names.length
    }
    this.copiedPairs.sort()
  }

  /** Flags the record if it is a copy, and undoes its numbering. */
  flag(bytes: Buffer, view: DataView, record: number, file: number): void {
    const number = view.getUint32(record + FIELD.mateReference, true)
    view.setInt32(record + FIELD.mateReference, view.getInt32(record + FIELD.reference, true), true)
    let isCopy = ((this.copies[number >>> 3] >> (number & 7)) & 1) === 1
    if (hasMateHere(view, record) && isSecondRead(view, record)) {
      const names = this.copiedPairs
      const name = joined(this.nameHalf(bytes, record, file, 0), this.nameHalf(bytes, record, file, 1))
      isCopy = names[firstIndex(names.length, (at) => names[at] >= name)] === name
    }
    if (isCopy) bytes[record + FIELD.flags + 1] |= UMI_DUPLICATE >> 8
  }

  /** RUN.7.1 and RUN.7.2 are mates, so a second number of that kind is left out too. */
  private nameHalf(bytes: Buffer, record: number, file: number, half: number): number {
    const start = record + FIELD.name
    const end = nameEnd(bytes, record)
    const isNumbered = bytes[end - 2] === 0x2e && /\.\d+\.[12]$/.test(bytes.toString('latin1', start, end))
    return hashBytes(bytes, start, isNumbered ? end - 2 : end, mix(SEEDS[half], file))
  }

  private unstage(): void {
    const offset = this.parts.hold(new Uint8Array(this.staged.buffer, 0, 4 * this.stagedWords))
    for (let at = 0; at < this.stagedWords; at += WORDS)
      this.parts.mark(this.staged[at] & (PARTS - 1), offset + 4 * at, 4 * WORDS)
    this.stagedWords = 0
  }

  private decidePart(entries: Int32Array): Float64Array {
    const slots = new Int32Array(2 ** Math.ceil(Math.log2((2 * entries.length) / WORDS + 2))).fill(-1)
    const names: number[] = []
    for (let at = 0; at < entries.length; at += WORDS) {
      let slot = entries[at + 1] & (slots.length - 1)
      while (slots[slot] >= 0 && (entries[slots[slot]] !== entries[at] || entries[slots[slot] + 1] !== entries[at + 1]))
        slot = (slot + 1) & (slots.length - 1)
      const held = slots[slot]
      if (held < 0 || entries[at + 2] > entries[held + 2]) slots[slot] = at
      if (held < 0) continue
      const loser = slots[slot] === at ? held : at
      this.copies[entries[loser + 3] >>> 3] |= 1 << (entries[loser + 3] & 7)
      if (entries[loser + 4] !== 0 || entries[loser + 5] !== 0)
        names.push(joined(entries[loser + 4], entries[loser + 5]))
    }
    return Float64Array.from(names)
  }
}

/** Two halves of a hash as one exact number. */
function joined(high: number, low: number): number {
  return (high >>> 11) * 2 ** 32 + (low >>> 0)
}
