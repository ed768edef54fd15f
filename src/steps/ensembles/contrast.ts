// Whether two states' profiles differ as two structures would.
import { Correlation } from '../../stats/correlation.ts'

const MOST_ALIKE = 0.85
const NEIGHBOURHOOD = 5
const LEAST_SPOTS = 4
const CLEAR_FOLD = 2.5

export interface State {
  /** Adding up to 1. */
  weights: Float64Array
  /** Mutations in a read. */
  rate: number
}

function sum(values: Float64Array): number {
  return values.reduce((a, b) => a + b, 0)
}

/** Each site's part in the divergence of two profiles. */
export function differences(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, site) => (Math.sqrt(value) - Math.sqrt(b[site])) ** 2)
}

/** The shares of the whole difference that lie around its peaks, the largest first. */
function spotsOf(parts: Float64Array, places: Int32Array): number[] {
  const left = parts.slice()
  return Array.from({ length: LEAST_SPOTS }, () => {
    const peak = places[left.indexOf(Math.max(...left))]
    const near = Array.from(places.keys()).filter((site) => Math.abs(places[site] - peak) <= NEIGHBOURHOOD)
    const share = near.reduce((total, site) => total + left[site], 0) / sum(parts)
    for (const site of near) left[site] = 0
    return share
  })
}

/** Molecules that the reagent hardly reached show the background's profile, which is unlike the others'. */
function isLessMarked(quiet: State, loud: State): boolean {
  const [a, b] = [quiet, loud].map(({ weights, rate }) => weights.map((weight) => weight * rate))
  const parts = differences(a, b)
  return loud.rate > 1.4 * quiet.rate && sum(parts.filter((_, site) => a[site] > b[site])) < 0.25 * sum(parts)
}

/** The number of sites that a profile's marks are in effect spread over. */
function breadthOf(weights: Float64Array): number {
  return Math.exp(-sum(weights.map((weight) => weight * Math.log(weight))))
}

/** Much that is quiet in the one is open in the other, and nothing closes in exchange. */
function isUnfolded({ weights: open }: State, { weights: folded }: State): boolean {
  const mean = 1 / open.length
  const sites = [...open.keys()]
  const closed = sites.filter(
    (site) => folded[site] > mean && open[site] < Math.min(0.7 * mean, folded[site] / CLEAR_FOLD),
  )
  return closed.length < 0.03 * open.length && breadthOf(open) > 1.4 * breadthOf(folded)
}

/** Undefined if they do. */
export function whyNotStructures(a: State, b: State, places: Int32Array): string | undefined {
  const correlation = new Correlation()
  correlation.add(a.weights, b.weights)
  if (correlation.pearson > MOST_ALIKE)
    return `two of its profiles are nearly the same (r = ${correlation.pearson.toFixed(2)})`
  const spots = spotsOf(differences(a.weights, b.weights), places)
  if (spots[0] > 0.5 || spots[LEAST_SPOTS - 1] < 0.03)
    return 'it rests on a few positions, as variants or local damage would'
  if (isLessMarked(a, b) || isLessMarked(b, a))
    return 'one state is mainly less marked than another, as unequal doses would make it'
  if (isUnfolded(a, b) || isUnfolded(b, a))
    return 'one state is another with nearly all bases more open, as unfolded molecules would be'
  return undefined
}
