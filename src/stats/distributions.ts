// Two-sided tail probabilities, accurate far into the tail.
import betainc from '@stdlib/math-base-special-betainc'
import erfc from '@stdlib/math-base-special-erfc'
import { firstIndex } from '../collections/search.ts'

export interface TestResult {
  statistic: number
  p: number
}

export const UNTESTED: TestResult = { statistic: Number.NaN, p: Number.NaN }

export function normalTails(z: number): number {
  return erfc(Math.abs(z) / Math.SQRT2)
}

/** Of two independent p-values, by Fisher's method. */
export function jointChance(a: number, b: number): number {
  return a * b > 0 ? a * b * (1 - Math.log(a * b)) : 0
}

/** 95% of a normal lies within this many standard deviations. */
export const NORMAL_95 = 1.959963984540054

/** The same for Student's t. */
export function studentReach(freedom: number): number {
  const PER_UNIT = 1e4
  const MOST = 13
  return firstIndex(MOST * PER_UNIT, (at) => studentTails(at / PER_UNIT, freedom) <= 0.05) / PER_UNIT
}

export function studentTails(t: number, freedom: number): number {
  return betainc(freedom / (freedom + t * t), freedom / 2, 0.5)
}

/** A normal's standard deviation over its median absolute deviation. */
export const SPREAD_PER_MAD = 1.4826
/** The median of a standard normal's square. */
export const MEDIAN_SQUARE = 0.455
