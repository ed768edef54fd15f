import { expect, test } from 'vitest'
import { Random } from '../../src/stats/random.ts'
import { takeOutDoses } from '../../src/steps/compare/changes/doses.ts'
import { meanAt, residualOf } from '../../src/steps/compare/changes/means.ts'
import { measured, scaled } from '../../src/steps/compare/changes/measured.ts'
import { cautious, fitNoise, varianceOf } from '../../src/steps/compare/changes/noise.ts'
import { dosesOf, testBase } from '../../src/steps/compare/changes/test.ts'
import { range } from '../support/tables.ts'
import { about, floats, times } from '../support/units.ts'

const track = (values, error) => ({ values: Float64Array.from(values), errors: Float64Array.from(values, () => error) })
const replicate = (value, variance, dose = 1) => ({ values: [value], variances: [variance], perUnit: [0.001], dose })

test('the dose is that of the bases that did not change, and the top tenth becomes 1', () => {
  const profile = range(40, (at) => (at + 1) / 400)
  const other = profile.map((value, at) => (at % 10 === 3 ? 0.3 : 3 * value))
  const { sides } = takeOutDoses([[track(profile, 0.001)], [track(other, 0.001)]])
  expect(sides[1][0].dose / sides[0][0].dose).toBeCloseTo(3, 1)
  expect(sides[0][0].values[39]).toBeCloseTo(40 / 38.5, 1)
  expect(sides[0][0].variances[0]).toBeCloseTo((0.001 / sides[0][0].dose) ** 2, 10)
  expect(takeOutDoses([[track(profile, 0.001)], [track(profile, 1)]])).toBeUndefined()
  expect(takeOutDoses([[track(profile.slice(0, 9), 0.001)], [track(profile.slice(0, 9), 0.001)]])).toBeUndefined()
})

test('one base, on paper', () => {
  const dosed = { sides: [[replicate(1, 0.004)], [replicate(0.4, 0.002)]], ratioVariance: 0.001 }
  const found = testBase(dosed, 0, { counting: 2, background: 2, variation: 0.01, freedom: 20 })
  // At the common level of 0.7 the lower side's variance rises by 0.3 × 0.001.
  const ofDose = 0.001 * 0.49
  expect(found.statistic).toBeCloseTo(0.6 / Math.sqrt(2 * 0.0063 + 0.01 * 2 * 0.49 + ofDose + 0.0004), 9)
  // SciPy: 2 * t.sf(3.93157, 20)
  expect(found.p).toBeCloseTo(0.000826, 5)
  const reach = 1.959964 * Math.sqrt(2 * 0.006 + 0.01 * 1.16 + ofDose)
  expect([found.low, found.high].map((end) => end.toFixed(6))).toEqual(
    [0.6 - reach, 0.6 + reach].map((end) => end.toFixed(6)),
  )
})

test('replicates that scatter at one base weaken its test alone', () => {
  const noise = { counting: 1, background: 1, variation: 0.0025, freedom: 20 }
  const statisticOf = (values) =>
    testBase(
      { sides: [values, [0.2, 0.2]].map((side) => side.map((value) => replicate(value, 0.001))), ratioVariance: 0 },
      0,
      noise,
    ).statistic
  expect(statisticOf([0.5, 1.5])).toBeLessThan(0.5 * statisticOf([1, 1]))
})

test('the ratio of doses has the interval of a t-test on their logarithms', () => {
  const sides = [
    [1, 4],
    [0.5, 2],
  ].map((doses) => doses.map((dose) => ({ dose })))
  const { ratio, low, high } = dosesOf(sides, 0)
  // The pooled deviation is ln 4 / √2, and t(0.975, 2) is 4.3027.
  expect([ratio, Math.log(high / ratio), Math.log(ratio / low)].map((value) => value.toFixed(2))).toEqual([
    '2.00',
    '4.22',
    '4.22',
  ])
  // Of five replicates, two lie ln 2 from their side's mean, and t(0.975, 3) is 3.18245.
  const unequal = dosesOf(
    [
      [1, 2, 4],
      [1, 1],
    ].map((doses) => doses.map((dose) => ({ dose }))),
    0,
  )
  expect(Math.log(unequal.high / 2)).toEqual(about(3.18245 * Math.LN2 * Math.sqrt((2 / 3) * (1 / 3 + 1 / 2)), 1e-4))
})

