// Replicated counts whose rate varies between replicates. A position has too few replicates to measure
// that variation, so it is pooled over all positions of a similar rate.
import digamma from '@stdlib/math-base-special-digamma'
import gammaln from '@stdlib/math-base-special-gammaln'
import trigamma from '@stdlib/math-base-special-trigamma'
import { studentTails, type TestResult } from './distributions.ts'

export interface Replicate {
  events: number
  trials: number
}

/** Two bins a decade, from a rate of 1 down to 1e-6. */
const BINS = 13
/** Neighbouring bins are joined until they have this many degrees of freedom. */
const ENOUGH_FREEDOM = 200
/** Positions differ in their dispersion too, so the pooled value is never taken as exact. */
const MAX_FREEDOM = 40
/** At 0 and 1 the beta has no shape. */
const [MIN_CORRELATION, MAX_CORRELATION] = [1e-8, 0.9]
/** A position with about so many events counts half in its bin. */
const HALF_WEIGHT_SLOPE = 100
const [MOST_ROUNDS, TOLERANCE] = [50, 1e-4]

function pooledRate(replicates: Replicate[]): number {
  return (
    replicates.reduce((sum, { events }) => sum + events, 0) / replicates.reduce((sum, { trials }) => sum + trials, 0)
  )
}

function binOf(rate: number): number {
  return Math.min(BINS - 1, Math.round(-2 * Math.log10(Math.min(rate, 1 - rate))))
}

/** Estimates the squared coefficient of variation between replicates, by moments, as a function of the rate. */
export class Dispersion {
  private readonly bins = Array.from({ length: BINS }, () => ({ excess: 0, expected: 0, freedom: 0 }))

  add(group: Replicate[]): void {
    const rate = pooledRate(group)
    if (group.length < 2 || !(rate > 0 && rate < 1)) return
    const total = group.reduce((sum, { trials }) => sum + trials, 0)
    const pearson = group.reduce(
      (sum, { events, trials }) => sum + (events - trials * rate) ** 2 / (trials * rate * (1 - rate)),
      0,
    )
    // What a squared coefficient of variation of 1 would add to Pearson's statistic.
    const slope =
      (group.reduce((sum, { trials }) => sum + (trials - 1) * (1 - trials / total), 0) * Math.min(rate, 1 - rate)) /
      Math.max(rate, 1 - rate)
    // Keeps a few very deep positions from deciding for all.
    const weight = 1 / (1 + slope / HALF_WEIGHT_SLOPE)
    const bin = this.bins[binOf(rate)]
    bin.excess += weight * (pearson - (group.length - 1))
    bin.expected += weight * slope
    bin.freedom += group.length - 1
  }

  /** The correlation between two fragments of one replicate, and how well it is known. */
  at(rate: number): { correlation: number; freedom: number } {
    const centre = binOf(rate)
    let [excess, expected, freedom] = [0, 0, 0]
    for (let reach = 0; reach < BINS && freedom < ENOUGH_FREEDOM; reach++) {
      for (const bin of reach === 0 ? [this.bins[centre]] : [this.bins[centre - reach], this.bins[centre + reach]]) {
        excess += bin?.excess ?? 0
        expected += bin?.expected ?? 0
        freedom += bin?.freedom ?? 0
      }
    }
    const correlation = ((excess / expected || 0) * Math.min(rate, 1 - rate)) / Math.max(rate, 1 - rate)
    return {
      correlation: Math.min(MAX_CORRELATION, Math.max(MIN_CORRELATION, correlation)),
      freedom: Math.max(1, Math.min(MAX_FREEDOM, freedom)),
    }
  }
}

/** The highest log likelihood over the rate, less terms that cancel in a ratio. `size` is the beta's α + β. */
export function bestLogLikelihood(replicates: Replicate[], size: number): number {
  let rate = pooledRate(replicates)
  for (let round = 0; round < MOST_ROUNDS && rate > 0 && rate < 1; round++) {
    const [a, b] = [rate * size, (1 - rate) * size]
    let [slope, curvature] = [0, 0]
    for (const { events, trials } of replicates) {
      slope += digamma(events + a) - digamma(a) - digamma(trials - events + b) + digamma(b)
      curvature += trigamma(events + a) - trigamma(a) + trigamma(trials - events + b) - trigamma(b)
    }
    const next = Math.min((1 + rate) / 2, Math.max(rate / 2, rate - slope / (size * curvature)))
    const hasSettled = Math.abs(next - rate) < TOLERANCE * Math.min(rate, 1 - rate)
    rate = next
    if (hasSettled) break
  }
  const rising = (count: number, shape: number): number => (count === 0 ? 0 : gammaln(count + shape) - gammaln(shape))
  return replicates.reduce(
    (sum, { events, trials }) => sum + rising(events, rate * size) + rising(trials - events, (1 - rate) * size),
    0,
  )
}

/** A likelihood-ratio test, referred to F rather than chi-square because the dispersion is an estimate. */
export function betaBinomialTest(first: Replicate[], second: Replicate[], dispersion: Dispersion): TestResult {
  const both = [...first, ...second]
  const rate = pooledRate(both)
  if (rate === 0 || rate === 1) return { statistic: 0, p: 1 }
  const { correlation, freedom } = dispersion.at(rate)
  const size = 1 / correlation - 1
  const statistic = Math.max(
    0,
    2 * (bestLogLikelihood(first, size) + bestLogLikelihood(second, size) - bestLogLikelihood(both, size)),
  )
  return { statistic, p: studentTails(Math.sqrt(statistic), freedom) }
}
