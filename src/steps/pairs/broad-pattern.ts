// Real libraries hold some unfolded molecules, in which all quiet bases mutate a little more. That links hundreds of
// pairs weakly, and says nothing of any one of them.
import type { PairCounts } from '../../molecules/pair-counts.ts'
import { Random } from '../../stats/random.ts'

const ROUNDS = 30
/** So that a few strongly linked pairs do not pass for a broad pattern. */
const MOST_Z = 5
/** As a variance of relative rates. A stronger pattern is that of two structures, and is kept. */
const STRONGEST = 0.1
/** Pure noise has a leading pattern too, which stays under this multiple of its usual size. */
const LEAST_OVER_NOISE = 1.5
/** So that no pair's expectation comes near 0, where one read would be significant. */
const MOST_LOWERING = 3

/** Adds the leading pattern of the residuals to `expected`, if it stands out from noise and is weak. */
export function absorbBroadPattern(
  { sites, reach, both }: PairCounts,
  expected: Float32Array,
  duplication: number,
): void {
  const most = MOST_Z * Math.sqrt(duplication)
  const random = new Random(1)
  const noise = 2 * Math.sqrt(Math.min(sites, 2 * reach) * duplication)
  let vector = Float64Array.from({ length: sites }, () => random.normal() / Math.sqrt(sites))
  let [value, total] = [0, 0]
  for (let round = 0; round < ROUNDS; round++) {
    const next = new Float64Array(sites)
    total = 0
    for (let a = 0; a < sites; a++) {
      for (let b = a + 1, at = a * reach + 1; b < sites && b < a + reach; b++, at++) {
        const root = Math.sqrt(expected[at])
        const fitted = value * vector[a] * vector[b]
        const z = fitted + (root > 0 ? Math.max(-most, Math.min(most, (both[at] - expected[at]) / root - fitted)) : 0)
        next[a] += z * vector[b]
        next[b] += z * vector[a]
        total += 2 * expected[at]
      }
    }
    const now = vector
    value = Math.max(
      0,
      next.reduce((sum, each, site) => sum + each * now[site], 0),
    )
    vector = next.map((each, site) => each + (noise / 2) * now[site])
    const size = Math.sqrt(vector.reduce((sum, each) => sum + each ** 2, 0))
    vector = vector.map((each) => each / size)
  }
  if (!(value > LEAST_OVER_NOISE * noise && value < STRONGEST * Math.sqrt(total))) return
  for (let a = 0; a < sites; a++)
    for (let b = a + 1, at = a * reach + 1; b < sites && b < a + reach; b++, at++)
      expected[at] = Math.max(
        expected[at] / MOST_LOWERING,
        expected[at] + value * vector[a] * vector[b] * Math.sqrt(expected[at]),
      )
}
