// Cells that have a file each.
import { statSync } from 'node:fs'
import { basename } from 'node:path'
import type { AlignmentSource } from '../../../formats/alignments/source.ts'
import { type Barcodes, nameOfFile } from '../../../formats/barcodes.ts'
import { alignmentStem, CELL_FIGURES, cellLabel, requireDistinctLabels } from '../../../formats/labels.ts'
import { InputError } from '../../../io/errors.ts'
import { fileNamer } from '../../../io/names.ts'
import type { Opener } from '../runs.ts'
import type { SampleCounter } from '../sample-counter.ts'
import { libraryRuns, RecordSorter } from '../sorter.ts'
import { type Cell, type CellFiles, type CellSet, partOf } from './cell.ts'
import { matchWarnings } from './choice.ts'

function requireUsableLabel(path: string, label: string): void {
  if (`${label.toLowerCase()}.csv` === CELL_FIGURES)
    throw new InputError(
      `${path} gets the label "cells", which ${CELL_FIGURES} needs. Rename it, or split it with --cell-tag.`,
    )
  if (label.startsWith('.'))
    throw new InputError(`${path} gets the label "${label}", whose files would be hidden. Rename it.`)
}

export async function cellsOfFiles(
  samples: SampleCounter,
  { paths, labels }: CellFiles,
  list: Barcodes | undefined,
): Promise<CellSet> {
  const { 'min-cell-reads': minReads, piece } = samples.options
  const safeName = fileNamer()
  let cells = paths.flatMap((path, id): Cell[] => {
    const named = list && nameOfFile(list, labels[id], basename(path))
    const label = named === undefined ? labels[id] : safeName(named)
    requireUsableLabel(path, label)
    const group = [named ?? label, alignmentStem(path), basename(path)]
      .map((name) => list?.groups.get(name))
      .find((each) => each !== undefined)
    // Files of one name, each in a folder of its own, would otherwise all fall into the same part of their group.
    const origin = labels[id] === cellLabel(path) ? basename(path) : `${labels[id]}/${basename(path)}`
    return list && group === undefined
      ? []
      : [{ id, label, origin, group: group ?? '', records: Number.NaN, reads: Number.NaN }]
  })
  requireDistinctLabels(
    cells.map(({ id }) => paths[id]),
    (_, at) => cells[at].label,
  )
  // One job of several sees only some of the cells.
  const warnings = list && !piece ? matchWarnings(list, labels, cells.length) : []
  if (minReads > 0) {
    const sorter = new RecordSorter(samples)
    for (const cell of cells) {
      cell.reads = 0
      const cellOf = (_: number, passes: boolean): number => {
        cell.reads += Number(passes)
        return -1
      }
      await sorter.add(await samples.open(paths[cell.id]), { cellOf, bucketsOf: () => [] })
    }
    sorter.close()
    cells = cells.filter(({ reads }) => reads >= minReads)
  }
  // A cell is read to its end before the next is opened, so only the last one's scratch file is still needed.
  let closeLast = (): void => {}
  const opener =
    ({ id }: Cell): Opener =>
    async () => {
      closeLast()
      await samples.adopt([paths[id]])
      const library = await libraryRuns(samples, [paths[id]])
      closeLast = library.close
      const marked = (source: AlignmentSource): AlignmentSource => {
        const { reopen } = source
        return Object.assign(source, { cell: id, reopen: reopen && (async () => marked(await reopen())) })
      }
      return marked(await library.runs[0]())
    }
  return {
    cells,
    warnings,
    runsOfCell: (cell) => [opener(cell)],
    runsOfGroup: (group, part) =>
      cells.filter((cell) => cell.group === group && (!part || partOf(cell.origin) === part)).map(opener),
    allRuns: () => cells.map(opener),
    sizeOf: ({ id }) => (paths[id] === '-' ? 0 : statSync(paths[id]).size),
  }
}
