// Puts an RNA's rows onto the bars of a panel.

import { asRna, type Rows, rnaBase, type Strand } from '../profile/profile.ts'
import { MAX_BARS, type Series, type Stretch } from './panels.ts'

export class Bins implements Stretch {
  readonly first: number
  readonly last: number
  readonly perBar: number
  readonly length: number
  readonly letters?: string

  constructor(
    { start, end, strand }: { start: number; end: number; strand: Strand },
    rows: Rows | undefined,
    maxBars = MAX_BARS,
  ) {
    ;[this.first, this.last] = strand === '+' ? [start, end] : [end, start]
    this.length = end - start + 1
    this.perBar = Math.ceil(this.length / maxBars)
    if (!rows || this.length > MAX_BARS) return
    const letters = Array.from({ length: this.length }, () => ' ')
    for (const [row, position] of rows.positions.entries()) letters[this.barOf(position)] = asRna(rnaBase(rows, row))
    this.letters = letters.join('')
  }

  get note(): string {
    return this.perBar > 1
      ? `each bar or point is the mean of ${this.perBar} bases`
      : 'error bars are one standard error'
  }

  barOf(position: number): number {
    return Math.floor(Math.abs(position - this.first) / this.perBar)
  }

  barsOf(positions: number[]): Set<number> {
    return new Set(
      positions
        .filter((position) => (position - this.first) * (position - this.last) <= 0)
        .map((position) => this.barOf(position)),
    )
  }

  /** Means over the positions that have a value, with their standard errors. */
  means(positions: ArrayLike<number> | undefined, values?: ArrayLike<number>, errors?: ArrayLike<number>): Series {
    const [sums, squares, counts] = [0, 1, 2].map(() => new Float64Array(Math.ceil(this.length / this.perBar)))
    for (let row = 0; positions && values && row < positions.length; row++) {
      if (Number.isNaN(values[row])) continue
      const bar = this.barOf(positions[row])
      sums[bar] += values[row]
      squares[bar] += (errors?.[row] ?? Number.NaN) ** 2
      counts[bar]++
    }
    return {
      values: sums.map((sum, bar) => sum / counts[bar]),
      errors: squares.map((sum, bar) => Math.sqrt(sum) / counts[bar]),
    }
  }

  /** A position without a row has a depth of 0, not an unknown one. */
  depths(positions: Int32Array | undefined, depth: Float64Array | undefined): Series {
    const values = new Float64Array(Math.ceil(this.length / this.perBar))
    positions?.forEach((position, row) => {
      const bar = this.barOf(position)
      values[bar] += (depth?.[row] ?? 0) / Math.min(this.perBar, this.length - bar * this.perBar)
    })
    return { values }
  }
}
