// Finding stretches that differ. Offsets ascend, and a missing one breaks a stretch.

import { mean, quantile, sampleStandardDeviation } from 'simple-statistics'
import { NORMAL_95 } from './distributions.ts'
import { Random } from './random.ts'

/** Rows `from` to `to`, inclusive. */
export interface Stretch {
  from: number
  to: number
  score: number
}

export function smoothOverThree(values: Float64Array, offsets: Int32Array): Float64Array {
  return values.map((value, row) => {
    const near = [row - 1, row + 1].filter(
      (at) => Math.abs(offsets[at] - offsets[row]) === 1 && !Number.isNaN(values[at]),
    )
    return near.reduce((sum, at) => sum + values[at], value) / (near.length + 1)
  })
}

/** Its authors ask for three sites within so many bases. */
const DELTA_SHAPE_WINDOW = 5

/** Smola, Calabrese and Weeks's deltaSHAPE, on smoothed differences and the sums of the smoothed errors. */
export function deltaShapeStretches(differences: Float64Array, errors: Float64Array, offsets: Int32Array): Stretch[] {
  const finite = [...differences].filter(Number.isFinite)
  if (finite.length < 3) return []
  const [centre, spread] = [mean(finite), sampleStandardDeviation(finite)]
  const hits = [...differences.keys()].filter(
    (row) => Math.abs(differences[row]) > NORMAL_95 * errors[row] && Math.abs(differences[row] - centre) >= spread,
  )
  const stretches: Stretch[] = []
  for (let at = 2; at < hits.length; at++) {
    if (offsets[hits[at]] - offsets[hits[at - 2]] >= DELTA_SHAPE_WINDOW) continue
    const last = stretches[stretches.length - 1]
    const score = Math.max(...hits.slice(at - 2, at + 1).map((row) => Math.abs(differences[row] - centre) / spread))
    if (last && hits[at - 2] <= last.to + 1 && offsets[hits[at - 2]] <= offsets[last.to] + 1)
      Object.assign(last, { to: hits[at], score: Math.max(last.score, score) })
    else stretches.push({ from: hits[at - 2], to: hits[at], score })
  }
  return stretches
}

const MAX_LENGTH = 20
const BLOCK = 200
const BLOCKS = 2000
const TAIL = 0.02
/** No one position may carry a stretch without bound. */
const MAX_EVIDENCE = 700

/** Visits every stretch with its sum of −ln p, standardised: under no change each term has mean and variance 1. */
function scan(
  evidence: Float64Array,
  isNext: (row: number) => boolean,
  visit: (from: number, to: number, score: number) => void,
): void {
  for (let from = 0; from < evidence.length; from++) {
    let excess = 0
    for (
      let to = from;
      to < Math.min(evidence.length, from + MAX_LENGTH) && !Number.isNaN(evidence[to]) && (to === from || isNext(to));
      to++
    ) {
      excess += evidence[to] - 1
      visit(from, to, excess / Math.sqrt(to - from + 1))
    }
  }
}

let simulatedMaxima: number[] | undefined

/**
 * The chance that unchanged data of this many positions has any stretch with this score, by seeded Monte Carlo.
 * Past the simulated tail it falls as that of one position does, which is the slowest of all lengths.
 */
export function scanChance(positions: number): (score: number) => number {
  const random = new Random(1)
  simulatedMaxima ??= Array.from({ length: BLOCKS }, () => {
    let best = Number.NEGATIVE_INFINITY
    scan(
      new Float64Array(BLOCK).map(() => random.exponential()),
      () => true,
      (_from, _to, score) => {
        best = Math.max(best, score)
      },
    )
    return best
  })
  const maxima = simulatedMaxima
  const edge = quantile(maxima, 1 - TAIL)
  return (score) => {
    const inBlock =
      score >= edge ? TAIL * Math.exp(edge - score) : maxima.filter((best) => best >= score).length / BLOCKS
    return -Math.expm1((positions / BLOCK) * Math.log1p(-inBlock))
  }
}

/** The best stretches over a threshold that do not overlap, with those that touch joined. */
export function scanStretches(ps: Float64Array, offsets: Int32Array, threshold: number): Stretch[] {
  const candidates: Stretch[] = []
  const isNext = (row: number): boolean => offsets[row] === offsets[row - 1] + 1
  scan(
    ps.map((p) => Math.min(MAX_EVIDENCE, -Math.log(p))),
    isNext,
    (from, to, score) => {
      if (score >= threshold) candidates.push({ from, to, score })
    },
  )
  const taken = new Uint8Array(ps.length)
  const chosen = candidates
    .sort((a, b) => b.score - a.score)
    .filter(({ from, to }) => !taken.subarray(from, to + 1).includes(1) && taken.fill(1, from, to + 1))
  const stretches: Stretch[] = []
  for (const stretch of chosen.sort((a, b) => a.from - b.from)) {
    const last = stretches[stretches.length - 1]
    if (last?.to === stretch.from - 1 && isNext(stretch.from))
      Object.assign(last, { to: stretch.to, score: Math.max(last.score, stretch.score) })
    else stretches.push(stretch)
  }
  return stretches
}

/** A helix has at least three pairs, and a reagent may see only every few of its bases. */
const LEAST_CLUSTERED_SITES = 3
const CLUSTER_REACH = 5

/** Runs of sites that each lie near the next. The score is their number. */
export function clustersOf(isSite: Uint8Array, offsets: Int32Array): Stretch[] {
  const runs: Stretch[] = []
  for (let row = isSite.indexOf(1); row >= 0; row = isSite.indexOf(1, row + 1)) {
    const last = runs.at(-1)
    if (last && Math.abs(offsets[row] - offsets[last.to]) <= CLUSTER_REACH)
      Object.assign(last, { to: row, score: last.score + 1 })
    else runs.push({ from: row, to: row, score: 1 })
  }
  return runs.filter(({ score }) => score >= LEAST_CLUSTERED_SITES)
}
