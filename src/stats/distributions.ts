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

/** The normal score that has this upper tail, to four decimals. */
export function normalScore(tail: number): number {
  const [PER_UNIT, MOST] = [1e4, 38]
  const size =
    firstIndex(MOST * PER_UNIT, (at) => normalTails(at / PER_UNIT) / 2 <= Math.min(tail, 1 - tail)) / PER_UNIT
  return tail > 0.5 ? -size : size
}

/** 95% of a normal lies within this many standard deviations. */
export const NORMAL_95 = 1.959964

/** The same for Student's t. */
export function studentReach(freedom: number): number {
  const PER_UNIT = 1e4
  const MOST = 13
  return firstIndex(MOST * PER_UNIT, (at) => studentTails(at / PER_UNIT, freedom) <= 0.05) / PER_UNIT
}

export function studentTails(t: number, freedom: number): number {
  return betainc(freedom / (freedom + t * t), freedom / 2, 0.5)
}
