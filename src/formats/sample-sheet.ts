// The sample sheet. The Nextflow and Snakemake workflows apply the same rules, and one test holds all three to them.
import { existsSync, realpathSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { FASTQ_PATTERN, NAME_PATTERN, OVERRIDES, ROLES, type Role, SHEET_COLUMNS } from '../declared/sheet.ts'
import { errorAt, excerpt, InputError } from '../io/errors.ts'
import { isFolder } from '../io/files.ts'
import { matchGlob } from '../io/glob.ts'
import { openText } from '../io/text.ts'
import { findHeader, rowsUnder, titleKey } from './delimited.ts'
import { cellLabel, requireDistinctLabels } from './labels.ts'

/** Each role has its files as absolute paths: a bulk sample's lanes, or the cells. None if it is absent. */
export interface Sample extends Record<Role, string[]> {
  name: string
  condition: string
  singleCell: boolean
  /** Of each role's FASTQ files, in their order. None for single reads. */
  mates: Record<Role, string[]>
  barcodes?: string
  /** The parameters that its rows override. */
  own: Record<string, string>
}

export function isFastq(path: string): boolean {
  return new RegExp(FASTQ_PATTERN, 'i').test(path)
}

const KNOWN = Object.keys(SHEET_COLUMNS).map(titleKey)
const REQUIRED = Object.keys(SHEET_COLUMNS).filter((name) => SHEET_COLUMNS[name].inHeader)
const NAME = new RegExp(`^${NAME_PATTERN}$`)
const NAME_RULE = 'may hold only letters, digits, ".", "_" and "-", and must start with a letter or digit'

async function filesOf(folder: string, column: string, written: string): Promise<string[]> {
  const path = resolve(folder, written)
  if (written === '') return []
  if (isFolder(path))
    throw new InputError(`${column} ${excerpt(written)} is a folder. Give a file, or a glob such as ${written}/*.bam.`)
  if (existsSync(path)) return [path]
  if (!/[*?[{]/.test(written))
    throw new InputError(`the ${column} file ${excerpt(written)} does not exist. Paths are relative to the sheet.`)
  const files = (await matchGlob(written, folder)).map((match) => resolve(folder, match))
  if (files.length === 0)
    throw new InputError(`the ${column} glob ${excerpt(written)} matches no file. Paths are relative to the sheet.`)
  return files
}

/** The sample that a row describes: a new one, or an earlier one of which it is a further run. */
function sampleOf(field: (key: string) => string, earlier: Sample[]): Sample {
  const [name, condition, cells] = ['sample', 'condition', 'singlecell'].map(field)
  if (!NAME.test(name)) throw new InputError(`the sample name ${excerpt(name)} ${NAME_RULE}.`)
  if (condition !== '' && (!NAME.test(condition) || condition.includes('_vs_')))
    throw new InputError(`the condition ${excerpt(condition)} ${NAME_RULE}, without "_vs_".`)
  if (
    earlier.some((other) => other.condition !== condition && other.condition.toLowerCase() === condition.toLowerCase())
  )
    throw new InputError(
      `the condition ${excerpt(condition)} differs from an earlier one only in letter case. Spell them alike.`,
    )
  if (!/^(|true|false|yes|no|1|0)$/i.test(cells))
    throw new InputError(`single_cell is ${excerpt(cells)}, and must be true, false or empty.`)
  const singleCell = /^(true|yes|1)$/i.test(cells)
  const known = earlier.find((other) => other.name.toLowerCase() === name.toLowerCase())
  if (known && (known.name !== name || known.condition !== condition || known.singleCell !== singleCell))
    throw new InputError(
      `the sample ${excerpt(name)} is there twice, with another spelling, condition or single_cell. Rows of one sample are its lanes, and must agree in those. Give replicates their own names.`,
    )
  if (!known && field('treated') === '') throw new InputError('treated is empty. Every sample needs its treated reads.')
  return (
    known ?? {
      name,
      condition,
      singleCell,
      treated: [],
      untreated: [],
      denatured: [],
      mates: { treated: [], untreated: [], denatured: [] },
      own: {},
    }
  )
}

function checkMates(sample: Sample, role: Role, paths: string[], mates: string[]): void {
  if (sample.singleCell && paths.some(isFastq))
    throw new InputError(
      'single cells must be aligned first, by STARsolo or Cell Ranger for example. Give their BAM files.',
    )
  if (
    mates.length > 0 &&
    (mates.length !== paths.length ||
      ![...paths, ...mates].every(isFastq) ||
      mates.some((mate) => paths.includes(mate)))
  )
    throw new InputError(`${role}_2 needs one other FASTQ file for each FASTQ file of ${role}.`)
}

async function addOverride(sample: Sample, column: string, written: string, folder: string): Promise<void> {
  const { isFile, choices } = SHEET_COLUMNS[column]
  const values = isFile ? await filesOf(folder, column, written) : [written.toLowerCase()]
  if (choices && !choices.includes(values[0]))
    throw new InputError(`${column} is ${excerpt(written)}, and must be ${choices.join(', ')} or empty.`)
  if (new Set([...values, sample.own[column] ?? values[0]]).size > 1)
    throw new InputError(`${column} takes one value for a sample. Give its rows the same.`)
  sample.own[column] = values[0]
}

function checkReplicates(sample: Sample, samples: Sample[]): void {
  const first = samples.find(({ condition }) => condition !== '' && condition === sample.condition) ?? sample
  const column = OVERRIDES.find((name) => SHEET_COLUMNS[name].inReplicates && sample.own[name] !== first.own[name])
  if (column)
    throw new InputError(
      `the replicates "${first.name}" and "${sample.name}" differ in ${column}. Give them the same, or two conditions.`,
    )
}

async function addRow(
  folder: string,
  field: (key: string) => string,
  samples: Sample[],
  roleOf: Map<string, Role>,
): Promise<void> {
  const sample = sampleOf(field, samples)
  if (!samples.includes(sample)) samples.push(sample)
  for (const role of ROLES) {
    const [paths, mates] = [
      await filesOf(folder, role, field(role)),
      await filesOf(folder, `${role}_2`, field(`${role}2`)),
    ]
    checkMates(sample, role, paths, mates)
    for (const [at, path] of paths.entries()) {
      const key = `${sample.name} ${realpathSync(path)}`
      const earlier = roleOf.get(key)
      if (earlier !== undefined && earlier !== role)
        throw new InputError('the same file is both the sample and a control. Give each its own reads.')
      if (earlier === 'treated')
        throw new InputError(
          `the sample ${excerpt(sample.name)} is there twice with the same treated file. Remove one row.`,
        )
      // A control may be repeated beside each lane.
      if (earlier === undefined) sample[role].push(path)
      if (earlier === undefined && mates[at]) sample.mates[role].push(mates[at])
      roleOf.set(key, role)
    }
    if (![0, sample[role].filter(isFastq).length].includes(sample.mates[role].length))
      throw new InputError(`some ${role} FASTQ files of this sample have mates and some do not. Give all runs alike.`)
  }
  for (const column of OVERRIDES)
    if (field(titleKey(column)) !== '') await addOverride(sample, column, field(titleKey(column)), folder)
  const lists = await filesOf(folder, 'barcodes', field('barcodes'))
  if (lists.length > 0 && (!sample.singleCell || new Set([...lists, sample.barcodes ?? lists[0]]).size > 1))
    throw new InputError('barcodes takes one file for a sample, in a row whose single_cell is true.')
  sample.barcodes ??= lists[0]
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
  const roleOf = new Map<string, Role>()
  const lastLines = new Map<string, number>()
  const inRow = async (line: number, work: () => unknown): Promise<void> => {
    try {
      await work()
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${path}, row ${line}: ${error.message}`) : error
    }
  }
  for await (const rows of rowsUnder(file, header)) {
    for (const { fields, line } of rows) {
      if (fields[0].startsWith('#')) continue
      const field = (key: string): string => fields[keys.indexOf(key)]?.trim() ?? ''
      await inRow(line, () => {
        if (fields.slice(keys.length).some(Boolean))
          throw new InputError('there are more fields than columns. Quote a field that holds the separator.')
        return addRow(dirname(path), field, samples, roleOf)
      })
      lastLines.set(field('sample'), line)
    }
  }
  if (samples.length === 0) throw new InputError(`${path} has no samples under its header.`)
  for (const sample of samples) await inRow(lastLines.get(sample.name) ?? 0, () => checkReplicates(sample, samples))
  for (const sample of samples.filter(({ singleCell }) => singleCell))
    for (const role of ROLES)
      await inRow(lastLines.get(sample.name) ?? 0, () => requireDistinctLabels(sample[role], cellLabel))
  return {
    samples,
    ignoredColumns: header.titles.filter((title, index) => title !== '' && !KNOWN.includes(keys[index])),
  }
}
