// Scaling, averaging, scoring and scanning profiles, worked out on paper.
import { expect, test } from 'vitest'
import { applyScales } from '../../src/normalise/apply.ts'
import { findFactor } from '../../src/normalise/factors.ts'
import { betaBinomialTest, Dispersion } from '../../src/stats/beta-binomial.ts'
import { Correlation } from '../../src/stats/correlation.ts'
import { jointChance, normalTails, studentReach, studentTails } from '../../src/stats/distributions.ts'
import { qValuesOfLeast } from '../../src/stats/false-discovery.ts'
import { rankValues } from '../../src/stats/ranked.ts'
import { clustersOf, deltaShapeStretches, scanChance, scanStretches, smoothOverThree } from '../../src/stats/regions.ts'
import { bestThreshold, rocOf } from '../../src/stats/roc.ts'
import { cohensD, smallestRankP } from '../../src/stats/two-groups.ts'
import { cohensH, fisherTest, guarded } from '../../src/stats/two-rates.ts'
import { average, fillFromPool } from '../../src/steps/combine/average.ts'
import { metricsOf } from '../../src/steps/evaluate/metrics.ts'
import { about, counts, floats, times } from '../support/units.ts'

const NONE = Number.NaN
const upTo = (count) => times(count, (at) => at + 1)
const offsets = (count) => Int32Array.from(upTo(count))
function profile(values, errors = values.map(() => 0.1), sequence = 'A'.repeat(values.length)) {
  const [stop, stopError] = times(2, () => floats(values.map(() => NONE)))
  return { ...counts({ sequence }), stop, stopError, mutation: floats(values), mutationError: floats(errors) }
}

test.each([
  ['percentile28', upTo(200), { factor: 189 }],
  ['winsor90', upTo(101), { factor: 96, floor: 6 }],
  ['winsor90', upTo(101).map((value) => value - 10), { factor: 86, floor: 0 }],
  // The fence lies at 150.25 + 1.5 · 99.5 = 299.5.
  ['boxplot', [...upTo(196), 299, 300, 301, 302], { factor: (299 + 19 * 187) / 20 }],
  ['boxplot', [...upTo(170), ...times(30, 1000)], { factor: (10_000 + 1655) / 20 }],
  ['boxplot', upTo(60), { factor: 54.5 }],
  ['boxplot', [...upTo(37), 500, 600, 700], { factor: (600 + 500 + 37 + 36) / 4 }],
  ['boxplot', upTo(9), undefined],
  ['boxplot', times(20, 0), undefined],
])('the factor by %s, case %#', (method, values, expected) => {
  expect(findFactor(rankValues(floats(values)), method)).toEqual(about(expected))
})

test('scales divide values and errors, and overlapping windows are averaged', () => {
  const scaled = (given, scales, linear) => {
    const { mutation, mutationError } = applyScales(
      given,
      scales.map((scale) => ({ signal: 'mutation', bases: 'A', ...scale })),
      linear,
    )
    return [[...mutation], [...mutationError]]
  }
  const raw = profile([4, 8, 12, 1], [2, 4, 2, 2], 'AAAC')
  expect(
    scaled(raw, [
      { factor: 2, window: [0, 2] },
      { factor: 4, window: [1, 4] },
    ]),
  ).toEqual(
    about([
      [2, 3, 3, NONE],
      [1, 1.5, 0.5, NONE],
    ]),
  )
  expect(scaled(raw, [{ factor: 10, floor: 5 }])[0]).toEqual(about([0.5, 0.8, 1, NONE]))
  expect(scaled(profile([-1, 0.1, 0.275, 0.5, 1.2, 1.7]), [{ factor: 1 }], true)).toEqual(
    about([
      [0, 0.14, 0.45, 0.7, 0.925, 1],
      [0.14, 0.14, 0.4, 0.075, 0.015, 0.015],
    ]),
  )
})

test("a mean's error is counting's, with the variation between replicates as a share of the value", () => {
  const averaged = (...replicates) => average(replicates, 'mutation').map((column) => [...column])
  expect(averaged(profile([1, 2, NONE]), profile([1, NONE, NONE]), profile([1, 2, 3]))).toEqual(
    about([
      [1, 2, NONE],
      [0.1 / Math.sqrt(3), 0.1 / Math.SQRT2, NONE],
    ]),
  )
  // The variances are 0.5 and 0, and the bases weigh 1 / (0.01 + 0.2² · mean²): 20 and 100 / 17.
  const variation = (20 * 0.49 - (100 / 17) * 0.01) / (20 * 0.75 + (100 / 17) * 4)
  expect(averaged(profile([0.5, 2]), profile([1.5, 2]))[1]).toEqual(
    about([1, 4].map((square) => Math.sqrt((0.01 + variation * square) / 2))),
  )
  expect(averaged(profile([0.5]), profile([1]), profile([1.5]))[1]).toEqual(
    about([Math.sqrt((0.01 + 0.24 / (1 - 0.25 / 3)) / 3)]),
  )
  expect(averaged(profile([1], [NONE]), profile([3], [NONE]))).toEqual(about([[2], [1]]))
  expect(averaged(...[1, 2, 3].map((value) => profile([value], [NONE])))).toEqual(about([[2], [1 / Math.sqrt(3)]]))
  const dms = profile([1, NONE], undefined, 'AG')
  expect([
    averaged(dms, dms, profile([1, 5], undefined, 'AG'))[0],
    averaged(profile([NONE]), profile([NONE]), profile([1]))[0],
  ]).toEqual([[1, 5], [NONE]])
})

