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

/** Of the groups that heterogeneity writes, by which compare knows them. */
export const CLUSTER_PREFIX = 'structure_cluster_'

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

/** The words of a path, without the file's ending, and for FASTQ without Illumina's sample number, lane and read. */
export function wordsOfPath(path: string): string[] {
  return path
    .replace(/(_S\d+)?(_L\d{3})?((_R?1)?(_001)?\.f(ast)?q(\.\w+)?|\.u(nmapped\.|naligned\.)?bam)$/i, '')
    .replace(/\.(bam|sam(\.gz)?|cram)$/i, '')
    .split(/[^A-Za-z0-9+-]+/)
    .filter(Boolean)
}

function sharedWords(all: string[][]): number {
  let count = 0
  while (all.every((words) => words.length > count + 1 && words[count] === all[0][count])) count++
  return count
}

/** What tells each path from the others. The lanes of one cell get the same. Both engines do likewise. */
export function distinguishingLabels(paths: string[]): string[] {
  const whole = paths.map(wordsOfPath)
  const leading = paths.length > 0 ? sharedWords(whole) : 0
  const rests = whole.map((words) => words.slice(leading).reverse())
  const trailing = paths.length > 0 ? sharedWords(rests) : 0
  return rests.map((words) => words.slice(trailing).reverse().join('_'))
}

/** Letter case does not count, because it does not on every file system. */
export function areDistinct(labels: string[]): boolean {
  return new Set(labels.map((label) => label.toLowerCase())).size === labels.length
}

export function requireDistinctLabels(paths: string[], labelOf: (path: string, index: number) => string): void {
  const owners = new Map<string, string>()
  for (const [index, path] of paths.entries()) {
    const label = labelOf(path, index)
    const other = owners.get(label.toLowerCase())
    if (other !== undefined)
      throw new InputError(`${other} and ${path} both get the label "${label}". Rename one of them.`)
    owners.set(label.toLowerCase(), path)
  }
}

/** Of aligned files, in their order. */
export function cellLabels(paths: string[]): string[] {
  const usual = paths.map(cellLabel)
  const labels = areDistinct(usual) ? usual : distinguishingLabels(paths)
  requireDistinctLabels(paths, (_, index) => labels[index])
  return labels
}
