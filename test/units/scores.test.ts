// Each score and its variance, worked out on paper.
import { expect, test } from 'vitest'
import { observe, rateOf, rateVariance } from '../../src/profile/signals.ts'
import { fitDistribution } from '../../src/steps/reactivity/k-factor.ts'
import {
  dingScores,
  divideByDenatured,
  rateScores,
  subtract,
  typicalRate,
  withCopies,
} from '../../src/steps/reactivity/methods.ts'
import { icShapeScores, ratioScores } from '../../src/steps/reactivity/stop-ratios.ts'
import { isControlVariant, isOwnVariant, VariantList } from '../../src/steps/reactivity/variants.ts'
import { describeWeights, learnWeights, noSums, sumRates, weightedScores } from '../../src/steps/reactivity/weighted.ts'
import { about, counts, floats, times } from '../support/units.ts'

const listed = ({ values, variances }) => [[...values], [...variances]]
/** The binomial's, with half an event added. */
const varianceOf = (events, trials) => ((events + 0.5) * (trials + 0.5 - events)) / (trials + 1) ** 2 / trials

test('a rate and its variance', () => {
  expect([rateOf(3, 10, 10), rateOf(3, 9, 10), rateOf(0, 0, 0)]).toEqual([0.3, Number.NaN, Number.NaN])
  expect(rateVariance(4, 9)).toEqual(about((0.45 * 0.55) / 9))
  const profile = counts({ stops: [10, 1], depth: [90, 4], mutations: [2, 0], effective: [50, 4] })
  expect(listed(rateScores(observe(profile, 'stop'), 10))).toEqual(
    about([
      [0.1, Number.NaN],
      [varianceOf(10, 100), 0],
    ]),
  )
  expect(rateScores(observe(profile, 'mutation'), 10).values[0]).toBe(0.04)
})

test('k times the control takes k² times its variance, and copies multiply it', () => {
  const scores = subtract(
    { values: floats(1, 2), variances: floats(0.1, 0.2) },
    { values: floats(0.2, 0.5), variances: floats(0.01, 0.02) },
    3,
  )
  expect(listed(scores)).toEqual(
    about([
      [0.4, 0.5],
      [0.19, 0.38],
    ]),
  )
  expect(listed(withCopies(scores, 2))).toEqual(
    about([
      [0.4, 0.5],
      [0.38, 0.76],
    ]),
  )
})

test("Ding's score, with the run-offs in place of the last base", () => {
  const profile = counts({ stops: [2, 6, 14], depth: [30, 40, 50] })
  const mean = (Math.log(16) + Math.log(2) + Math.log(4)) / 3
  expect(listed(dingScores(profile, profile, 2, 40))).toEqual(
    about([
      [Number.NaN, Math.log(4) / mean, Math.log(8) / mean],
      [
        [2, 32],
        [6, 46],
        [14, 64],
      ].map(([stops, trials]) => (trials ** 2 * varianceOf(stops, trials)) / ((2 + stops) * mean) ** 2),
    ]),
  )
  const inner = counts({ stops: [2, 6], first: 2, length: 5 })
  expect(dingScores(inner, inner, 2, 1).values[0]).toEqual(about(5 / 3))
})

test('the denatured rate is shrunk toward its median before it divides', () => {
  expect(typicalRate({ events: floats(0, 0, 3), trials: floats(10, 10, 14) }, floats(0, 0, 0.2))).toEqual(about(0.1))
  const scores = { values: floats(0.04, 0.04, 0.04, 1), variances: floats(1e-4, 1e-4, 1e-4, 1) }
  divideByDenatured(scores, counts({ mutations: [0, 2, 7, 1], depth: [100, 100, 100, 5] }), 10)
  // Three events at the median of 2% are 150 more trials.
  expect([...scores.values]).toEqual(about([0.04 / (3 / 250), 2, 1, Number.NaN]))
  expect(scores.variances[1]).toEqual(about((1e-4 + 4 * 0.4 ** 2 * varianceOf(2, 100)) / 0.02 ** 2))
})

test('the ratio of stops', () => {
  const [treated, control] = [
    [1, 2, 6, 20, 12],
    [1, 2, 2, 2, 6],
  ].map((stops) => counts({ stops, depth: stops.map((each) => 100 - each) }))
  // With a median control of 2%, 4% · T / (U + 2%) is 4/3, 2, 6, 20 and 6 per cent. Their lower quartile is 2.
  const { values, variances } = ratioScores(treated, control, 10)
  expect([...values]).toEqual(about([-0.02 / 3, 0, 0.04, 0.18, 0.04]))
  expect(variances[4]).toEqual(about(0.5 ** 2 * varianceOf(12, 100) + 0.75 ** 2 * varianceOf(6, 100)))
})

