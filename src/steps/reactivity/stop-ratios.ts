// Stop scores that divide by the control, since ligation and amplification multiply the stops at a base.

import { type Counts, observe, rateVariance } from '../../profile/signals.ts'
import { quantileOf, rankValues } from '../../stats/ranked.ts'
import { rateScores, type Scores, typicalRate } from './methods.ts'

/** As icSHAPE's authors have them: the share of the control that is taken off, and the ranks by whose mean a track is scaled. */
const ICSHAPE_SUBTRACTED = 0.25
const ICSHAPE_RANKS = [0.9, 0.95]
/** Taken for the level of an unreactive base. */
const BASELINE_QUANTILE = 0.25

/** T / (U + median U), put back on the scale of a rate, less the RNA's baseline. */
export function ratioScores(treated: Counts, untreated: Counts, minDepth: number): Scores {
  const observed = observe(untreated, 'stop')
  const control = rateScores(observed, minDepth)
  const typical = typicalRate(observed, control.values)
  const { values, variances } = rateScores(observe(treated, 'stop'), minDepth)
  for (let row = 0; row < values.length; row++) {
    const divisor = control.values[row] + typical
    values[row] *= (2 * typical) / divisor
    variances[row] = ((2 * typical) ** 2 * variances[row] + values[row] ** 2 * control.variances[row]) / divisor ** 2
  }
  const baseline = quantileOf(rankValues(values), BASELINE_QUANTILE)
  for (let row = 0; row < values.length; row++) values[row] -= baseline
  return { values, variances }
}

function highLevel(values: Float64Array): number {
  const ranked = rankValues(values)
  const [from, to] = ICSHAPE_RANKS.map((share) => Math.floor(share * (ranked.length - 1)))
  let sum = 0
  for (let index = from; index <= to; index++) sum += ranked.at(index)
  return sum / (to - from + 1)
}

/** (treated stops − 0.25 · control stops) / control depth, each over its own high level. */
export function icShapeScores(treated: Counts, untreated: Counts, minDepth: number): Scores {
  const [ours, theirs] = [treated, untreated].map((counts) => observe(counts, 'stop'))
  const [treatedLevel, controlLevel, depthLevel] = [treated.stops, untreated.stops, untreated.depth].map(highLevel)
  const controlWeight = controlLevel > 0 ? ICSHAPE_SUBTRACTED / controlLevel : 0
  const { values, variances } = rateScores(ours, minDepth)
  for (let row = 0; row < values.length; row++) {
    const density = untreated.depth[row] / depthLevel
    const isKnown = !Number.isNaN(values[row]) && treatedLevel > 0 && density > 0 && theirs.trials[row] >= minDepth
    values[row] = isKnown
      ? (ours.events[row] / treatedLevel - controlWeight * theirs.events[row]) / density
      : Number.NaN
    variances[row] =
      ((ours.trials[row] / treatedLevel) ** 2 * variances[row] +
        (theirs.trials[row] * controlWeight) ** 2 * rateVariance(theirs.events[row], theirs.trials[row])) /
      density ** 2
  }
  return { values, variances }
}
