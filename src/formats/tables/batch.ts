import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, dirname, join, normalize } from 'node:path'
import { UsageError } from '../../io/errors.ts'
import { isFolder } from '../../io/files.ts'
import { expandPaths } from '../../io/glob.ts'
import { byCodePoint, isTableName, tableName, tableStem } from '../../io/names.ts'
import { CELL_FIGURES, GROUP_INDEX, GROUP_PARTS, groupOfPart, requireDistinctLabels } from '../labels.ts'

/** The names of the groups' tables in a folder that count wrote. */
export function groupTablesIn(folder: string): string[] {
  const index = join(folder, GROUP_INDEX)
  return existsSync(index) ? (readFileSync(index, 'utf8').match(/^[^\t\n]+\.csv(\.gz)?(?=\t)/gm) ?? []) : []
}

/** The tables of the groups' random parts, if this folder has any. */
export function partsIn(folder: string): string[] {
  const parts = join(folder, GROUP_PARTS)
  const names = isFolder(folder) && isFolder(parts) ? readdirSync(parts).filter(isTableName) : []
  return names.sort(byCodePoint).map((name) => join(parts, name))
}

/** Files, folders, globs or comma lists of tables. Among cells' tables, their cells.csv and their groups' tables are passed over. */
export async function findTables(items: string[]): Promise<string[]> {
  const found = await expandPaths(items, isTableName)
  const paths =
    found.length === 1 && !isFolder(items[0]) ? found : found.filter((path) => basename(path) !== CELL_FIGURES)
  const groups = new Set(
    [...new Set(paths.map(dirname))].flatMap((folder) => groupTablesIn(folder).map((name) => join(folder, name))),
  )
  const others = paths.filter((path) => !groups.has(normalize(path)) || items.includes(path))
  return others.length > 0 ? others : paths
}

type Naming = Record<'batch' | 'compact', boolean>

/** Each input with the table that it becomes: `output` itself, or in batch mode a file of the same name inside it. */
export async function pairWithOutputs(
  items: string[],
  output: string,
  { batch, compact }: Naming,
): Promise<[input: string, output: string][]> {
  const paths = await findTables(items)
  if (!batch && paths.length !== 1)
    throw new UsageError(`${paths.length} input tables were given. Give one, or add --batch and an output folder.`)
  requireDistinctLabels(paths, tableStem)
  return paths.map((path) => [path, batch ? join(output, tableName(tableStem(path), compact)) : output])
}

/** The same, and the parts of those that are groups of cells. */
export async function pairWithParts(
  items: string[],
  output: string,
  { batch, compact }: Naming,
): Promise<[input: string, output: string][]> {
  const pairs = await pairWithOutputs(items, output, { batch, compact })
  const groups = new Set(pairs.map(([input]) => tableStem(input)))
  const parts = batch ? items.flatMap(partsIn).filter((path) => groups.has(groupOfPart(path))) : []
  return [
    ...pairs,
    ...parts.map((path): [string, string] => [path, join(output, GROUP_PARTS, tableName(tableStem(path), compact))]),
  ]
}
