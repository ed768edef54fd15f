import fc from 'fast-check'
import { expect, test } from 'vitest'
import { RATE_COLUMNS, REACTIVITY_COLUMNS } from '../../src/formats/tables/columns.ts'
import { skimBlank, skimShallow } from '../../src/formats/tables/skim.ts'
import { Table } from '../../src/formats/tables/table.ts'
import { workspace } from '../support/cli.ts'
import { countTable, range, reactivityTable } from '../support/tables.ts'

const w = workspace()
const LENGTH = 90_000_000

async function withTable(text, look, name = 'r') {
  w.write('in.csv', text)
  w.write('in.summary.json', JSON.stringify({ format: 1, references: [{ name, length: LENGTH }] }))
  const table = await Table.open(w.at('in.csv'))
  try {
    return look(table)
  } finally {
    table.close()
  }
}

const count = fc.oneof(fc.nat(9), fc.nat(999), fc.nat(99_999))
const rows = fc
  .uniqueArray(fc.oneof(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: LENGTH })), { minLength: 1 })
  .chain((positions) =>
    fc.tuple(
      ...positions
        .sort((a, b) => a - b)
        .map((position) =>
          fc.record({
            position: fc.constant(position),
            base: fc.constantFrom(...'ACGTN'),
            stops: count,
            depth: count,
            effective: count,
          }),
        ),
    ),
  )
const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', '0', '7', ',', '-', '+', 'U', 'a', ' ', '.', '\r', 'N'))

function edited(text, [place, removed, added]) {
  const start = text.indexOf('\n') + 3
  const at = start + (place % (text.length - start))
  // An edited name is another RNA, which the table's index deals with.
  const touchesName = /\n/.test(text.slice(at - 2, at + removed))
  return touchesName ? text : text.slice(0, at) + added + text.slice(at + removed)
}

function blankRows(given) {
  return reactivityTable(given.map(({ position, base }) => ({ position, base }))).replace(/.*\n/, '')
}

function figuresOf(given) {
  return {
    rows: given.length,
    coveredRows: given.filter(({ depth }) => depth > 0).length,
    summedDepth: given.reduce((sum, { depth }) => sum + depth, 0),
    mostTrials: {
      stop: Math.max(...given.map(({ depth, stops }) => depth + stops)),
      mutation: Math.max(...given.map(({ effective }) => effective)),
    },
    text: blankRows(given),
  }
}

function asText(rna) {
  return rna && { ...rna, text: Buffer.from(rna.text).toString() }
}

/** By the ordinary reader, which throws at a bad row. */
function readRows(table, columns) {
  const profiles = table.read('r', columns)
  expect(profiles.map(({ strand }) => strand)).toEqual(['+'])
  const [profile] = profiles
  return Array.from(profile.positions, (position, row) => ({
    position,
    base: String.fromCharCode(profile.bases[row]),
    ...Object.fromEntries(columns.map((column) => [column, profile[column][row]])),
  }))
}

test('an RNA is skimmed exactly when it is too shallow, and gives the sums of its rows', () =>
  fc.assert(
    fc.asyncProperty(rows, fc.integer({ min: -2, max: 2 }), (given, margin) => {
      const figures = figuresOf(given)
      const minDepth = Math.max(figures.mostTrials.stop, figures.mostTrials.mutation) + margin
      return withTable(countTable(given.map((row) => ({ ...row, A: 0, C: 1, G: 0, T: 0 }))), (table) => {
        const rna = asText(skimShallow(table, 'r', minDepth, true))
        if (margin > 0) expect(rna).toMatchObject(figures)
        else expect(rna).toBeUndefined()
      })
    }),
    { seed: 1 },
  ))

test('after any edit, skimming either gives up or agrees with the ordinary reader', async () => {
  const outcomes = new Set()
  await fc.assert(
    fc.asyncProperty(rows, edit, async (given, change) => {
      await withTable(edited(countTable(given), change), (table) => {
        const rna = asText(skimShallow(table, 'r', 1e9, true))
        outcomes.add(`counts ${Boolean(rna)}`)
        if (rna) expect(rna).toMatchObject(figuresOf(readRows(table, RATE_COLUMNS)))
      })
      await withTable(edited(reactivityTable(given), change), (table) => {
        const rna = asText(skimBlank(table, 'r'))
        outcomes.add(`blanks ${Boolean(rna)}`)
        if (rna) expect(rna.text).toBe(blankRows(readRows(table, REACTIVITY_COLUMNS)))
      })
    }),
    { seed: 2, numRuns: 600 },
  )
  expect(outcomes.size).toBe(4)
})

test('an RNA that spans several reads of the file is skimmed whole, under its quoted name', async () => {
  const given = range(30_000, (at) => ({ name: '"a,b"', position: at + 1, base: 'A', depth: 3 }))
  const rna = await withTable(countTable(given), (table) => asText(skimShallow(table, 'a,b', 4, true)), 'a,b')
  expect(rna).toMatchObject({ rows: 30_000, summedDepth: 90_000, text: reactivityTable(given).replace(/.*\n/, '') })
})
