// A mixture of states, conditioned on each read's number of mutations, fitted by accelerated EM.
import { sumOf } from '../../stats/ranked.ts'
import { addExpected, sumsOverPatterns } from './given-count.ts'
import { MAX_MUTATIONS, type Patterns } from './patterns.ts'

const WIDTH = MAX_MUTATIONS + 1
/** Mutations added at each site, so that no weight reaches 0. */
const PRIOR = 0.2
const MAX_ROUNDS = 60
/** Keeps a logarithm or a divisor finite. */
const ABOVE_ZERO = 1e-9
/** In plain EM steps: how far the first extrapolation may go, and how that grows on success and shrinks on failure. */
const [FIRST_REACH, REACH_FACTOR] = [4, 3]
/** EM can stall for a round or two. It has ended after this many in which the first share moved by under a thirtieth of a point. */
const [QUIET_ROUNDS, SETTLED_SHARE] = [3, 3e-4]

/**
 * For each state in turn: the logarithms of its sites' weights, of its odds, and of how much those grow with each
 * further mutation. The last lets a state be more reactive than another without shifting the shares.
 */
export type Parameters = Float64Array

export interface Fit {
  parameters: Parameters
  likelihood: number
  shares: number[]
  /** Each state's mutations in a read. */
  rates: number[]
}

export class Mixture {
  readonly sites: number
  /** Reads, by view and number of mutations. */
  private readonly reads: Float64Array
  private readonly means: number[]
  /** Under 1 where doses differ, since a read's number of mutations then says less of its state. */
  private readonly trust: number
  /** Of the last step, by pattern and state. */
  posteriors = new Float32Array(0)

  constructor(
    readonly patterns: Patterns,
    private readonly counts = patterns.counts,
    /** The states' odds stay as they start. */
    private readonly holdsOdds = false,
  ) {
    const { views, viewOf, mutated, places } = patterns
    this.sites = places.length
    this.reads = new Float64Array(views.length * WIDTH)
    for (let at = 0; at < counts.length; at++)
      this.reads[viewOf[at] * WIDTH + mutated.starts[at + 1] - mutated.starts[at]] += counts[at]
    const moment = (view: number, of: (k: number) => number): number =>
      this.reads.subarray(view * WIDTH, (view + 1) * WIDTH).reduce((sum, reads, k) => sum + reads * of(k), 0)
    this.means = views.map((_, view) => moment(view, (k) => k) / moment(view, () => 1) || 0)
    const total = (of: (k: number, mean: number) => number): number =>
      this.means.reduce((sum, mean, view) => sum + moment(view, (k) => of(k, mean)), 0)
    this.trust = Math.min(1, total((k) => k) / total((k, mean) => (k - mean) ** 2))
  }

  /** Each state's, adding up to 1. */
  weightsOf(parameters: Parameters): Float64Array[] {
    return Array.from({ length: parameters.length / (this.sites + 2) }, (_, state) => {
      const weights = parameters.subarray(state * (this.sites + 2), (state + 1) * (this.sites + 2) - 2).map(Math.exp)
      const sum = sumOf(weights)
      return weights.map((weight) => weight / sum)
    })
  }

  /** The chance of each state before the places of a read's mutations are seen, by view, their number and state. */
  private priors(parameters: Parameters, weights: Float64Array[]): Float64Array {
    const states = weights.length
    const priors = new Float64Array(this.reads.length * states)
    this.patterns.views.forEach(({ sites, most }, view) => {
      const slopes = weights.map((own, state) => {
        const inView = sites.reduce((sum, site) => sum + own[site], ABOVE_ZERO)
        return parameters[(state + 1) * (this.sites + 2) - 1] + this.trust * Math.log(inView)
      })
      for (let k = 0; k <= most; k++) {
        const cell = (view * WIDTH + k) * states
        let sum = 0
        for (let state = 0; state < states; state++) {
          priors[cell + state] = Math.exp(
            parameters[(state + 1) * (this.sites + 2) - 2] + slopes[state] * (k - this.means[view]),
          )
          sum += priors[cell + state]
        }
        for (let state = 0; state < states; state++) priors[cell + state] /= sum
      }
    })
    return priors
  }

