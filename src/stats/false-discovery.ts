import { firstIndex } from '../collections/search.ts'
import type { Histogram } from './tally.ts'

/** Benjamini and Hochberg's q-value for any of the tallied p-values. */
export function qValues({ values, cumulative, length }: Histogram): (p: number) => number {
  const qs = new Float64Array(values.length)
  for (let at = values.length - 1, least = 1; at >= 0; at--) {
    least = Math.min(least, (values[at] * length) / cumulative[at])
    qs[at] = least
  }
  return (p) => (Number.isNaN(p) ? p : qs[firstIndex(values.length, (at) => values[at] >= p)])
}

/** The same when only the least p-values of `tests` were kept. Any other gets 1. */
export function qValuesOfLeast(least: ArrayLike<number>, tests: number): (p: number) => number {
  const values = Float64Array.from(least).sort()
  const qs = new Float64Array(values.length + 1).fill(1)
  for (let at = values.length - 1; at >= 0; at--) qs[at] = Math.min(qs[at + 1], (values[at] * tests) / (at + 1))
  return (p) => qs[firstIndex(values.length, (at) => values[at] >= p)]
}
