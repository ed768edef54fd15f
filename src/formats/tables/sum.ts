import { withLoan } from '../../collections/columns.ts'
import { defineTask, runTask, type Sink } from '../../io/threads.ts'
import type { Range } from '../../profile/ranges.ts'
import { COUNT_COLUMNS } from './columns.ts'
import { allNames, inParts, piecesOf, requireSameReferences } from './join.ts'
import { sumRows } from './sum-rows.ts'
import { Table } from './table.ts'
import { NO_HEADER, TableWriter, writeHeader } from './writer.ts'

interface Piece {
  name: string
  within: Range[] | undefined
}

const SUMMING = defineTask('sum', (clones: Table[]) => {
  const tables = clones.map(Table.revive)
  return (pieces: Piece[], sink) => {
    const writer = new TableWriter(sink, NO_HEADER, COUNT_COLUMNS)
    for (const { name, within } of pieces)
      withLoan((loan) => {
        const terms = tables.flatMap((table) => {
          const rows = table.readRows(name, COUNT_COLUMNS, within, loan)
          return rows ? [{ path: table.path, rows }] : []
        })
        if (terms.length > 0) writer.writeRows(name, sumRows(name, terms, loan))
      })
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
