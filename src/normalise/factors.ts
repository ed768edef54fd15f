// The three ways to find a scale. Indices count from the largest value down, and halves round up.

import { firstIndex } from '../collections/search.ts'
import { quantileOf, type Ranked } from '../stats/ranked.ts'

export const METHODS = ['percentile28', 'winsor90', 'boxplot'] as const
export type Method = (typeof METHODS)[number]

const MIN_VALUES = 10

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
  const upper = quantileOf(ranked, 0.75)
  const fence = upper + 1.5 * (upper - quantileOf(ranked, 0.25))
  const outliers = n < 50 ? percentOf(n, 2) : n - firstIndex(n, (index) => ranked.at(index) > fence)
  const dropped = Math.max(1, Math.min(outliers, percentOf(n, 10)))
  return meanFromTop(ranked, dropped, dropped + (n >= 50 && n < 100 ? 10 : percentOf(n, 10)) - 1)
}

function factorBy(ranked: Ranked, method: Method): Factor {
  const n = ranked.length
  if (method === 'winsor90') return { factor: quantileOf(ranked, 0.95), floor: Math.max(0, quantileOf(ranked, 0.05)) }
  if (method === 'boxplot') return { factor: boxplotFactor(ranked) }
  return { factor: meanFromTop(ranked, Math.max(1, percentOf(n, 2) - 1), Math.max(1, percentOf(n, 10) - 1)) }
}

/** Undefined with too few values or no positive factor. */
export function findFactor(ranked: Ranked, method: Method): Factor | undefined {
  const found = ranked.length >= MIN_VALUES ? factorBy(ranked, method) : undefined
  return found && found.factor > 0 ? found : undefined
}
