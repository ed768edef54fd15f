// --changes-at: whether the level of each site differs between two conditions.

import { median } from 'simple-statistics'
import type { Chemistry } from '../../declared/chemistries.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { MEDIAN_SQUARE, NORMAL_95, studentTails } from '../../stats/distributions.ts'
import { qValuesOfLeast } from '../../stats/false-discovery.ts'
import type { Candidate, Side } from './candidates.ts'
import type { Observed } from './events.ts'
import { type Background, backgroundsOf, levelOf } from './levels.ts'
import { modificationAt } from './marks.ts'
import type { Models } from './models.ts'

export const LEVEL_CHANGES_HEADER =
  'ChrID,Strand,Position,Base,Modification,Level1,Level2,Difference,Difference_Low,Difference_High,P_Value,Q_Value,Significant\n'
/** Under ten points, a change is within what the treatments' yields vary by. */
export const LEAST_LEVEL_CHANGE = 0.1
/** The spread of a level's log-odds between libraries: at least, and at most where no replicates tell. */
const SPREAD = { least: 0.15, mostUnreplicated: 0.6, most: 3, step: 0.01 }
/** Even a level of 0 or 1 is uncertain by this much. */
const LEAST_LEVEL_ERROR = 0.01
/** One spread cannot fit every site, so the tails are those of Student's t. */
const FREEDOM = 20

export interface Estimate {
  level: number
  /** Of counting. */
  variance: number
  libraries: number
}

/** Of the difference, if the log-odds of each library's level vary by `spread`. */
export function differenceVariance(a: Estimate, b: Estimate, spread: number): number {
  const common = (a.level + b.level) / 2
  return (
    a.variance +
    b.variance +
    ((spread * common * (1 - common)) ** 2 + LEAST_LEVEL_ERROR ** 2) * (1 / a.libraries + 1 / b.libraries)
  )
}

/** The least at which half of the pairs lie within the median of a normal, about `shift`. */
function spreadOf(pairs: Estimate[][], shift: number, most: number): number {
  const squares = (spread: number): number[] =>
    pairs.map(([a, b]) => (a.level - b.level - shift) ** 2 / differenceVariance(a, b, spread))
  let spread = SPREAD.least
  while (spread < most && median(squares(spread)) > MEDIAN_SQUARE) spread += SPREAD.step
  return spread
}

function estimatesOf(
  side: Side,
  backgrounds: Background[],
  chemistry: Chemistry,
  minDepth: number,
): { pooled: Estimate; replicates: Estimate[] } {
  // A position's background is the same on both sides, so not knowing it costs their difference nothing.
  const known = backgrounds.map(({ centre }) => ({ centre, spread: 0 }))
  const estimateOf = (observed: Observed, libraries: number): Estimate => {
    const { level, low, high } = levelOf(chemistry, known, observed)
    return { level, variance: (Math.max(high - level, level - low) / NORMAL_95) ** 2, libraries }
  }
  const deep = side.replicates.filter(({ mutations }) => mutations[1] >= minDepth)
  return { pooled: estimateOf(side, Math.max(1, deep.length)), replicates: deep.map((each) => estimateOf(each, 1)) }
}

export interface LevelChanges {
  lines: string[]
  significant: number
  replicated: boolean
  spread: number
}

/** `models` are those of each side alone. */
export function changesInLevel(
  sites: Candidate[],
  models: Models[],
  chemistry: Chemistry,
  minDepth: number,
  fdr: number,
): LevelChanges {
  const all = sites.map((site) =>
    [site.sample, site.control as Side].map((side, at) =>
      estimatesOf(side, backgroundsOf(models[at], chemistry, { base: site.base, sample: side }), chemistry, minDepth),
    ),
  )
  const within = all.flat().flatMap(({ replicates }) => replicates.slice(1).map((each, at) => [replicates[at], each]))
  const between = all.map((sides) => sides.map(({ pooled }) => pooled))
  const replicated = within.length > 0
  // All sites may fall together, as when their enzyme is knocked down. That is a change, and no scatter.
  const shift = between.length > 0 ? median(between.map(([a, b]) => a.level - b.level)) : 0
  const spread = replicated
    ? spreadOf(within, 0, SPREAD.most)
    : between.length > 0
      ? spreadOf(between, shift, SPREAD.mostUnreplicated)
      : SPREAD.least
  const errors = between.map(([a, b]) => Math.sqrt(differenceVariance(a, b, spread)))
  const chances = between.map(([a, b], at) => studentTails((a.level - b.level) / errors[at], FREEDOM))
  const qOf = qValuesOfLeast(chances, chances.length)
  const isChanged = between.map(
    ([a, b], at) => qOf(chances[at]) <= fdr && Math.abs(a.level - b.level) >= LEAST_LEVEL_CHANGE,
  )
  const lines = sites.map(({ name, strand, position, forwardBase, base }, at) => {
    const [a, b] = between[at]
    const figures = [a.level, b.level, ...[0, -1, 1].map((side) => a.level - b.level + side * NORMAL_95 * errors[at])]
    const tests = [chances[at], qOf(chances[at])].map((p) => Number(p.toPrecision(3)))
    return csvLine([
      name,
      strand,
      position,
      forwardBase,
      modificationAt(chemistry, base),
      ...figures.map((figure) => Number(figure.toFixed(4))),
      ...tests,
      isChanged[at] ? 'TRUE' : 'FALSE',
    ])
  })
  return { lines, significant: isChanged.filter(Boolean).length, replicated, spread }
}
