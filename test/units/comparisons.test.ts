// compare's classical tests, from one position's values to its verdict.
import { expect, test } from 'vitest'
import { Tally } from '../../src/stats/tally.ts'
import { testSignal } from '../../src/steps/compare/tests.ts'
import { changesBy, judge } from '../../src/steps/compare/verdicts.ts'
import { about, counts, floats, times } from '../support/units.ts'

const rowsOf = (count) => counts({ sequence: 'A'.repeat(count) })
const scored = (values, error) => ({ values: floats(values), errors: floats(values).fill(error) })
const counted = (events, trials, isDeep = true) => ({
  ...scored(isDeep ? events / trials : Number.NaN, 0.01),
  counts: { events: floats(events), trials: floats(trials), depth: floats(trials + 5) },
})

function outcomeAt(row, design, first, second) {
  const sides = { rows: rowsOf(first[0].values.length), tracks: { mutation: [first, second] } }
  const all = testSignal({ signals: ['mutation'], ...design }, sides, 'mutation', Int32Array.of(row))
  return Object.fromEntries(Object.entries(all).map(([name, values]) => [name, values[row]]))
}

test('two reactivities differ by their errors', () => {
  const design = { test: 'z-test' }
  expect(outcomeAt(0, design, [scored(1.5, 0.3)], [scored(0.5, 0.4)])).toMatchObject(
    about({
      statistic: 2,
      p: 0.04550026,
      effect: 2 * Math.SQRT2,
      fold: 3,
      error1: 0.3,
      spread2: 0.4,
      depth1: Number.NaN,
    }),
  )
  expect(outcomeAt(0, design, [scored(1.5, 0.3)], [scored(-0.5, 0.4)])).toMatchObject(
    about({ statistic: 4, fold: Number.NaN }),
  )
  expect(outcomeAt(0, { ...design, signals: [] }, [scored(1.5, 0.3)], [scored(0.5, 0.4)])).toMatchObject({
    fold: 3,
    p: Number.NaN,
  })
})

test("two rates get Fisher's test, Cohen's h and a fold with half an event added", () => {
  const design = { test: 'fisher', hasCounts: true }
  // The tea tasting: 3 of 4 against 1 of 4.
  expect(outcomeAt(0, design, [counted(3, 4)], [counted(1, 4)])).toMatchObject(
    about({ p: 34 / 70, effect: Math.PI / 3, fold: 3.5 / 1.5 }),
  )
  expect(outcomeAt(0, design, [counted(3, 4)], [counted(1, 8)]).fold).toEqual(about(7 / 1.5))
  expect(outcomeAt(0, design, [counted(3, 4, false)], [counted(1, 4)])).toMatchObject({
    p: Number.NaN,
    events1: 3,
    depth1: 9,
  })
})

test('replicated counts are pooled without a replicate that is too shallow', () => {
  const design = { test: 'fisher', hasCounts: true, hasReplicates: true }
  const sides = [
    [counted(1, 2), counted(2, 2), counted(0, 1, false)],
    [counted(1, 2), counted(0, 2)],
  ]
  expect(outcomeAt(0, design, ...sides)).toMatchObject(
    about({ p: 34 / 70, events1: 1.5, depth1: 7, effect: Math.SQRT2 }),
  )
})

test("replicates' error is their scatter's, and never less than counting gives", () => {
  const side = (values, error) => values.map((value) => scored(value, error))
  const design = { test: 'z-test', hasReplicates: true }
  // Student's tails with 2 degrees of freedom are 1 - t / sqrt(2 + t²).
  expect(outcomeAt(0, design, side([1.7, 2.3], 0.1), side([1, 1, Number.NaN], 0.4 * Math.SQRT2))).toMatchObject(
    about({
      mean1: 2,
      mean2: 1,
      spread1: 0.3 * Math.SQRT2,
      spread2: 0,
      error1: 0.3,
      error2: 0.4,
      statistic: 2,
      p: 1 - 2 / Math.sqrt(6),
    }),
  )
  expect(outcomeAt(0, { ...design, test: 't-test' }, side([1.7, 2.3], 9), side([0.7, 1.3], 9)).statistic).toEqual(
    about(1 / (0.3 * Math.SQRT2)),
  )
  expect(outcomeAt(0, design, side([1.7, 2.3], 0.1), side([1, Number.NaN], 0.1)).p).toBeNaN()
})

