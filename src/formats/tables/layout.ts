// Recognises a table by its header, and brings it into the plain form that the kernel reads.
import { closeSync } from 'node:fs'
import { errorAt, excerpt, InputError } from '../../io/errors.ts'
import { spool } from '../../io/scratch.ts'
import { openText, type TextFile } from '../../io/text.ts'
import { FieldKind, MAX_FIELDS } from '../../kernel/table/layout.ts'
import { csvField, withoutFormulaGuard } from '../csv-field.ts'
import { findHeader, firstLine, type Header, rowsUnder, titleKey } from '../delimited.ts'
import { COLUMNS, COUNT_COLUMNS, type Column, KEY_TITLES, REACTIVITY_COLUMNS, type TableKind } from './columns.ts'

export type Field = Column | 'strand' | 'position' | 'base'

/** Comma-separated, with the reference's name first, and each row on the line it has in the user's file. */
export interface PlainTable extends TextFile {
  kind: TableKind
  /** What each field after the name holds; undefined for a column that is not ours. */
  fields: (Field | undefined)[]
  foreignTitles: string[]
  /** A count table with the columns that norm adds. */
  isNormalised: boolean
  /** The line that starts at `start`. */
  firstLine: number
}

const KEY_FIELDS: Field[] = ['strand', 'position', 'base']
const KEY_KINDS = [FieldKind.Strand, FieldKind.Whole, FieldKind.Base]
const REQUIRED: Record<TableKind, Column[]> = { count: ['mutations', 'stops', 'depth'], reactivity: [] }

export function kindOfField(field: Field): FieldKind {
  return KEY_KINDS[KEY_FIELDS.indexOf(field)] ?? COLUMNS[field as Column].kind
}

export function titleOfField(kind: TableKind, field: Field): string {
  return KEY_FIELDS.includes(field) ? KEY_TITLES[kind][KEY_FIELDS.indexOf(field) + 1] : COLUMNS[field as Column].title
}

function kindOfTable(path: string, keys: string[]): TableKind {
  if (keys.some((key) => key.startsWith('rfmutation') || key.startsWith('pipetruncation'))) return 'count'
  if (keys.includes('reactivitystop') || keys.includes('reactivitymutation')) return 'reactivity'
  const looks = keys.includes('pvalue') ? 'looks like the output of compare' : 'has neither counts nor reactivities'
  throw new InputError(`${path} ${looks}. Give a table from "modtector count" or "modtector reactivity".`)
}

function fieldsOf(path: string, header: Header, kind: TableKind): (Field | undefined)[] {
  const keys = header.titles.map(titleKey)
  const known: Field[] = [...KEY_FIELDS, ...(kind === 'count' ? COUNT_COLUMNS : REACTIVITY_COLUMNS)]
  const fields = keys.map((key) => known.find((field) => titleKey(titleOfField(kind, field)) === key))
  const bad = (message: string): Error => errorAt(path, header.line.number, message)
  if (keys.length > MAX_FIELDS) throw bad(`the table has more than the limit of ${MAX_FIELDS} columns.`)
  for (const field of known) {
    const copies = fields.filter((other) => other === field).length
    if (copies > 1) throw bad(`the column ${titleOfField(kind, field)} is there twice. Remove one.`)
    if (copies === 0 && [...KEY_FIELDS, ...REQUIRED[kind]].includes(field))
      throw bad(`this ${kind} table lacks the column ${titleOfField(kind, field)}.`)
  }
  return fields
}

export function wrongFieldCount(path: string, line: number, found: number, expected: number): InputError {
  return errorAt(
    path,
    line,
    `the row has ${found} fields and the header ${expected}. The file may be cut short, or a comma may be part of a value.`,
  )
}

async function* plainLines(
  file: TextFile,
  header: Header,
  fields: (Field | undefined)[],
  nameIndex: number,
): AsyncGenerator<Buffer> {
  const kept = fields.flatMap((field, index) =>
    field ? [{ index, isDecimal: kindOfField(field) === FieldKind.Decimal }] : [],
  )
  const lastNeeded = Math.max(nameIndex, ...kept.map(({ index }) => index))
  let written = header.line.number
  for await (const rows of rowsUnder(file, header)) {
    let text = ''
    for (const { fields: values, line } of rows) {
      if (values.length <= lastNeeded || values.slice(fields.length).some(Boolean))
        throw wrongFieldCount(file.path, line, values.length, fields.length)
      const plain = kept.map(({ index, isDecimal }) => {
        const value = isDecimal ? values[index].replace(/^([-\u2212]?\d*),(\d+(e[-+]?\d+)?)$/i, '$1.$2') : values[index]
        if (!/[,"\n]/.test(value)) return value
        throw errorAt(
          file.path,
          line,
          `${header.titles[index]} is ${excerpt(value)}. Write numbers without thousands separators, and counts as whole numbers.`,
        )
      })
      text += `${'\n'.repeat(line - written - 1)}${csvField(withoutFormulaGuard(values[nameIndex].replaceAll('\n', ' ')))},${plain.join(',')}\n`
      written = line
    }
    yield Buffer.from(text)
  }
}

export async function openPlainTable(path: string): Promise<PlainTable> {
  const file = await openText(path)
  const header = findHeader(file, (keys) => keys.includes('chrid') && keys.length > 2)
  if (!header) {
    const start = firstLine(file)
    const found = start === '' ? 'is empty' : `starts with ${excerpt(start)} and has no header with ChrID`
    throw new InputError(
      `${path} ${found}, so it is not a modtector table. For another tool's file, run "modtector convert" first.`,
    )
  }
  const keys = header.titles.map(titleKey)
  const kind = kindOfTable(path, keys)
  const fields = fieldsOf(path, header, kind)
  const nameIndex = keys.indexOf('chrid')
  const foreignTitles = header.titles.filter(
    (title, index) => title !== '' && index !== nameIndex && !fields[index] && !title.startsWith('norm_'),
  )
  const common = {
    path,
    kind,
    foreignTitles,
    isNormalised: keys.includes('normmutation'),
    firstLine: header.line.number,
  }
  if (header.line.number === 1 && header.separator === ',' && nameIndex === 0 && !header.line.text.includes('"')) {
    return { ...file, ...common, fields: fields.slice(1) }
  }
  // The copy starts with an empty stand-in for the header.
  const fd = await spool(
    (async function* (): AsyncGenerator<Buffer> {
      yield Buffer.from('\n')
      yield* plainLines(file, header, fields, nameIndex)
    })(),
  )
  closeSync(file.fd)
  return { ...common, fd, start: 0, fields: fields.filter(Boolean) }
}
