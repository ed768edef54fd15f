// What is said of a fold.
import { expect, test } from 'vitest'
import { pairBrackets } from '../../src/formats/structures/dot-bracket.ts'
import { accuracyOf } from '../../src/steps/fold/accuracy.ts'
import { certaintyOf, wellDefinedRegions } from '../../src/steps/fold/certainty.ts'
import { averagePairs, consensus, windowsOf } from '../../src/steps/fold/windows.ts'
import { about, counts, floats, times } from '../support/units.ts'

const partnersOf = (text) => pairBrackets('', { brackets: [{ text, number: 1 }], length: text.length })

/** The known structure lies `shift` bases into an RNA of 24, and the fold starts `start` bases into it. */
function accuracy(predicted, known, shift, start = 0) {
  const targets = Int32Array.from(known, (_, at) => (at === 2 ? -1 : at + shift))
  return accuracyOf(
    partnersOf(predicted),
    { structure: { partners: partnersOf(known) }, placement: { shift, targets } },
    { rows: counts({ sequence: 'A'.repeat(24) }), start },
  )
}

test("a fold's pairs are judged where the structure is known", () => {
  // Three of the four known pairs. Of ours, one more touches the known stretch and two lie outside it.
  expect(accuracy('..(((.....)))(..)((..)).', '((((...))))..', 2)).toEqual({ sensitivity: 0.75, ppv: 0.75 })
  expect(accuracy('.(((.....)))............', '((((...))))..', 2)).toEqual({ sensitivity: 0, ppv: 0 })
})

test('a known pair that leaves a folded stretch is not missed', () => {
  expect(accuracy('(.....)', '((((...))))..', 2, 4)).toEqual({ sensitivity: 0.5, ppv: 1 })
  expect(accuracy('.((...))..', '((((...))))..', 2, 3)).toEqual({ sensitivity: 0.666667, ppv: 1 })
  expect(accuracy('..((...)).', '((((...))))..', 2, 2)).toEqual({ sensitivity: 0.666667, ppv: 1 })
})

test("a base's entropy is over its pairs, to base 10", () => {
  const { paired, entropy } = certaintyOf(
    [
      [0, 3, 0.1],
      [0, 2, 0.01],
      [1, 4, 1.0001],
    ],
    6,
  )
  expect([[...paired], [...entropy]]).toEqual(
    about([
      [0.11, 1, 0.01, 0.1, 1, 0],
      [0.12, 0, 0.02, 0.1, 0, 0],
    ]),
  )
})

test('a well-defined region is 40 bases that are both quiet and sure, with values', () => {
  const rising = floats(times(400, (at) => at))
  /** Low in the stretch, and at the RNA's 3' end, so that just over half of it is low. */
  const lowIn = (from, to) => rising.map((at) => Number(!(at >= from && at < to) && at < 199 + to - from))
  expect(wellDefinedRegions(rising, lowIn(60, 100))).toEqual([[60, 100]])
  expect(wellDefinedRegions(rising, lowIn(60, 99))).toEqual([])
  expect(
    wellDefinedRegions(
      rising.map((at) => (at >= 60 && at < 100 ? Number.NaN : at)),
      lowIn(60, 100),
    ),
  ).toEqual([])
})

test('windows overlap by the span and 300, and are equally long', () => {
  expect([windowsOf(2000, 600), windowsOf(3000, 600), windowsOf(4000, 1000)].map((all) => all.join(' '))).toEqual([
    '0,2000',
    '0,1950 1050,3000',
    '0,2200 900,3100 1800,4000',
  ])
})

test("a window's say in a pair falls within 300 bases of a cut", () => {
  const first = [
    [5, 50, 0.7],
    [1149, 1300, 0.2],
    [1500, 1800, 0.9],
  ]
  const second = [
    [99, 250, 0.6],
    [1850, 1940, 0.5],
  ]
  // The second pair lies 100 bases into the second window, and the third ends 150 before the first's cut.
  expect(averagePairs(windowsOf(3000, 600), [first, second])).toEqual(
    about([
      [5, 50, 0.7],
      [1149, 1300, (3 * 0.2 + 0.6) / 4],
      [1500, 1800, 0.9 / 3],
      [2900, 2990, 0.5],
    ]),
  )
})

test('the consensus takes the best pairs that half of the windows have, if they are free and nest', () => {
  const votes = [
    [0, 5, 0.6],
    [6, 10, 0.7],
    [3, 8, 0.9],
    [3, 7, 0.8],
    [2, 8, 0.8],
    [4, 6, 0.5],
    [1, 9, 0.55],
    [0, 11, 0.49],
  ]
  expect([...consensus(votes, 12)]).toEqual([...partnersOf('.(.((.).))..')])
})
