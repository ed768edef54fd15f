// What the census keeps of a fragment, in a scratch file that is read back one part at a time.
import { Buckets } from '../../../io/buckets.ts'

/** 32-bit words. A pair's second record has the same three after the first's. */
export enum Field {
  /** Two halves of a hash of the cell, reference and UMI, and once the mates are joined, of the place too. */
  Key = 0,
  /** The same without the UMI. */
  Place = 2,
  Rank,
  Traits,
  FivePrimeEnd,
  Number,
  Start,
  End,
  MateNumber,
  MateStart,
  MateEnd,
  Words,
  /** Until the mates are joined: two halves of a hash of the name's stem, and the digit after that stem. */
  Name = MateNumber,
  NameDigit = MateEnd,
}

export enum Trait {
  Reverse = 1,
  SecondRead = 2,
  HasUmi = 4,
  /** Its copies may start anywhere. */
  ByMolecule = 8,
  HasMate = 16,
}

const PARTS = 256
const STAGED = 1 << 12

export class Entries {
  private readonly buckets = new Buckets()
  private readonly staged = new Int32Array(Field.Words * STAGED)
  private stagedWords = 0

  /** Entries that agree in this field land in one part. */
  constructor(private readonly sortedBy: Field) {}

  add(entry: Int32Array): void {
    this.staged.set(entry, this.stagedWords)
    this.stagedWords += Field.Words
    if (this.stagedWords === this.staged.length) this.unstage()
  }

  /** Once, after the last entry. Each part keeps the order of adding. */
  *parts(): Generator<Int32Array> {
    this.unstage()
    this.buckets.seal()
    for (let part = 0; part < PARTS; part++) yield this.buckets.readWords(part)
    this.buckets.close()
  }

  private unstage(): void {
    const offset = this.buckets.hold(new Uint8Array(this.staged.buffer, 0, 4 * this.stagedWords))
    for (let at = 0; at < this.stagedWords; at += Field.Words)
      this.buckets.mark(this.staged[at + this.sortedBy] & (PARTS - 1), offset + 4 * at, 4 * Field.Words)
    this.stagedWords = 0
  }
}

/** The offsets of the entries that agree in the two words from `field` on, group by group and in their order. */
export function* groupsOf(entries: Int32Array, field: Field): Generator<number[]> {
  const count = entries.length / Field.Words
  const latest = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1)
  const next = new Int32Array(count)
  for (let at = entries.length - Field.Words; at >= 0; at -= Field.Words) {
    const [low, high] = [entries[at + field], entries[at + field + 1]]
    let slot = high & (latest.length - 1)
    while (latest[slot] >= 0 && (entries[latest[slot] + field] !== low || entries[latest[slot] + field + 1] !== high))
      slot = (slot + 1) & (latest.length - 1)
    next[at / Field.Words] = latest[slot]
    latest[slot] = at
  }
  for (const first of latest) {
    if (first < 0) continue
    const group: number[] = []
    for (let at = first; at >= 0; at = next[at / Field.Words]) group.push(at)
    yield group
  }
}
