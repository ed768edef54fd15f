import { firstIndex } from '../collections/search.ts'
import type { Ranked } from './ranked.ts'

const MAX_DISTINCT = 1 << 20

export interface Histogram extends Ranked {
  values: Float64Array
  /** How many values are at most values[i]. */
  cumulative: Float64Array
}

/**
 * Counts any number of values in bounded memory. Exact up to a million distinct values; past that they are
 * rounded up to 20 binary digits (six decimal ones), and to fewer if need be.
 */
export class Tally {
  private counts = new Map<number, number>()
  private digits = Number.POSITIVE_INFINITY

  add(value: number): void {
    if (Number.isNaN(value)) return
    this.put(value, 1)
    while (this.counts.size > MAX_DISTINCT) {
      const old = this.counts
      this.digits = Math.min(20, this.digits - 2)
      this.counts = new Map()
      for (const [known, count] of old) this.put(known, count)
    }
  }

  histogram(): Histogram {
    const values = Float64Array.from(this.counts.keys()).sort()
    let length = 0
    const cumulative = values.map((value) => {
      length += this.counts.get(value) ?? 0
      return length
    })
    return {
      values,
      cumulative,
      length,
      at: (index) => values[firstIndex(values.length, (at) => cumulative[at] > index)],
    }
  }

  private put(value: number, count: number): void {
    let key = value
    if (this.digits <= 20 && Math.abs(value) > 1e-300) {
      const unit = 2 ** (Math.floor(Math.log2(Math.abs(value))) - this.digits)
      key = Math.ceil(value / unit) * unit
    }
    this.counts.set(key, (this.counts.get(key) ?? 0) + count)
  }
}