test('the noise that was put in comes back, and a test never assumes less than counting gives', () => {
  const random = new Random(1)
  const residuals = range(6000, (at) => {
    const [counting, varying] = [0.001, 2 * (at % 2 ? 1 : 0.02) ** 2]
    return { counting, background: 0, varying, square: (3 * counting + 0.04 * varying) * random.normal() ** 2 }
  })
  for (const { counting, variation } of [fitNoise(residuals, residuals), fitNoise([], residuals)]) {
    expect(counting / 3).toBeCloseTo(1, 0.7)
    expect(variation / 0.04).toBeCloseTo(1, 0.5)
  }
  expect(cautious({ counting: 0.5, background: 0.5, variation: 0, freedom: 9 })).toEqual({
    counting: 1,
    background: 1,
    variation: 0.05 ** 2,
    freedom: 9,
  })
})

test("a table's errors bound its depth, by the quietest base within ten", () => {
  const errors = floats(times(25, (row) => (row === 1 ? 0.001 : row === 24 ? Number.NaN : 0.01)))
  const own = measured({ values: floats(times(25, (row) => (row === 1 ? -0.001 : 0.05))), errors })
  expect([own.perUnit[0], own.perUnit[11], own.perUnit[12], own.values[24]]).toEqual(
    about([0.001 * Math.SQRT2, 0.001 * Math.SQRT2, 0.002, Number.NaN]),
  )
  expect(Object.values(scaled(own, 3)).map((column) => column[12])).toEqual(about([0.15, 9e-4, 0.006]))
})

test('replicates weigh by their depth, until the variation between them outweighs it', () => {
  const side = [replicate(0.4, 0.002), { ...replicate(0.8, 0.005), perUnit: [0.003] }, replicate(Number.NaN, 1)]
  expect(meanAt(side, 0, 0)).toMatchObject(about({ value: 0.5, weights: [0.75, 0.25] }))
  // At the level 0.5 their variances are 0.6 · 0.001 and 0.6 · 0.003, each plus 0.01 · 0.5².
  expect(meanAt(side, 0, 0.01).weights).toEqual(about([43 / 74, 31 / 74]))
  const residual = residualOf(meanAt(side, 0, 0), meanAt([replicate(0.05, 0.001)], 0, 0), 0)
  expect(residual).toEqual(
    about({
      square: 0.45 ** 2,
      counting: (9 * 0.002 + 0.005) / 16 + 0.001,
      background: (9 * 0.0017 + 0.0029) / 16 + 0.001,
      varying: (10 / 16) * 0.25 + 0.0025,
    }),
  )
  expect(
    varianceOf({ counting: 5, background: 2, varying: 7 }, { counting: 10, background: 100, variation: 1000 }),
  ).toBe(7230)
})

test("a base's own scatter is drawn toward the pooled one, and widens its interval", () => {
  const sides = [[0.9, 1.1], [0.2]].map((side) =>
    side.map((value) => ({ ...replicate(value, 0.002), perUnit: [1e-12] })),
  )
  const found = testBase({ sides, ratioVariance: 0 }, 0, { counting: 1, background: 1, variation: 0.003, freedom: 4 })
  // Each replicate lies 0.1 from their mean at a variance of 0.005, so four more squares join four, on five degrees.
  const factor = 8 / 5
  expect(found.statistic).toEqual(about(0.8 / Math.sqrt(factor * (0.003 + 0.003 * 1.5 * (2.2 / 3) ** 2) + 0.0004)))
  expect(found.high - 0.8).toEqual(about(1.959964 * Math.sqrt(factor * (0.003 + 0.003 * 0.54))))
  expect(dosesOf([[{ dose: 6 }], [{ dose: 2 }]], 0.04)).toEqual(
    about({ first: 6, second: 2, ratio: 3, low: 3 / Math.exp(0.392), high: 3 * Math.exp(0.392) }, 1e-4),
  )
})

