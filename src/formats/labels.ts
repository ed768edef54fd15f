import { basename } from 'node:path'
import { InputError } from '../io/errors.ts'
import { tableStem } from '../io/names.ts'

/** The file of per-cell figures that lies among the cells' tables. */
export const CELL_FIGURES = 'cells.csv'

/** Lists the groups' tables, which lie among the cells'. */
export const GROUP_INDEX = 'groups.tsv'
/** In a folder of groups' tables: those of each group's random parts, as GROUP.N.csv, which serve as its replicates. */
export const GROUP_PARTS = 'parts'
/** The sum of a folder's cells. */
export const POOLED_STEM = 'pooled/all'

export function groupOfPart(path: string): string {
  return tableStem(path).replace(/\.\d+$/, '')
}

export function isAlignmentName(name: string): boolean {
  return /\.(bam|sam|cram)$/i.test(name)
}

export function alignmentStem(path: string): string {
  return basename(path).replace(/\.(bam|sam(\.gz)?|cram)$/i, '')
}

export function cellLabel(path: string): string {
  const stem = alignmentStem(path).replace(/\.sort(ed)?$/i, '')
  return /RHX\d+/.exec(stem)?.[0] ?? (stem.slice(stem.lastIndexOf('_') + 1) || stem)
}

/** Letter case does not count, because it does not on every file system. */
export function requireDistinctLabels(paths: string[], labelOf: (path: string) => string): void {
  const owners = new Map<string, string>()
  for (const path of paths) {
    const label = labelOf(path)
    const other = owners.get(label.toLowerCase())
    if (other !== undefined)
      throw new InputError(`${other} and ${path} both get the label "${label}". Rename one of them.`)
    owners.set(label.toLowerCase(), path)
  }
}
