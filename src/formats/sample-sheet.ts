// The sample sheet. The Nextflow and Snakemake workflows apply the same rules, and one test holds all three to them.
import { existsSync, realpathSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { errorAt, excerpt, InputError } from '../io/errors.ts'
import { isFolder } from '../io/files.ts'
import { matchGlob } from '../io/glob.ts'
import { openText } from '../io/text.ts'
import { findHeader, rowsUnder, titleKey } from './delimited.ts'
import { cellLabel, requireDistinctLabels } from './labels.ts'

export const ROLES = ['treated', 'untreated', 'denatured'] as const
export type Role = (typeof ROLES)[number]

/** Each role has its files as absolute paths: one for a bulk sample, none if it is absent. */
export interface Sample extends Record<Role, string[]> {
  name: string
  condition: string
  singleCell: boolean
}

const REQUIRED = ['sample', 'treated', 'untreated']
const KNOWN = [...REQUIRED, 'denatured', 'condition', 'singlecell']
const NAME = /^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$/
const NAME_RULE = 'may hold only letters, digits, ".", "_" and "-", and must start with a letter or digit'

async function filesOf(folder: string, role: Role, written: string, singleCell: boolean): Promise<string[]> {
  const path = resolve(folder, written)
  if (written === '') return []
  if (isFolder(path))
    throw new InputError(
      `${role} ${excerpt(written)} is a folder. Give a file, or in a single_cell row a glob such as ${written}/*.bam.`,
    )
  if (existsSync(path)) return [path]
  if (!singleCell)
    throw new InputError(
      `the ${role} file ${excerpt(written)} does not exist. Paths are relative to the sheet, and only a single_cell row takes globs.`,
    )
  const files = (await matchGlob(written, folder)).map((match) => resolve(folder, match))
  if (files.length === 0)
    throw new InputError(`the ${role} glob ${excerpt(written)} matches no file. Paths are relative to the sheet.`)
  requireDistinctLabels(files, cellLabel)
  return files
}

async function parseRow(folder: string, field: (key: string) => string, earlier: Sample[]): Promise<Sample> {
  const [name, condition, cells] = ['sample', 'condition', 'singlecell'].map(field)
  if (!NAME.test(name)) throw new InputError(`the sample name ${excerpt(name)} ${NAME_RULE}.`)
  if (earlier.some((other) => other.name.toLowerCase() === name.toLowerCase()))
    throw new InputError(
      `the sample ${excerpt(name)} is there twice. Give replicates their own names and one condition.`,
    )
  if (condition !== '' && (!NAME.test(condition) || condition.includes('_vs_')))
    throw new InputError(`the condition ${excerpt(condition)} ${NAME_RULE}, without "_vs_".`)
  if (
    earlier.some((other) => other.condition !== condition && other.condition.toLowerCase() === condition.toLowerCase())
  ) {
    throw new InputError(
      `the condition ${excerpt(condition)} differs from an earlier one only in letter case. Spell them alike.`,
    )
  }
  if (!/^(|true|false|yes|no|1|0)$/i.test(cells))
    throw new InputError(`single_cell is ${excerpt(cells)}, and must be true, false or empty.`)
  if (field('treated') === '') throw new InputError('treated is empty. Every sample needs its treated reads.')
  const singleCell = /^(true|yes|1)$/i.test(cells)
  const sample: Sample = { name, condition, singleCell, treated: [], untreated: [], denatured: [] }
  for (const role of ROLES) sample[role] = await filesOf(folder, role, field(role), singleCell)
  const all = ROLES.flatMap((role) => sample[role].map((path) => realpathSync(path)))
  if (new Set(all).size < all.length)
    throw new InputError('the same file is both the sample and a control. Give each its own reads.')
  return sample
}

export async function readSampleSheet(path: string): Promise<{ samples: Sample[]; ignoredColumns: string[] }> {
  const file = await openText(path)
  const header = findHeader(file, (keys) => REQUIRED.every((key) => keys.includes(key)))
  if (!header)
    throw new InputError(
      `${path} has no header with the columns sample, treated and untreated. Add it; untreated may then be left empty.`,
    )
  const keys = header.titles.map(titleKey)
  const repeated = KNOWN.find((key) => keys.indexOf(key) !== keys.lastIndexOf(key))
  if (repeated) throw errorAt(path, header.line.number, `the column ${repeated} is there twice. Remove one.`)
  const samples: Sample[] = []
  for await (const rows of rowsUnder(file, header)) {
    for (const { fields, line } of rows) {
      if (fields[0].startsWith('#')) continue
      try {
        if (fields.slice(keys.length).some(Boolean))
          throw new InputError('there are more fields than columns. Quote a field that holds the separator.')
        samples.push(await parseRow(dirname(path), (key) => fields[keys.indexOf(key)]?.trim() ?? '', samples))
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${path}, row ${line}: ${error.message}`) : error
      }
    }
  }
  if (samples.length === 0) throw new InputError(`${path} has no samples under its header.`)
  return {
    samples,
    ignoredColumns: header.titles.filter((title, index) => title !== '' && !KNOWN.includes(keys[index])),
  }
}
