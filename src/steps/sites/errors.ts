// What errors alone would give. Positions differ in their error rates, whose log-odds are taken as normal.

import { median, medianAbsoluteDeviation } from 'simple-statistics'
import { appendTo } from '../../collections/lists.ts'
import { remembered } from '../../collections/remembered.ts'
import { SPREAD_PER_MAD } from '../../stats/distributions.ts'
import { sumOf } from '../../stats/ranked.ts'
import type { Tally } from './events.ts'
import {
  bell,
  LOG_ODDS,
  likelihoodsOf,
  logOddsOf,
  logOddsVariance,
  momentsOf,
  normalised,
  STEP,
  tailOf,
} from './rates.ts'

/** No sequencer's errors are more even than this. */
const LEAST_SPREAD = 0.3
/** Enough for the spread to 2%. */
const MAX_POSITIONS = 2000
const ROUNDS = 40
/** The usual log-odds of an error, for a table that shows nothing. */
const USUAL_ERROR = Math.log(0.002)
/** Variants and sites have any rate from 1%, and from about three times the median. */
const [LEAST_ODD_LOG_ODDS, LEAST_ODD_EXCESS] = [Math.log(0.01), 1]
/** Their share of the positions: where the fit starts, and its bounds. */
const ODD_SHARE = { first: 0.02, least: 0.001, most: 0.3 }

/** Plain data, so that threads can be given it. */
export interface ErrorModel {
  centre: number
  spread: number
  /** On the grid: the errors' rates, and with their share of the positions, the rates of the variants and sites. */
  usual: Float64Array
  odd: Float64Array
}

/** However much errors vary, they do not outnumber the right readings. Cuts, which centre on even odds, have no such bound. */
function errorRates(centre: number, spread: number): Float64Array {
  const isBounded = centre < -LEAST_ODD_EXCESS
  return normalised(bell(centre, spread).map((weight, at) => (isBounded && LOG_ODDS[at] > 0 ? 0 : weight)))
}

function modelOf(centre: number, spread: number, oddShare: number): ErrorModel {
  const odd = normalised(
    LOG_ODDS.map((logOdds) => Number(logOdds > Math.max(LEAST_ODD_LOG_ODDS, centre + LEAST_ODD_EXCESS))),
  )
  return {
    centre,
    spread,
    usual: errorRates(centre, spread),
    odd: odd.map((weight) => (weight * oddShare) / (1 - oddShare)),
  }
}

const knownTails = new WeakMap<ErrorModel, Map<string, number>>()

/**
 * The chance of a tally from errors alone. It is remembered, since a transcriptome's candidates share few tallies.
 * A pass over every position calls tailOf instead, so that its memory stays flat.
 */
export function errorTail(model: ErrorModel, tally: Tally): number {
  const tails = remembered(knownTails, model, () => new Map<string, number>())
  return remembered(tails, tally.join(), () => tailOf(model.usual, tally))
}

/** By EM. */
export function fitErrors(all: Tally[]): ErrorModel {
  const stride = Math.ceil(all.length / MAX_POSITIONS)
  const tallies = all.filter(([events, trials], at) => at % stride === 0 && events >= 0 && trials > 0)
  if (tallies.length === 0) return modelOf(USUAL_ERROR, 1, ODD_SHARE.first)
  // In an amplicon, or a shallow sample, most positions share a few tallies.
  const alike = new Map<string, Tally[]>()
  for (const tally of tallies) appendTo(alike, tally.join(), tally)
  const likelihoods = Array.from(alike.values(), (same) => ({ row: likelihoodsOf(same[0]), positions: same.length }))
  const isMostlyClean = median(tallies.map(([events]) => events)) === 0
  let model = modelOf(
    Math.min(median(tallies.map(logOddsOf)), isMostlyClean ? USUAL_ERROR : Number.POSITIVE_INFINITY),
    1,
    ODD_SHARE.first,
  )
  for (let round = 0; round < ROUNDS; round++) {
    const { usual, odd } = model
    const taken = new Float64Array(usual.length)
    for (const { row, positions } of likelihoods) {
      let sum = Number.MIN_VALUE
      for (let at = 0; at < row.length; at++) sum += row[at] * (usual[at] + odd[at])
      for (let at = 0; at < row.length; at++) taken[at] += (positions * row[at] * usual[at]) / sum
    }
    const { centre, spread } = momentsOf(normalised(taken))
    const oddShare = 1 - sumOf(taken) / tallies.length
    model = modelOf(
      centre,
      Math.max(LEAST_SPREAD, spread),
      Math.min(ODD_SHARE.most, Math.max(ODD_SHARE.least, oddShare)),
    )
  }
  return model
}

/** A position's log-odds are known to a quarter with this many events in each library, and their spread with this many positions. */
const [TELLING_EVENTS, TELLING_POSITIONS] = [10, 30]
/** How a position's log-odds differ between two libraries: at least, and as assumed where too few positions tell. */
const LIBRARY_SPREAD = { least: 0.2, assumed: 0.4 }

/** How a sample's rate follows from its control's, for no reason but the libraries' making. */
export interface DifferenceModel {
  control: ErrorModel
  /** The libraries' ratio of errors, in log-odds. */
  shift: number
  spread: number
}

/** `couples` are the sample's and the control's tallies at the same positions. */
export function fitDifference(couples: [Tally, Tally][]): DifferenceModel {
  const [sample, control] = [0, 1].map((side) => fitErrors(couples.map((couple) => couple[side])))
  const telling = couples.filter((couple) =>
    couple.every(([events, trials]) => events >= TELLING_EVENTS && events < trials - TELLING_EVENTS),
  )
  const shift = sample.centre - control.centre
  if (telling.length < TELLING_POSITIONS) {
    // A shallow control says little of a position, which may then be as noisy as any of the sample's.
    const { centre, odd } = control
    const spread = Math.max(control.spread, sample.spread)
    return {
      control: { centre, spread, usual: errorRates(centre, spread), odd },
      shift,
      spread: LIBRARY_SPREAD.assumed,
    }
  }
  const scatter = (SPREAD_PER_MAD * medianAbsoluteDeviation(telling.map(([a, b]) => logOddsOf(a) - logOddsOf(b)))) ** 2
  const counting = median(telling.map(([a, b]) => logOddsVariance(a) + logOddsVariance(b)))
  return { control, shift, spread: Math.sqrt(Math.max(LIBRARY_SPREAD.least ** 2, scatter - counting)) }
}

/** The sample's rate if the position is as in the control. An error is raised by the libraries' ratio; a variant or a site is not. */
export function expectedFrom({ control, shift, spread }: DifferenceModel, tally: Tally): Float64Array {
  const likelihoods = likelihoodsOf(tally)
  const expected = new Float64Array(LOG_ODDS.length)
  const kernels = [shift, 0].map((centre) =>
    Float64Array.from({ length: 2 * expected.length }, (_, at) =>
      Math.exp(-((((at - expected.length) * STEP - centre) / spread) ** 2) / 2),
    ),
  )
  for (const [kind, prior] of [control.usual, control.odd].entries()) {
    for (let from = 0; from < expected.length; from++) {
      const weight = prior[from] * likelihoods[from]
      for (let to = 0; weight > 0 && to < expected.length; to++)
        expected[to] += weight * kernels[kind][to - from + expected.length]
    }
  }
  return normalised(expected)
}
