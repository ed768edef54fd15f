// The mean rate of each signal at each kind of base, treated and untreated.
import type { Quality } from '../../formats/quality.ts'
import { onStrand } from '../../profile/profile.ts'
import { bySignal, type Counts } from '../../profile/signals.ts'

/** A higher rate is a variant's, or that of a transcript's end, and would swamp the mean. */
export const HIGHEST_RATE = 0.3
/** For each character code: the sum of the rates and their number, for stops and for mutations. */
export const BASE_SUMS = 4 * 256

export function addBaseRates(sums: Float64Array, counts: Counts, row: number): void {
  const at = 4 * onStrand(counts.bases[row], counts.strand)
  const stop = counts.stops[row] / (counts.stops[row] + counts.depth[row])
  const mutation = counts.mutations[row] / counts.effective[row]
  if (stop <= HIGHEST_RATE) {
    sums[at] += stop
    sums[at + 1]++
  }
  if (mutation <= HIGHEST_RATE) {
    sums[at + 2] += mutation
    sums[at + 3]++
  }
}

export function baseRates(treated: Float64Array, untreated: Float64Array): Quality['rates_by_base'] {
  return bySignal((signal) => {
    const mean = (sums: Float64Array, bases: string): number => {
      const total = (part: number): number =>
        [...bases].reduce((sum, base) => sum + sums[4 * base.charCodeAt(0) + (signal === 'stop' ? 0 : 2) + part], 0)
      return Number((total(0) / total(1)).toFixed(6))
    }
    const kinds = Object.entries({ all: 'ACGT', A: 'A', C: 'C', G: 'G', U: 'T' })
    return Object.fromEntries(
      kinds.map(([name, bases]) => [name, { treated: mean(treated, bases), untreated: mean(untreated, bases) }]),
    )
  })
}
