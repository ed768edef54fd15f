// The wells that a job left out. Only whoever joins a plate's jobs can tell whether most are bad.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../io/errors.ts'
import { type Warning, warning } from '../warnings/warning.ts'
import { textOfField, tsvLine } from './csv-field.ts'

export const BAD_WELLS_FILE = 'bad_wells.tsv'

/** By label, the cause. */
export type BadWells = Map<string, string>

export function badWellsText(wells: BadWells): string {
  return Array.from(wells, ([label, cause]) => tsvLine([label, cause.replace(/\s+/g, ' ')])).join('')
}

export function readBadWells(folders: string[]): BadWells {
  const paths = folders.map((folder) => join(folder, BAD_WELLS_FILE)).filter((path) => existsSync(path))
  const lines = paths.flatMap((path) => readFileSync(path, 'utf8').split('\n').filter(Boolean))
  return new Map(lines.map((line) => line.split('\t').map(textOfField) as [string, string]))
}

/** Fails if they outnumber the good ones. */
export function judgeWells(wells: BadWells, good: number): Warning[] {
  if (wells.size === 0) return []
  const found = warning('bad_wells', { labels: [...wells.keys()], cause: [...wells.values()][0] })
  if (wells.size > good) throw new InputError(`Most wells are bad, so the sample has failed. ${found.text}`)
  return [found]
}
