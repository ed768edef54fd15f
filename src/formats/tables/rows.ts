// Reads one reference's rows into columns.

import { errorAt, excerpt } from '../../io/errors.ts'
import { FieldKind, TEXT } from '../../kernel/table/layout.ts'
import { asDna } from '../../profile/profile.ts'
import { unquoted } from '../csv-field.ts'
import { parseCount, parseNumber } from '../numbers.ts'
import { type Extent, lineAt, loadLines } from './extents.ts'
import { batchColumns, cursor, kernel, setKinds } from './kernel.ts'
import { type Field, kindOfField, type PlainTable, titleOfField, wrongFieldCount } from './layout.ts'

const EXPECTED = {
  [FieldKind.Skipped]: '',
  [FieldKind.Strand]: '+ or -',
  [FieldKind.Base]: 'one letter',
  [FieldKind.Whole]: 'a whole number, not negative and without thousands separators',
  [FieldKind.Decimal]: 'a number or NaN',
}

function parseValue(text: string, kind: FieldKind): number | undefined {
  if (kind === FieldKind.Whole) return parseCount(text)
  if (kind === FieldKind.Decimal) return parseNumber(text)
  if (kind === FieldKind.Strand) return /^'?[+\-\u2212]$/.test(text) ? (text.endsWith('+') ? 0x2b : 0x2d) : undefined
  // R reads a column of T alone as logical.
  return /^([A-Z]|TRUE)$/i.test(text) ? asDna(text).charCodeAt(0) : undefined
}

/** The slow way, for a line that the kernel left. Puts the values in the first row of the batch. */
function parseOddLine(table: PlainTable, text: string, line: number, kinds: FieldKind[]): void {
  const values = [...`${text.trimEnd()},`.matchAll(/( *"[^"]*(?:""[^"]*)*" *|[^,]*),/g)].map((match) =>
    unquoted(match[1]),
  )
  if (values.length < kinds.length || values.slice(kinds.length).some(Boolean))
    throw wrongFieldCount(table.path, line, values.length + 1, kinds.length + 1)
  let column = 0
  kinds.forEach((kind, index) => {
    if (kind === FieldKind.Skipped) return
    const value = parseValue(kind === FieldKind.Decimal ? values[index].replace(',', '.') : values[index], kind)
    if (
      kind === FieldKind.Whole &&
      /^\d+\.\d{6}$/.test(values[index]) &&
      !table.fields.includes('effective') &&
      table.fields[index] === 'mutations'
    )
      throw errorAt(
        table.path,
        line,
        `${titleOfField(table.kind, 'mutations')} is ${excerpt(values[index])}, so this table was normalised by the Rust modtector, which writes scaled values over the counts. Give the count table that it was made from.`,
      )
    if (value === undefined) {
      throw errorAt(
        table.path,
        line,
        `${titleOfField(table.kind, table.fields[index] as Field)} is ${excerpt(values[index])}, and must be ${EXPECTED[kind]}.`,
      )
    }
    batchColumns[column++][0] = value
  })
}

/**
 * Hands over the wanted fields in batches, as columns in the order asked for. Every column of ours in these rows
 * is checked, wanted or not. The arrays are valid only during the call.
 */
export function readBatches(
  table: PlainTable,
  extents: Extent[],
  wanted: Field[],
  take: (columns: Float64Array[], part: Extent) => void,
): void {
  const kinds = table.fields.map((field) => (field ? kindOfField(field) : FieldKind.Skipped))
  const parsed = table.fields.filter(Boolean)
  const columns = wanted.map((field) => batchColumns[parsed.indexOf(field)])
  setKinds(kinds)
  for (const extent of extents) {
    let line = extent.line
    for (let offset = extent.start; offset < extent.end; ) {
      const end = TEXT + loadLines(table, offset, extent.end, line)
      if (end === TEXT) throw errorAt(table.path, line, 'the file changed while it was being read. Run again.')
      for (let at = TEXT; at < end; ) {
        kernel.parseRows(at, end, extent.nameBytes, kinds.length)
        if (cursor[1] === 0) {
          const text = lineAt(at)
          parseOddLine(table, text.toString('utf8', extent.nameBytes), line, kinds)
          cursor.set([at + text.length + 1, 1])
        }
        take(columns, {
          start: offset + at - TEXT,
          end: offset + cursor[0] - TEXT,
          line,
          rows: cursor[1],
          nameBytes: extent.nameBytes,
        })
        at = cursor[0]
        line += cursor[1]
      }
      offset += end - TEXT
    }
  }
}
