// What count writes for single cells: a table each, a table for each group, a matrix, and their sum.

import { statSync } from 'node:fs'
import { join } from 'node:path'
import { BAD_WELLS_FILE, badWellsText, judgeWells } from '../../../formats/bad-wells.ts'
import { type Barcodes, readBarcodes } from '../../../formats/barcodes.ts'
import { BinGrid } from '../../../formats/cells/bins.ts'
import { type CellTotals, cellFigures } from '../../../formats/cells/figures.ts'
import { type CellFigures, MATRIX_FILE, MatrixWriter } from '../../../formats/cells/h5ad-write.ts'
import { csvLine, tsvLine } from '../../../formats/csv-field.ts'
import { CELL_FIGURES, GROUP_INDEX, GROUP_PARTS, POOLED_STEM } from '../../../formats/labels.ts'
import { readWarnings, writeWarnings } from '../../../formats/warning-files.ts'
import { InputError, UsageError } from '../../../io/errors.ts'
import { isFolder } from '../../../io/files.ts'
import { byCodePoint, fileNamer, tableName } from '../../../io/names.ts'
import { plural } from '../../../io/phrases.ts'
import { prefixed, warning } from '../../../warnings/warning.ts'
import { describeRecords } from '../figures.ts'
import type { SampleCounter } from '../sample-counter.ts'
import { CellBinner } from './binning.ts'
import { type Cell, type CellFiles, type CellSet, partOf } from './cell.ts'
import { cellsOfFiles } from './files.ts'
import { pooledCells } from './pooled.ts'

const LARGE_BYTES = 1e9
const MANY_CELLS = 20_000
/** Its table, summary and log. */
const FILES_OF_CELL = 3
const UNKNOWN: CellTotals = {
  records: Number.NaN,
  counted: Number.NaN,
  fragments: Number.NaN,
  positions: Number.NaN,
  depth: Number.NaN,
  effective: Number.NaN,
  mutations: Number.NaN,
  stops: Number.NaN,
}

function tableIn({ options: { output, compact } }: SampleCounter, stem: string): string {
  return join(output, tableName(stem, compact))
}

async function writeTables(samples: SampleCounter, set: CellSet, totals: Map<Cell, CellTotals>): Promise<void> {
  const { log, outputs } = samples.context
  const { output } = samples.options
  const whole = set.cells.reduce((sum, cell) => sum + set.sizeOf(cell), 0)
  let [read, written, hasEstimated] = [0, 0, false]
  for (const [index, cell] of set.cells.entries()) {
    const { label, origin } = cell
    const table = tableIn(samples, label)
    const {
      records,
      totals: sums,
      warnings,
    } = await samples.count(set.runsOfCell(cell), table, (share) => (index + share) / set.cells.length, {
      isCell: true,
    })
    const lines = [
      `Cell ${label}, from ${origin}`,
      describeRecords(records),
      ...warnings.map(({ text }) => `Warning: ${text}`),
    ]
    outputs.write(join(output, `${label}.log`), `${lines.join('\n')}\n`)
    outputs.commit()
    log.warn(...warnings.map((each) => prefixed(`Cell ${label}: `, each)))
    totals.set(cell, {
      ...sums,
      records: records.seen,
      counted: records.counted,
      positions: sums.rows,
      effective: sums.effective_depth,
    })
    read += set.sizeOf(cell)
    written += statSync(table).size
    // The first few megabytes tell how much a read comes to.
    if (hasEstimated || written < 3e6) continue
    hasEstimated = true
    const estimate = (written * whole) / read
    if (estimate > LARGE_BYTES || set.cells.length > MANY_CELLS)
      log.warn(
        warning('large_tables', { cells: set.cells.length, bytes: estimate, files: FILES_OF_CELL * set.cells.length }),
      )
  }
}

async function writeGroups(samples: SampleCounter, set: CellSet, list: Barcodes): Promise<void> {
  const { outputs } = samples.context
  const { output, 'cell-output': products } = samples.options
  const safeName = fileNamer()
  safeName('cells')
  // From the whole list, so that every job of a run names a group's file alike.
  const names = new Map(
    [...new Set(list.groups.values())]
      .filter(Boolean)
      .sort(byCodePoint)
      .map((group) => [group, safeName(group)]),
  )
  const labels = new Set(products.includes('tables') ? set.cells.map(({ label }) => label.toLowerCase()) : [])
  let index = 'table\tgroup\tcells\tfragments\n'
  for (const [group, name] of names) {
    const members = set.cells.filter((cell) => cell.group === group)
    const cells = members.length
    if (cells === 0 && !samples.options.piece) set.warnings.push(warning('empty_group', { group }))
    if (cells === 0) continue
    if (labels.has(name.toLowerCase()))
      throw new InputError(`${list.path}: the group "${group}" has the name of a cell. Rename it.`)
    const { totals, warnings } = await samples.count(set.runsOfGroup(group), tableIn(samples, name), () => Number.NaN, {
      about: { group, cells },
    })
    samples.context.log.warn(...warnings.map((each) => prefixed(`Group ${group}: `, each)))
    for (const part of new Set(members.map(({ origin }) => partOf(origin)).sort()))
      await samples.count(
        set.runsOfGroup(group, part),
        tableIn(samples, `${GROUP_PARTS}/${name}.${part}`),
        () => Number.NaN,
        { about: { group, part } },
      )
    index += tsvLine([tableName(name, samples.options.compact), group, cells, totals.fragments])
  }
  const loose = set.cells.filter(({ group }) => group === '').length
  if (loose > 0) set.warnings.push(warning('ungrouped_cells', { cells: loose }))
  outputs.write(join(output, GROUP_INDEX), index)
}

