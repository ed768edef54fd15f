// Tests each base of one RNA, and states the ratio of its doses.
import { mean, sum, sumNthPowerDeviations } from 'simple-statistics'
import type { ChangeFigure } from '../../../formats/changes.ts'
import { NORMAL_95, studentReach, studentTails } from '../../../stats/distributions.ts'
import type { Dosed, Replicate } from './doses.ts'
import { alone, commonLevel, type Mean, meanAt, residualOf } from './means.ts'
import { cautious, type Noise, varianceOf } from './noise.ts'

export type Figures = Record<Exclude<ChangeFigure, 'q'>, number>

/** Real libraries of one sample differ by this much on the common scale even where they hardly react. */
const LEAST_SCATTER = 0.02
const NO_MEAN: Mean = { value: 0, replicates: [], weights: [] }

/** How much more this base's replicates scatter than the pooled noise says, drawn toward 1 as limma draws a variance. */
function ownScatter(means: Mean[], row: number, noise: Noise): { factor: number; freedom: number } {
  const withinSide = { ...noise, background: noise.counting }
  let [squares, freedom] = [noise.freedom, noise.freedom]
  for (const { value, replicates } of means.filter((each) => each.replicates.length > 1)) {
    freedom += replicates.length - 1
    for (const replicate of replicates)
      squares +=
        (replicate.values[row] - value) ** 2 /
        varianceOf(residualOf(alone(replicate, row), NO_MEAN, row, value), withinSide)
  }
  return { factor: squares / freedom, freedom }
}

export function testBase({ sides, ratioVariance }: Dosed, row: number, noise: Noise): Figures {
  const safe = cautious(noise)
  const [a, b] = sides.map((side) => meanAt(side, row, safe.variation))
  const level = commonLevel([a, b], row, safe.variation)
  const difference = a.value - b.value
  const ofDose = ratioVariance * level ** 2
  const { factor, freedom } = ownScatter([a, b], row, safe)
  const statistic =
    difference / Math.sqrt(factor * varianceOf(residualOf(a, b, row, level), safe) + ofDose + LEAST_SCATTER ** 2)
  const reach = NORMAL_95 * Math.sqrt(Math.max(1, factor) * varianceOf(residualOf(a, b, row), noise) + ofDose)
  return {
    first: a.value,
    second: b.value,
    difference,
    low: difference - reach,
    high: difference + reach,
    statistic,
    p: studentTails(statistic, freedom),
  }
}

export interface Doses {
  first: number
  second: number
  ratio: number
  low: number
  high: number
}

/** Geometric means. With replicates the interval holds their scatter too. */
export function dosesOf(sides: Replicate[][], ratioVariance: number): Doses {
  const logs = sides.map((side) => side.map(({ dose }) => Math.log(dose)))
  const centres = logs.map((side) => mean(side))
  const freedom = logs.flat().length - 2
  const squares = sum(logs.map((side) => sumNthPowerDeviations(side, 2)))
  const ofReplicates =
    freedom > 0 ? studentReach(freedom) ** 2 * (squares / freedom) * (1 / logs[0].length + 1 / logs[1].length) : 0
  const reach = Math.sqrt(NORMAL_95 ** 2 * ratioVariance + ofReplicates)
  const [first, second] = centres.map(Math.exp)
  const ratio = first / second
  return { first, second, ratio, low: ratio / Math.exp(reach), high: ratio * Math.exp(reach) }
}
