// Tables as people save them: any common separator, quotes, a title above the header, blank rows.

import { errorAt } from '../io/errors.ts'
import { type Line, linesOf } from '../io/lines.ts'
import type { TextFile } from '../io/text.ts'
import { unquoted } from './csv-field.ts'

const SEPARATORS = [',', ';', '\t', '|', ' ']
const HEADER_SEARCH_LINES = 50
const MAX_FIELD_LINES = 200
const BATCH_LINES = 2000

export interface Header {
  /** Trimmed, as spelled in the file. */
  titles: string[]
  separator: string
  line: Line
}

export interface DelimitedRow {
  fields: string[]
  line: number
}

/** Letter case, spaces and punctuation do not tell titles apart. */
export function titleKey(title: string): string {
  return title.toLowerCase().replace(/[^a-z0-9]/g, '')
}

/** The first line that `accepts` under some separator. It is given the titles' keys. */
export function findHeader(file: TextFile, accepts: (keys: string[]) => boolean): Header | undefined {
  for (const line of linesOf(file, 1 << 12)) {
    if (line.number > HEADER_SEARCH_LINES) break
    for (const separator of SEPARATORS) {
      const titles = line.text.split(separator).map((title) => unquoted(title).trim())
      if (accepts(titles.map(titleKey))) return { titles, separator, line }
    }
  }
  return undefined
}

export function firstLine(file: TextFile): string {
  for (const { text } of linesOf(file, 1 << 12)) if (text.trim() !== '') return text
  return ''
}

function endsInsideQuotes(text: string, separator: string): boolean {
  if (!text.includes('"')) return false
  return new RegExp(`(^|[${separator}]) *"`).test(
    text.replace(new RegExp(`(^|[${separator}]) *"[^"]*(""[^"]*)*"(?!")`, 'g'), '$1'),
  )
}

async function parseBatch(path: string, records: Line[], separator: string): Promise<DelimitedRow[]> {
  const { parseString } = await import('fast-csv')
  try {
    const rows: string[][] = await parseString(`${records.map(({ text }) => text).join('\n')}\n`, {
      delimiter: separator,
      trim: true,
    }).toArray()
    if (rows.length === records.length) return rows.map((fields, index) => ({ fields, line: records[index].number }))
  } catch {
    // The halves below find the line.
  }
  if (records.length === 1)
    throw errorAt(
      path,
      records[0].number,
      'the quotes or line ends are out of place. Quote a whole field, and double any quote inside it.',
    )
  const half = records.length >> 1
  return [
    ...(await parseBatch(path, records.slice(0, half), separator)),
    ...(await parseBatch(path, records.slice(half), separator)),
  ]
}

/** The rows under the header, in batches, without blank rows. Those whose text lacks `having` are not even parsed. */
export async function* rowsUnder(
  file: TextFile,
  { separator, line: header }: Header,
  having = '',
): AsyncGenerator<DelimitedRow[]> {
  let records: Line[] = []
  let open: Line | undefined
  for (const line of linesOf(file)) {
    if (line.number <= header.number || (!open && /^[\s,;|"]*$/.test(line.text))) continue
    open = open ? { text: `${open.text}\n${line.text}`, number: open.number } : line
    if (endsInsideQuotes(open.text, separator)) {
      if (line.number - open.number > MAX_FIELD_LINES) break
      continue
    }
    if (open.text.includes(having)) records.push(open)
    open = undefined
    if (records.length === BATCH_LINES) {
      yield await parseBatch(file.path, records, separator)
      records = []
    }
  }
  if (open) throw errorAt(file.path, open.number, 'a quote opens here and is never closed. Close or remove it.')
  if (records.length > 0) yield await parseBatch(file.path, records, separator)
}
