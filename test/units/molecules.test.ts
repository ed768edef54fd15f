// What is concluded from single molecules: copies, links, and whether two states are two structures.

import { expect, test } from 'vitest'
import { copiesOf, duplicationOf, furtherScatter } from '../../src/molecules/copies.ts'
import { countPairs } from '../../src/molecules/pair-counts.ts'
import { Random } from '../../src/stats/random.ts'
import { keepBest, keepTiling } from '../../src/steps/count/umis/choice.ts'
import { Field, Trait } from '../../src/steps/count/umis/entries.ts'
import { Verdict, Verdicts } from '../../src/steps/count/umis/verdicts.ts'
import { differences, isLessMarked, isLocalSwitch, whyNotStructures } from '../../src/steps/ensembles/contrast.ts'
import { statesFigure } from '../../src/steps/ensembles/figure.ts'
import { judgeRegion } from '../../src/steps/ensembles/judge.ts'
import { profiledMargin, refittedMargins, sharesAmong } from '../../src/steps/ensembles/margins.ts'
import { Mixture } from '../../src/steps/ensembles/mixture.ts'
import { patternsOf } from '../../src/steps/ensembles/patterns.ts'
import { withOneMoreState } from '../../src/steps/ensembles/split.ts'
import { copiedPoissonTails } from '../../src/steps/pairs/tails.ts'
import { about, counts, floats, listsOf, times, total } from '../support/units.ts'

/** Each copy is its rank, its start and end, and perhaps its mate's. */
function verdictsOn(keep, copies) {
  const entries = new Int32Array(Field.Words * copies.length)
  for (const [at, [rank, start, end, ...mate]] of copies.entries()) {
    entries.set(
      [rank, mate.length > 0 ? Trait.HasMate : 0, 0, 2 * at, start, end, 2 * at + 1, ...mate],
      Field.Words * at + Field.Rank,
    )
  }
  const verdicts = new Verdicts(2 * copies.length)
  keep(
    entries,
    times(copies.length, (at) => Field.Words * at),
    verdicts,
  )
  verdicts.seal()
  const word = (record) => {
    const verdict = verdicts.of(record)
    if (verdict & Verdict.Copy) return 'copy'
    return `kept${verdict & Verdict.JoinedLow ? ` from ${verdicts.cutOf(record)}` : ''}${verdict & Verdict.JoinedHigh ? ' and joined' : ''}${verdict & Verdict.Alone ? ' alone' : ''}`
  }
  return copies.map((copy, at) => times(copy.length > 3 ? 2 : 1, (mate) => word(2 * at + mate)).join(', '))
}

test('of copies with the same ends, the best is kept, and of equals the first', () => {
  expect(
    verdictsOn(keepBest, [
      [5, 0, 9],
      [8, 0, 9],
      [8, 0, 9],
      [7, 0, 9, 20, 30],
    ]),
  ).toEqual(['copy', 'kept', 'copy', 'copy, copy'])
})

test.each([
  [
    [
      [1, 0, 50],
      [1, 10, 40],
      [1, 30, 90],
      [1, 100, 120],
    ],
    ['kept and joined', 'copy', 'kept from 20', 'kept'],
  ],
  [
    [
      [1, 0, 50],
      [9, 0, 50],
      [1, 50, 70],
    ],
    ['copy', 'kept', 'kept'],
  ],
  [
    [
      [1, 0, 60],
      [9, 10, 30, 100, 130],
    ],
    ['kept', 'copy, kept alone'],
  ],
  [
    [
      [1, 0, 40, 30, 70],
      [9, 0, 60],
    ],
    ['kept, kept', 'copy'],
  ],
  [
    [
      [1, 0, 50],
      [1, 20, 45, 40, 90],
    ],
    ['kept and joined', 'copy, kept from 10 alone'],
  ],
])('copies that tile their molecule count each base once: %j', (copies, expected) => {
  expect(verdictsOn(keepTiling, copies)).toEqual(expected)
})

