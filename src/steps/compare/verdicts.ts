// From p-values to verdicts, once all p-values are known.

import { mean } from 'simple-statistics'
import { firstIndex } from '../../collections/search.ts'
import { type Rows, rnaOffset } from '../../profile/profile.ts'
import type { Signal } from '../../profile/signals.ts'
import { qValues } from '../../stats/false-discovery.ts'
import {
  clustersOf,
  deltaShapeStretches,
  type Stretch,
  scanChance,
  scanStretches,
  smoothOverThree,
} from '../../stats/regions.ts'
import type { Tally } from '../../stats/tally.ts'
import type { TestName } from './flags.ts'
import type { GivenVerdicts } from './given-verdicts.ts'
import type { Outcomes } from './outcomes.ts'

export interface Tested extends Rows {
  outcomes: Record<Signal, Outcomes>
  given?: Record<Signal, GivenVerdicts>
}

export interface Region extends Stretch {
  /** Family-wise over all positions; NaN for any test but diffscan. */
  p: number
  difference: number
}

export interface Verdicts {
  q: Float64Array
  significant: Uint8Array
  regions: Region[]
}

/** A reactivity that is positive on one side only has no fold change, and has changed by more than any. */
export function changesBy(first: number, second: number, leastFold: number): boolean {
  if (first > 0 && second > 0) return Math.max(first / second, second / first) >= leastFold
  return leastFold === 1 || first > 0 !== second > 0
}

function passesFold({ fold, mean1, mean2 }: Outcomes, row: number, least: number): boolean {
  return Number.isNaN(fold[row])
    ? changesBy(mean1[row], mean2[row], least)
    : Math.max(fold[row], 1 / fold[row]) >= least
}

function deltaShape({ mean1, mean2, error1, error2 }: Outcomes, offsets: Int32Array): Stretch[] {
  const differences = mean1.map((value, row) => value - mean2[row])
  const [first, second] = [error1, error2].map((errors) => {
    const squares = errors.map((error, row) => (Number.isNaN(differences[row]) ? Number.NaN : error * error))
    const neighbours = (row: number): number =>
      [row - 1, row, row + 1].filter((at) => Math.abs(offsets[at] - offsets[row]) <= 1 && !Number.isNaN(squares[at]))
        .length
    return smoothOverThree(squares, offsets).map((square, row) => Math.sqrt(square / neighbours(row)))
  })
  return deltaShapeStretches(
    smoothOverThree(differences, offsets),
    first.map((error, row) => error + second[row]),
    offsets,
  )
}

export function judge(
  test: TestName,
  tally: Tally,
  alpha: number,
  minFold: number,
): (rows: Rows, outcomes: Outcomes, given?: GivenVerdicts) => Verdicts {
  const histogram = tally.histogram()
  const qOf = qValues(histogram)
  const chance = test === 'diffscan' ? scanChance(histogram.length) : () => Number.NaN
  const threshold = firstIndex(100_000, (hundredths) => chance(hundredths / 100) <= alpha) / 100
  return (rows, outcomes, given) => {
    const q = given?.q ?? outcomes.p.map(qOf)
    const offsets = rows.positions.map((_, row) => rnaOffset(rows, row))
    const rowsOf = ({ from, to }: Stretch): number[] =>
      Array.from({ length: to - from + 1 }, (_, at) => from + at).filter((row) => !Number.isNaN(outcomes.p[row]))
    const regionOf = (stretch: Stretch): Region => ({
      ...stretch,
      p: chance(stretch.score),
      difference: mean(rowsOf(stretch).map((row) => outcomes.mean1[row] - outcomes.mean2[row])),
    })
    const significant = new Uint8Array(q.length)
    if (test !== 'diffscan' && test !== 'deltashape') {
      for (const row of q.keys())
        significant[row] = Number(
          given ? given.isSignificant[row] === 1 : q[row] <= alpha && passesFold(outcomes, row, minFold),
        )
      return { q, significant, regions: clustersOf(significant, offsets).map(regionOf) }
    }
    const stretches =
      test === 'deltashape'
        ? deltaShape(outcomes, offsets)
        : scanStretches(outcomes.p, offsets, threshold).filter((stretch) =>
            rowsOf(stretch).some((row) => passesFold(outcomes, row, minFold)),
          )
    for (const row of stretches.flatMap(rowsOf)) significant[row] = 1
    return { q, significant, regions: stretches.map(regionOf) }
  }
}
