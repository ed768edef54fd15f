// Which errors a position is set against.
import { expect, test } from 'vitest'
import { CHEMISTRIES } from '../../src/declared/chemistries.ts'
import { observe } from '../../src/steps/sites/events.ts'
import { chanceOf, errorsAt, fitModels, plainRates } from '../../src/steps/sites/models.ts'
import { momentsOf } from '../../src/steps/sites/rates.ts'
import { about, counts, times } from '../support/units.ts'

const DEPTH = 10_000
const logit = (rate) => Math.log(rate / (1 - rate))
const rateOf = (weights) => 1 / (1 + Math.exp(-momentsOf(weights).centre))

/** Each side is given as its wrong bases. */
function positionOf(chemistry, base, sample, control) {
  const observed = (wrong) =>
    observe(
      counts({ sequence: base, depth: DEPTH, mutations: Object.values(wrong).reduce((a, b) => a + b), ...wrong }),
      0,
      CHEMISTRIES[chemistry],
    )
  return { base, sample: observed(sample), control: control && observed(control) }
}

test('in a signature, a base with 100 positions has errors of its own', () => {
  const all = [
    ...times(100, positionOf('rt-signature', 'A', { G: 10 })),
    ...times(99, positionOf('rt-signature', 'C', { T: 80 })),
    ...times(100, positionOf('rt-signature', 'G', { A: 30 })),
  ]
  const models = fitModels(all, CHEMISTRIES['rt-signature'])
  expect(['A', 'G'].map((base) => errorsAt(models, 'mutations', base).centre)).toEqual(
    about([logit(0.001), logit(0.003)], 0.02),
  )
  expect(errorsAt(models, 'mutations', 'C')).toBe(models.errors.mutations.all)
  expect([Object.keys(models.errors.stops), models.differences, models.gains]).toEqual([['all'], {}, undefined])
  const chance = (base) => chanceOf(models, CHEMISTRIES['rt-signature'], positionOf('rt-signature', base, { T: 40 }))
  expect(chance('A')).toBeLessThan(0.001)
  expect(chance('G')).toBeGreaterThan(0.1)
  expect(chance('G')).toBeLessThan(0.3)
})

test("with a control, a plain base has the control's rate times the libraries' ratio", () => {
  const all = times(60, (at) => positionOf('rt-signature', 'A', { G: 20 * (1 + (at % 3)) }, { G: 10 * (1 + (at % 3)) }))
  const models = fitModels(all, CHEMISTRIES['rt-signature'])
  expect(models.differences.mutations.map(({ shift }) => shift)).toEqual(about([Math.LN2, -Math.LN2], 0.1))
  const expected = (control) =>
    rateOf(plainRates(models, 'mutations', positionOf('rt-signature', 'A', { G: 0 }, control)))
  // A variant's rate is its own. Without a control, the sample's other positions speak.
  expect([expected({ G: 20 }), expected({ G: 5000 }), expected(undefined)]).toEqual(about([0.004, 0.5, 0.0037], 0.1))
})

test('where most A are edited, the errors are taken as five times the other wrong bases', () => {
  const errorsWith = (edited, inControl) => {
    const all = times(60, positionOf('editing', 'A', { G: edited, C: 20 }, { G: inControl, C: 20 }))
    const [{ control, shift }] = fitModels(all, CHEMISTRIES.editing).differences.conversion
    return control.centre + shift
  }
  expect([errorsWith(3000, 30), errorsWith(60, 30), errorsWith(140, 30)]).toEqual(
    about([logit(0.01), logit(0.006), logit(0.01)], 0.01),
  )
})

test('only a chemistry of several events, and no signature, weighs their gains together', () => {
  const gainsOf = (chemistry, count) =>
    fitModels(times(count, positionOf(chemistry, 'T', { C: 10 }, { C: 10 })), CHEMISTRIES[chemistry]).gains
  expect([gainsOf('cmc', 40) !== undefined, gainsOf('cmc', 0), gainsOf('bid-seq', 40)]).toEqual([
    true,
    undefined,
    undefined,
  ])
})