/** Reads that show all sites, from their lists of mutated ones. */
function evidenceOf(reads, sites) {
  return {
    count: reads.length,
    gap: 0,
    places: Int32Array.from(times(sites, (site) => 3 * site)),
    shown: listsOf(reads.map(() => [0, sites])),
    mutated: listsOf(reads),
  }
}

test('copies are counted among the patterns that are too rare to recur', () => {
  const rare = times(60, (at) => [2 + at, 70 + at])
  const copiesAmong = (patterns) => {
    const evidence = evidenceOf(
      [...patterns.flatMap((pattern, at) => times(at % 3 ? 1 : 4, pattern)), ...times(900, [0, 1]), ...times(30, [0])],
      140,
    )
    return copiesOf(evidence, countPairs(evidence))
  }
  expect(copiesAmong(rare)).toEqual(
    about([
      [1, 2 / 3],
      [4, 1 / 3],
    ]),
  )
  expect(copiesAmong(rare.slice(0, 49))).toEqual([[1, 1]])
  expect(duplicationOf(copiesAmong(rare))).toEqual(about(3))
})

test('further scatter is the mean squared z, within bounds', () => {
  const scatter = (seen, duplication) =>
    furtherScatter({ both: [...times(20, seen), 50] }, [...times(20, 100), 0.5], duplication)
  expect([scatter(112, 1), scatter(120, 2), scatter(100, 1), scatter(130, 1), scatter(190, 2)]).toEqual(
    about([1.22, 1.5, 1, 1.5, 3]),
  )
})

test("the tails of pairs are twice Poisson's, summed on paper", () => {
  const factorial = (count) => (count > 0 ? count * factorial(count - 1) : 1)
  const chances = (mean) => times(80, (count) => (Math.exp(-mean) * mean ** count) / factorial(count))
  const single = [[1, 1]]
  expect(copiedPoissonTails(15, 4, single)).toEqual(about(2 * total(chances(4).slice(15)), 0.02))
  expect(copiedPoissonTails(5, 20, single)).toEqual(about(2 * total(chances(20).slice(0, 6)), 0.02))
  expect([
    copiedPoissonTails(0, 8, [[2, 1]]),
    copiedPoissonTails(5, 4.5, single),
    copiedPoissonTails(110, 100, single),
  ]).toEqual(about([2 * Math.exp(-4), 1, 0.3173], 1e-3))
  // Ten molecules are expected, half of them with two copies.
  const tail = total(
    chances(5).map((chance, doubles) => chance * total(chances(5).slice(Math.max(0, 35 - 2 * doubles)))),
  )
  expect(
    copiedPoissonTails(35, 15, [
      [1, 0.5],
      [2, 0.5],
    ]),
  ).toEqual(about(2 * tail, 0.02))
})

const PLACES = Int32Array.from(times(100, (site) => site))
/** Every third site is open, but for the changes. */
function state(changes = {}, rate = 3, usual = (site) => (site % 3 ? 1 : 10)) {
  const weights = times(100, (site) => changes[site] ?? usual(site))
  return { weights: floats(weights.map((weight) => weight / total(weights))), rate }
}
const SWITCH = { 30: 1, 33: 1, 36: 1, 41: 10, 43: 10, 44: 10 }
const REFOLDED = state({}, 3, (site) => (site % 3 === 1 ? 10 : 1))

test.each([
  ['another fold', REFOLDED, true, undefined],
  ['a local switch', state(SWITCH), true, undefined],
  ['four switched bases', state({ 30: 1, 33: 1, 41: 10, 43: 10 }), false, /nearly the same/],
  ['bases that only open', state({ 31: 10, 35: 10, 41: 10, 43: 10, 44: 10, 46: 10 }), false, /nearly the same/],
  [
    'a switch within the reach of one mark',
    state({ 30: 1, 33: 1, 36: 1, 31: 10, 32: 10, 34: 10 }),
    false,
    /nearly the same/,
  ],
  ['a switch that is mostly one base', state({ ...SWITCH, 44: 200 }), false, /few positions/],
  ['one changed spot', state({ 50: 120 }), false, /few positions/],
  ['a hardly marked state', state({}, 0.3, () => 1), false, /less marked/],
  ['unfolded molecules', state({}, 3, (site) => 4 + (site % 2)), false, /unfolded/],
  ['another fold at a lower dose', { ...REFOLDED, rate: 1.9 }, true, undefined],
])('beside one fold, %s', (_name, other, isSwitch, reason) => {
  for (const [a, b] of [
    [state(), other],
    [other, state()],
  ])
    expect([isLocalSwitch(a, b, PLACES), whyNotStructures(a, b, PLACES)]).toEqual([
      isSwitch,
      reason && expect.stringMatching(reason),
    ])
})

