// Tells whose index a folder holds.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { AlignerName } from '../declared/aligners.ts'
import { InputError } from '../io/errors.ts'
import { isFolder } from '../io/files.ts'

/** What align knows of the reference in an index for minimap2. */
export const MINIMAP2_FACTS = 'minimap2.json'

/** In an index of three letters, this file names the conversion. */
export const CONVERSION_FILE = 'conversion.txt'

export interface Index {
  aligner: AlignerName
  /** The folder, or the start of Bowtie2's file names. */
  path: string
}

export function conversionInFolder(folder: string): string | undefined {
  const file = join(folder, CONVERSION_FILE)
  return existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined
}

export function conversionOfIndex({ aligner, path }: Index): string | undefined {
  return conversionInFolder(aligner === 'bowtie2' ? dirname(path) : path)
}

export function findIndex(path: string): Index {
  if (existsSync(join(path, 'SAindex'))) return { aligner: 'star', path }
  if (existsSync(join(path, MINIMAP2_FACTS))) return { aligner: 'minimap2', path }
  const stems = isFolder(path) ? readdirSync(path).flatMap((name) => /^(.*)\.rev\.1\.bt2l?$/.exec(name)?.[1] ?? []) : []
  if (stems.length === 1) return { aligner: 'bowtie2', path: join(path, stems[0]) }
  if (['bt2', 'bt2l'].some((ending) => existsSync(`${path}.1.${ending}`))) return { aligner: 'bowtie2', path }
  throw new InputError(
    `${path} holds ${stems.length > 1 ? 'several indexes' : "no index of Bowtie2's, of STAR's or from --build-index"}. Give a folder with one, or leave --index out.`,
  )
}
