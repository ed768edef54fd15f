// Whether two states' profiles differ as two structures would.

import { Correlation } from '../../stats/correlation.ts'
import { sumOf } from '../../stats/ranked.ts'

/** One structure's profile at two doses correlates better than this with itself. */
const MOST_ALIKE = 0.85
/** One mark, or one misaligned base, can spoil this many bases each way. */
const NEIGHBOURHOOD = 5
/** A refolding moves at least two strands' ends. The strongest spot may give at most the first share of the difference, and the weakest must give the second. */
const LEAST_SPOTS = 4
const [MOST_IN_ONE_SPOT, LEAST_IN_EACH_SPOT] = [0.5, 0.03]
/** A base that opens is marked several times as often; doses and noise move it by less. */
const CLEAR_FOLD = 2.5
/** As multiples of a profile's mean: a base under the first has closed, and one over the second is open enough to count in a switch. */
const [CLOSED_LEVEL, OPEN_LEVEL] = [0.7, 0.4]
/** A local switch turns at least this many bases, of which at least the second number go each way. */
const [LEAST_SWITCHED, LEAST_EACH_WAY] = [5, 2]
/** Wider than one mark's errors can reach. */
const LEAST_SWITCH_SPAN = 8
/** Shares of the whole difference: the least from those bases, the least from those of each way, and the most from one. */
const [LEAST_SWITCHED_SHARE, LEAST_SHARE_EACH_WAY, MOST_IN_ONE_BASE] = [0.5, 0.12, 0.45]
/** Two folds of one RNA seldom differ by this factor in how much of them is open. */
export const UNEQUAL_RATES = 1.4
/** A state that is only less marked is higher than the other in under this share of their difference. */
const LEAST_GAINED = 0.25
/** Unfolding spreads the marks over this many times as many bases, and closes under this share of them. */
const [UNFOLDED_BREADTH, MOST_CLOSED] = [1.4, 0.03]

export const LESS_MARKED = 'one state is mainly less marked than another, as unequal doses would make it'

export interface State {
  /** Adding up to 1. */
  weights: Float64Array
  /** Mutations in a read. */
  rate: number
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
    const share = near.reduce((total, site) => total + left[site], 0) / sumOf(parts)
    for (const site of near) left[site] = 0
    return share
  })
}

/** Molecules that the reagent hardly reached show the background's profile, which is unlike the others'. */
export function isLessMarked(quiet: State, loud: State): boolean {
  const [a, b] = [quiet, loud].map(({ weights, rate }) => weights.map((weight) => weight * rate))
  const parts = differences(a, b)
  return (
    loud.rate > UNEQUAL_RATES * quiet.rate &&
    sumOf(parts.filter((_, site) => a[site] > b[site])) < LEAST_GAINED * sumOf(parts)
  )
}

/** The number of sites that a profile's marks are in effect spread over. */
function breadthOf(weights: Float64Array): number {
  return Math.exp(-sumOf(weights.map((weight) => weight * Math.log(weight))))
}

/** Much that is quiet in the one is open in the other, and nothing closes in exchange. */
function isUnfolded({ weights: open }: State, { weights: folded }: State): boolean {
  const mean = 1 / open.length
  const closed = [...open.keys()].filter(
    (site) => folded[site] > mean && open[site] < Math.min(CLOSED_LEVEL * mean, folded[site] / CLEAR_FOLD),
  )
  return closed.length < MOST_CLOSED * open.length && breadthOf(open) > UNFOLDED_BREADTH * breadthOf(folded)
}

/** Most of the RNA is the same, and in one part of it some bases open as others close. Likeness is then judged there alone. */
export function isLocalSwitch(first: State, second: State, places: Int32Array): boolean {
  if ([isLessMarked, isUnfolded].some((isFlaw) => isFlaw(first, second) || isFlaw(second, first))) return false
  const [a, b] = [first.weights, second.weights]
  const openIn = (open: Float64Array, closed: Float64Array): number[] =>
    [...open.keys()].filter((site) => open[site] > OPEN_LEVEL / open.length && open[site] > CLEAR_FOLD * closed[site])
  const ways = [openIn(a, b), openIn(b, a)]
  const switched = ways.flat().sort((one, other) => one - other)
  const parts = differences(a, b)
  const shareOf = (sites: number[]): number => sites.reduce((total, site) => total + parts[site], 0) / sumOf(parts)
  return (
    switched.length >= LEAST_SWITCHED &&
    ways.every((sites) => sites.length >= LEAST_EACH_WAY && shareOf(sites) >= LEAST_SHARE_EACH_WAY) &&
    places[switched[switched.length - 1]] - places[switched[0]] > LEAST_SWITCH_SPAN &&
    shareOf(switched) >= LEAST_SWITCHED_SHARE &&
    Math.max(...parts) <= MOST_IN_ONE_BASE * sumOf(parts)
  )
}

/** Undefined if they do. */
export function whyNotStructures(a: State, b: State, places: Int32Array): string | undefined {
  if (isLocalSwitch(a, b, places)) return undefined
  const correlation = new Correlation()
  correlation.add(a.weights, b.weights)
  const spots = spotsOf(differences(a.weights, b.weights), places)
  if (correlation.pearson > MOST_ALIKE)
    return `two of its profiles are nearly the same (r = ${correlation.pearson.toFixed(2)})`
  if (spots[0] > MOST_IN_ONE_SPOT || spots[LEAST_SPOTS - 1] < LEAST_IN_EACH_SPOT)
    return 'it rests on a few positions, as variants or local damage would'
  if (isLessMarked(a, b) || isLessMarked(b, a)) return LESS_MARKED
  if (isUnfolded(a, b) || isUnfolded(b, a))
    return 'one state is another with nearly all bases more open, as unfolded molecules would be'
  return undefined
}
