// Joins several events that a treatment raises at every base of a kind, and at a site more.

import { median, medianAbsoluteDeviation, quantile, sum } from 'simple-statistics'
import { HALF_COUNT } from '../../stats/counts.ts'
import { normalTails, SPREAD_PER_MAD } from '../../stats/distributions.ts'
import type { Tally } from './events.ts'

/** The sites widen each event's spread a little, but not by more than this undoes. */
const LEAST_SUM_SPREAD = 0.8
/** On the scale of cube roots: about a tenth of a rate of 1%. */
const LEAST_SPREAD = 0.007

/** For each event, the sample's tally and perhaps the control's. */
export type Gains = [sample: Tally, control?: Tally][]

interface Bell {
  centre: number
  spread: number
}

export interface GainModel {
  events: Bell[]
  sum: Bell
}

/** What a treatment adds to plain bases varies as a gamma does, whose cube root is nearly normal (Wilson and Hilferty). */
function rootOf([events, trials]: Tally): { root: number; variance: number } {
  const root = Math.cbrt((events + HALF_COUNT) / (trials + 1))
  return { root, variance: root ** 2 / (9 * (events + HALF_COUNT)) }
}

function gainOf([sample, control]: Gains[0]): { gain: number; variance: number } {
  const [own, other] = [rootOf(sample), control ? rootOf(control) : { root: 0, variance: 0 }]
  return { gain: own.root - other.root, variance: own.variance + other.variance }
}

/** Stouffer's sum. An event that the tables lack is left out. */
function summedScore(bells: Bell[], gains: Gains): number {
  const scores = gains
    .map(gainOf)
    .map(({ gain, variance }, at) => (gain - bells[at].centre) / Math.sqrt(variance + bells[at].spread ** 2))
    .filter(Number.isFinite)
  return sum(scores) / Math.sqrt(scores.length)
}

export function fitGains(positions: Gains[]): GainModel {
  const events = positions[0].map((_, at): Bell => {
    const known = positions.map((gains) => gainOf(gains[at])).filter(({ gain }) => Number.isFinite(gain))
    if (known.length === 0) return { centre: Number.NaN, spread: Number.NaN }
    const gains = known.map(({ gain }) => gain)
    const excess =
      (SPREAD_PER_MAD * medianAbsoluteDeviation(gains)) ** 2 - median(known.map(({ variance }) => variance))
    return { centre: median(gains), spread: Math.sqrt(Math.max(LEAST_SPREAD ** 2, excess)) }
  })
  const sums = positions.map((gains) => summedScore(events, gains))
  const centre = median(sums)
  // The events tend to rise together, which widens their sum. Sites lie in its upper half, so the lower one gives the spread.
  return { events, sum: { centre, spread: Math.max(LEAST_SUM_SPREAD, centre - quantile(sums, normalTails(1) / 2)) } }
}

/** One-sided. */
export function gainChance({ events, sum: bell }: GainModel, gains: Gains): number {
  const score = (summedScore(events, gains) - bell.centre) / bell.spread
  return score > 0 ? normalTails(score) / 2 : 1 - normalTails(score) / 2
}
