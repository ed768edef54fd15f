import { allowInterrupts } from '../../io/interrupts.ts'
import type { Profile } from '../../profile/profile.ts'
import { alignTo, matchRows, unionRows } from '../../profile/rows.ts'
import { recyclingColumns } from '../../stats/columns.ts'
import { COUNT_COLUMNS, type CountColumn } from './columns.ts'
import { allNames, piecesOf, readSideBySide, requireSameReferences } from './join.ts'
import type { Table } from './table.ts'
import { type Sink, TableWriter } from './writer.ts'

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

/** Closes the tables, and returns the rows written. */
export async function sumTables(tables: Table[], sink: Sink): Promise<number> {
  requireSameReferences(tables)
  const writer = new TableWriter(sink, 'count', COUNT_COLUMNS)
  for (const name of allNames(tables)) {
    for (const within of piecesOf(tables, name)) {
      recyclingColumns(() => writer.write(readSideBySide(tables, name, COUNT_COLUMNS, within).map(sumProfiles)))
      await allowInterrupts()
    }
  }
  for (const table of tables) table.close()
  return writer.rows
}
