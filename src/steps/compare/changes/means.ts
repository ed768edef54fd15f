// A side's mean at one base, with the parts of its variance.
import { sumSimple } from 'simple-statistics'
import type { Replicate } from './doses.ts'
import { raisedVariance } from './measured.ts'
import type { Residual } from './noise.ts'

/** What a paired base has on the common scale. A value up to this may be all background. */
const QUIET_LEVEL = 0.1

export interface Mean {
  value: number
  replicates: Replicate[]
  /** They sum to 1. */
  weights: number[]
}

/** The weights follow the depth and not a replicate's own value, which would pull the mean toward the low ones. */
export function meanAt(side: Replicate[], row: number, variation: number): Mean {
  const replicates = side.filter(({ values }) => !Number.isNaN(values[row]))
  const weighted = (weightOf: (replicate: Replicate) => number): Mean => {
    const raw = replicates.map(weightOf)
    const total = sumSimple(raw)
    const weights = raw.map((weight) => weight / total)
    return {
      value: replicates.reduce((sum, { values }, at) => sum + weights[at] * values[row], 0),
      replicates,
      weights,
    }
  }
  const byDepth = weighted(({ perUnit }) => 1 / perUnit[row])
  const level = Math.abs(byDepth.value)
  return replicates.length < 2
    ? byDepth
    : weighted(({ perUnit }) => 1 / (perUnit[row] * (level + QUIET_LEVEL) + variation * level ** 2))
}

export function alone(replicate: Replicate, row: number): Mean {
  return { value: replicate.values[row], replicates: [replicate], weights: [1] }
}

/** The value that both would have if they did not differ. The deeper has more say. */
export function commonLevel(means: Mean[], row: number, variation: number): number {
  return meanAt(
    means.flatMap(({ replicates }) => replicates),
    row,
    variation,
  ).value
}

/** With `level`, the variances are those that the two would have at that value. Without, each has its own. */
export function residualOf(a: Mean, b: Mean, row: number, level?: number): Residual {
  const residual = { square: (a.value - b.value) ** 2, counting: 0, background: 0, varying: 0 }
  for (const { value, replicates, weights } of [a, b]) {
    for (const [at, replicate] of replicates.entries()) {
      const { values, variances, perUnit } = replicate
      const share = weights[at] ** 2
      residual.counting += share * (level === undefined ? variances[row] : raisedVariance(replicate, row, level))
      residual.background += share * Math.max(0, variances[row] - perUnit[row] * Math.max(0, values[row] - QUIET_LEVEL))
      residual.varying += share * (level ?? value) ** 2
    }
  }
  return residual
}
