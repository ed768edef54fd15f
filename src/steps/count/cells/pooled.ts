// The cells of pooled files, told apart by a tag.

import { type Barcodes, nameOfFile } from '../../../formats/barcodes.ts'
import { InputError } from '../../../io/errors.ts'
import { byCodePoint, fileNamer } from '../../../io/names.ts'
import { type Warning, warning } from '../../../warnings/warning.ts'
import type { SampleCounter } from '../sample-counter.ts'
import { RecordSorter } from '../sorter.ts'
import { BarcodeIndex } from './barcode-index.ts'
import { type Cell, type CellFiles, type CellSet, partOf } from './cell.ts'
import { matchWarnings, untaggedError } from './choice.ts'

const MAX_BARCODES = 5_000_000

interface PooledCell extends Cell {
  file: number
  buckets: number[]
}

export async function pooledCells(
  samples: SampleCounter,
  { paths, labels, badWells, isShare }: CellFiles,
  tag: string,
  list: Barcodes | undefined,
): Promise<CellSet> {
  const { 'cell-output': products, 'min-cell-reads': minReads, piece: [piece, pieces] = [1, 1] } = samples.options
  const isPlate = (await samples.adopt(paths))?.cells !== undefined
  const sorter = new RecordSorter(samples)
  const all: PooledCell[] = []
  const bucketNumbers = new Map<string, number>()
  const bucket = (key: string): number => bucketNumbers.get(key) ?? bucketNumbers.set(key, bucketNumbers.size).size - 1
  const warnings: Warning[] = []
  const matched = new Set<string>()
  let seen: string[] = []
  for (const [file, path] of paths.entries()) {
    const index = new BarcodeIndex(samples.counter.pool, tag)
    // One barcode in two libraries is two cells.
    const prefix = paths.length > 1 && !isPlate ? `${labels[file]}_` : ''
    const ids: number[] = []
    let untagged = 0
    const newCell = (number: number): number => {
      if (number >= MAX_BARCODES)
        throw new InputError(
          `${path} has over 5 million values of the ${tag} tag. Name the tag of corrected cell barcodes.`,
        )
      const origin = index.barcodes[number]
      const named = list && nameOfFile(list, origin, origin)
      const listed = named ?? [prefix + origin, origin].find((name) => list?.groups.has(name))
      if (listed !== undefined) matched.add(listed)
      if (
        (list && listed === undefined) ||
        badWells.has(origin) ||
        (!isShare && index.pieceOf(number, pieces) !== piece - 1)
      )
        return -1
      const group = list?.groups.get(listed ?? '') ?? ''
      const buckets = [
        ...(products.includes('tables') ? [bucket(`cell ${all.length}`)] : []),
        ...(products.includes('groups') && group !== ''
          ? [0, partOf(origin)].map((part) => bucket(`${file} part ${part} of ${group}`))
          : []),
        ...(products.includes('matrix') || products.includes('pooled') ? [bucket(`${file} all`)] : []),
      ]
      return (
        all.push({
          id: all.length,
          label: named ?? prefix + origin,
          origin,
          group,
          records: 0,
          reads: 0,
          file,
          buckets,
        }) - 1
      )
    }
    const cellOf = (record: number, passes: boolean): number => {
      const number = index.numberOf(record)
      if (number === ids.length) ids.push(newCell(number))
      if (number < 0) untagged++
      if (number < 0 || ids[number] < 0) return -1
      all[ids[number]].records++
      if (passes) all[ids[number]].reads++
      return ids[number]
    }
    const source = await samples.open(path)
    await sorter.add(source, { cellOf, bucketsOf: (cell) => all[cell].buckets })
    if (ids.length === 0 && !isShare) throw untaggedError(source.path, tag)
    if (untagged > 0) warnings.push(warning('untagged', { records: untagged, tag }))
    if (list) seen = seen.concat(index.barcodes)
  }
  // A share has only some of the cells. Whoever split a pooled file has checked the list against all of them.
  const seesList = list && !(isShare && pieces > 1)
  warnings.push(...(await sorter.finish()), ...(seesList ? matchWarnings(list, seen, matched.size) : []))
  const isKept = minReads > 0 ? (id: number): boolean => all[id].reads >= minReads : undefined
  const cells = all
    .filter(({ id }) => !isKept || isKept(id))
    .sort((a, b) => a.file - b.file || byCodePoint(a.origin, b.origin))
  const safeName = fileNamer()
  safeName('cells')
  for (const cell of cells) cell.label = safeName(cell.label)
  const runsIn = (key: string): ReturnType<CellSet['allRuns']> =>
    paths.map((_, file) => sorter.opener(file, bucket(`${file} ${key}`), isKept))
  return {
    cells,
    warnings,
    runsOfCell: ({ id }) => [sorter.opener(all[id].file, bucket(`cell ${id}`))],
    runsOfGroup: (group, part = 0) => runsIn(`part ${part} of ${group}`),
    allRuns: () => runsIn('all'),
    sizeOf: ({ reads }) => reads,
  }
}
