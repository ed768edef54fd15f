import { basename, join } from 'node:path'
import { UsageError } from '../../io/errors.ts'
import { expandPaths } from '../../io/glob.ts'
import { tableStem } from '../../io/names.ts'
import { CELL_FIGURES, requireDistinctLabels } from '../labels.ts'

/** Files, folders, globs or comma lists of tables. A glob over cells' tables passes over their cells.csv. */
export async function findTables(items: string[]): Promise<string[]> {
  const paths = await expandPaths(items, (name) => /\.csv(\.gz)?$/i.test(name))
  return paths.length === 1 ? paths : paths.filter((path) => basename(path) !== CELL_FIGURES)
}

/** Each input with the table that it becomes: `output` itself, or in batch mode a file of the same name inside it. */
export async function pairWithOutputs(
  items: string[],
  output: string,
  batch: boolean,
): Promise<[input: string, output: string][]> {
  const paths = await findTables(items)
  if (!batch && paths.length !== 1)
    throw new UsageError(`${paths.length} input tables were given. Give one, or add --batch and an output folder.`)
  requireDistinctLabels(paths, tableStem)
  return paths.map((path) => [path, batch ? join(output, `${tableStem(path)}.csv`) : output])
}
