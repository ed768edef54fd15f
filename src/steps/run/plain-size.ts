// How much a run would write without compact. Both engines reckon the same way.
import { statSync } from 'node:fs'
import { PLAIN_SIZE } from '../../declared/parameters.ts'
import { GZIPPED_FASTA_FACTOR } from '../../declared/steps.ts'
import { type Subject, valuesOf } from '../../declared/subjects.ts'
import { isPackedName } from '../../io/names.ts'
import type { Subjects } from './jobs.ts'

function rowsOf(library: Subject): number {
  const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0
  const fasta = String(library.fasta)
  const bases = sizeOf(fasta) * (isPackedName(fasta) ? GZIPPED_FASTA_FACTOR : 1)
  const files = ['bams', 'reads', 'count_tables'].flatMap((name) => valuesOf(library, name))
  const covered = PLAIN_SIZE.rowsPerReadByte * files.reduce((sum, path) => sum + sizeOf(path), 0)
  // Cells and their groups have tables of their own.
  return library.cells ? covered : Math.min(bases, covered)
}

export function plainBytes(subjects: Subjects): number {
  const { rowBytes } = PLAIN_SIZE
  const rows = subjects.flatMap(([scope, subject]) => (scope === 'library' ? [rowsOf(subject)] : []))
  const meanRows = rows.reduce((sum, each) => sum + each, 0) / Math.max(1, rows.length)
  return subjects.reduce((sum, [scope]) => sum + meanRows * (rowBytes[scope as keyof typeof rowBytes] ?? 0), 0)
}
