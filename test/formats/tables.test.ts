import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { COUNT_COLUMNS, REACTIVITY_COLUMNS } from '../../src/formats/tables/columns.ts'
import { Table } from '../../src/formats/tables/table.ts'
import { TableWriter } from '../../src/formats/tables/writer.ts'
import { workspace } from '../support/cli.ts'
import { countTable, range, reactivityTable } from '../support/tables.ts'

const w = workspace()

async function rewritten(content) {
  w.write('in.csv', content)
  const table = await Table.open(w.at('in.csv'))
  const columns = table.kind === 'count' ? COUNT_COLUMNS : REACTIVITY_COLUMNS
  const parts = []
  const writer = new TableWriter({ write: (bytes) => parts.push(Buffer.from(bytes)) }, table.kind, columns)
  for (const name of table.names.toSorted()) writer.write(table.read(name, columns))
  table.close()
  return Buffer.concat(parts).toString()
}

const lines = (text, change) => `${text.trimEnd().split('\n').map(change).join('\n')}\n`
const FORMS = {
  'a byte-order mark and CRLF': (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  'old Mac line ends': (text) => text.replaceAll('\n', '\r'),
  'UTF-16 with tabs': (text) => Buffer.from(`\uFEFF${text.replaceAll(',', '\t')}`, 'utf16le'),
  gzip: (text) => gzipSync(text),
  'semicolons and decimal commas': (text) => text.replaceAll(',', ';').replaceAll('.', ','),
  'a title and blank rows': (text) => `My counts,,\n\n${text.replaceAll('\n', '\n,,,\n')}`,
  'no final newline': (text) => text.trimEnd(),
  'other letter case and spaces': (text) =>
    lines(text, (line, at) => (at === 0 ? line.toUpperCase() : line).replaceAll(',', ' , ')),
  "R's write.csv": (text) =>
    lines(
      text,
      (line, at) =>
        `"${at || ''}",${line.replace(/[^,]+/g, (field) => (field === 'NaN' ? 'NA' : Number.isNaN(Number(field)) ? `"${field}"` : Number(field).toExponential()))}`,
    ),
  'columns in another order': (text) => lines(text, (line) => line.split(',').reverse().join(',')),
  'rows in another order': (text) =>
    [
      text.split('\n')[0],
      ...text
        .split('\n')
        .slice(1)
        .sort((a, b) => b.slice(4).localeCompare(a.slice(4))),
    ].join('\n'),
}
const rows = range(40, (at) => ({
  name: at < 20 ? 'a' : 'b',
  strand: '+-'[at % 2],
  position: 1 + ((at % 20) >> 1),
  base: 'ACGT'[(at >> 1) % 4],
  mutations: at,
  depth: 100_000,
  mutation: ((at - 9) / 7).toFixed(6),
}))

test.each(Object.keys(FORMS))('a table saved with %s gives the clean result', async (form) => {
  for (const clean of [countTable(rows), reactivityTable(rows)]) expect(await rewritten(FORMS[form](clean))).toBe(clean)
})

test('the byte-level reader and fast-csv read any table alike', async () => {
  const row = fc.record({
    name: fc.constantFrom('a', 'b|c', 'é'),
    strand: fc.constantFrom('+', '-'),
    mutation: fc.oneof(
      fc.double({ min: -1e6, max: 1e6 }),
      fc.integer({ min: -1e9, max: 1e9 }).map((n) => n / 1e6),
    ),
  })
  await fc.assert(
    fc.asyncProperty(fc.array(row, { maxLength: 40 }), async (drawn) => {
      const text = reactivityTable(drawn)
      const plain = await rewritten(text)
      expect(plain).toBe(await rewritten(text.replace(/[^,\n]+/g, '"$&"')))
      for (const [, , position, , , value] of plain
        .trimEnd()
        .split('\n')
        .slice(1)
        .map((line) => line.split(','))) {
        expect(Math.abs(Number(value) - drawn[position - 1].mutation) || 0).toBeLessThanOrEqual(5.1e-7)
      }
    }),
    { seed: 1, numRuns: 60 },
  )
})

test("the Rust modtector's tables, without effective depth, are read", async () => {
  expect(await rewritten(lines(countTable(rows), (line) => line.replace(/,[^,]*$/, '')))).toBe(countTable(rows))
})

test.each([
  ['a malformed number', countTable([{}, { stops: '1x' }]), /bad\.csv, line 3: pipe_truncation_count is "1x"/],
  [
    'a number that may hold a thousands separator',
    countTable([{ depth: '1.000' }]).replaceAll(',', ';'),
    /line 2: depth is "1\.000"/,
  ],
  ['a negative count', countTable([{ stops: -1 }]), /line 2: .*not negative/],
  ['a row cut short', countTable([{}, {}]).slice(0, -12), /line 3: the row has \d+ fields and the header 14/],
  ['a repeated position', countTable([{ position: 4 }, { position: 4 }]), /two rows for r:4/],
  ['a missing column', countTable([{}]).replace(',depth', ',deep'), /lacks the column depth/],
  ['the wrong kind', reactivityTable([1]), /is a reactivity table, and a count table is needed/],
  ['a workbook', 'PK\x03\x04', /workbook/],
  ['a legacy code page', Buffer.from(countTable([{ name: 'é' }]), 'latin1'), /line 2: the ChrID is not in UTF-8/],
  ['nothing', '', /is empty/],
])('%s is refused', (_name, text, pattern) => {
  w.write('bad.csv', text)
  w.refuse('reactivity -M bad.csv -O new/out.csv', pattern)
})
