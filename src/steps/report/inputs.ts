// The record of what a run was given: each file with its size and checksum.
import { existsSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { appendTo } from '../../collections/lists.ts'
import { CHECKSUM_TITLES, checksumFields, readChecksums } from '../../formats/checksums.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { type Checksum, followChecksums } from '../../io/checksums.ts'
import { isFolder } from '../../io/files.ts'
import { expandPaths } from '../../io/glob.ts'
import { byCodePoint } from '../../io/names.ts'
import { type Warning, warning } from '../../warnings/warning.ts'

/** Lanes or wells without reads are all alike, and have no more than a header. */
const EMPTY_FILE_BYTES = 1000

/** By library, as SAMPLE.ROLE. */
export type LibraryFiles = Map<string, Checksum[]>

/** `lists` are named inside `root`. That of a failed job is not there. */
export async function readLibraryFiles(root: string, lists: string[]): Promise<LibraryFiles> {
  const files: LibraryFiles = new Map()
  const libraryOf = (list: string): string => basename(list).replace(/(\.\d+|\.pieces)?\.csv$/, '')
  const split = new Set(lists.filter((list) => list.endsWith('.pieces.csv')).map(libraryOf))
  const aligned = new Set(lists.filter((list) => list.includes('/aligned/')).map(libraryOf))
  const seen = new Set<string>()
  for (const list of lists.toSorted(byCodePoint).filter((each) => existsSync(join(root, each)))) {
    const library = libraryOf(list)
    for (const file of await readChecksums(join(root, list))) {
      const isOurs = split.has(library)
        ? !list.endsWith('.pieces.csv')
        : aligned.has(library) && basename(file.path).replace(/(\.\d+)?\.bam$/, '') === library
      // Each job of a pooled library lists the same files.
      if (!isOurs && !seen.has(`${library} ${file.path}`)) appendTo(files, library, file)
      seen.add(`${library} ${file.path}`)
    }
  }
  return files
}

/** A copy under another name is told by its checksum. */
export function sameReads(replicates: string[], files: LibraryFiles): Warning[] {
  const owners = new Map<string | undefined, string>()
  return replicates.flatMap((second) => {
    const sums = (files.get(`${second}.treated`) ?? [])
      .filter(({ bytes = 0 }) => bytes > EMPTY_FILE_BYTES)
      .map(({ sha256 }) => sha256)
    const first = sums.map((sum) => owners.get(sum)).find(Boolean)
    for (const sum of sums) if (!owners.has(sum)) owners.set(sum, second)
    return first ? [warning('same_reads', { first, second })] : []
  })
}

/** Of a folder among `others`, its files. */
export async function inputList(files: LibraryFiles, others: string[]): Promise<string> {
  const paths: string[] = []
  for (const path of others)
    paths.push(...(isFolder(path) ? await expandPaths([path], (name) => !isFolder(join(path, name))) : [path]))
  const rows = [
    ...(await followChecksums(paths))().map((file) => ['', ...checksumFields(file)]),
    ...[...files.keys()]
      .sort(byCodePoint)
      .flatMap((library) => files.get(library)?.map((file) => [library, ...checksumFields(file)]) ?? []),
  ]
  return [['Library', ...CHECKSUM_TITLES], ...rows].map(csvLine).join('')
}

/** A host's workflow may have no sheet, only rows. */
export function sheetCopy(sheet: string | undefined): Uint8Array | string {
  return sheet === undefined ? '# The samples were not given in a sheet.\n' : readFileSync(sheet)
}
