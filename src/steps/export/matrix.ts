// Cells by positions, as the Matrix Market folder that Scanpy's read_10x_mtx and Seurat's Read10X take.

import { join } from 'node:path'
import { requireDistinctLabels } from '../../formats/labels.ts'
import { sixDecimals } from '../../formats/numbers.ts'
import { isNormalised, requireOneScale } from '../../formats/scale-state.ts'
import { Table } from '../../formats/tables/table.ts'
import { chunksOf } from '../../io/files.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import { tableStem } from '../../io/names.ts'
import type { Outputs } from '../../io/outputs.ts'
import { appendScratch, openScratch } from '../../io/scratch.ts'
import type { Profile, Rows } from '../../profile/profile.ts'
import { matchRows, pickRows, rowsWhere, unionRows } from '../../profile/rows.ts'
import type { Signal } from '../../profile/signals.ts'

async function forEachCell(
  paths: string[],
  signal: Signal,
  visit: (profile: Profile<Signal>, key: string, cell: number) => void,
): Promise<void> {
  let first: Table | undefined
  for (const [cell, path] of paths.entries()) {
    const table = await Table.open(path, 'reactivity')
    if (first === undefined || isNormalised(first) === undefined) first = table
    requireOneScale([first, table])
    for (const profile of table.profiles([signal])) {
      const rows = rowsWhere(profile.positions.length, (row) => !Number.isNaN(profile[signal][row]))
      if (rows.length > 0) visit(pickRows(profile, [signal], rows), `${profile.strand}${profile.reference.name}`, cell)
    }
    table.close()
    await allowInterrupts()
  }
}

/** A sparse matrix cannot tell 0 from absent, so covered.mtx.gz has a 1 wherever a cell has a value. Returns the entries. */
export async function writeMatrix(paths: string[], signal: Signal, folder: string, outputs: Outputs): Promise<number> {
  requireDistinctLabels(paths, tableStem)
  const features = new Map<string, Rows>()
  await forEachCell(paths, signal, (profile, key) =>
    features.set(key, unionRows([features.get(key) ?? profile, profile])),
  )
  if (features.size === 0) return 0
  const firstRows = new Map<string, number>()
  const featureFile = outputs.create(join(folder, 'features.tsv.gz'))
  let count = 0
  for (const [key, { reference, strand, positions, bases }] of features) {
    firstRows.set(key, count + 1)
    count += positions.length
    positions.forEach((position, row) => {
      const id = `${reference.name}:${position}:${strand}`
      // The readers keep only features of this type unless told otherwise.
      featureFile.write(`${id}\t${id}:${String.fromCharCode(bases[row])}\tGene Expression\n`)
    })
  }
  outputs.write(join(folder, 'barcodes.tsv.gz'), `${paths.map(tableStem).join('\n')}\n`)

  // The header needs the number of entries, so they wait in scratch files.
  const [values, covered] = [openScratch(), openScratch()]
  let entries = 0
  await forEachCell(paths, signal, (profile, key, cell) => {
    const places = Array.from(
      matchRows(profile, features.get(key)),
      (row) => `${(firstRows.get(key) as number) + row} ${cell + 1}`,
    )
    appendScratch(
      values,
      Buffer.from(places.map((place, row) => `${place} ${sixDecimals(profile[signal][row])}\n`).join('')),
    )
    appendScratch(covered, Buffer.from(`${places.join(' 1\n')} 1\n`))
    entries += places.length
  })
  for (const [name, type, fd] of [
    ['matrix', 'real', values],
    ['covered', 'integer', covered],
  ] as const) {
    const file = outputs.create(join(folder, `${name}.mtx.gz`))
    file.write(`%%MatrixMarket matrix coordinate ${type} general\n${count} ${paths.length} ${entries}\n`)
    for (const chunk of chunksOf(fd)) file.write(chunk)
  }
  return entries
}
