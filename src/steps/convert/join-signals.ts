import type { Context } from '../../cli/step.ts'
import { asCountTable } from '../../formats/peers/as-table.ts'
import type { CollectOptions } from '../../formats/peers/collect.ts'
import { readRfCounts } from '../../formats/peers/rf-counts.ts'
import { COUNT_COLUMNS } from '../../formats/tables/columns.ts'
import { allNames, allReferences, readSideBySide, requireSameReferences } from '../../formats/tables/join.ts'
import { TableFile } from '../../formats/tables/table-file.ts'
import { TableWriter } from '../../formats/tables/writer.ts'
import type { Reference } from '../../profile/profile.ts'
import { alignTo, unionRows } from '../../profile/rows.ts'

/** Each signal keeps the denominator of its own file: the stops' depth, and the mutations' coverage as effective depth. */
export async function joinSignals(
  mutationPath: string,
  stopPath: string,
  output: string,
  collecting: CollectOptions,
  { outputs }: Context,
): Promise<{ table: TableFile; rows: number; references: Reference[] }> {
  const tables = [
    await asCountTable(
      mutationPath,
      await readRfCounts(mutationPath, { signal: 'mutation', warn: () => {} }),
      collecting,
    ),
    await asCountTable(stopPath, await readRfCounts(stopPath, { signal: 'stop', warn: () => {} }), collecting),
  ]
  requireSameReferences(tables)
  const table = new TableFile(outputs, output, 'count')
  const writer = new TableWriter(table, 'count', COUNT_COLUMNS)
  for (const name of allNames(tables)) {
    const strands = readSideBySide(tables, name, COUNT_COLUMNS).map(([mutations, stops]) => {
      const rows = unionRows([mutations, stops])
      return {
        ...alignTo(rows, undefined, COUNT_COLUMNS, Number.NaN),
        ...alignTo(rows, mutations, ['mutations', 'effective'], 0),
        ...alignTo(rows, stops, ['stops', 'depth'], 0),
      }
    })
    writer.write(strands)
  }
  return { table, rows: writer.rows, references: allReferences(tables) }
}
