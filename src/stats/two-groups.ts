// Tests between two lists of values, with exact p-values for small ones.
import { mean, sampleVariance, sum } from 'simple-statistics'
import { normalTails, studentTails, type TestResult, UNTESTED } from './distributions.ts'

function pooledDeviation(a: number[], b: number[]): number {
  const squares = (values: number[]): number => (values.length > 1 ? sampleVariance(values) * (values.length - 1) : 0)
  return Math.sqrt((squares(a) + squares(b)) / (a.length + b.length - 2))
}

export function cohensD(a: number[], b: number[]): number {
  return (mean(a) - mean(b)) / pooledDeviation(a, b)
}

/** Student's. Groups without any spread cannot be tested. */
export function tTest(a: number[], b: number[]): TestResult {
  if (!(pooledDeviation(a, b) > 1e-12 * Math.abs(a[0]))) return UNTESTED
  const statistic = cohensD(a, b) / Math.sqrt(1 / a.length + 1 / b.length)
  return { statistic, p: studentTails(statistic, a.length + b.length - 2) }
}

/** Twice each value's mid-rank, which is whole, and the sum of t³ − t over the ties. */
function doubledRanks(values: number[]): { ranks: number[]; ties: number } {
  const order = values.map((_, index) => index).sort((a, b) => values[a] - values[b])
  const ranks: number[] = new Array(values.length)
  let ties = 0
  for (let from = 0, to = 0; from < order.length; from = to) {
    while (to < order.length && values[order[to]] === values[order[from]]) to++
    for (let at = from; at < to; at++) ranks[order[at]] = from + to + 1
    ties += (to - from) ** 3 - (to - from)
  }
  return { ranks, ties }
}

/** As SciPy chooses between counting and the normal approximation. Past so many values, counting is slow. */
const EXACT_UP_TO = { group: 8, values: 200, pairs: 50 }
const MAX_CACHED = 2000
const cache = new Map<string, Float64Array>()

/** How many subsets of the ranks have each sum: subsets of one size, or of any. */
function subsetSums(ranks: number[], size?: number): Float64Array {
  const key = `${size}:${ranks.toSorted((a, b) => a - b)}`
  const known = cache.get(key)
  if (known) return known
  const total = sum(ranks)
  const ways = Array.from({ length: (size ?? 0) + 1 }, () => new Float64Array(total + 1))
  ways[0][0] = 1
  for (const rank of ranks) {
    for (let taken = size ?? 0; taken >= (size === undefined ? 0 : 1); taken--) {
      const from = ways[size === undefined ? 0 : taken - 1]
      for (let at = total; at >= rank; at--) ways[taken][at] += from[at - rank]
    }
  }
  if (cache.size === MAX_CACHED) cache.clear()
  cache.set(key, ways[size ?? 0])
  return ways[size ?? 0]
}

function twiceSmallerTail(ways: Float64Array, seen: number): number {
  let [below, above] = [0, 0]
  for (let at = 0; at < ways.length; at++) {
    if (at <= seen) below += ways[at]
    if (at >= seen) above += ways[at]
  }
  return Math.min(1, (2 * Math.min(below, above)) / (below + above - ways[seen]))
}

/** Exact, ties included, when a group has at most eight values. The statistic is the first group's U. */
export function mannWhitneyTest(a: number[], b: number[]): TestResult {
  const { ranks, ties } = doubledRanks([...a, ...b])
  const rankSum = sum(ranks.slice(0, a.length))
  const statistic = (rankSum - a.length * (a.length + 1)) / 2
  const n = ranks.length
  if (Math.min(a.length, b.length) <= EXACT_UP_TO.group && n <= EXACT_UP_TO.values) {
    const smaller = a.length <= b.length ? rankSum : n * (n + 1) - rankSum
    return { statistic, p: twiceSmallerTail(subsetSums(ranks, Math.min(a.length, b.length)), smaller) }
  }
  const variance = ((a.length * b.length) / 12) * (n + 1 - ties / (n * (n - 1)))
  const excess = Math.abs(statistic - (a.length * b.length) / 2) - 0.5
  return { statistic, p: excess > 0 ? normalTails(excess / Math.sqrt(variance)) : 1 }
}

/** Signed ranks of pairs, zeros dropped; exact up to 50 pairs. The statistic is the smaller rank sum. */
export function wilcoxonTest(a: number[], b: number[]): TestResult {
  const differences = a.map((value, index) => value - b[index]).filter((value) => value !== 0)
  const n = differences.length
  const { ranks, ties } = doubledRanks(differences.map(Math.abs))
  const positive = sum(ranks.filter((_, index) => differences[index] > 0))
  const statistic = Math.min(positive, n * (n + 1) - positive) / 2
  if (n <= EXACT_UP_TO.pairs) return { statistic, p: twiceSmallerTail(subsetSums(ranks), positive) }
  return {
    statistic,
    p: normalTails((statistic - (n * (n + 1)) / 4) / Math.sqrt((n * (n + 1) * (2 * n + 1)) / 24 - ties / 48)),
  }
}

/** The smallest p that an exact rank test can give. */
export function smallestRankP(first: number, second: number, paired: boolean): number {
  let arrangements = paired ? 2 ** first : 1
  for (let taken = 1; !paired && taken <= first; taken++) arrangements *= (second + taken) / taken
  return Math.min(1, 2 / arrangements)
}
