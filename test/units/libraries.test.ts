// What is concluded of a library: its ends, its copies, its UMIs and its figures.
import { expect, test } from 'vitest'
import { PATTERN_CLASSES, PATTERN_SLOTS } from '../../src/kernel/count/layout.ts'
import { copyFactorOf, joinSamples } from '../../src/steps/count/engine/patterns.ts'
import { Variety } from '../../src/steps/count/umis/variety.ts'
import { AmpliconSearch } from '../../src/steps/reactivity/amplicons.ts'
import { addBaseRates, BASE_SUMS, baseRates } from '../../src/steps/reactivity/base-rates.ts'
import { about, counts, times } from '../support/units.ts'

const SEQUENCE = `${'C'.repeat(30)}${'A'.repeat(60)}${'G'.repeat(30)}`
const inside = (from, to, value, otherwise = 0) => times(120, (at) => (at >= from && at < to ? value : otherwise))

function ampliconOf(...all) {
  const [search, other] = [new AmpliconSearch(), new AmpliconSearch()]
  for (const [at, columns] of all.entries())
    (at % 2 ? other : search).add({
      treated: counts({ sequence: SEQUENCE, depth: inside(10, 110, 100), mutations: inside(10, 110, 4), ...columns }),
    })
  search.merge(other)
  return search.result()
}

test('an amplicon is told by reads that share both ends', () => {
  expect(ampliconOf({})).toEqual({
    rna: 'r',
    start: 11,
    end: 110,
    ends: ['C'.repeat(20), 'G'.repeat(20)],
    has_quiet_end: false,
    is_masked: false,
    others: 0,
  })
  const sloping = times(120, (at) => Math.min(100, 4 * at, 4 * (119 - at)))
  const depths = [
    inside(10, 110, 100, 25),
    inside(10, 110, 100, 26),
    sloping,
    inside(10, 120, 100).fill(60, 100),
    inside(10, 50, 100),
    inside(10, 110, 29),
  ]
  expect(depths.map((depth) => ampliconOf({ depth })?.start ?? ampliconOf({ depth }))).toEqual([
    11,
    null,
    null,
    null,
    null,
    undefined,
  ])
})

test('amplicons must hold most reads, and the deepest is described', () => {
  const random = (most) => ({ depth: times(120, (at) => most * Math.min(1, at / 60)) })
  const deeper = { depth: inside(5, 115, 200) }
  expect([ampliconOf({}, deeper, random(299)), ampliconOf(deeper, {}, random(300))]).toMatchObject([
    { start: 6, others: 1 },
    null,
  ])
  expect(ampliconOf(deeper, random(10), {})).toMatchObject({ start: 6 })
})

test('a primer shows as an end with under half the mutations, and its mask as a lack of evidence', () => {
  const quiet = (from, value) =>
    ampliconOf({ mutations: inside(10, 110, 4).fill(value, from, from + 16) }).has_quiet_end
  expect([quiet(10, 1.9), quiet(94, 1.9), quiet(10, 2.1), quiet(94, 2.1), quiet(50, 0)]).toEqual([
    true,
    true,
    false,
    false,
    false,
  ])
  const masked = (from, value) => ampliconOf({ effective: inside(10, 110, 100).fill(value, from, from + 12) }).is_masked
  expect([masked(10, 9), masked(98, 9), masked(10, 11), masked(50, 0)]).toEqual([true, true, false, false])
})

test("the mean rates by base are of the RNA's bases, without variants", () => {
  const sums = [1, 2].map((dose) => {
    const profile = counts({
      sequence: 'TTTA',
      strand: '-',
      depth: 90,
      stops: [10, 10, 60, 0],
      effective: 50,
      mutations: [1, 3, 20, 5].map((count) => count / dose),
    })
    const own = new Float64Array(BASE_SUMS)
    for (const row of [0, 1, 2, 3]) addBaseRates(own, profile, row)
    return own
  })
  expect(baseRates(...sums)).toMatchObject(
    about({
      mutation: {
        A: { treated: 0.04, untreated: 0.08 },
        U: { treated: 0.1 },
        C: { treated: Number.NaN },
        all: { treated: 0.06 },
      },
      stop: { A: { treated: 0.1 }, U: { treated: 0 } },
    }),
  )
})

/** For each number of mutations from two on, how often each of its patterns was seen. */
function sampleOf(...classes) {
  const sample = new Uint32Array(2 * PATTERN_CLASSES * PATTERN_SLOTS)
  for (const [kind, seen] of classes.entries())
    for (const [slot, count] of seen.entries()) sample.set([1, count], 2 * (kind * PATTERN_SLOTS + slot))
  return sample
}

test('the copy factor is Σc² / Σc, if patterns with still more mutations bear it out', () => {
  const copied = (count) => times(count, (at) => (at % 2 ? 3 : 1))
  const factors = [
    [times(400, 9), copied(300), copied(20)],
    [copied(300), copied(19)],
    [copied(300), times(20, 1)],
    [copied(300), times(20, (at) => (at < 5 ? 2 : 1))],
    [copied(300), times(20, 2)],
    [[...times(299, 1), 500], times(20, 1)],
    [copied(100), copied(20)],
  ].map((classes) => copyFactorOf(sampleOf(...classes)))
  expect(factors).toEqual([2.5, undefined, undefined, 35 / 25, 2.5, undefined, 2.5])
})

test('two samples of patterns join slot by slot, the higher hash winning', () => {
  const [first, second] = [
    [5, 2, 5, 2, 7, 2],
    [5, 3, 6, 3, 5, 3],
  ].map((words) => {
    const sample = sampleOf()
    sample.set(words)
    return sample
  })
  expect([...joinSamples(first, second).subarray(0, 8)]).toEqual([5, 5, 6, 3, 7, 2, 0, 0])
})

test('UMIs are too few if one has half of the reads, or a place has used three tenths of all', () => {
  const warningsOf = (umis, letters, places = []) => {
    const variety = new Variety()
    for (const umi of umis) variety.addRecord(umi, letters, () => `umi${umi}`)
    for (const place of places) variety.addMolecule(place)
    return variety.warnings().map(({ code, values }) => [code, values])
  }
  const withCommon = (count, all = 100) => times(all, (at) => (at >= all - count ? 777 : at))
  expect([warningsOf(withCommon(50), 8), warningsOf(withCommon(49), 8), warningsOf(withCommon(99, 99), 8)]).toEqual([
    [['one_umi', { share: 0.5, umi: 'umi777' }]],
    [],
    [],
  ])
  // Three letters give 64 UMIs, and three tenths of those are 19.2.
  expect(warningsOf(withCommon(0), 3, [...times(20, 1), ...times(19, 2), 3])).toEqual([
    ['umis_used_up', { letters: 3, places: 1, share: 0.5 }],
  ])
  expect(warningsOf(withCommon(0), 3, [...times(19, 1), ...times(19, 2)])).toEqual([])
})
