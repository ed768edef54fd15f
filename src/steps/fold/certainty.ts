// How sure a fold is at each base, and where it is both sure and protected.
import { quantileOf, rankValues } from '../../stats/ranked.ts'
import type { WeightedPair } from './engine.ts'

const HALF_WINDOW = 27
const MIN_REGION = 40

/** The chance of being paired, and Shannon's entropy over the base's pairs, to base 10. */
export function certaintyOf(pairs: WeightedPair[], length: number): { paired: Float64Array; entropy: Float64Array } {
  const [paired, entropy] = [new Float64Array(length), new Float64Array(length)]
  for (const [left, right, probability] of pairs) {
    for (const base of [left, right]) {
      paired[base] = Math.min(1, paired[base] + probability)
      entropy[base] -= probability * Math.log10(Math.min(1, probability))
    }
  }
  return { paired, entropy }
}

/** Whether the median around each base is under that of the whole RNA. A window that is mostly without values is not. */
function isLow(values: Float64Array): boolean[] {
  const all = rankValues(values)
  const [overall, usual] = [quantileOf(all, 0.5), all.length / values.length]
  return Array.from(values, (_, base) => {
    const window = values.subarray(Math.max(0, base - HALF_WINDOW), base + HALF_WINDOW + 1)
    const ranked = rankValues(window)
    return ranked.length >= (usual * window.length) / 2 && quantileOf(ranked, 0.5) <= overall
  })
}

/** 0-based and half-open. */
export function wellDefinedRegions(reactivity: Float64Array, entropy: Float64Array): [number, number][] {
  const [quiet, sure] = [isLow(reactivity), isLow(entropy)]
  const regions: [number, number][] = []
  for (let [start, end] = [0, 0]; start < quiet.length; start = ++end) {
    while (quiet[end] && sure[end]) end++
    if (end - start >= MIN_REGION) regions.push([start, end])
  }
  return regions
}
