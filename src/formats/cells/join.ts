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
import { BinCounter, BinGrid, DEFAULT_BIN, Layer } from './bins.ts'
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
    for (const [layer, column] of [
      [Layer.Mutations, 'mutations'],
      [Layer.Stops, 'stops'],
      [Layer.Depth, 'depth'],
      [Layer.EffectiveDepth, 'effective'],
    ] as const) {
      profile[column].forEach((count, row) => {
        totals[column] += count
        if (count > 0)
          counter.add(grid.keyOf(reference, profile.positions[row] - 1, Number(profile.strand === '-')), layer, count)
      })
    }
  }
  table.close()
  return cellFigures(tableStem(path), basename(path), totals, group)
}

/** A folder stands for its matrix if it has one, and else for its tables. Returns the number of cells. */
export async function joinCells(
  items: string[],
  output: OutputFile,
  bin: number | undefined,
  list?: Barcodes,
): Promise<number> {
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
  const [writer, counter] = [new MatrixWriter(grid), new BinCounter()]
  const owners = new Map<string, string>()
  for (const path of paths) {
    const group = list?.groups.get(tableStem(path))
    if (list && group === undefined && !matrices.has(path)) continue
    for (const figures of matrices.get(path)?.cells(grid, counter) ?? [
      await binTable(path, grid, indexes, counter, list?.hasGroups ? group : undefined),
    ]) {
      if (owners.has(figures.cell))
        throw new InputError(
          `${owners.get(figures.cell)} and ${path} both have the cell "${figures.cell}". Give each cell once.`,
        )
      owners.set(figures.cell, path)
      writer.add(figures, counter.take())
      await allowInterrupts()
    }
  }
  if (owners.size === 0)
    throw new InputError(
      `There are no cells in ${items[0]}${list ? ` that ${list.path} lists` : ''}. Check the barcodes and --min-cell-reads.`,
    )
  await writer.write(output)
  return owners.size
}
