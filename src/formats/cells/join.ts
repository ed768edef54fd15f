// One matrix from the matrices of several jobs, or from cells' count tables.
import { existsSync } from 'node:fs'
import { basename, join } from 'node:path'
import { InputError } from '../../io/errors.ts'
import { isFolder } from '../../io/files.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import { tableStem } from '../../io/names.ts'
import type { OutputFile } from '../../io/outputs.ts'
import type { Reference } from '../../profile/profile.ts'
import type { Barcodes } from '../barcodes.ts'
import { findTables } from '../tables/batch.ts'
import { RATE_COLUMNS } from '../tables/columns.ts'
import { inHeaderOrder } from '../tables/join.ts'
import { Table } from '../tables/table.ts'
import { BinCounter, BinGrid, type BinRow, DEFAULT_BIN } from './bins.ts'
import { cellFigures } from './figures.ts'
import { openMatrix, type StoredMatrix } from './h5ad-read.ts'
import { type CellFigures, MATRIX_FILE, MatrixWriter } from './h5ad-write.ts'

/** Without a summary, a reference ends at its last row in any table. */
async function referencesOfTable(path: string): Promise<{ references: Reference[]; isExact: boolean }> {
  const table = await Table.open(path, 'count')
  const references = table.summary?.references ?? Array.from(table.profiles([]), ({ reference }) => reference)
  table.close()
  return { references, isExact: table.summary !== undefined }
}

async function binTable(
  path: string,
  grid: BinGrid,
  indexes: Map<string, number>,
  counter: BinCounter,
  group: string | undefined,
  masked: MaskedBases | undefined,
): Promise<CellFigures> {
  const table = await Table.open(path, 'count')
  const { records, totals: known } = table.summary ?? {}
  const [seen, counted, fragments] = [records?.seen, records?.counted, known?.fragments].map(
    (value) => value ?? Number.NaN,
  )
  const totals = { records: seen, counted, fragments, positions: 0, depth: 0, effective: 0, mutations: 0, stops: 0 }
  for (const profile of table.profiles(RATE_COLUMNS)) {
    const reference = indexes.get(profile.reference.name) ?? 0
    totals.positions += profile.positions.length
    const { positions, mutations, stops, depth, effective, strand } = profile
    const left = masked?.get(strand + profile.reference.name)
    const first = grid.keyOf(reference, 0, Number(strand === '-'))
    for (let row = 0; row < positions.length; row++) {
      if (left?.has(positions[row])) continue
      const key = first + 2 * Math.floor((positions[row] - 1) / grid.size)
      counter.addAll(key, mutations[row] || 0, stops[row] || 0, depth[row] || 0, effective[row] || 0)
      totals.mutations += mutations[row]
      totals.stops += stops[row]
      totals.depth += depth[row]
      totals.effective += effective[row]
    }
  }
  table.close()
  return cellFigures(tableStem(path), basename(path), totals, group)
}

/** Positions, by strand and reference as one text. */
export type MaskedBases = Map<string, Set<number>>

export interface BinnedCells {
  grid: BinGrid
  /** Some come from a matrix, whose bins cannot be taken apart to leave out a base. */
  hasMatrix: boolean
  cells: AsyncIterable<[CellFigures, BinRow]>
}

/** A folder stands for its matrix if it has one, and else for its tables. */
export async function readCells(
  items: string[],
  bin: number | undefined,
  list?: Barcodes,
  masked?: MaskedBases,
): Promise<BinnedCells> {
  const paths = await findTables(
    items.map((item) => (isFolder(item) && existsSync(join(item, MATRIX_FILE)) ? join(item, MATRIX_FILE) : item)),
  )
  const matrices = new Map<string, StoredMatrix>()
  const all = new Map<string, Reference>()
  for (const path of paths) {
    if (path.endsWith('.h5ad')) matrices.set(path, await openMatrix(path))
    const { references, isExact = true } = {
      isExact: undefined,
      ...(matrices.get(path) ?? (await referencesOfTable(path))),
    }
    for (const reference of references) {
      const { length } = all.get(reference.name) ?? reference
      if (isExact && length > reference.length)
        throw new InputError(
          `"${reference.name}" has ${reference.length} bases in ${path} and ${length} in an earlier file. Count all cells against the same FASTA.`,
        )
      all.set(reference.name, { ...reference, length: Math.max(length, reference.length) })
    }
  }
  const size = bin ?? [...matrices.values()][0]?.bin ?? DEFAULT_BIN
  for (const [path, matrix] of matrices)
    if (matrix.bin !== size)
      throw new InputError(
        `${path} has bins of ${matrix.bin}, and ${size} are needed. Count all cells with the same --bin.`,
      )
  const grid = new BinGrid(inHeaderOrder([...all.values()]), size)
  const indexes = new Map(grid.references.map(({ name }, index) => [name, index]))
  return { grid, hasMatrix: matrices.size > 0, cells: cellsOf() }

  async function* cellsOf(): BinnedCells['cells'] {
    const [counter, owners] = [new BinCounter(), new Map<string, string>()]
    for (const path of paths) {
      const group = list?.groups.get(tableStem(path))
      if (list && group === undefined && !matrices.has(path)) continue
      for (const figures of matrices.get(path)?.cells(grid, counter) ?? [
        await binTable(path, grid, indexes, counter, list?.hasGroups ? group : undefined, masked),
      ]) {
        if (owners.has(figures.cell))
          throw new InputError(
            `${owners.get(figures.cell)} and ${path} both have the cell "${figures.cell}". Give each cell once.`,
          )
        owners.set(figures.cell, path)
        yield [figures, counter.take()]
        await allowInterrupts()
      }
    }
    if (owners.size === 0)
      throw new InputError(
        `There are no cells in ${items[0]}${list ? ` that ${list.path} lists` : ''}. Check the barcodes and --min-cell-reads.`,
      )
  }
}

/** Returns the number of cells. */
export async function joinCells(
  items: string[],
  output: OutputFile,
  bin: number | undefined,
  list?: Barcodes,
): Promise<number> {
  const { grid, cells } = await readCells(items, bin, list)
  const writer = new MatrixWriter(grid)
  for await (const [figures, row] of cells) writer.add(figures, row)
  await writer.write(output)
  return writer.cells.length
}
