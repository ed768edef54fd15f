// What is believed of a position's rate, as weights on a grid of log-odds.

import betainc from '@stdlib/math-base-special-betainc'
import { HALF_COUNT } from '../../stats/counts.ts'
import type { Tally } from './events.ts'

export const STEP = 0.125
/** From three in a million to 99.8%. */
export const LOG_ODDS = Float64Array.from({ length: 152 }, (_, at) => -12.75 + STEP * at)
const RATES = LOG_ODDS.map(rateOfLogOdds)
/** So many standard deviations above the count, a rate reaches it for certain. */
const CERTAIN_Z = 8

export function rateOfLogOdds(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds))
}

/** Half an event is added each way, so that it is finite. */
export function logOddsOf([events, trials, exposure = 1]: Tally): number {
  return Math.log((events + HALF_COUNT) / (trials * exposure - events + HALF_COUNT))
}

export function logOddsVariance([events, trials, exposure = 1]: Tally): number {
  return 1 / (events + HALF_COUNT) + 1 / (trials * exposure - events + HALF_COUNT)
}

export function normalised(weights: Float64Array): Float64Array {
  const total = weights.reduce((a, b) => a + b, Number.MIN_VALUE)
  return weights.map((weight) => weight / total)
}

export function bell(centre: number, spread: number): Float64Array {
  return normalised(LOG_ODDS.map((logOdds) => Math.exp(-(((logOdds - centre) / spread) ** 2) / 2)))
}

/** Relative to that of the best rate. */
export function likelihoodsOf([events, trials, exposure = 1]: Tally): Float64Array {
  const logs = RATES.map((rate, at) => events * LOG_ODDS[at] + trials * exposure * Math.log1p(-rate))
  const best = Math.max(...logs)
  return logs.map((log) => Math.exp(log - best))
}

export function momentsOf(weights: Float64Array): { centre: number; spread: number } {
  const centre = weights.reduce((sum, weight, at) => sum + weight * LOG_ODDS[at], 0)
  return {
    centre,
    spread: Math.sqrt(weights.reduce((sum, weight, at) => sum + weight * (LOG_ODDS[at] - centre) ** 2, 0)),
  }
}

/** The chance of at least so many events. A tally that is unknown gives 1. */
export function tailOf(weights: Float64Array, [events, given, exposure = 1]: Tally): number {
  const trials = given * exposure
  if (!(events > 0)) return 1
  if (events > trials) return 0
  let tail = 0
  for (let at = RATES.length - 1, chance = 1; at >= 0 && chance > 0; at--) {
    if (weights[at] === 0) continue
    const expected = trials * RATES[at]
    chance = expected - events > CERTAIN_Z * Math.sqrt(expected) ? 1 : betainc(RATES[at], events, trials - events + 1)
    tail += weights[at] * chance
    // Lower rates can add no more than this.
    if (chance < Number.EPSILON * tail) break
  }
  return Math.min(1, tail)
}
