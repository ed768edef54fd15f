import { withLoan } from '../../collections/columns.ts'
import { defineTask, runTask, type Sink } from '../../io/threads.ts'
import type { Profile } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { alignTo, matchRows, unionRows } from '../../profile/rows.ts'
import { COUNT_COLUMNS, type CountColumn } from './columns.ts'
import { allNames, inParts, piecesOf, readSideBySide, requireSameReferences } from './join.ts'
import { Table } from './table.ts'
import { NO_HEADER, TableWriter, writeHeader } from './writer.ts'

function sumProfiles(profiles: (Profile<CountColumn> | undefined)[]): Profile<CountColumn> {
  const sum = alignTo(unionRows(profiles), undefined, COUNT_COLUMNS, 0)
  for (const profile of profiles) {
    if (!profile) continue
    const rows = matchRows(profile, sum)
    for (const column of COUNT_COLUMNS) {
      const [from, to] = [profile[column], sum[column]]
      for (let row = 0; row < rows.length; row++) to[rows[row]] += from[row]
    }
  }
  return sum
}

interface Piece {
  name: string
  within: Range[] | undefined
}

const SUMMING = defineTask('sum', (clones: Table[]) => {
  const tables = clones.map(Table.revive)
  return (pieces: Piece[], sink) => {
    const writer = new TableWriter(sink, NO_HEADER, COUNT_COLUMNS)
    for (const { name, within } of pieces)
      withLoan((loan) => writer.write(readSideBySide(tables, name, COUNT_COLUMNS, within, loan).map(sumProfiles)))
    return writer.rows
  }
})

/** Closes the tables, and returns the rows written. */
export async function sumTables(tables: Table[], sink: Sink, threads = 1): Promise<number> {
  requireSameReferences(tables)
  writeHeader(sink, 'count', COUNT_COLUMNS)
  const pieces = allNames(tables).flatMap((name) => piecesOf(tables, name).map((within) => ({ name, within })))
  const parts = inParts(pieces, ({ name, within }) =>
    within ? Number.POSITIVE_INFINITY : tables.reduce((sum, table) => sum + table.rowCount(name), 0),
  )
  let rows = 0
  for await (const written of runTask(SUMMING, tables, parts, threads, sink)) rows += written
  for (const table of tables) table.close()
  return rows
}