test('each replicate gets its own dose, also where it lacks bases, and one without a reagent gets none', () => {
  const profile = range(40, (at) => (at + 1) / 400)
  const dosed = (dose, known = 40) =>
    track(
      profile.map((value, at) => (at < known ? dose * value : Number.NaN)),
      0.001,
    )
  const { sides, rows, ratioVariance } = takeOutDoses([[dosed(1), dosed(0.005), dosed(2)], [dosed(4, 30)]])
  expect([rows.length, ratioVariance, sides[0].map(({ table }) => table)]).toEqual(about([30, 0, [0, 2]]))
  expect(sides.flat().map(({ dose }) => dose)).toEqual(about([1, 2, 4].map((dose) => (dose * 29) / 400)))
})

test('the ratio of doses is as uncertain as the bases scatter about it', () => {
  const [a, b] = [1, -1].map((side) =>
    track(
      range(40, (at) => 1 + side * (at % 2 ? 0.01 : -0.01)),
      0.1,
    ),
  )
  expect(takeOutDoses([[a], [b]]).ratioVariance).toEqual(about(0.02 ** 2 / 40, 0.01))
})

test("a shared control's noise shows between the sides, and few residuals leave little freedom", () => {
  const residuals = (factor) =>
    range(40, (at) => ({
      counting: 1,
      background: 1,
      varying: at < 20 ? 0 : 1e4,
      square: factor * (at < 20 ? 0.995 : 100),
    }))
  expect(fitNoise(residuals(2), residuals(6))).toEqual(
    about({ counting: 2, background: (6 * 0.995) / 0.455, variation: 0.0199, freedom: 10 }, 0.01),
  )
  expect(cautious({ counting: 3, background: 2, variation: 0.5, freedom: 9 })).toEqual({
    counting: 3,
    background: 3,
    variation: 0.5,
    freedom: 9,
  })
})

test("a base's say in the dose is Tukey's biweight of its difference", () => {
  // 400 bases are 0.02 and 0.01, and one is 0.03 and 0.01. The errors are those of a depth of 10,000.
  const rates = (values) => ({ values: floats(values), errors: floats(values.map((value) => Math.sqrt(value / 1e4))) })
  const { sides, ratioVariance } = takeOutDoses([[rates([...times(400, 0.02), 0.03])], [rates(times(401, 0.01))]])
  // At the common level of 0.025, the second side's variance is that of a rate of 0.0125, doubled.
  const variance = 0.03 / 1e4 + (4 * 0.0125) / 1e4 + (0.05 * 0.025) ** 2
  const weight = (1 - 0.01 ** 2 / variance / 4.685 ** 2) ** 2
  expect(sides[0][0].dose / sides[1][0].dose - 2).toEqual(about((0.01 * weight) / (4 + 0.01 * weight), 0.02))
  expect(ratioVariance).toEqual(about(((0.01 * weight) / 8) ** 2, 0.04))
  // Two equal replicates of half the depth say the same.
  const halves = (values) =>
    times(2, { ...rates(values), errors: rates(values).errors.map((error) => error * Math.SQRT2) })
  expect(takeOutDoses([halves([...times(400, 0.02), 0.03]), halves(times(401, 0.01))]).ratioVariance).toEqual(
    about(ratioVariance, 0.001),
  )
})

test('the first guess of the dose comes from the bases that are reactive on both sides', () => {
  // Most bases are quiet, and alike at any dose. A few are reactive on one side only.
  const first = [...times(12, 0.06), ...times(6, 0.2), ...times(22, 0.002)]
  const second = [...times(12, 0.02), ...times(6, 0.001), ...times(22, 0.002)]
  const { sides } = takeOutDoses([[track(first, 1e-5)], [track(second, 1e-5)]])
  expect(sides[0][0].dose / sides[1][0].dose).toEqual(about(3, 0.001))
})
