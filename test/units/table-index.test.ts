import { expect, test } from 'vitest'
import { REACTIVITY_COLUMNS } from '../../src/formats/tables/columns.ts'
import { rowsByRna, shareLeftOut, withBlankRows, withoutBlankRows } from '../../src/formats/tables/left-out.ts'
import { decodeIndex, encodeIndex } from '../../src/formats/tables/stored-index.ts'
import { DEPTH_FIGURES } from '../../src/kernel/table/layout.ts'
import { range } from '../support/tables.ts'

const REFERENCES = ['a', 'b'].map((name) => ({ name, length: 9 }))
const depths = range(DEPTH_FIGURES, (at) => [127, 128, 2 ** 52, 0, 16_384][at % 5])
const EXTENTS = [
  ['b', { start: 130, end: 2 ** 40, line: 2, rows: 128, nameBytes: 2, isBlank: true, depths: undefined }],
  ['a', { start: 2 ** 40, end: 2 ** 40 + 9, line: 130, rows: 1, nameBytes: 2, isBlank: false, depths }],
  ['b', { start: 2 ** 40 + 9, end: 2 ** 41, line: 131, rows: 3, nameBytes: 4, isBlank: true, depths }],
]

test('a stored index gives back its extents, and only for the same text and names', () => {
  const index = encodeIndex(EXTENTS, 7, REFERENCES)
  const [first, second, third] = EXTENTS.map(([, extent]) => extent)
  expect([...decodeIndex(index, 7, REFERENCES)]).toEqual([
    ['b', [first, third]],
    ['a', [second]],
  ])
  const others = [
    [index, 8, REFERENCES],
    [index, 7, REFERENCES.toReversed()],
    [index.slice(0, -4), 7, REFERENCES],
    ['', 7, REFERENCES],
  ]
  for (const words of others) expect(decodeIndex(...words)).toBeUndefined()
  expect(encodeIndex(EXTENTS, 7, REFERENCES.slice(1))).toBeUndefined()
  expect(decodeIndex(encodeIndex([], 7, []), 7, []).size).toBe(0)
})

/** `values` are by row, as [column, value]. */
function profile(strand, positions, values, length = 20) {
  const columns = REACTIVITY_COLUMNS.map((column) => [
    column,
    Float64Array.from(positions, (_, row) => (values[row]?.[0] === column ? values[row][1] : Number.NaN)),
  ])
  return {
    reference: { name: 'r', length },
    strand,
    positions: Int32Array.from(positions),
    bases: Uint8Array.from(positions, (position) => 'ACGT'.charCodeAt(position % 4)),
    ...Object.fromEntries(columns),
  }
}

function roundTrip(strands, within) {
  const leftOut = []
  const kept = withoutBlankRows(strands, leftOut)
  return {
    kept,
    leftOut,
    back: withBlankRows(kept, REACTIVITY_COLUMNS, shareLeftOut(rowsByRna(leftOut) ?? {}), within),
  }
}

test.each(REACTIVITY_COLUMNS)('rows without a value go, and come back; a %s alone is a value', (column) => {
  const strands = [profile('+', [1, 2, 3, 7, 20], { 1: [column, 0.5] }), profile('-', [9, 8, 4], {})]
  const { kept, leftOut, back } = roundTrip(strands)
  expect([kept.map(({ positions }) => [...positions]), leftOut]).toEqual([[[2]], [['r', '+1CGT+7T+20A-4A-8AC']]])
  expect(back).toEqual(strands)
  expect(roundTrip(strands, [[2, 7]]).back.map(({ positions }) => [...positions])).toEqual([[2, 3, 7], [4]])
})

test('nothing is noted of an RNA that has all its values, or none', () => {
  const whole = [profile('+', [4], { 0: ['stop', 1] })]
  expect(roundTrip(whole)).toEqual({ kept: whole, leftOut: [], back: whole })
  expect(roundTrip([profile('+', [4, 5], {})])).toEqual({ kept: [], leftOut: [], back: [] })
  expect(rowsByRna([])).toBeUndefined()
})

test.each([
  [1e6, [999, 1000, 2000, 3000, 3001, 9000, 9001]],
  [1e6 + 1, [1000, 2000, 3000, 9000, 9001]],
])('on %i bases, the rows at %j come back', (length, expected) => {
  const rows = profile('+', [999, 1000, 2000, 3000, 3001, 9000, 9001], { 2: ['stop', 1], 6: ['stop', 2] }, length)
  expect([...roundTrip([rows]).back[0].positions]).toEqual(expected)
})
