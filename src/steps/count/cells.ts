import { basename, join } from 'node:path'
import type { AlignmentSource } from '../../formats/alignments/source.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { CELL_FIGURES, cellLabel, requireDistinctLabels } from '../../formats/labels.ts'
import { InputError } from '../../io/errors.ts'
import { fileNamer } from '../../io/names.ts'
import { plural } from '../../io/words.ts'
import { describeRecords } from './figures.ts'
import type { SampleCounter } from './sample-counter.ts'
import { splitCells } from './split-cells.ts'

interface Cell {
  label: string
  /** The file's name, or the barcode. */
  origin: string
  open: () => Promise<AlignmentSource>
}

const FIGURES = [
  'cell',
  'source',
  'records',
  'counted',
  'fragments',
  'positions',
  'mean_depth',
  'mutations',
  'stops',
  'mutation_rate',
]

async function cellsByTag(samples: SampleCounter, paths: string[], tag: string): Promise<Cell[]> {
  const { log } = samples.context
  const safeName = fileNamer()
  safeName('cells')
  const cells: Cell[] = []
  for (const path of paths) {
    const split = await splitCells(samples.counter, await samples.open(path), tag, (share) =>
      log.progress(share, 'splitting into cells'),
    )
    if (split.untagged > 0)
      log.warn(`${path}: ${plural(split.untagged, 'record')} without the ${tag} tag belong to no cell.`)
    // One barcode in two libraries is two cells.
    const prefix = paths.length > 1 ? `${cellLabel(path)}_` : ''
    for (const [barcode, open] of split.cells) cells.push({ label: safeName(prefix + barcode), origin: barcode, open })
  }
  return cells
}

function ratio(part: number, whole: number, decimals: number): number {
  return Number((part / whole).toFixed(decimals))
}

export async function countCells(samples: SampleCounter, paths: string[]): Promise<void> {
  const { log, outputs } = samples.context
  const { output, 'cell-tag': tag } = samples.options
  requireDistinctLabels(paths, cellLabel)
  const clash = paths.find((path) => tag === undefined && `${cellLabel(path).toLowerCase()}.csv` === CELL_FIGURES)
  if (clash)
    throw new InputError(
      `${clash} gets the label "cells", which ${CELL_FIGURES} needs. Rename it, or split it with --cell-tag.`,
    )
  const hidden = paths.find((path) => tag === undefined && cellLabel(path).startsWith('.'))
  if (hidden)
    throw new InputError(`${hidden} gets the label "${cellLabel(hidden)}", whose files would be hidden. Rename it.`)
  const cells =
    tag === undefined
      ? paths.map((path) => ({ label: cellLabel(path), origin: basename(path), open: () => samples.open(path) }))
      : await cellsByTag(samples, paths, tag)

  let figures = csvLine(FIGURES)
  let counted = 0
  for (const [index, { label, origin, open }] of cells.entries()) {
    const { records, totals, warnings } = await samples.count(
      [open],
      join(output, `${label}.csv`),
      (share) => (index + (share || 0)) / cells.length,
    )
    const lines = [
      `Cell ${label}, from ${origin}`,
      describeRecords(records),
      ...warnings.map((warning) => `Warning: ${warning}`),
    ]
    outputs.write(join(output, `${label}.log`), `${lines.join('\n')}\n`)
    outputs.commit()
    log.warn(...warnings.map((warning) => `Cell ${label}: ${warning}`))
    const { fragments, rows, depth, mutations, stops } = totals
    figures += csvLine([
      label,
      origin,
      records.seen,
      records.counted,
      fragments,
      rows,
      ratio(depth, rows, 2),
      mutations,
      stops,
      ratio(mutations, totals.effective_depth, 6),
    ])
    counted += records.counted
  }
  outputs.write(join(output, CELL_FIGURES), figures)
  log.info(`Counted ${plural(counted, 'record')} in ${plural(cells.length, 'cell')} into ${output}`)
}
