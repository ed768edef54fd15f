// Runs the design's test at each position of one RNA and signal.

import type { Rows } from '../../profile/profile.ts'
import { unknowns } from '../../profile/rows.ts'
import type { Signal } from '../../profile/signals.ts'
import { betaBinomialTest, type Dispersion } from '../../stats/beta-binomial.ts'
import { normalTails, studentTails, type TestResult, UNTESTED } from '../../stats/distributions.ts'
import { cohensD, mannWhitneyTest, tTest, wilcoxonTest } from '../../stats/two-groups.ts'
import {
  binaryMannWhitneyTest,
  binaryTTest,
  chiSquareTest,
  cohensH,
  fisherTest,
  guarded,
  type TwoRates,
  yatesTest,
  zTest,
} from '../../stats/two-rates.ts'
import { type Design, needsDispersion, ON_POOLED_COUNTS } from './design.ts'
import type { TestName } from './flags.ts'
import { describeSide, OUTCOMES, type Outcomes } from './outcomes.ts'
import { type Pair, replicatesAt, type Sides, type Track } from './sides.ts'

const REACH = 5
const MIN_AROUND = 5

const ON_RATES: Partial<Record<TestName, (rates: TwoRates) => TestResult>> = {
  fisher: fisherTest,
  'chi-square': guarded(chiSquareTest),
  continuity: guarded(yatesTest),
  'z-test': guarded(zTest),
  't-test': guarded(binaryTTest),
  'mann-whitney': guarded(binaryMannWhitneyTest),
  deltashape: guarded(zTest),
  diffscan: fisherTest,
}

const ON_GROUPS: Partial<Record<TestName, (a: number[], b: number[]) => TestResult>> = {
  't-test': tTest,
  'mann-whitney': mannWhitneyTest,
  wilcoxon: wilcoxonTest,
}

function pooledCounts(sides: Pair<Track[]>, row: number): TwoRates {
  const pooled: TwoRates = [0, 0, 0, 0]
  for (let side = 0; side < 2; side++) {
    for (const { values, counts } of sides[side]) {
      if (!counts || Number.isNaN(values[row])) continue
      pooled[2 * side] += counts.events[row]
      pooled[2 * side + 1] += counts.trials[row]
    }
  }
  return pooled
}

/** The values that a test between groups sees: the replicates', or those of the positions around. */
function groupsAt({ isRegional, test }: Design, sides: Pair<Track[]>, rows: Rows, row: number): Pair<number[]> {
  const around: number[] = []
  for (let at = row - REACH; isRegional && at <= row + REACH; at++)
    if (Math.abs(rows.positions[at] - rows.positions[row]) <= REACH) around.push(at)
  const [a, b] = sides.map((tracks) =>
    isRegional ? around.map((at) => tracks[0].values[at]) : tracks.map(({ values }) => values[row]),
  )
  if (isRegional || test === 'wilcoxon')
    return [a, b].map((values) => values.filter((_, index) => !Number.isNaN(a[index] + b[index]))) as Pair<number[]>
  return [a.filter(Number.isFinite), b.filter(Number.isFinite)]
}

function testRow(
  design: Design,
  sides: Pair<Track[]>,
  rows: Rows,
  row: number,
  rates: TwoRates,
  outcomes: Outcomes,
  dispersion: Dispersion,
): TestResult {
  const { test, hasCounts, hasReplicates, isRegional } = design
  const [mean1, mean2] = [outcomes.mean1[row], outcomes.mean2[row]]
  const onErrors = (mean1 - mean2) / Math.sqrt(outcomes.error1[row] ** 2 + outcomes.error2[row] ** 2)
  if (!hasReplicates && !isRegional) {
    outcomes.effect[row] = hasCounts ? cohensH(mean1, mean2) : onErrors * Math.SQRT2
    return hasCounts ? (ON_RATES[test] as typeof fisherTest)(rates) : { statistic: onErrors, p: normalTails(onErrors) }
  }
  const [a, b] = groupsAt(design, sides, rows, row)
  if (Math.min(a.length, b.length) < (isRegional ? MIN_AROUND : 2)) return UNTESTED
  outcomes.effect[row] = hasCounts && isRegional ? cohensH(mean1, mean2) : cohensD(a, b)
  if (design.takesVerdicts) return UNTESTED
  if (needsDispersion(design))
    return betaBinomialTest(replicatesAt(sides[0], row), replicatesAt(sides[1], row), dispersion)
  if (ON_POOLED_COUNTS.includes(test)) return (ON_RATES[test] as typeof fisherTest)(rates)
  // Errors from a few replicates are themselves uncertain, which Student's distribution allows for.
  return (
    ON_GROUPS[test]?.(a, b) ??
    (Number.isFinite(onErrors) ? { statistic: onErrors, p: studentTails(onErrors, a.length + b.length - 2) } : UNTESTED)
  )
}

/** Only the rows in `kept` are filled in. */
export function testSignal(
  design: Design,
  { rows, tracks }: Sides,
  signal: Signal,
  kept: Int32Array,
  dispersion: Dispersion,
): Outcomes {
  const sides = tracks[signal]
  const outcomes = Object.fromEntries(
    OUTCOMES.map((name) => [name, unknowns(sides[0][0]?.values, rows.positions.length)]),
  ) as Outcomes
  describeSide(outcomes, 1, sides[0], kept)
  describeSide(outcomes, 2, sides[1], kept)
  for (const row of kept) {
    const [mean1, mean2] = [outcomes.mean1[row], outcomes.mean2[row]]
    if (Number.isNaN(mean1 + mean2)) continue
    const rates = pooledCounts(sides, row)
    const [k1, n1, k2, n2] = rates
    outcomes.fold[row] = design.hasCounts
      ? (k1 + 0.5) / n1 / ((k2 + 0.5) / n2)
      : mean1 > 0 && mean2 > 0
        ? mean1 / mean2
        : Number.NaN
    if (!design.signals.includes(signal)) continue
    const { statistic, p } = testRow(design, sides, rows, row, rates, outcomes, dispersion)
    outcomes.statistic[row] = statistic
    outcomes.p[row] = p
  }
  return outcomes
}
