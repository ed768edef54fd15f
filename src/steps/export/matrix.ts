// Cells by positions, as the Matrix Market folder that Scanpy's read_10x_mtx and Seurat's Read10X take.

import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { tsvLine } from '../../formats/csv-field.ts'
import { requireDistinctLabels } from '../../formats/labels.ts'
import { sixDecimals } from '../../formats/numbers.ts'
import { isNormalised, requireOneScale } from '../../formats/scale-state.ts'
import { Table } from '../../formats/tables/table.ts'
import { chunksOf } from '../../io/files.ts'
import { tableStem } from '../../io/names.ts'
import type { Outputs } from '../../io/outputs.ts'
import { appendScratch, openScratch } from '../../io/scratch.ts'
import { defineTask, runTask } from '../../io/threads.ts'
import type { Profile, Rows } from '../../profile/profile.ts'
import { keysOf, matchRows, pickRows, rowsWhere, unionRows } from '../../profile/rows.ts'
import type { Signal } from '../../profile/signals.ts'

async function* profilesOf(
  path: string,
  signal: Signal,
): AsyncGenerator<[key: string, profile: Profile<Signal>, table: Table]> {
  const table = await Table.open(path, 'reactivity')
  for (const name of table.names.filter((each) => table.mayHaveValues(each))) {
    for (const profile of table.read(name, [signal])) {
      const rows = rowsWhere(profile.positions.length, (row) => !Number.isNaN(profile[signal][row]))
      if (rows.length > 0) yield [`${profile.strand}${name}`, pickRows(profile, [signal], rows), table]
    }
  }
  table.close()
}

const FINDING_FEATURES = defineTask('features', (signal: Signal) => async (path: string) => {
  const found = { features: new Map<string, Rows>(), normalised: undefined as boolean | undefined }
  for await (const [key, profile, table] of profilesOf(path, signal)) {
    found.features.set(key, keysOf(profile))
    found.normalised = isNormalised(table)
  }
  return found
})

/** Each cell's lines of both matrices, as gzip members. */
const LISTING_ENTRIES = defineTask(
  'entries',
  ({ signal, features, firstRows }: { signal: Signal; features: Map<string, Rows>; firstRows: Map<string, number> }) =>
    async ([cell, path]: [number, string]) => {
      let [values, covered, entries] = ['', '', 0]
      for await (const [key, profile] of profilesOf(path, signal)) {
        const first = firstRows.get(key) as number
        matchRows(profile, features.get(key)).forEach((feature, row) => {
          const place = `${first + feature} ${cell + 1} `
          values += `${place}${sixDecimals(profile[signal][row])}\n`
          covered += `${place}1\n`
        })
        entries += profile.positions.length
      }
      return { entries, members: [values, covered].map((text) => gzipSync(text, { level: 1 })) }
    },
)

/** A sparse matrix cannot tell 0 from absent, so covered.mtx.gz has a 1 wherever a cell has a value. Returns the entries. */
export async function writeMatrix(
  paths: string[],
  signal: Signal,
  folder: string,
  outputs: Outputs,
  threads: number,
): Promise<number> {
  requireDistinctLabels(paths, tableStem)
  const features = new Map<string, Rows>()
  const states = new Map<boolean | undefined, string>()
  let cell = 0
  for await (const found of runTask(FINDING_FEATURES, signal, paths, threads)) {
    for (const [key, rows] of found.features) features.set(key, unionRows([features.get(key), rows]))
    states.set(found.normalised, paths[cell++])
  }
  if (states.has(true) && states.has(false))
    requireOneScale([await Table.open(states.get(true) ?? ''), await Table.open(states.get(false) ?? '')])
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
      featureFile.write(tsvLine([id, `${id}:${String.fromCharCode(bases[row])}`, 'Gene Expression']))
    })
  }
  outputs.write(join(folder, 'barcodes.tsv.gz'), paths.map((path) => tsvLine([tableStem(path)])).join(''))

  // The header needs the number of entries, so they wait in scratch files.
  const [values, covered] = [openScratch(), openScratch()]
  let entries = 0
  for await (const part of runTask(LISTING_ENTRIES, { signal, features, firstRows }, [...paths.entries()], threads)) {
    appendScratch(values, part.members[0])
    appendScratch(covered, part.members[1])
    entries += part.entries
  }
  for (const [name, type, fd] of [
    ['matrix', 'real', values],
    ['covered', 'integer', covered],
  ] as const) {
    const file = outputs.create(join(folder, `${name}.mtx.gz`), false)
    file.write(gzipSync(`%%MatrixMarket matrix coordinate ${type} general\n${count} ${paths.length} ${entries}\n`))
    for (const chunk of chunksOf(fd)) file.write(chunk)
  }
  return entries
}
