// The scores. Each carries its variance, to first order.

import { columnLike } from '../../collections/columns.ts'
import { type Rows, rnaOffset } from '../../profile/profile.ts'
import { type Counts, type Observations, observe, rateOf, ratesOf, rateVariance } from '../../profile/signals.ts'
import { HALF_COUNT } from '../../stats/counts.ts'
import { medianOf, sumOf } from '../../stats/ranked.ts'

export interface Scores {
  values: Float64Array
  variances: Float64Array
}

export function rateScores(observations: Observations, minDepth: number): Scores {
  const values = ratesOf(observations, minDepth)
  const variances = columnLike(values)
  for (let row = 0; row < values.length; row++)
    if (!Number.isNaN(values[row])) variances[row] = rateVariance(observations.events[row], observations.trials[row])
  return { values, variances }
}

/** Copies add reads and no evidence. In place. */
export function withCopies(scores: Scores, factor: number): Scores {
  for (let row = 0; factor !== 1 && row < scores.variances.length; row++) scores.variances[row] *= factor
  return scores
}

/** Takes k times the control off the scores, in place. */
export function subtract(scores: Scores, control: Scores | undefined, k: number): Scores {
  for (let row = 0; control && row < scores.values.length; row++) {
    scores.values[row] -= k * control.values[row]
    scores.variances[row] += k * k * control.variances[row]
  }
  return scores
}

/** ln(1 + stops / pseudocount) over its mean along the RNA, where the run-offs stand in for the last base. */
export function dingScores(counts: Counts, rows: Rows, pseudocount: number, minDepth: number): Scores {
  const { events, trials } = observe(counts, 'stop')
  const logOf = (stops: number): number => Math.log1p(stops / pseudocount)
  const runOffs = rnaOffset(rows, 0) === 0 ? counts.depth[0] : 0
  const terms = rnaOffset(rows, events.length - 1) === rows.reference.length - 1 ? events.subarray(0, -1) : events
  const mean = terms.reduce((sum, stops) => sum + logOf(stops), logOf(runOffs)) / rows.reference.length
  return {
    values: events.map((stops, row) =>
      Number.isNaN(rateOf(stops, trials[row], minDepth)) ? Number.NaN : logOf(stops) / mean,
    ),
    variances: events.map(
      (stops, row) => (trials[row] / (pseudocount + stops) / mean) ** 2 * rateVariance(stops, trials[row]),
    ),
  }
}

/** The median rate. In a shallow sample that is 0, and the overall rate stands in. */
export function typicalRate({ events, trials }: Observations, rates: Float64Array): number {
  return medianOf(rates) || (sumOf(events) + HALF_COUNT) / (sumOf(trials) + 1)
}

/** With three events, a denatured rate is known to about a factor of two. */
const PRIOR_EVENTS = 3

/** Divides by the denatured rate, shrunk toward the RNA's median so that it is never 0. In place. */
export function divideByDenatured(scores: Scores, denatured: Counts, minDepth: number): void {
  const { events, trials } = observe(denatured, 'mutation')
  const rates = ratesOf({ events, trials }, minDepth)
  const typical = typicalRate({ events, trials }, rates)
  rates.forEach((rate, row) => {
    const weight = trials[row] + PRIOR_EVENTS / typical
    const shrunk = Number.isNaN(rate) ? Number.NaN : (events[row] + PRIOR_EVENTS) / weight
    const variance = (trials[row] / weight) ** 2 * rateVariance(events[row], trials[row])
    scores.values[row] /= shrunk
    scores.variances[row] = (scores.variances[row] + scores.values[row] ** 2 * variance) / shrunk ** 2
  })
}
