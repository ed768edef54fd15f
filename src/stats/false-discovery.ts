import { firstIndex } from './search.ts'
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