test("differences are Hellinger's, and a lower dose must be clearly lower", () => {
  expect([...differences(floats(0.09, 0.25), floats(0.25, 0.25))]).toEqual(about([0.04, 0]))
  expect([2.1, 2.2].map((rate) => isLessMarked(state({}, rate), state()))).toEqual([true, false])
  expect(sharesAmong([0.2, 0.3, 0.5], [2, 1])).toEqual(about([0.625, 0.375]))
})

/** Each state opens its own half of 24 sites. */
function mixed(share, reads, sites) {
  const random = new Random(7)
  const all = times(reads, (read) =>
    [...Array(sites).keys()].filter(
      (site) => random.uniform() < (site % 2 === Number(read < share * reads) ? 0.45 : 0.02),
    ),
  )
  return evidenceOf(all, sites)
}

function judged(share, { reads = 1500, duplication = 1, minShare = 0.03, sites = 24 } = {}) {
  return judgeRegion(
    { evidence: mixed(share, reads, sites), first: 0, end: sites, duplication },
    { maxStates: 3, minShare },
  )
}

test('each of the two estimates of a margin finds the binomial by itself', () => {
  const mixture = new Mixture(patternsOf(mixed(0.3, 1500, 24), 0, 24))
  const fit = mixture.fit(withOneMoreState(mixture, mixture.fit(new Float64Array(26), 0.01)), 0.01)
  const error = Math.sqrt(0.21 / 1500)
  for (const duplication of [1, 4]) {
    const own = error * Math.sqrt(duplication)
    for (const at of [0, 1])
      expect(profiledMargin(mixture, fit, [0, 1], at, duplication)).toEqual(about(1.05 * 1.96 * own, 0.08))
    // Student's t for eight refits, whose own spread is known to a quarter.
    expect(refittedMargins(mixture, fit, [0, 1], duplication)[0] / own).toEqual(about(2.306 * 1.15, 0.15))
  }
})

test("where each read's state is plain, a share's interval is about the binomial's", () => {
  for (const duplication of [1, 4]) {
    const { shares, margins } = judged(0.3, { duplication })
    const binomial = 1.96 * Math.sqrt((0.21 * duplication) / 1500)
    expect(shares).toEqual(about([0.7, 0.3], 0.03))
    for (const margin of margins) expect(margin / binomial).toEqual(about(1.35, 0.25))
  }
})

test('a state must be there, large enough, and in enough reads', () => {
  expect(judged(0)).toMatchObject({
    shares: [1],
    misfit: 1,
    rejected: { states: 2, reason: expect.stringMatching(/chance/) },
  })
  expect(judged(0.1, { minShare: 0.2 })).toMatchObject({
    shares: [1],
    rejected: { reason: expect.stringMatching(/only (9|10)\.\d%/) },
  })
  expect([
    judged(0.5, { reads: 50 }).shares,
    judged(0.5, { sites: 14 }).shares,
    judged(0.5, { reads: 100, duplication: 2 }).shares,
  ]).toEqual([[], [], []])
})

test("a state's figure shows no data where its depth is only a residue of rounding", () => {
  const states = [1e-12, 0].map((residue) => ({ mutations: floats(5, 0), effective: floats(100, residue) }))
  const svg = statesFigure(
    counts({ sequence: 'AC' }),
    { start: 0, states, shares: [0.7, 0.3], margins: [0.1, 0.1] },
    new Map(),
  )
  expect(svg.match(/class="missing"/g)).toHaveLength(2)
})
