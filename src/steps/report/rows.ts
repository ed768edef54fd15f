// The rows of a run's own tables, by title.
import { closeSync, existsSync } from 'node:fs'
import { unquoted, withoutFormulaGuard } from '../../formats/csv-field.ts'
import { linesOf } from '../../io/lines.ts'
import { openText } from '../../io/text.ts'

export type Row = Record<string, string>

/** Those whose line holds `having`, as far as `most`. None if the file is not there. */
export async function readRows(path: string, having = '', most = 100_000): Promise<Row[]> {
  if (!existsSync(path)) return []
  const file = await openText(path)
  const fieldsOf = (text: string): string[] =>
    Array.from(`${text},`.matchAll(/("(?:[^"]|"")*"|[^,]*),/g), ([, field]) => withoutFormulaGuard(unquoted(field)))
  const rows: Row[] = []
  let titles: string[] | undefined
  for (const { text } of linesOf(file)) {
    if (!titles) titles = fieldsOf(text)
    else if (text !== '' && text.includes(having)) {
      const fields = fieldsOf(text)
      if (rows.push(Object.fromEntries(titles.map((title, at) => [title, fields[at]]))) === most) break
    }
  }
  closeSync(file.fd)
  return rows
}