/** One pass over all cells makes their sum and their matrix. */
async function writeTogether(
  samples: SampleCounter,
  set: CellSet,
  totals: Map<Cell, CellTotals>,
  figuresOf: (cell: Cell) => CellFigures,
): Promise<void> {
  const { output, 'cell-output': products, bin } = samples.options
  const binner = products.includes('matrix') ? new CellBinner(set.cells) : undefined
  const table = products.includes('pooled') ? tableIn(samples, POOLED_STEM) : undefined
  const { references, warnings } = await samples.count(set.allRuns(), table, (share) => share, {
    evidence: binner,
    warnings: set.warnings,
  })
  samples.context.log.warn(...warnings.filter((each) => !set.warnings.includes(each)))
  if (!binner) return
  const grid = new BinGrid(references, bin)
  const writer = new MatrixWriter(grid)
  let index = 0
  for (const { row, ...sums } of binner.binned(grid)) {
    const cell = set.cells[index++]
    if (!totals.has(cell))
      totals.set(cell, { ...sums, records: cell.records, counted: samples.usesUmis ? Number.NaN : cell.reads })
    writer.add(figuresOf(cell), row)
  }
  await writer.write(samples.context.outputs.create(join(output, MATRIX_FILE)))
}

export async function countCells(samples: SampleCounter, files: CellFiles): Promise<void> {
  const { log, outputs } = samples.context
  const { output, 'cell-tag': tag, 'cell-output': products, barcodes, piece } = samples.options
  const list = barcodes === undefined ? undefined : await readBarcodes(barcodes, samples.options['group-column'])
  if (products.includes('groups') && !list?.hasGroups)
    throw new UsageError(
      `--cell-output groups needs --barcodes with a column of groups${list ? `, and ${list.path} has none named group. Name it with --group-column` : ''}.`,
    )
  const set = await (tag === undefined ? cellsOfFiles(samples, files, list) : pooledCells(samples, files, tag, list))
  set.warnings.push(...judgeWells(files.badWells, piece || list ? Number.POSITIVE_INFINITY : set.cells.length))
  if (files.isShare && isFolder(samples.options.bam[0]))
    set.warnings.push(...(await readWarnings(samples.options.bam[0])))
  if (files.badWells.size > 0) outputs.write(join(output, BAD_WELLS_FILE), badWellsText(files.badWells))
  if (set.cells.length === 0 && !piece)
    throw new InputError(`No cell has ${samples.options['min-cell-reads']} reads. Lower --min-cell-reads.`)
  log.warn(...set.warnings)
  const shown = set.warnings.length
  const totals = new Map<Cell, CellTotals>()
  const figuresOf = (cell: Cell): CellFigures =>
    cellFigures(
      cell.label,
      cell.origin,
      totals.get(cell) ?? { ...UNKNOWN, records: cell.records },
      list?.hasGroups ? cell.group : undefined,
    )
  if (products.includes('tables')) await writeTables(samples, set, totals)
  if (list && products.includes('groups')) await writeGroups(samples, set, list)
  if ((products.includes('matrix') || products.includes('pooled')) && set.allRuns().length > 0)
    await writeTogether(samples, set, totals, figuresOf)
  log.warn(...set.warnings.slice(shown))
  const titles = Object.keys(cellFigures('', '', UNKNOWN, list?.hasGroups ? '' : undefined))
  outputs.write(
    join(output, CELL_FIGURES),
    csvLine(titles) + set.cells.map((cell) => csvLine(Object.values(figuresOf(cell)))).join(''),
  )
  writeWarnings(outputs, output, set.warnings)
  const counted = set.cells.reduce((sum, cell) => sum + (totals.get(cell)?.counted ?? Number.NaN), 0)
  log.info(
    `Counted ${Number.isNaN(counted) ? '' : `${plural(counted, 'record')} in `}${plural(set.cells.length, 'cell')} into ${output}`,
  )
}