  /**
   * Shares the reads out among the states, adding them to `taken` by view and number of mutations, and to `seen` by site.
   * Returns the log-likelihood.
   */
  private shareOut(
    states: number,
    factors: Float64Array,
    flat: Float64Array,
    taken: Float64Array,
    seen: Float64Array,
  ): number {
    const {
      viewOf,
      mutated: { starts, values },
    } = this.patterns
    const { counts } = this
    if (this.posteriors.length !== counts.length * states) this.posteriors = new Float32Array(counts.length * states)
    const { posteriors } = this
    const chances = new Float64Array(states)
    let likelihood = 0
    for (let at = 0; at < counts.length; at++) {
      const from = starts[at]
      const to = starts[at + 1]
      const cell = (viewOf[at] * WIDTH + to - from) * states
      let sum = 0
      for (let state = 0; state < states; state++) {
        let chance = factors[cell + state]
        for (let item = from; item < to; item++) chance *= flat[values[item] * states + state]
        chances[state] = chance
        sum += chance
      }
      likelihood += counts[at] * Math.log(sum)
      for (let state = 0; state < states; state++) {
        posteriors[at * states + state] = chances[state] / sum
        const reads = (counts[at] * chances[state]) / sum
        taken[cell + state] += reads
        for (let item = from; item < to; item++) seen[values[item] * states + state] += reads
      }
    }
    return likelihood
  }

  /** The likelihood is that of the given parameters, and the result's are one step further. */
  step(parameters: Parameters): Fit {
    const { views } = this.patterns
    const { sites } = this
    const weights = this.weightsOf(parameters)
    const states = weights.length
    const priors = this.priors(parameters, weights)
    const factors = priors.slice()
    const flat = new Float64Array(sites * states)
    weights.forEach((own, state) => {
      for (let site = 0; site < sites; site++) flat[site * states + state] = own[site]
      views.forEach((view, number) => {
        const sums = sumsOverPatterns(view, own)
        for (let k = 0; k <= view.most; k++) factors[(number * WIDTH + k) * states + state] /= sums[k]
      })
    })
    const [taken, seen] = [new Float64Array(priors.length), new Float64Array(flat.length)]
    const likelihood = this.shareOut(states, factors, flat, taken, seen)
    const next = parameters.slice()
    const rates: number[] = []
    const totals = weights.map((own, state) => {
      const expected = new Float64Array(sites)
      const reads = new Float64Array(WIDTH)
      let [total, due, lean, spread] = [0, 0, 0, 1]
      views.forEach((view, number) => {
        for (let k = 0; k <= view.most; k++) {
          const cell = number * WIDTH + k
          const [fair, excess] = [this.reads[cell] * priors[cell * states + state], k - this.means[number]]
          reads[k] = taken[cell * states + state]
          total += reads[k]
          due += fair
          lean += (reads[k] - fair) * excess
          spread += fair * excess ** 2
        }
        addExpected(view, own, reads, expected)
      })
      const first = state * (sites + 2)
      const mutations = 1 + sumOf(expected)
      for (let site = 0; site < sites; site++)
        next[first + site] = Math.log(
          (own[site] * (seen[site * states + state] + PRIOR)) /
            (expected[site] + PRIOR * own[site] * sites + ABOVE_ZERO * mutations),
        )
      if (!this.holdsOdds) next[first + sites] += Math.log((total + 1) / (due + 1))
      next[first + sites + 1] += lean / spread
      rates.push(mutations / total)
      return total
    })
    const all = totals.reduce((a, b) => a + b)
    return { parameters: next, likelihood, rates, shares: totals.map((total) => total / all) }
  }

  /** Varadhan and Roland's squared extrapolation. It ends when the likelihood and the shares have both settled. */
  fit(start: Parameters, tolerance: number, rounds = MAX_ROUNDS): Fit {
    let fit = this.step(start)
    for (let [round, quiet, reach] = [0, 0, FIRST_REACH]; round < rounds && quiet < QUIET_ROUNDS; round++) {
      const origin = fit.parameters
      const first = this.step(origin)
      const second = this.step(first.parameters)
      const speed = origin.map((value, at) => first.parameters[at] - value)
      const bend = origin.map((value, at) => second.parameters[at] - value - 2 * speed[at])
      const stride = Math.max(1, Math.min(reach, Math.hypot(...speed) / Math.hypot(...bend) || 1))
      const leap = this.step(origin.map((value, at) => value + 2 * stride * speed[at] + stride ** 2 * bend[at]))
      const isBetter = leap.likelihood >= second.likelihood - tolerance
      reach = isBetter ? (stride === reach ? REACH_FACTOR * reach : reach) : Math.max(2, stride / REACH_FACTOR)
      const next = isBetter ? leap : second
      const isSettled =
        Math.abs(next.likelihood - fit.likelihood) < tolerance &&
        Math.abs(next.shares[0] - fit.shares[0]) < SETTLED_SHARE
      quiet = isSettled ? quiet + 1 : 0
      fit = next
    }
    return this.step(fit.parameters)
  }
}
