// Gathers what a run's steps recorded in its output folder.
import { closeSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { findHeader, rowsUnder } from '../../formats/delimited.ts'
import { readJson } from '../../formats/json.ts'
import { CELL_FIGURES } from '../../formats/labels.ts'
import { PLOT_INDEX, type PlotEntry, type PlotIndex } from '../../formats/plot-index.ts'
import type { Quality } from '../../formats/quality.ts'
import { type RecordCounts, readSummary, type Summary } from '../../formats/summary.ts'
import { InputError } from '../../io/errors.ts'
import { isFolder } from '../../io/files.ts'
import { byCodePoint } from '../../io/names.ts'
import { openText } from '../../io/text.ts'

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

export interface SampleFindings {
  name: string
  summary: Pick<Summary, 'version' | 'settings' | 'warnings' | 'norm'> & {
    quality?: Quality
    inputs?: Record<string, { settings?: object; records?: RecordCounts; warnings: string[] }>
  }
  scores: Score[]
  pictures: Picture[]
  /** Each row of cells.csv, by column. */
  cells: Record<string, string>[]
  warnings: string[]
}

export interface ConditionFindings {
  name: string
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
}

/** A folder that several runs wrote to also holds results that the last one did not make. */
type Filter = (path: string) => boolean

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

async function readSample(root: string, name: string, isShown: Filter): Promise<SampleFindings> {
  const found = await readSummary(join(root, 'normalized', `${name}.csv`))
  if (!found)
    throw new InputError(`${root} has no normalized/${name}.summary.json. Give the output folder of a finished run.`)
  const { references, ...summary } = found as Summary & SampleFindings['summary']
  const plots = await readPlots(join(root, 'plots', name))
  const evaluation = join(root, 'evaluation', name)
  const scores: Score[] = []
  const files = isShown(`evaluation/${name}`) ? list(evaluation, /./) : []
  for (const file of files.filter((each) => each.endsWith('_metrics.json'))) {
    const score = await readJson<Omit<Score, 'auc'> & { auc: number | null }>(join(evaluation, file), REMEDY)
    if (score.auc === null) continue
    scores.push({ gene: score.gene, signal: score.signal, auc: score.auc })
    plots.pictures.push({
      kind: 'roc',
      title: `${score.gene}, ${score.signal}s`,
      ...imageFile(join(evaluation, file.replace(/metrics\.json$/, 'combined_roc.svg'))),
    })
  }
  const unscored =
    scores.length === 0 && files.includes('unscored.txt')
      ? readFileSync(join(evaluation, 'unscored.txt'), 'utf8').trim().split('\n', MAX_REASONS)
      : []
  const fromCounts = Object.entries(summary.inputs ?? {}).flatMap(([role, { warnings }]) =>
    warnings.map((warning) => `Counting ${role}: ${warning}`),
  )
  const cells = await readCells(root, name, isShown)
  const empty = cells.filter((cell) => cell.counted === '0').length
  const warnings = [
    ...fromCounts,
    ...summary.warnings,
    ...(empty > 0 ? [`${empty} of ${cells.length} cells have no counted reads.`] : []),
    ...unscored,
    ...plots.warnings,
  ]
  return { name, summary, scores, pictures: plots.pictures, cells, warnings }
}

/** Without names, every sample in the folder. Conditions and comparisons are those of the samples taken. */
export async function gatherFindings(
  root: string,
  { samples: names, conditions: conditionNames, only }: Record<'samples' | 'conditions' | 'only', string[] | undefined>,
): Promise<Findings> {
  const shown = new Set(only)
  const isShown: Filter = (path) => only === undefined || shown.has(path)
  const findings: Findings = { samples: [], conditions: [], comparisons: [] }
  for (const name of names ?? tablesIn(join(root, 'normalized')))
    findings.samples.push(await readSample(root, name, isShown))
  if (findings.samples.length === 0)
    throw new InputError(`${root} has no normalized/ tables. Give the output folder of a finished run.`)
  const all = tablesIn(join(root, 'conditions'))
    .filter((name) => name.endsWith('.combined'))
    .map((name) => name.slice(0, -'.combined'.length))
  for (const name of conditionNames ?? (names ? [] : all)) {
    const summary = (await readSummary(join(root, 'conditions', `${name}.combined.csv`))) as
      | (Summary & ConditionFindings)
      | undefined
    if (summary) findings.conditions.push({ name, replicates: summary.replicates, correlations: summary.correlations })
  }
  const pairs = new Set(findings.conditions.flatMap((a) => findings.conditions.map((b) => `${a.name}_vs_${b.name}`)))
  for (const name of tablesIn(join(root, 'comparisons')).filter(
    (each) => (pairs.has(each) || pairs.has(each.replace(/\.replicates$/, ''))) && isShown(`comparisons/${each}.csv`),
  )) {
    const { settings, tested, significant, warnings } = (await readSummary(
      join(root, 'comparisons', `${name}.csv`),
    )) as Summary & ComparisonFindings & { settings: { test: string } }
    const { pictures } = await readPlots(join(root, 'comparisons', `${name}.plots`))
    findings.comparisons.push({
      name,
      test: settings.test,
      tested,
      significant,
      warnings,
      pictures: pictures.filter(({ kind }) => kind === 'difference'),
    })
  }
  return findings
}
