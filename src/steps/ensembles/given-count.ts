// The chance of a pattern given its number of mutations is the product of its sites' weights, over the sum of
// that product for all patterns with as many mutations, none too close to another. This finds those sums.
import type { View } from './patterns.ts'

let sums = new Float64Array(0)
let slopes = new Float64Array(0)

/** By number of mutations. Valid until the next call. */
export function sumsOverPatterns({ sites, before, most }: View, weights: Float64Array): Float64Array {
  const width = most + 1
  if (sums.length < (sites.length + 1) * width)
    [sums, slopes] = [0, 1].map(() => new Float64Array(2 * (sites.length + 1) * width))
  sums.fill(0, 0, width)[0] = 1
  for (let at = 0; at < sites.length; at++) {
    const row = (at + 1) * width
    const earlier = before[at] * width - 1
    const weight = weights[sites[at]]
    sums[row] = 1
    for (let k = 1; k < width; k++) sums[row + k] = sums[row - width + k] + weight * sums[earlier + k]
  }
  return sums.subarray(sites.length * width, (sites.length + 1) * width)
}

/** Adds each site's expected mutations among reads that number `reads[k]` with k mutations. */
export function addExpected(view: View, weights: Float64Array, reads: Float64Array, expected: Float64Array): void {
  const { sites, before, most } = view
  const width = most + 1
  const totals = sumsOverPatterns(view, weights)
  slopes.fill(0, 0, sites.length * width)
  for (let k = 0; k < width; k++) slopes[sites.length * width + k] = reads[k] > 0 ? reads[k] / totals[k] : 0
  // The same recursion backwards gives every derivative at once.
  for (let at = sites.length - 1; at >= 0; at--) {
    const row = (at + 1) * width
    const earlier = before[at] * width - 1
    const weight = weights[sites[at]]
    let slope = 0
    for (let k = 1; k < width; k++) {
      slopes[row - width + k] += slopes[row + k]
      slopes[earlier + k] += weight * slopes[row + k]
      slope += slopes[row + k] * sums[earlier + k]
    }
    expected[sites[at]] += weight * slope
  }
}