test("icSHAPE's score takes a quarter of the control off", () => {
  // Of 21 values, the 19th and 20th give a track's level: 19.5 times its step.
  const track = (step) => times(21, (at) => step * (at + 1))
  const treated = counts({ stops: track(4), depth: 1000 })
  const control = counts({ stops: track(2).toReversed(), depth: track(100) })
  const { values, variances } = icShapeScores(treated, control, 150)
  const density = 500 / 1950
  expect([values[0], values[4]]).toEqual(about([Number.NaN, (20 / 78 - (0.25 * 34) / 39) / density]))
  expect(variances[4]).toEqual(
    about(((1020 / 78) ** 2 * varianceOf(20, 1020) + ((0.25 * 534) / 39) ** 2 * varianceOf(34, 534)) / density ** 2),
  )
  expect(icShapeScores(treated, counts({ stops: times(21, 0) }), 10).values[4]).toEqual(about(20 / 78))
  // Of 101 values, the 91st to the 96th.
  const long = counts({ stops: times(101, (at) => at + 1) })
  expect(icShapeScores(long, counts({ stops: times(101, 0) }), 10).values[9]).toEqual(about(10 / 93.5))
  expect(icShapeScores(counts({ stops: times(21, 0) }), control, 10).values[4]).toBeNaN()
})

test("a kind's weight is the share of it that the reagent causes", () => {
  const treated = counts({
    sequence: 'AAAA',
    depth: [1000, 1000, 1000, 5],
    mutations: 62,
    G: 40,
    T: 10,
    deletions: 10,
    insertions: 8,
  })
  const untreated = counts({
    sequence: 'AAAA',
    depth: 500,
    mutations: [17, 17, 100, 17],
    G: [5, 5, 88, 5],
    T: 10,
    deletions: 2,
    insertions: 1,
  })
  const weightsOf = (withInsertions, samples = { treated, untreated }) => {
    const sums = noSums()
    sumRates([samples, { treated }], 10, withInsertions, sums)
    return learnWeights(sums, withInsertions)
  }
  const weights = weightsOf(true)
  expect(describeWeights(weights)).toMatchObject({
    'A>G': 0.75,
    'A>T': 0,
    'A>C': 0,
    'A deletions': 0.6,
    'A insertions': 0.75,
    'C>A': 0,
  })
  expect(Object.keys(describeWeights(weights)).filter((name) => /^(.)>\1/.test(name))).toEqual([])
  expect(
    weightsOf(true, { treated: counts({ mutations: [2], G: 2 }), untreated: counts({ mutations: [4], G: 4 }) }),
  ).toBeUndefined()
  // 0.75 · 40 + 0.6 · 10 + 0.75 · 8 = 42 in 1,000 reads.
  const { values, variances } = weightedScores(treated, Buffer.from('ANAA'), weights, 10)
  expect([...values]).toEqual(about([0.042, Number.NaN, 0.042, Number.NaN]))
  expect(variances[0]).toEqual(about((0.5625 * 48 + 0.36 * 10 - 42 ** 2 / 1000 + 0.25 * 0.5625) / 1e6))
  // Without insertions, the last kind is the two mutations that no column explains, and the control has none of those.
  expect(weightedScores(treated, treated.bases, weightsOf(false), 10).values[0]).toEqual(about(0.038))
})

test('k is the slope of the unreactive bases', () => {
  const points = times(40, (at) => {
    const control = 0.01 + at / 4000
    return {
      control,
      treated: 1.5 * control + (at % 2 ? 0.05 : at % 4 ? 1e-4 : -1e-4),
      treatedVariance: 1e-7,
      controlVariance: 1e-7,
    }
  })
  expect(fitDistribution(points)).toEqual(about(1.5, 1e-3))
  expect(fitDistribution(points.slice(0, 9))).toBeNaN()
})

const OPTIONS = { 'min-depth': 10, 'snp-cutoff': 0.25, 'drop-variants': true }
const position = (changes) => counts({ sequence: 'A', ...changes })

test.each([
  ['one wrong base in 40%', { mutations: 40, G: 40 }, undefined, true],
  ['the same in 10%', { mutations: 10, G: 10 }, undefined, false],
  ['mixed wrong bases in 40%', { mutations: 40, G: 20, T: 20 }, undefined, false],
  ['mixed wrong bases in 90%', { mutations: 90, G: 45, T: 45 }, undefined, true],
  ['the inside of a long deletion', { A: 60 }, undefined, true],
  ['a deleted base', { mutations: 40, deletions: 40 }, undefined, true],
  ['too few reads', { depth: 4, mutations: 4, G: 4 }, undefined, false],
  ['40% beside a clean control', { mutations: 40, G: 40 }, {}, false],
  ['90% beside a clean control', { mutations: 90, G: 90 }, {}, true],
  ['90% in the control too', { mutations: 90, G: 90 }, { mutations: 90, G: 90 }, false],
])("a sample's own variant: %s", (_name, own, control, expected) => {
  const samples = { treated: position(own), untreated: control && position(control) }
  expect(isOwnVariant(samples, 0, OPTIONS)).toBe(expected)
  const [list, all] = [new VariantList(), new VariantList()]
  list.add(samples, OPTIONS)
  all.merge(list)
  expect(all.warnings(OPTIONS).map(({ values }) => [values.count, values.places])).toEqual(expected ? [[1, 'r:1']] : [])
})

test("a control's variant starts at the cutoff", () => {
  const isVariant = (mutations) => isControlVariant({ untreated: position({ mutations, G: mutations }) }, 0, OPTIONS)
  expect([isVariant(24), isVariant(25), isControlVariant({}, 0, OPTIONS)]).toEqual([false, true, false])
})
