// Puts one RNA's replicates on a common scale, so that what remains between the sides is not the dose.

import { mean, median, medianAbsoluteDeviation } from 'simple-statistics'
import { SPREAD_PER_MAD } from '../../../stats/distributions.ts'
import type { Pair, Track } from '../sides.ts'
import { type Measured, measured, raisedVariance, scaled } from './measured.ts'

/** With fewer shared bases, a change cannot be told from a dose. */
const LEAST_BASES = 10
/** A replicate whose values sum to fewer standard errors shows no reagent on this RNA. */
const LEAST_SIGNAL = 3
/** The share of the bases, the most reactive on both sides, that gives the first guess. */
const ANCHOR_SHARE = 0.3
/** The mean of this share of the bases, the most reactive, becomes 1, much as under the usual normalisations. */
const UNIT_SHARE = 0.1
/** Tukey's constant: a base this many standard errors off has no say in the dose, at a cost of 5% in efficiency. */
const BIWEIGHT_REACH = 4.685
/** No two libraries agree better than this share of the value. */
const LEAST_SPREAD = 0.05
const ROUNDS = 5

export interface Replicate extends Measured {
  /** Its place among its side's tables. */
  table: number
  /** The raw value that has become 1. */
  dose: number
}

export interface Dosed {
  sides: Pair<Replicate[]>
  /** Those that have a value on both sides. */
  rows: number[]
  /** Of the logarithm of the ratio of the sides' doses, as far as it comes from the bases. */
  ratioVariance: number
}

function sumOver(rows: number[], term: (row: number) => number): number {
  let sum = 0
  for (const row of rows) sum += term(row) || 0
  return sum
}

function rescaled(replicate: Replicate, factor: number): Replicate {
  return { ...replicate, ...scaled(replicate, 1 / factor), dose: replicate.dose * factor }
}

function knownRows({ values }: Track | Measured, rows: number[]): number[] {
  return rows.filter((row) => !Number.isNaN(values[row]))
}

/** Each replicate counts by its depth. */
function profileOf(replicates: Measured[]): Measured {
  const [values, variances, perUnit] = [0, 1, 2].map(() => new Float64Array(replicates[0].values.length))
  for (let row = 0; row < values.length; row++) {
    let weights = 0
    for (const replicate of replicates) {
      if (Number.isNaN(replicate.values[row])) continue
      const weight = 1 / replicate.perUnit[row]
      weights += weight
      values[row] += weight * replicate.values[row]
      variances[row] += weight ** 2 * replicate.variances[row]
    }
    values[row] /= weights
    variances[row] /= weights ** 2
    perUnit[row] = 1 / weights
  }
  return { values, variances, perUnit }
}

/** The replicates that show the reagent, each scaled to the others. */
function agreeing(tracks: Track[], rows: number[]): Replicate[] {
  const replicates = tracks.flatMap((track, table) => {
    const known = knownRows(track, rows)
    const sum = sumOver(known, (row) => track.values[row])
    const hasSignal = sum > LEAST_SIGNAL * Math.sqrt(sumOver(known, (row) => track.errors[row] ** 2))
    return hasSignal ? [rescaled({ ...measured(track), table, dose: 1 }, sum / known.length)] : []
  })
  if (replicates.length < 2) return replicates
  const common = profileOf(replicates).values
  return replicates.map((replicate) => {
    const known = knownRows(replicate, rows)
    const ratio = sumOver(known, (row) => replicate.values[row]) / sumOver(known, (row) => common[row])
    return ratio > 0 ? rescaled(replicate, ratio) : replicate
  })
}

/** First over second: a ratio of sums, in which the bases that changed have no say. */
function doseRatio(a: Measured, b: Measured, rows: number[]): { ratio: number; variance: number } {
  const lower = (row: number): number => Math.min(a.values[row], b.values[row])
  const logs = rows
    .toSorted((one, other) => lower(other) - lower(one))
    .slice(0, Math.ceil(ANCHOR_SHARE * rows.length))
    .filter((row) => lower(row) > 0)
    .map((row) => Math.log(a.values[row] / b.values[row]))
  const spread = Math.max(LEAST_SPREAD, logs.length > 0 ? SPREAD_PER_MAD * medianAbsoluteDeviation(logs) : 0)
  let [ratio, variance] = [logs.length > 0 ? Math.exp(median(logs)) : 1, 0]
  for (let round = 0; round < ROUNDS; round++) {
    let [first, second, squares] = [0, 0, 0]
    for (const row of rows) {
      const level = (a.values[row] + ratio * b.values[row]) / 2
      const difference = a.values[row] - ratio * b.values[row]
      const noise = raisedVariance(a, row, level) + ratio ** 2 * raisedVariance(b, row, level / ratio)
      const weight = Math.max(0, 1 - difference ** 2 / (noise + (spread * level) ** 2) / BIWEIGHT_REACH ** 2) ** 2
      first += weight * a.values[row]
      second += weight * b.values[row]
      squares += (weight * difference) ** 2
    }
    if (!(first > 0 && second > 0)) break
    ratio = first / second
    variance = squares / first ** 2
  }
  return { ratio, variance }
}

function sharedRows(sides: Pair<(Track | Measured)[]>): number[] {
  const length = sides[0][0]?.values.length ?? 0
  const rows: number[] = []
  for (let row = 0; row < length; row++)
    if (sides.every((side) => side.some(({ values }) => !Number.isNaN(values[row])))) rows.push(row)
  return rows
}

/** Undefined if the sides share too few bases, or one shows no reagent. */
export function takeOutDoses(tracks: Pair<Track[]>): Dosed | undefined {
  const candidates = sharedRows(tracks)
  if (candidates.length < LEAST_BASES) return undefined
  const sides = tracks.map((side) => agreeing(side, candidates)) as Pair<Replicate[]>
  const rows = sharedRows(sides)
  if (rows.length < LEAST_BASES) return undefined
  const [a, b] = sides.map(profileOf)
  const { ratio, variance } = doseRatio(a, b, rows)
  const levels = rows.map((row) => (a.values[row] / ratio + b.values[row]) / 2).sort((one, other) => other - one)
  const unit = mean(levels.slice(0, Math.ceil(UNIT_SHARE * levels.length)))
  if (!(unit > 0)) return undefined
  return {
    sides: [sides[0].map((each) => rescaled(each, unit * ratio)), sides[1].map((each) => rescaled(each, unit))],
    rows,
    ratioVariance: variance,
  }
}
