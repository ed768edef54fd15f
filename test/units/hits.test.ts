// Where a fragment goes, and how sure that is.
import { expect, test } from 'vitest'
import { beatsChance } from '../../src/steps/align/hits/chance.ts'
import { choose, faceEachOther } from '../../src/steps/align/hits/choose.ts'
import { FLAG, parseHit } from '../../src/steps/align/hits/hit.ts'
import { times } from '../support/units.ts'

function hit({ name = 'read', flags = 0, on = 'a', at = 0, quality = 30, cigar = '40M', ...tags } = {}) {
  const tagged = Object.entries(tags).map(([tag, value]) => `${tag}:i:${value}`)
  return parseHit([name, flags, on, at + 1, quality, cigar, '*', 0, 0, 'AACG', 'ABCD', ...tagged].join('\t'))
}
const rival = (fields) => hit({ ...fields, flags: (fields.flags ?? 0) | FLAG.secondary })
const [FIRST, SECOND] = [FLAG.paired | FLAG.first, FLAG.paired | FLAG.second | FLAG.reverse]
const placed = (lines, judging = { scoreTag: 'AS:i:' }) =>
  choose(lines, judging).map(({ flags, reference, start, quality }) =>
    flags & FLAG.unmapped ? 'nowhere' : `${reference}:${start} q${quality}`,
  )

test.each([
  // Matches gain 2, mismatches cost 3, and a gap 5 and 2 for each base.
  ['a mismatch', '20M', 1, 35, 1, 0.625],
  ['a deletion and a mismatch', '10M2D12M', 3, 30, 1, 0.625],
  ['an insertion and an intron', '10M1I5M100N10M', 1, 43, 1, 0.625],
  ['clipped ends', '3S20M2S', 0, 40, 36, 0.625],
  ['three letters', '30M', 0, 60, 1, 0.38],
])("Karlin and Altschul's limit with %s", (_name, cigar, NM, score, choices, lambda) => {
  const limit = (0.001 * Math.exp(lambda * score)) / (0.41 * 2 * choices)
  const beats = (share) => beatsChance(hit({ cigar, NM }), share * limit, lambda < 0.5)
  expect([beats(0.99), beats(1.01)]).toEqual([true, false])
})

test('mates face each other on one reference, unless the reverse one ends before the other starts', () => {
  const forward = hit({ at: 100 })
  const others = [{ at: 300 }, { at: 61 }, { at: 60 }, { at: 300, on: 'b' }, { at: 300, flags: 0 }]
  for (const [at, fields] of others.entries()) {
    const other = hit({ flags: FLAG.reverse, ...fields })
    expect([faceEachOther(forward, other), faceEachOther(other, forward)]).toEqual([at < 2, at < 2])
  }
})

test('the quality is 4 for each point of lead over another place, up to 60', () => {
  const against = (...others) => placed([hit({ AS: 70 }), ...others.map(rival)])
  expect(against()).toEqual(['a:0 q60'])
  expect(against({ on: 'b', AS: 65 }, { on: 'c', AS: 60 })).toEqual(['a:0 q20'])
  expect(against({ at: 500, AS: 50 })).toEqual(['a:0 q60'])
  expect(against({ on: 'b', AS: 72 })).toEqual(['b:0 q8'])
  // Another way to align to the same stretch is no rival, and nor is a piece of the read.
  expect(against({ cigar: '38M', AS: 69 }, { at: 2, cigar: '38M', AS: 69 })).toEqual(['a:0 q60'])
  expect(placed([hit({ AS: 70 }), hit({ flags: FLAG.supplementary, on: 'b', AS: 70 })])).toEqual(['a:0 q60'])
})

test('ties are shared evenly by name, with quality 0', () => {
  const places = times(900, (name) => placed([hit({ name }), rival({ name, on: 'b' }), rival({ name, on: 'c' })])[0])
  // Each has 300, with a standard deviation of 14.
  for (const on of 'abc')
    expect(Math.abs(places.filter((place) => place === `${on}:0 q0`).length - 300)).toBeLessThan(42)
})

test('mates stay together unless parting gains over 30, and take the best and then the nearest partner', () => {
  const first = hit({ flags: FIRST, AS: 80 })
  const beside = (...seconds) =>
    placed([
      hit({ flags: SECOND, on: 'b', AS: 80 }),
      first,
      ...seconds.map((each) => rival({ flags: SECOND, ...each })),
    ])
  expect(beside({ at: 200, AS: 50 })).toEqual(['a:0 q60', 'a:200 q60'])
  expect(beside({ at: 200, AS: 49 })).toEqual(['a:0 q60', 'b:0 q60'])
  expect(beside({ at: 900, AS: 60 }, { at: 200, AS: 60 }, { at: 100, AS: 55 })[1]).toBe('a:200 q60')
  const pairs = [
    hit({ flags: FIRST, AS: 80 }),
    hit({ flags: SECOND, at: 200, AS: 70 }),
    rival({ flags: FIRST, on: 'b', AS: 75 }),
    rival({ flags: SECOND, on: 'b', at: 200, AS: 78 }),
  ]
  expect(placed(pairs)).toEqual(['b:0 q12', 'b:200 q12'])
})

test('a short hit that chance could give stays only beside a sure mate', () => {
  // Sixteen matches suffice in 590,000 bases, and ten in 327.
  const beside = (first, second) =>
    placed([hit({ flags: FIRST, ...first }), hit({ flags: SECOND, at: 200, ...second })], { searched: 1e6 })
  expect(beside({}, { cigar: '16M' })).toEqual(['a:0 q30', 'a:200 q30'])
  expect(beside({ cigar: '16M' }, {})).toEqual(['a:0 q30', 'a:200 q30'])
  expect(beside({}, { cigar: '10M' })).toEqual(['a:0 q30', 'nowhere'])
  expect(beside({}, { cigar: '16M', on: 'b' })).toEqual(['a:0 q30', 'nowhere'])
  expect(beside({ cigar: '16M' }, { cigar: '16M' })).toEqual(['nowhere', 'nowhere'])
  expect(beside({}, { flags: FLAG.paired | FLAG.second | FLAG.unmapped })).toEqual(['a:0 q30', 'nowhere'])
})

test("Bowtie2's pair loses its quality if both mates have an equal rival", () => {
  const pair = (XS) => placed([hit({ flags: FIRST, AS: 70, XS: 70 }), hit({ flags: SECOND, AS: 70, XS })], {})
  expect([pair(70), pair(69)]).toEqual([times(2, 'a:0 q0'), times(2, 'a:0 q30')])
})

test('a read that moves to the other strand is turned round, and becomes primary', () => {
  const moved = (flags) => choose([hit({ AS: 60 }), rival({ flags, on: 'b', AS: 70 })], { scoreTag: 'AS:i:' })[0]
  expect(moved(FLAG.reverse)).toMatchObject({ flags: FLAG.reverse, bases: 'CGTT', qualities: 'DCBA' })
  expect(moved(0)).toMatchObject({ flags: 0, bases: 'AACG', qualities: 'ABCD' })
})
