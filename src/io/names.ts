import { basename } from 'node:path'
import { tableEnding } from '../declared/subjects.ts'

/** Independent of the locale. */
export function byCodePoint(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0
}

export function isPackedName(path: string): boolean {
  return /\.gz$/i.test(path)
}

/** The one place where a large table gets its name. */
export function tableName(stem: string, isCompact: boolean): string {
  return `${stem}.${tableEnding(isCompact)}`
}

/** Tells both endings of our own tables. */
export function isTableName(name: string): boolean {
  return /\.csv(\.gz)?$/i.test(name)
}

/** A table's file name without .csv, .tsv, .txt and .gz. */
export function tableStem(path: string): string {
  return basename(path).replace(/(\.(csv|tsv|txt))?(\.gz)?$/i, '')
}

/** The sample or condition whose result this is, by the pipeline's names. */
export function sampleOf(path: string): string {
  return tableStem(path).replace(/(\.(treated|normalized|combined|own_scale|sites|molecules|bam|cram|sam))+$/, '')
}

/** The path of a file that goes with a table, such as NAME.regions.csv for NAME.csv or NAME.csv.gz. */
export function besideTable(table: string, ending: string): string {
  return table.replace(/(\.csv)?(\.gz)?$/i, '') + ending
}

/** Returns a function that makes names safe as file names, and distinct even where letter case is not. */
export function fileNamer(): (name: string) => string {
  const given = new Map<string, string>()
  const taken = new Set<string>()
  const repeats = new Map<string, number>()
  return (name) => {
    const known = given.get(name)
    if (known !== undefined) return known
    const safe = name.replace(/[^A-Za-z0-9._+-]|^[.+-]/g, '_').slice(0, 120) || '_'
    let distinct = safe
    while (taken.has(distinct.toLowerCase())) {
      repeats.set(safe, (repeats.get(safe) ?? 1) + 1)
      distinct = `${safe}~${repeats.get(safe)}`
    }
    taken.add(distinct.toLowerCase())
    given.set(name, distinct)
    return distinct
  }
}
