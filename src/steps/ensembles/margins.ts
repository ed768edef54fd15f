// How sure the states' shares are.

import { NORMAL_95, studentReach } from '../../stats/distributions.ts'
import { Random } from '../../stats/random.ts'
import { sumOf } from '../../stats/ranked.ts'
import { type Fit, Mixture } from './mixture.ts'

/** Each costs a fit. Student's t allows for their being few. */
const REFITS = 8
/** In standard deviations of a count. Under 1, so that a pattern seen once keeps some weight. */
const DISTURBANCE = 0.9
/** Fits that start near their end need few rounds, and this change in log-likelihood ends them. */
const [ROUNDS, TOLERANCE] = [12, 0.2]
/** In the logarithm of a state's odds: about ten points of an even share. */
const PROBED_SHIFT = 0.4
/** A likelihood that hardly falls says only that the margin is wide: at most this many times the shift. */
const MOST_EXTRAPOLATION = 2

export function sharesAmong(shares: number[], numbers: number[]): number[] {
  const total = numbers.reduce((sum, state) => sum + shares[state], 0)
  return numbers.map((state) => shares[state] / total)
}

/** From refits to counts that are disturbed as sampling would. */
export function refittedMargins({ patterns }: Mixture, fit: Fit, numbers: number[], duplication: number): number[] {
  const random = new Random(1)
  const scale = DISTURBANCE / Math.sqrt(duplication)
  const refits = Array.from({ length: REFITS }, () => {
    const counts = patterns.counts.map(
      (count) => count + (random.uniform() < 0.5 ? -1 : 1) * DISTURBANCE * Math.sqrt(count),
    )
    return sharesAmong(new Mixture(patterns, counts).fit(fit.parameters, TOLERANCE, ROUNDS).shares, numbers)
  })
  const reads = sumOf(patterns.counts)
  return sharesAmong(fit.shares, numbers).map((share, state) => {
    const spread = Math.hypot(...refits.map((shares) => shares[state] - share)) / Math.sqrt(REFITS) / scale
    // So few refits can fall close by chance, but never is a share surer than if each molecule's state were known.
    return studentReach(REFITS) * Math.max(spread, Math.sqrt((share * (1 - share) * duplication) / reads))
  })
}

/**
 * From how fast the likelihood falls when the share is held off its best. Where states differ at few bases, a rarer
 * state with a stronger contrast fits almost as well, and refits hardly move along that ridge.
 */
export function profiledMargin(mixture: Mixture, fit: Fit, numbers: number[], at: number, duplication: number): number {
  const held = new Mixture(mixture.patterns, undefined, true)
  const share = sharesAmong(fit.shares, numbers)[at]
  const margins = [-PROBED_SHIFT, PROBED_SHIFT].map((shift) => {
    const start = fit.parameters.slice()
    start[(numbers[at] + 1) * (mixture.sites + 2) - 2] += shift
    const moved = held.fit(start, TOLERANCE / 2)
    const fall = Math.max(0, fit.likelihood - moved.likelihood) / duplication
    return (
      Math.abs(1 / (1 + Math.exp(-shift) * (1 / share - 1)) - share) *
      Math.min(MOST_EXTRAPOLATION, NORMAL_95 / Math.sqrt(2 * fall))
    )
  })
  return Math.max(...margins)
}

/** Half the width of the 95% interval of each of these states' shares among them: the wider of two estimates. */
export function marginsOf(mixture: Mixture, fit: Fit, numbers: number[], duplication: number): number[] {
  const profiled = (numbers.length === 2 ? [0] : [...numbers.keys()]).map((at) =>
    profiledMargin(mixture, fit, numbers, at, duplication),
  )
  return refittedMargins(mixture, fit, numbers, duplication).map((margin, at) =>
    Math.max(margin, profiled[at] ?? profiled[0]),
  )
}
