// The three ways to find a scale. Indices count from the largest value down, and halves round up.

import { firstIndex } from '../collections/search.ts'
import { quantileOf, type Ranked } from '../stats/ranked.ts'

export const METHODS = ['percentile28', 'winsor90', 'boxplot'] as const
export type Method = (typeof METHODS)[number]

/** Fewer have no top tenth. */
const MIN_VALUES = 10
/** As the rules' authors have them: the per cent that are dropped as outliers, and the per cent that reach down to the last one averaged. */
const [OUTLYING, TOP] = [2, 10]
/** Tukey's fence, in interquartile ranges. */
const FENCE = 1.5
const QUARTILES = [0.25, 0.75]
/** The box plot's rule for short RNAs: under the first length quartiles are too rough, and under the second it averages a fixed number. */
const [FEW_VALUES, SHORT_RNA, AVERAGED_IF_SHORT] = [50, 100, 10]
const WINSORISED = [0.05, 0.95]

export interface Factor {
  factor: number
  /** Present for winsorising: values are raised to it, and capped at 1 after dividing. */
  floor?: number
}

/** Whole percentages, since 0.1 × 25 is not exactly 2.5. */
function percentOf(count: number, percentage: number): number {
  return Math.floor((count * percentage + 50) / 100)
}

function meanFromTop(ranked: Ranked, first: number, last: number): number {
  let sum = 0
  for (let index = first; index <= last; index++) sum += ranked.at(ranked.length - 1 - index)
  return sum / (last - first + 1)
}

function boxplotFactor(ranked: Ranked): number {
  const n = ranked.length
  const [lower, upper] = QUARTILES.map((share) => quantileOf(ranked, share))
  const fence = upper + FENCE * (upper - lower)
  const outliers = n < FEW_VALUES ? percentOf(n, OUTLYING) : n - firstIndex(n, (index) => ranked.at(index) > fence)
  const dropped = Math.max(1, Math.min(outliers, percentOf(n, TOP)))
  const averaged = n >= FEW_VALUES && n < SHORT_RNA ? AVERAGED_IF_SHORT : percentOf(n, TOP)
  return meanFromTop(ranked, dropped, dropped + averaged - 1)
}

function factorBy(ranked: Ranked, method: Method): Factor {
  if (method === 'boxplot') return { factor: boxplotFactor(ranked) }
  if (method === 'winsor90') {
    const [floor, factor] = WINSORISED.map((share) => quantileOf(ranked, share))
    return { factor, floor: Math.max(0, floor) }
  }
  const [first, last] = [OUTLYING, TOP].map((percentage) => Math.max(1, percentOf(ranked.length, percentage) - 1))
  return { factor: meanFromTop(ranked, first, last) }
}

/** Undefined with too few values or no positive factor. */
export function findFactor(ranked: Ranked, method: Method): Factor | undefined {
  const found = ranked.length >= MIN_VALUES ? factorBy(ranked, method) : undefined
  return found && found.factor > 0 ? found : undefined
}
