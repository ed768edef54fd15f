// The rows of a run's own tables, by title.

import { closeSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { withoutFormulaGuard } from '../../formats/csv-field.ts'
import { findHeader, rowsUnder } from '../../formats/delimited.ts'
import { existingTable } from '../../io/files.ts'
import { isPackedName } from '../../io/names.ts'
import { openText } from '../../io/text.ts'

/** More than a page can list. */
const MAX_ROWS = 100_000

export type Row = Record<string, string>

/** Those whose line holds `having` and that `isWanted` takes, as far as `most`. None if the file is not there. */
export async function readRows(
  path: string,
  having = '',
  most = MAX_ROWS,
  isWanted: (row: Row) => boolean = () => true,
): Promise<Row[]> {
  if (!existsSync(path)) return []
  const file = await openText(path)
  const header = findHeader(file, () => true)
  const rows: Row[] = []
  for await (const batch of header ? rowsUnder(file, header, having) : []) {
    for (const { fields } of batch) {
      const row = Object.fromEntries(fields.map((field, at) => [header?.titles[at], withoutFormulaGuard(field)]))
      if (rows.length < most && isWanted(row)) rows.push(row)
    }
    if (rows.length === most) break
  }
  closeSync(file.fd)
  return rows
}

/** A row's RNA, with its gene if the table names one. */
export function rnaWithGene({ ChrID, Gene }: Row): string {
  return Gene && Gene !== ChrID ? `${Gene} (${ChrID})` : ChrID
}

/** A large table's name inside the run's folder, with the ending that it has there. */
export function tableIn(root: string, table: string): string {
  return isPackedName(existingTable(join(root, table))) ? `${table}.gz` : table
}
