// What is to become of each record, by its number.
import { firstIndex } from '../../../collections/search.ts'

export enum Verdict {
  Whole = 0,
  Copy = 1,
  /** Its mate is a copy. */
  Alone = 2,
  JoinedLow = 4,
  JoinedHigh = 8,
}

const VERDICT_BITS = 4
/** A record's number and its cut fit one exact number. No intron is this long. */
const CUT_RANGE = 2 ** 21

export class Verdicts {
  private readonly verdicts: Uint8Array
  private cuts = new Float64Array(1 << 10)
  private cutCount = 0

  constructor(records: number) {
    this.verdicts = new Uint8Array(Math.floor(records / 2) + 1)
  }

  add(record: number, verdict: Verdict): void {
    this.verdicts[record >>> 1] |= verdict << (VERDICT_BITS * (record & 1))
  }

  of(record: number): Verdict {
    return (this.verdicts[record >>> 1] >> (VERDICT_BITS * (record & 1))) & (2 ** VERDICT_BITS - 1)
  }

  /** Another copy has counted so many positions from the record's start. */
  cut(record: number, positions: number): void {
    this.add(record, positions < CUT_RANGE ? Verdict.JoinedLow : Verdict.Copy)
    if (positions >= CUT_RANGE) return
    if (this.cutCount === this.cuts.length) {
      const grown = new Float64Array(2 * this.cutCount)
      grown.set(this.cuts)
      this.cuts = grown
    }
    this.cuts[this.cutCount++] = (record >>> 0) * CUT_RANGE + positions
  }

  /** After the last cut. */
  seal(): void {
    this.cuts = this.cuts.slice(0, this.cutCount).sort()
  }

  /** Of a record that is joined at its low end. */
  cutOf(record: number): number {
    const { cuts } = this
    return cuts[firstIndex(cuts.length, (at) => cuts[at] >= record * CUT_RANGE)] % CUT_RANGE
  }
}
