// The sample sheet. The Nextflow and Snakemake workflows apply the same rules, and one test holds all three to them.
import { existsSync, realpathSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import {
  FASTQ_PATTERN,
  NAME_PATTERN,
  OVERRIDES,
  ROLES,
  type Role,
  SHEET_COLUMNS,
  TABLE_PATTERN,
} from '../declared/sheet.ts'
import { errorAt, excerpt, InputError } from '../io/errors.ts'
import { isFolder } from '../io/files.ts'
import { matchGlob } from '../io/glob.ts'
import { openText } from '../io/text.ts'
import { those, type Warning, warning } from '../warnings/warning.ts'
import { findHeader, rowsUnder, titleKey } from './delimited.ts'
import { cellLabels, distinguishingLabels } from './labels.ts'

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

export function isCountTable(path: string): boolean {
  return new RegExp(TABLE_PATTERN, 'i').test(path)
}

/** More would bury the first, whose mending often mends the rest. */
export const MOST_SHEET_ERRORS = 50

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

export const POOLED_READS =
  'single cells must be aligned first, by STARsolo or Cell Ranger for example, unless each has FASTQ files of its own.'

function checkCells(paths: string[], role: Role): void {
  if (!paths.some(isFastq)) cellLabels(paths.filter((each) => !isCountTable(each)))
  else if (role === 'treated' && new Set(distinguishingLabels(paths)).size < 2) throw new InputError(POOLED_READS)
}

function checkMates(sample: Sample, role: Role, paths: string[], mates: string[]): void {
  if (sample.singleCell && new Set([...sample[role], ...paths].map(isFastq)).size > 1)
    throw new InputError(`${role} has both aligned and unaligned cells. Give them as two samples.`)
  if (sample.singleCell && role === 'treated' && paths.some(isCountTable))
    throw new InputError(
      'single cells must be BAM files. Leave single_cell empty to sum their tables, or score them with "modtector reactivity --batch".',
    )
  if (new Set([...sample[role], ...paths].map(isCountTable)).size > 1)
    throw new InputError(`${role} has both count tables and reads. Count the reads first, and give the tables.`)
  if (
    mates.length > 0 &&
    (mates.length !== paths.length ||
      ![...paths, ...mates].every(isFastq) ||
      mates.some((mate) => paths.includes(mate)))
  )
    throw new InputError(`${role}_2 needs one other FASTQ file for each FASTQ file of ${role}.`)
}

async function addOverride(sample: Sample, column: string, written: string, folder: string): Promise<void> {
  const { isFile, choices, pattern, expected, flagsOf } = SHEET_COLUMNS[column]
  const values = isFile ? await filesOf(folder, column, written) : [choices ? written.toLowerCase() : written]
  if (pattern && !new RegExp(`^(${pattern})$`).test(written))
    throw new InputError(`${column} is ${excerpt(written)}, and must be ${expected}.`)
  if (flagsOf && /['"]/.test(written.replace(/'[^']*'|"[^"]*"/g, '')))
    throw new InputError(`a quote is not closed in ${column}.`)
  if (column === 'cell_tag' && !sample.singleCell)
    throw new InputError('cell_tag needs a row whose single_cell is true.')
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

/** `roleOf` has the role that each sample has given each file. */
async function addFiles(
  sample: Sample,
  role: Role,
  folder: string,
  field: (key: string) => string,
  roleOf: Map<string, Role>,
): Promise<void> {
  const paths = await filesOf(folder, role, field(role))
  const mates = await filesOf(folder, `${role}_2`, field(`${role}2`))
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

async function addBarcodes(sample: Sample, written: string, folder: string): Promise<void> {
  const lists = await filesOf(folder, 'barcodes', written)
  if (lists.length > 0 && (!sample.singleCell || new Set([...lists, sample.barcodes ?? lists[0]]).size > 1))
    throw new InputError('barcodes takes one file for a sample, in a row whose single_cell is true.')
  sample.barcodes ??= lists[0]
}

/** Every two replicates that have a treated file in common, each sample with the first that has it. */
function sharingReads(samples: Sample[]): [first: string, second: string][] {
  const owners = new Map<string, string>()
  return samples.flatMap(({ name, condition, treated }) => {
    const keys = condition ? treated.map((path) => `${condition} ${realpathSync(path)}`) : []
    const other = keys.map((key) => owners.get(key)).find(Boolean)
    for (const key of keys) if (!owners.has(key)) owners.set(key, name)
    return other ? [[other, name] as [string, string]] : []
  })
}

function refuse(path: string, problems: string[]): never {
  const rest = problems.length - MOST_SHEET_ERRORS
  const lines = [...problems.slice(0, MOST_SHEET_ERRORS), ...(rest > 0 ? [`${path} has ${rest} more errors.`] : [])]
  throw new InputError(lines.join('\n'))
}

/** A bad sheet is refused with all its errors. */
export async function readSampleSheet(path: string): Promise<{ samples: Sample[]; warnings: Warning[] }> {
  const file = await openText(path)
  const header = findHeader(file, (keys) => REQUIRED.every((key) => keys.includes(key)))
  if (!header)
    throw new InputError(
      `${path} has no header with the columns sample, treated and untreated. Add it; untreated may then be left empty.`,
    )
  const keys = header.titles.map(titleKey)
  const repeated = KNOWN.find((key) => keys.indexOf(key) !== keys.lastIndexOf(key))
  if (repeated) throw errorAt(path, header.line.number, `the column ${repeated} is there twice. Remove one.`)
  const [folder, samples, problems] = [dirname(path), [] as Sample[], [] as string[]]
  const roleOf = new Map<string, Role>()
  const lastLines = new Map<Sample, number>()
  /** What such a sample lacks would only give further errors. */
  const flawed = new Set<Sample | undefined>()
  const inRow = async <Result>(line: number, sample: Sample | undefined, work: () => Result) => {
    try {
      return await work()
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      problems.push(`${path}, row ${line}: ${error.message}`)
      flawed.add(sample)
      return undefined
    }
  }
  for await (const rows of rowsUnder(file, header)) {
    for (const { fields, line } of rows) {
      if (fields[0].startsWith('#')) continue
      const field = (key: string): string => fields[keys.indexOf(key)]?.trim() ?? ''
      const sample = await inRow(line, undefined, () => {
        if (fields.slice(keys.length).some(Boolean))
          throw new InputError('there are more fields than columns. Quote a field that holds the separator.')
        return sampleOf(field, samples)
      })
      if (!sample) continue
      if (!lastLines.has(sample)) samples.push(sample)
      lastLines.set(sample, line)
      for (const role of ROLES) await inRow(line, sample, () => addFiles(sample, role, folder, field, roleOf))
      for (const column of OVERRIDES.filter((name) => field(titleKey(name)) !== ''))
        await inRow(line, sample, () => addOverride(sample, column, field(titleKey(column)), folder))
      await inRow(line, sample, () => addBarcodes(sample, field('barcodes'), folder))
    }
  }
  const sound = samples.filter((sample) => !flawed.has(sample))
  for (const sample of sound) {
    const line = lastLines.get(sample) ?? 0
    await inRow(line, sample, () => checkReplicates(sample, sound))
    for (const role of sample.singleCell ? ROLES : []) await inRow(line, sample, () => checkCells(sample[role], role))
  }
  if (problems.length > 0) refuse(path, problems)
  if (samples.length === 0) throw new InputError(`${path} has no samples under its header.`)
  const columns = header.titles.filter((title, index) => title !== '' && !KNOWN.includes(keys[index]))
  return {
    samples,
    warnings: those([
      columns.length > 0 && warning('unused_columns', { sheet: path, columns }),
      ...sharingReads(samples).map(([first, second]) => warning('same_reads', { first, second })),
    ]),
  }
}
