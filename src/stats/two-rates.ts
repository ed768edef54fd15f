// Tests between two rates. Each fragment is a 0/1 observation, so all have closed forms in the counts.
import gammaln from '@stdlib/math-base-special-gammaln'
import { firstIndex } from '../collections/search.ts'
import { normalTails, studentTails, type TestResult } from './distributions.ts'

/** Events and trials of the first sample, then of the second. */
export type TwoRates = [k1: number, n1: number, k2: number, n2: number]

const MIN_EXPECTED = 5

function logChoose(n: number, k: number): number {
  return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
}

/** Two-sided: all tables no likelier than the one seen. The statistic is the odds ratio. */
export function fisherTest([k1, n1, k2, n2]: TwoRates): TestResult {
  const statistic = (k1 * (n2 - k2)) / (k2 * (n1 - k1))
  const events = k1 + k2
  const [low, high] = [Math.max(0, events - n2), Math.min(events, n1)]
  const mode = Math.floor(((events + 1) * (n1 + 1)) / (n1 + n2 + 2))
  if (k1 === mode) return { statistic, p: 1 }
  const logChance = (k: number): number => logChoose(n1, k) + logChoose(n2, events - k)
  const seen = logChance(k1)
  // A tail in units of the chance of the table seen, so that nothing underflows.
  const tail = (from: number, step: number): number => {
    let sum = 0
    let term = Math.exp(logChance(from) - seen)
    for (let k = from; k >= low && k <= high && term > sum * 1e-17; k += step) {
      sum += term
      term *=
        step > 0
          ? ((n1 - k) * (events - k)) / ((k + 1) * (n2 - events + k + 1))
          : (k * (n2 - events + k)) / ((n1 - k + 1) * (events - k + 1))
    }
    return sum
  }
  const away = k1 > mode ? 1 : -1
  const span = Math.abs((away > 0 ? low : high) - mode) + 1
  const steps = firstIndex(span, (distance) => logChance(mode - away * distance) <= seen + 1e-7)
  const sum = tail(k1, away) + (steps < span ? tail(mode - away * steps, -away) : 0)
  return { statistic, p: Math.min(1, Math.exp(seen - logChoose(n1 + n2, events) + Math.log(sum))) }
}

function pooledError([k1, n1, k2, n2]: TwoRates): number {
  const rate = (k1 + k2) / (n1 + n2)
  return Math.sqrt(rate * (1 - rate) * (1 / n1 + 1 / n2))
}

function difference([k1, n1, k2, n2]: TwoRates): number {
  return k1 / n1 - k2 / n2
}

export function zTest(rates: TwoRates): TestResult {
  const statistic = difference(rates) / pooledError(rates)
  return { statistic, p: normalTails(statistic) }
}

export function chiSquareTest(rates: TwoRates): TestResult {
  const { statistic, p } = zTest(rates)
  return { statistic: statistic ** 2, p }
}

export function yatesTest(rates: TwoRates): TestResult {
  const z = Math.max(0, Math.abs(difference(rates)) - (1 / rates[1] + 1 / rates[3]) / 2) / pooledError(rates)
  return { statistic: z * z, p: normalTails(z) }
}

export function binaryTTest(rates: TwoRates): TestResult {
  const [k1, n1, k2, n2] = rates
  const variance = (k1 * (1 - k1 / n1) + k2 * (1 - k2 / n2)) / (n1 + n2 - 2)
  const statistic = difference(rates) / Math.sqrt(variance * (1 / n1 + 1 / n2))
  return { statistic, p: studentTails(statistic, n1 + n2 - 2) }
}

/** With corrections for ties and continuity. The statistic is the first sample's U. */
export function binaryMannWhitneyTest([k1, n1, k2, n2]: TwoRates): TestResult {
  const excess = (k1 * n2 - k2 * n1) / 2
  const variance = (n1 * n2 * (k1 + k2) * (n1 + n2 - k1 - k2)) / (4 * (n1 + n2 - 1))
  return {
    statistic: (n1 * n2) / 2 + excess,
    p: normalTails(Math.max(0, Math.abs(excess) - 0.5) / Math.sqrt(variance)),
  }
}

/** Keeps an asymptotic test's statistic, but gives Fisher's p where an expected count is small. */
export function guarded(test: (rates: TwoRates) => TestResult): (rates: TwoRates) => TestResult {
  return (rates) => {
    const [k1, n1, k2, n2] = rates
    const expected = (Math.min(n1, n2) * Math.min(k1 + k2, n1 + n2 - k1 - k2)) / (n1 + n2)
    return expected >= MIN_EXPECTED ? test(rates) : { statistic: test(rates).statistic, p: fisherTest(rates).p }
  }
}

export function cohensH(first: number, second: number): number {
  return 2 * (Math.asin(Math.sqrt(first)) - Math.asin(Math.sqrt(second)))
}
