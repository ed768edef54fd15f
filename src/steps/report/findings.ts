// Gathers what a run's steps recorded in its output folder.

import { closeSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { findHeader, rowsUnder } from '../../formats/delimited.ts'
import { readJson } from '../../formats/json.ts'
import { CELL_FIGURES, WARNINGS_FILE } from '../../formats/labels.ts'
import { PLOT_INDEX, type PlotEntry, type PlotIndex } from '../../formats/plot-index.ts'
import type { Quality } from '../../formats/quality.ts'
import { type RecordCounts, readSummary, type Summary } from '../../formats/summary.ts'
import { InputError } from '../../io/errors.ts'
import { isFolder } from '../../io/files.ts'
import { byCodePoint } from '../../io/names.ts'
import { openText } from '../../io/text.ts'
import { type NormSettings, POOLED } from '../../normalise/settings.ts'
import { appendTo } from '../../stats/lists.ts'

export interface Picture {
  kind: PlotEntry['kind'] | 'roc'
  title: string
  bytes: number
  /** Gives a data URL. Only the pictures shown are read. */
  source: () => string
}

export interface Score {
  gene: string
  signal: string
  auc: number
}

/** What is made from any profile, a sample's or a condition's. */
export interface Results {
  name: string
  scores: Score[]
  pictures: Picture[]
  warnings: string[]
}

export interface SampleFindings extends Results {
  summary: Pick<Summary, 'version' | 'settings' | 'warnings' | 'norm'> & {
    quality?: Quality
    inputs?: Record<string, { settings?: object; records?: RecordCounts; warnings: string[] }>
  }
  /** Each row of cells.csv, by column. */
  cells: Record<string, string>[]
}

export interface ConditionFindings extends Results {
  replicates: string[]
  correlations: { first: string; second: string; signal: string; positions: number; pearson: number | null }[]
}

export interface ComparisonFindings {
  name: string
  test: string
  tested: number
  significant: number
  warnings: string[]
  pictures: Picture[]
}

export interface Findings {
  samples: SampleFindings[]
  conditions: ConditionFindings[]
  comparisons: ComparisonFindings[]
  /** By condition, the RNAs whose shared scale it gave. */
  scaleSources: Map<string, string[]>
  failures: [name: string, message: string][]
}

/** A folder that several runs wrote to also holds results that the last one did not make. */
type Filter = (path: string, isEssential?: boolean) => boolean

const MAX_REASONS = 10
const REMEDY = 'Run the pipeline again.'

function list(folder: string, pattern: RegExp): string[] {
  return isFolder(folder)
    ? readdirSync(folder)
        .filter((name) => pattern.test(name))
        .sort(byCodePoint)
    : []
}

function tablesIn(folder: string): string[] {
  return list(folder, /\.summary\.json$/).map((name) => name.replace(/\.summary\.json$/, ''))
}

function imageFile(path: string): Pick<Picture, 'bytes' | 'source'> {
  return {
    bytes: statSync(path).size,
    source: () => `data:image/${path.endsWith('.png') ? 'png' : 'svg+xml'};base64,${readFileSync(path, 'base64')}`,
  }
}

async function readPlots(folder: string): Promise<{ pictures: Picture[]; warnings: string[] }> {
  if (!existsSync(join(folder, PLOT_INDEX))) return { pictures: [], warnings: [] }
  const { plots, warnings } = await readJson<PlotIndex>(join(folder, PLOT_INDEX), REMEDY)
  const pictures = plots.flatMap(({ kind, title, files: [file] }) =>
    kind === 'detail' || !/\.(svg|png)$/.test(file) || file.split('/').includes('..')
      ? []
      : [{ kind, title, ...imageFile(join(folder, file)) }],
  )
  return { pictures, warnings }
}

async function readCells(root: string, sample: string, isShown: Filter): Promise<Record<string, string>[]> {
  const cells: Record<string, string>[] = []
  for (const chunk of list(join(root, 'cells'), /\.treated\.\d+$/).filter(
    (name) => name.replace(/\.treated\.\d+$/, '') === sample && isShown(`cells/${name}`),
  )) {
    const file = await openText(join(root, 'cells', chunk, CELL_FIGURES))
    const header = findHeader(file, (keys) => keys.includes('cell') && keys.includes('fragments'))
    if (!header) throw new InputError(`${file.path} is not a table of cells. ${REMEDY}`)
    for await (const rows of rowsUnder(file, header))
      for (const { fields } of rows)
        cells.push(Object.fromEntries(header.titles.map((title, index) => [title, fields[index]])))
    closeSync(file.fd)
  }
  return cells
}

function notesIn(path: string): string[] {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').trim().split('\n') : []
  return lines.length > MAX_REASONS
    ? [...lines.slice(0, MAX_REASONS), `${lines.length - MAX_REASONS} more are in ${basename(path)}.`]
    : lines
}

/** `place` gives the folder of each kind of result, as named inside `root`. */
async function readResults(
  root: string,
  name: string,
  place: (kind: string) => string,
  isShown: Filter,
): Promise<Results> {
  const { pictures, warnings } = await readPlots(join(root, place('plots')))
  const evaluation = join(root, place('evaluation'))
  const scores: Score[] = []
  const files = isShown(place('evaluation')) ? list(evaluation, /./) : []
  for (const file of files.filter((each) => each.endsWith('_metrics.json'))) {
    const score = await readJson<Omit<Score, 'auc'> & { auc: number | null }>(join(evaluation, file), REMEDY)
    if (score.auc === null) continue
    scores.push({ gene: score.gene, signal: score.signal, auc: score.auc })
    pictures.push({
      kind: 'roc',
      title: `${score.gene}, ${score.signal}s`,
      ...imageFile(join(evaluation, file.replace(/metrics\.json$/, 'combined_roc.svg'))),
    })
  }
  const unscored = files.length > 0 ? notesIn(join(evaluation, 'unscored.txt')) : []
  return {
    name,
    scores,
    pictures,
    warnings: [...unscored, ...notesIn(join(root, place('export'), WARNINGS_FILE)), ...warnings],
  }
}

/** Later steps repeat the cause of an empty result after a sentence of their own; the report says it once. */
function withoutEchoes(warnings: string[]): string[] {
  const cores = warnings.map((warning) => warning.replace(/^Counting \w+: |^No position has a value\. /, ''))
  return warnings.filter(
    (warning, index) =>
      warning.startsWith('Counting ') || !cores.slice(0, index).some((core) => warning.endsWith(core)),
  )
}

async function readSample(root: string, name: string, isShown: Filter): Promise<SampleFindings | undefined> {
  const found = isShown(`normalized/${name}.csv`, true)
    ? await readSummary(join(root, 'normalized', `${name}.csv`))
    : undefined
  if (!found) return undefined
  const { references, ...summary } = found as Summary & SampleFindings['summary']
  const results = await readResults(root, name, (kind) => `${kind}/${name}`, isShown)
  const fromCounts = Object.entries(summary.inputs ?? {}).flatMap(([role, { warnings }]) =>
    warnings.map((warning) => `Counting ${role}: ${warning}`),
  )
  const cells = await readCells(root, name, isShown)
  const empty = cells.filter((cell) => cell.counted === '0').length
  const warnings = withoutEchoes([
    ...fromCounts,
    ...summary.warnings,
    ...(empty > 0 ? [`${empty} of ${cells.length} cells have no counted reads.`] : []),
    ...results.warnings,
  ])
  return { ...results, summary, cells, warnings }
}

async function readCondition(
  root: string,
  name: string,
  isShown: Filter,
  findings: Findings,
): Promise<ConditionFindings | undefined> {
  const at = (stage: string): string => join(root, 'conditions', `${name}.${stage}.csv`)
  const combined = (await readSummary(at('combined'))) as (Summary & ConditionFindings) | undefined
  if (!combined || combined.replicates.some((replicate) => findings.failures.some(([failed]) => failed === replicate)))
    return undefined
  const { warnings, norm } = (await readSummary(at('normalized'))) ?? combined
  for (const [key, scales] of findings.conditions.length === 0
    ? Object.entries((norm as NormSettings)?.scales ?? {})
    : [])
    for (const from of new Set(scales.map((scale) => scale.from ?? name)))
      appendTo(findings.scaleSources, from, key === POOLED ? 'all, pooled' : key.replace(/ \+$/, ''))
  const results = await readResults(root, name, (kind) => `conditions/${name}.${kind}`, isShown)
  const { replicates, correlations } = combined
  return { ...results, replicates, correlations, warnings: withoutEchoes([...warnings, ...results.warnings]) }
}

async function readComparison(root: string, name: string): Promise<ComparisonFindings> {
  const { settings, tested, significant, warnings } = (await readSummary(
    join(root, 'comparisons', `${name}.csv`),
  )) as Summary & ComparisonFindings & { settings: { test: string } }
  const plots = await readPlots(join(root, 'comparisons', `${name}.plots`))
  const pictures = plots.pictures.filter(({ kind }) => kind === 'difference')
  return { name, test: settings.test, tested, significant, warnings: [...warnings, ...plots.warnings], pictures }
}

/** Results that were asked for and are not there, other than those of a failed sample or condition. */
function missingResults(root: string, expected: string[], { failures }: Findings): Findings['failures'] {
  const isExplained = (path: string): boolean =>
    failures.some(([name]) =>
      basename(path)
        .split('_vs_')
        .some((part) => part === name || part.startsWith(`${name}.`)),
    )
  return expected
    .filter((path) => !existsSync(join(root, path)) && !isExplained(path))
    .map((path) => [path, "Failed, and is missing from the results. Its job's log gives the cause."])
}

export interface Selection extends Record<'samples' | 'conditions' | 'only', string[] | undefined> {
  'allow-missing': boolean
}

/** Without names, every sample in the folder. Conditions and comparisons are those of the samples taken. */
export async function gatherFindings(root: string, selection: Selection): Promise<Findings> {
  const { samples: names, conditions: conditionNames, only, 'allow-missing': allowsMissing } = selection
  const shown = new Set(only)
  const isShown: Filter = (path, isEssential) =>
    only === undefined || shown.has(path) || (isEssential === true && !allowsMissing)
  const findings: Findings = { samples: [], conditions: [], comparisons: [], scaleSources: new Map(), failures: [] }
  for (const name of names ?? tablesIn(join(root, 'normalized'))) {
    const sample = await readSample(root, name, isShown)
    if (sample) findings.samples.push(sample)
    else if (allowsMissing)
      findings.failures.push([
        name,
        'This sample failed, and has no profile. The log of its failed job gives the cause.',
      ])
    else
      throw new InputError(`${root} has no normalized/${name}.summary.json. Give the output folder of a finished run.`)
  }
  if (findings.samples.length + findings.failures.length === 0)
    throw new InputError(`${root} has no normalized/ tables. Give the output folder of a finished run.`)
  const all = tablesIn(join(root, 'conditions'))
    .filter((name) => name.endsWith('.combined'))
    .map((name) => name.slice(0, -'.combined'.length))
  for (const name of conditionNames ?? (names ? [] : all)) {
    const condition =
      isShown(`conditions/${name}.normalized.csv`, true) && (await readCondition(root, name, isShown, findings))
    if (condition) findings.conditions.push(condition)
    else if (allowsMissing)
      findings.failures.push([
        name,
        'This condition was left out, with its comparisons, because one of its replicates or their average failed.',
      ])
  }
  const pairs = new Set(findings.conditions.flatMap((a) => findings.conditions.map((b) => `${a.name}_vs_${b.name}`)))
  for (const name of tablesIn(join(root, 'comparisons'))) {
    if ((pairs.has(name) || pairs.has(name.replace(/\.replicates$/, ''))) && isShown(`comparisons/${name}.csv`))
      findings.comparisons.push(await readComparison(root, name))
  }
  if (allowsMissing) findings.failures.push(...missingResults(root, only ?? [], findings))
  return findings
}

export function allWarnings({
  failures,
  samples,
  conditions,
  comparisons,
}: Findings): [name: string, warning: string][] {
  return [
    ...failures,
    ...[...samples, ...conditions, ...comparisons].flatMap(({ name, warnings }) =>
      warnings.map((warning): [string, string] => [name, warning]),
    ),
  ]
}
