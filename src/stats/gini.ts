import { normalTails } from './distributions.ts'

/** Of ascending values, with those under 0 taken as 0. NaN if none is positive. */
export function giniIndex(ascending: ArrayLike<number>): number {
  const count = ascending.length
  let [sum, weighted] = [0, 0]
  for (let at = 0; at < count; at++) {
    const value = Math.max(0, ascending[at])
    sum += value
    weighted += (2 * at + 1 - count) * value
  }
  return weighted / (count * sum)
}

/** That of a flat profile with normal noise, cut at 0 in the same way. */
export function giniOfNoise(mean: number, error: number): number {
  if (error === 0) return 0
  const below = (z: number): number => (z < 0 ? normalTails(z) / 2 : 1 - normalTails(z) / 2)
  const z = mean / error
  const [share, density] = [below(z), Math.exp(-(z ** 2) / 2) / Math.sqrt(2 * Math.PI)]
  // The integral of F(1 - F) over the positive values, which is half the mean difference.
  const halfDifference =
    z * share * (1 - share) - density * (2 * share - 1) + below(Math.SQRT2 * z) / Math.sqrt(Math.PI)
  return halfDifference / (z * share + density)
}