test("the pool fills a mean's gaps at the mean's dose, if enough bases tell that", () => {
  const filled = (shared) => {
    const mean = profile([...times(shared, 2), NONE])
    fillFromPool(mean, profile([...times(shared, 4), 6]), 'mutation')
    return [mean.mutation[0], mean.mutation[shared], mean.mutationError[shared]]
  }
  expect([filled(30), filled(29)]).toEqual(
    about([
      [2, 3, 0.05],
      [2, 6, 0.1],
    ]),
  )
})

test('the measures at a threshold', () => {
  const roc = rocOf([9, 8, 7, 6, 5, 4, 3, 2, 1], [true, true, false, true, false, false, true, false, false])
  expect(bestThreshold(roc)).toBe(6)
  expect(metricsOf(roc, 5)).toMatchObject(
    about({
      auc: 0.8,
      f1: 2 / 3,
      accuracy: 2 / 3,
      sensitivity: 0.75,
      specificity: 0.6,
      ppv: 0.6,
      npv: 0.75,
      average_precision: (2 + 3 / 4 + 4 / 7) / 4,
      grades: { f1: 'Good', accuracy: 'Poor' },
    }),
  )
  expect(
    rocOf(
      [4, 3, 2, 1, 2.5, 1.5, 0, 0],
      times(8, (at) => at >= 4),
    ).interval[1],
  ).toBeLessThan(0.6)
})

test("an AUC's interval is DeLong's, within 0 and 1", () => {
  const interval = (copies, sign) =>
    rocOf(
      times(9 * copies, (at) => sign * (9 - (at % 9))),
      times(9 * copies, (at) => [0, 1, 3, 6].includes(at % 9)),
    ).interval
  // The positives pass 1, 1, 0.8 and 0.4 of the negatives, which lie under 0.5, 0.75, 0.75, 1 and 1 of the positives.
  const [once, tenfold] = [0.24 / (4 * 3) + 0.175 / (5 * 4), 2.4 / (40 * 39) + 1.75 / (50 * 49)].map(
    (variance) => 1.959964 * Math.sqrt(variance),
  )
  expect([interval(10, 1), interval(1, 1), interval(1, -1)]).toEqual(
    about([
      [0.8 - tenfold, 0.8 + tenfold],
      [0.8 - once, 1],
      [0, 0.2 + once],
    ]),
  )
})

test('tails and effect sizes from tables', () => {
  expect([
    normalTails(-2),
    studentTails(2.228139, 10),
    studentReach(4),
    jointChance(0.1, 0.2),
    jointChance(0, 1),
  ]).toEqual(about([0.0455, 0.05, 2.7764, 0.09824, 0], 1e-4))
  expect([
    cohensD([1, 3], [5, 7]),
    cohensH(0.5, 0.25),
    smallestRankP(3, 4, false),
    smallestRankP(4, 4, true),
    smallestRankP(1, 1, true),
  ]).toEqual(about([-4 / Math.SQRT2, Math.PI / 6, 2 / 35, 1 / 8, 1]))
  expect([0.001, 0.004, 0.005, 0.5].map(qValuesOfLeast([0.004, 0.001, 0.005], 30))).toEqual(
    about([0.03, 0.05, 0.05, 1]),
  )
  const [first, second] = [new Correlation(), new Correlation()]
  first.add(floats(1, 2, NONE), floats(1, 3, 9))
  expect(first.pearson).toBeNaN()
  second.add(floats(3, 4), floats(2, 6))
  first.merge(second)
  expect(first.pearson).toEqual(about(7 / Math.sqrt(70)))
})

test('dispersion comes by moments, and weakens a test', () => {
  const replicates = (...events) => events.map((count) => ({ events: count, trials: 1000 }))
  const [wide, none] = [new Dispersion(), new Dispersion()]
  for (let position = 0; position < 30; position++) {
    wide.add(replicates(80, 120))
    none.add(replicates(100, 100))
  }
  wide.add(replicates(500))
  // Pearson's statistic is 800 / 90, of which counting explains 1, and each unit of correlation would add 999.
  expect([wide.at(0.1), wide.at(0.9).correlation]).toEqual(
    about([{ correlation: (800 / 90 - 1) / 999, freedom: 30 }, (800 / 90 - 1) / 999]),
  )
  const ratio =
    2 * (200 * Math.log(0.8) + 1800 * Math.log(0.9 / 0.875) + 300 * Math.log(1.2) + 1700 * Math.log(0.85 / 0.875))
  expect(betaBinomialTest(replicates(100, 100), replicates(150, 150), none)).toEqual(
    about({ statistic: ratio, p: studentTails(Math.sqrt(ratio), 30) }, 1e-3),
  )
  expect(betaBinomialTest(replicates(100, 100), replicates(150, 150), wide).statistic).toEqual(
    about(ratio / 10.9, 0.05),
  )
  expect(betaBinomialTest(replicates(0), replicates(0), wide)).toEqual({ statistic: 0, p: 1 })
})