test('a regional test takes the five positions each way that both sides have', () => {
  const design = { test: 'wilcoxon', isRegional: true }
  const second = (missing) => [
    scored(
      times(15, (at) => (missing.includes(at) ? Number.NaN : 0)),
      0.1,
    ),
  ]
  const first = [
    scored(
      times(15, (at) => (Math.abs(at - 7) > 5 ? -50 : at)),
      0.1,
    ),
  ]
  // All differences are positive, which 2 of 2^n signings give.
  expect([[], [2, 3], [2, 3, 4, 5, 6, 8, 9]].map((missing) => outcomeAt(7, design, first, second(missing)).p)).toEqual(
    about([2 / 2 ** 11, 2 / 2 ** 9, Number.NaN]),
  )
})

test('a value that is positive on one side only has changed by any fold', () => {
  const cases = [
    [3, 1, 3],
    [1, 3, 3],
    [2, 1, 3],
    [1, -1, 99],
    [0, 1, 99],
    [-1, -9, 2],
    [-1, -9, 1],
    [3, 2, 3],
    [0.5, 0.25, 2],
  ]
  expect(cases.map((each) => changesBy(...each))).toEqual([true, true, false, true, true, false, true, false, true])
})

function verdictsOn(name, columns, minFold = 2) {
  const { length } = columns.p
  const outcomes = Object.fromEntries(
    Object.entries({ fold: 3, mean1: 3, mean2: 1, ...columns }).map(([key, values]) => [
      key,
      floats(Array.isArray(values) ? values : times(length, values)),
    ]),
  )
  const tally = new Tally()
  for (const p of columns.p) tally.add(p)
  const { q, significant, regions } = judge(name, tally, 0.05, minFold)(rowsOf(length), outcomes)
  return { q: [...q], sites: [...significant.keys()].filter((row) => significant[row]), regions }
}

test('a site needs its q-value and its fold, in either direction, and three near ones are a region', () => {
  const { q, sites, regions } = verdictsOn('fisher', {
    p: [0.001, 0.002, Number.NaN, 0.003, 0.004, 0.06],
    fold: [3, 1.9, 3, 0.5, Number.NaN, 3],
    mean2: [1, 2, 9, 6, -1, 1],
  })
  expect(q).toEqual(about([0.005, 0.005, Number.NaN, 0.005, 0.005, 0.06]))
  expect([sites, regions]).toEqual([
    [0, 3, 4],
    [{ from: 0, to: 4, score: 3, p: Number.NaN, difference: (2 + 1 - 3 + 4) / 4 }],
  ])
})

test('diffscan finds a stretch of small p-values, if a position in it has the fold', () => {
  const p = times(100, (at) => (at >= 40 && at < 44 ? Math.exp(-11) : 0.9))
  const { sites, regions } = verdictsOn('diffscan', { p })
  expect([sites, regions]).toMatchObject([[40, 41, 42, 43], [about({ score: (4 * 10) / 2, difference: 2 })]])
  expect(regions[0].p).toBeLessThan(1e-4)
  expect(verdictsOn('diffscan', { p }, 4).sites).toEqual([])
  expect(verdictsOn('diffscan', { p: p.map((each) => Math.max(each, 0.05)) }).sites).toEqual([])
})

test("deltaSHAPE sets a smoothed difference against 1.96 times the sum of the sides' smoothed errors", () => {
  const columns = { p: times(40, 0.5), mean1: times(40, (at) => (at >= 20 && at < 25 ? 2 : 1)) }
  // Inside the stretch the difference is 1, and an error of e smooths to e / sqrt(3).
  const limit = Math.sqrt(3) / 1.96 / 3
  const sitesAt = (error) => verdictsOn('deltashape', { ...columns, error1: error, error2: 2 * error }).sites
  expect([sitesAt(0.98 * limit), sitesAt(1.02 * limit)]).toEqual([[21, 22, 23], []])
})
