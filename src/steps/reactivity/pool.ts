// --pool: replicates' count tables, summed and scored as one.

import { version } from '../../../package.json'
import type { Fasta } from '../../formats/fasta.ts'
import { JSON_FORMAT } from '../../formats/json.ts'
import { SummarySum } from '../../formats/summary-sum.ts'
import { allReferences } from '../../formats/tables/join.ts'
import { sumTables } from '../../formats/tables/sum.ts'
import { Table } from '../../formats/tables/table.ts'
import { appendScratch, openScratch } from '../../io/scratch.ts'
import { stored } from '../../warnings/warning.ts'

/** One table is left as it is. */
export async function openSummed(paths: string[], fasta: Fasta | undefined, threads: number): Promise<Table> {
  const tables: Table[] = []
  for (const path of paths) tables.push(await Table.open(path, 'count', fasta))
  if (tables.length === 1) return tables[0]
  const [summaries, references, fd] = [new SummarySum(), allReferences(tables), openScratch()]
  for (const { summary } of tables) summaries.add(summary)
  const rows = await sumTables(tables, { write: (bytes) => appendScratch(fd, bytes) }, threads)
  const sum = summaries.result(rows)
  const summary = { ...sum, ...stored(sum.warnings), format: JSON_FORMAT, version, references }
  return Table.ofScratch(fd, `the sum of ${paths.join(', ')}`, references, 'count', summary)
}
