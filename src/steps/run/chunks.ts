// How a single-cell library is shared out among jobs.
import { statSync } from 'node:fs'
import type { Subject } from '../../declared/subjects.ts'
import { areDistinct, cellLabel, distinguishingLabels } from '../../formats/labels.ts'
import { isFastq, POOLED_READS } from '../../formats/sample-sheet.ts'
import { InputError } from '../../io/errors.ts'
import type { RunOptions } from './flags.ts'

const CHUNK_DIGITS = 4

interface Library {
  name: string
  files: string[]
  mates: string[]
  tag: string | undefined
}

/** Evenly, so that no job is left with only a last few wells, which may all be empty. */
function ofReads({ name, files, mates, tag }: Library, size: number): Subject[] {
  if (tag !== undefined) throw new InputError(`${name} has a cell_tag, and ${POOLED_READS}`)
  const labels = distinguishingLabels(files)
  const cells = new Map([...new Set(labels)].map((label, at) => [label, at]))
  const length = Math.ceil(cells.size / size)
  return Array.from({ length }, (_, index) => {
    const isOwn = (_: string, at: number): boolean =>
      Math.floor((length * Number(cells.get(labels[at]))) / cells.size) === index
    return { reads: files.filter(isOwn), mates: mates.filter(isOwn), read_labels: labels.filter(isOwn) }
  })
}

/** A pooled library of several jobs is first split by barcode, and each job reads its own piece. */
function ofAlignments({ files, tag }: Library, options: RunOptions): Subject[] {
  const { 'cells-per-job': size, 'megabytes-per-job': megabytes } = options
  const labels = areDistinct(files.map(cellLabel)) ? [] : distinguishingLabels(files)
  const jobs =
    tag === undefined
      ? files.length / size
      : files.reduce((sum, path) => sum + statSync(path).size, 0) / (megabytes * 1e6)
  const length = Math.max(1, Math.ceil(jobs))
  return Array.from({ length }, (_, index) => {
    const share = (all: string[]): string[] => (tag === undefined ? all.slice(index * size, (index + 1) * size) : all)
    return { files: tag !== undefined && length > 1 ? [] : share(files), cell_labels: share(labels) }
  })
}

export function chunksOf(library: Library, options: RunOptions): Subject[] {
  const chunks = library.files.some(isFastq)
    ? ofReads(library, options['cells-per-job'])
    : ofAlignments(library, options)
  return chunks.map((chunk, index) => ({
    ...chunk,
    chunk: String(index + 1).padStart(CHUNK_DIGITS, '0'),
    piece: chunks.length > 1 && `${index + 1}/${chunks.length}`,
  }))
}