test('stretches', () => {
  expect([...smoothOverThree(floats(3, 6, 12, NONE, 5, 7), Int32Array.of(1, 2, 3, 4, 5, 9))]).toEqual([
    4.5,
    7,
    9,
    NONE,
    5,
    7,
  ])
  const marked = (rows, value = 1, other = 0) => floats(times(40, (row) => (rows.includes(row) ? value : other)))
  const delta = (rows, error = 0.1) => deltaShapeStretches(marked(rows), marked([], 0, error), offsets(40))
  expect(delta([5, 7, 9, 10, 20, 22, 25, 30])).toEqual([{ from: 5, to: 10, score: about(0.8 / Math.sqrt(6.4 / 39)) }])
  expect([delta([5, 6, 7, 20, 21, 22]).length, delta([5, 6, 7], 0.52)]).toEqual([2, []])
  // A fall counts as a rise does, from the mean of all, and a stretch has its strongest base's score.
  const falling = floats(times(40, (row) => ({ 5: -6, 6: -4, 7: -4, 8: -4 })[row] ?? -1))
  expect(deltaShapeStretches(falling, marked([], 0, 0.1), offsets(40))).toEqual([
    { from: 5, to: 8, score: about(4.65 / Math.sqrt(47.1 / 39)) },
  ])
  const ps = marked([3, 4, 5, 6, 20], Math.exp(-6), 0.9)
  expect(scanStretches(ps, offsets(40), 4.9)).toEqual(
    about([
      { from: 3, to: 6, score: 10 },
      { from: 20, to: 20, score: 5 },
    ]),
  )
  expect(
    scanStretches(
      ps,
      offsets(40).map((offset, row) => (row > 4 ? offset + 9 : offset)),
      6,
    ).map(({ from, to }) => [from, to]),
  ).toEqual([
    [3, 4],
    [5, 6],
  ])
  expect(scanStretches(floats(times(30, 1e-3)), offsets(30), 10)).toMatchObject([{ from: 0, to: 29 }])
  expect(clustersOf(Uint8Array.from(marked([1, 6, 11, 17, 18, 30])), offsets(40))).toEqual([
    { from: 1, to: 11, score: 3 },
  ])
})

test("a scan's chance is somewhat over that of any one position reaching the score", () => {
  for (const [positions, score] of [
    [200, 6],
    [1000, 12],
  ]) {
    const single = 1 - (1 - Math.exp(-1 - score)) ** positions
    expect(scanChance(positions)(score) / single).toEqual(about(1.5, 0.34))
  }
})

test("the beta-binomial's likelihood ratio is SciPy's", () => {
  const side = (...events) => events.map((count, at) => ({ events: count, trials: [50, 200, 8][at] }))
  // From betabinom.logpmf with α + β = 4, maximised over the mean, and f.sf with 1 and 10 degrees.
  expect(betaBinomialTest(side(2, 30, 1), side(45, 120, 7), { at: () => ({ correlation: 0.2, freedom: 10 }) })).toEqual(
    about({ statistic: 11.78865, p: 0.006401231 }, 1e-5),
  )
})

test('each rate has its own dispersion if it has positions enough, and a deep position has less say in it', () => {
  const dispersion = new Dispersion()
  const add = (trials, ...events) => dispersion.add(events.map((count) => ({ events: count, trials })))
  for (let position = 0; position < 100; position++) {
    add(1001, 80.1, 120.1)
    add(10_001, 900.1, 1100.1)
    add(100_001, 50.001, 150.001)
    add(100_001, 50.001, 150.001)
  }
  // Each position gives its excess in Pearson's statistic, and its slope, at a weight of 1 / (1 + slope / 100).
  const [shallow, deep] = [1 / (1 + 10 / 9), 1 / (1 + 100 / 9)]
  const common = (shallow * (800 / 90.09 - 1) + deep * (20_000 / 900.09 - 1)) / (shallow * 1000 + deep * 10_000)
  expect([0.1, 0.001, 0.999, 1e-5].map((rate) => dispersion.at(rate).correlation)).toEqual(
    about([common, ...times(2, (5000 / 99.9 - 1) / 1e5), (5000 / 99.9 - 1) / 1e7 / 1.001], 2e-3),
  )
})

test("under five expected in any cell, Fisher's p stands in", () => {
  const isExact = (rates) => guarded(() => ({ p: -1 }))(rates).p === fisherTest(rates).p
  const tables = [
    [5, 100, 15, 300],
    [5, 100, 14, 300],
    [95, 100, 285, 300],
    [95, 100, 286, 300],
  ]
  expect(tables.map(isExact)).toEqual([false, true, false, true])
})
