// Gathers what a run's steps recorded in its output folder.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { appendTo } from '../../collections/lists.ts'
import { type JobKind, outputOf } from '../../declared/jobs.ts'
import { readJson } from '../../formats/json.ts'
import { CELL_FIGURES, WARNINGS_FILE } from '../../formats/labels.ts'
import type { Library } from '../../formats/libraries.ts'
import type { PlacedStructure } from '../../formats/plot-index.ts'
import type { Quality } from '../../formats/quality.ts'
import { readSummary, type Summary } from '../../formats/summary.ts'
import { InputError } from '../../io/errors.ts'
import { isFolder } from '../../io/files.ts'
import { byCodePoint } from '../../io/names.ts'
import { type NormSettings, POOLED } from '../../normalise/settings.ts'
import { SIGNALS, type Signal } from '../../profile/signals.ts'
import { type Assay, type LevelChanges, readAssay, readLevelChanges } from './assays.ts'
import { type ComparisonFindings, readContrast, readGroupComparisons } from './comparisons.ts'
import { type Extras, type Folds, readExtras, readFolds } from './extras.ts'
import { imageFile, type Picture, REMEDY, readPlots } from './pictures.ts'
import { type Row, readRows } from './rows.ts'

export interface Score {
  gene: string
  signal: string
  auc: number
  auc_interval: [number, number]
  grades: { auc?: string }
}

/** What is made from any profile, a sample's or a condition's. */
export interface Results {
  name: string
  /** Those in use. */
  signals: readonly Signal[]
  structures: PlacedStructure[]
  folded?: Folds
  scores: Score[]
  pictures: Picture[]
  warnings: string[]
}

export interface SampleFindings extends Results, Extras {
  summary: Pick<Summary, 'version' | 'settings' | 'warnings' | 'norm' | 'causes' | 'fragments_by_rna'> & {
    quality?: Quality
    depth_by_rna?: Record<string, number>
    inputs?: Record<string, Library>
  }
  cells: Row[]
  /** The tables that `cells` came from, one for each job, within the run's folder. */
  cellTables: string[]
}

interface Couple {
  first: string
  second: string
  signal: Signal
  positions: number
  pearson: number | null
}

export interface ConditionFindings extends Results {
  replicates: string[]
  correlations: Couple[]
  disagreeing: Couple[]
  byRna: (Couple & { rna: string })[]
}

export interface Findings {
  samples: SampleFindings[]
  conditions: ConditionFindings[]
  comparisons: ComparisonFindings[]
  /** Of assays for natural modifications. */
  assays: Assay[]
  assayConditions: Assay[]
  levelChanges: LevelChanges[]
  /** By condition, the RNAs whose shared scale it gave. */
  scaleSources: Map<string, string[]>
  failures: [name: string, message: string][]
}

/** A folder that several runs wrote to also holds results that the last one did not make. */
type Filter = (path: string, isEssential?: boolean) => boolean

const MAX_REASONS = 10
export const POOR_AGREEMENT = 0.7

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

function cellTablesOf(root: string, sample: string, isShown: Filter): string[] {
  return list(join(root, 'cells'), /\.treated\.\d+$/)
    .filter((name) => name.replace(/\.treated\.\d+$/, '') === sample && isShown(`cells/${name}`))
    .map((name) => `cells/${name}/${CELL_FIGURES}`)
}

/** The signals that were scored and, where a control tells, that respond. */
function signalsIn({ causes, quality, settings }: SampleFindings['summary']): readonly Signal[] {
  const asked = SIGNALS.filter((signal) =>
    [signal, 'both', undefined].includes((settings as { signal?: string }).signal),
  )
  const scored = asked.filter((signal) => !causes?.[signal])
  const responding = scored.filter((signal) => quality?.response?.[signal].verdict === 'responds')
  return [responding, scored, asked].find((signals) => signals.length > 0) ?? SIGNALS
}

function notesIn(path: string): string[] {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : []
  return lines.length > MAX_REASONS
    ? [...lines.slice(0, MAX_REASONS), `${lines.length - MAX_REASONS} more are in ${basename(path)}.`]
    : lines
}

/** `place` gives the folder of each step's result, as named inside `root`. */
async function readResults(
  root: string,
  name: string,
  place: (step: 'plot' | 'fold' | 'evaluate' | 'export') => string,
  signals: readonly Signal[],
  isShown: Filter,
): Promise<Results> {
  const { pictures, warnings, structures } = await readPlots(root, place('plot'))
  const folded = isShown(place('fold')) ? await readFolds(root, place('fold'), name) : undefined
  const evaluation = join(root, place('evaluate'))
  const scores: Score[] = []
  const files = isShown(place('evaluate')) ? list(evaluation, /./) : []
  for (const file of files.filter((each) => each.endsWith('_metrics.json'))) {
    const score = await readJson<Omit<Score, 'auc'> & { auc: number | null }>(join(evaluation, file), REMEDY)
    if (score.auc === null || !signals.includes(score.signal as Signal)) continue
    scores.push({ ...score, auc: score.auc })
    pictures.push({
      kind: 'roc',
      title: `${score.gene}, ${score.signal}s`,
      ...imageFile(root, `${place('evaluate')}/${file.replace(/metrics\.json$/, 'combined_roc.svg')}`),
    })
  }
  const unscored = files.length > 0 ? notesIn(join(evaluation, 'unscored.txt')) : []
  return {
    name,
    signals,
    structures,
    folded,
    scores,
    pictures,
    warnings: [
      ...unscored,
      ...notesIn(join(root, place('export'), WARNINGS_FILE)),
      ...warnings,
      ...(folded?.warnings ?? []),
    ],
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
  const place = (kind: JobKind): string => outputOf(kind, { sample: name })
  const found = isShown(place('norm'), true) ? await readSummary(join(root, place('norm'))) : undefined
  if (!found) return undefined
  const { references, ...summary } = found as Summary & SampleFindings['summary']
  const results = await readResults(root, name, place, signalsIn(summary), isShown)
  const extras = await readExtras(root, name, isShown)
  const fromCounts = Object.entries(summary.inputs ?? {}).flatMap(([role, { warnings }]) =>
    warnings.map((warning) => `Counting ${role}: ${warning}`),
  )
  const cellTables = cellTablesOf(root, name, isShown)
  const cells = (await Promise.all(cellTables.map((path) => readRows(join(root, path), '', 1e7)))).flat()
  const empty = cells.filter((cell) => cell.counted === '0').length
  const warnings = withoutEchoes([
    ...fromCounts,
    ...summary.warnings,
    ...(empty > 0 ? [`${empty} of ${cells.length} cells have no counted reads.`] : []),
    ...results.warnings,
    ...(isShown(place('compare_groups')) ? notesIn(join(root, place('compare_groups'), WARNINGS_FILE)) : []),
    ...[extras.pairs, extras.states, extras.sites].flatMap((found) => found?.summary.warnings ?? []),
  ])
  return { ...results, ...extras, summary, cells, cellTables, warnings }
}

async function readCondition(
  root: string,
  name: string,
  isShown: Filter,
  findings: Findings,
): Promise<ConditionFindings | undefined> {
  const place = (kind: JobKind): string => outputOf(kind, { condition: name })
  const combined = (await readSummary(join(root, place('combine')))) as (Summary & ConditionFindings) | undefined
  if (!combined || combined.replicates.some((replicate) => findings.failures.some(([failed]) => failed === replicate)))
    return undefined
  const { warnings, norm } = (await readSummary(join(root, place('norm_condition')))) ?? combined
  for (const [key, scales] of findings.conditions.length === 0
    ? Object.entries((norm as NormSettings)?.scales ?? {})
    : [])
    for (const from of new Set(scales.map((scale) => scale.from ?? name)))
      appendTo(findings.scaleSources, from, key === POOLED ? 'all, pooled' : key.replace(/ \+$/, ''))
  const { replicates } = combined
  const members = findings.samples.filter((sample) => replicates.includes(sample.name))
  const signals = SIGNALS.filter(
    (signal) => members.length === 0 || members.some((sample) => sample.signals.includes(signal)),
  )
  const results = await readResults(root, name, (step) => place(`${step}_condition`), signals, isShown)
  const correlations = combined.correlations.filter(({ signal }) => signals.includes(signal))
  const disagreeing = correlations.filter(({ pearson }) => pearson !== null && pearson < POOR_AGREEMENT)
  const doubts = disagreeing.map(
    ({ first, second, signal, pearson }) =>
      `The replicates ${first} and ${second} agree poorly in their ${signal}s (r = ${pearson?.toFixed(2)}). Check their depth, and that both are of this condition.`,
  )
  const byRna = (combined.correlations_by_rna ?? []) as ConditionFindings['byRna']
  return {
    ...results,
    replicates,
    correlations,
    disagreeing,
    byRna,
    warnings: withoutEchoes([...warnings, ...doubts, ...results.warnings]),
  }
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
    .toSorted(byCodePoint)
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
  const findings: Findings = {
    samples: [],
    conditions: [],
    comparisons: [],
    assays: [],
    assayConditions: [],
    levelChanges: [],
    scaleSources: new Map(),
    failures: [],
  }
  for (const name of names ?? new Set(['normalized', 'sites'].flatMap((folder) => tablesIn(join(root, folder))))) {
    const assay = await readAssay(root, 'sites', name, isShown)
    const sample = assay ? undefined : await readSample(root, name, isShown)
    if (assay) findings.assays.push(assay)
    else if (sample) findings.samples.push(sample)
    else if (allowsMissing)
      findings.failures.push([
        name,
        'This sample failed, and has no results. The log of its failed job gives the cause.',
      ])
    else
      throw new InputError(`${root} has no normalized/${name}.summary.json. Give the output folder of a finished run.`)
  }
  if (findings.samples.length + findings.assays.length + findings.failures.length === 0)
    throw new InputError(`${root} has no normalized/ tables. Give the output folder of a finished run.`)
  const all = tablesIn(join(root, 'conditions')).flatMap((name) => /^(.*)\.(combined|sites)$/.exec(name)?.[1] ?? [])
  for (const name of conditionNames ?? (names ? [] : new Set(all))) {
    const assay = findings.assays.length > 0 && (await readAssay(root, 'sites_condition', name, isShown))
    if (assay) {
      findings.assayConditions.push(assay)
      continue
    }
    const condition =
      isShown(outputOf('norm_condition', { condition: name }), true) &&
      (await readCondition(root, name, isShown, findings))
    if (condition) findings.conditions.push(condition)
    else if (allowsMissing)
      findings.failures.push([
        name,
        'This condition was left out, with its comparisons, because one of its replicates or their average failed.',
      ])
  }
  for (const { name: first } of findings.conditions)
    for (const { name: second } of findings.conditions)
      findings.comparisons.push(...(await readContrast(root, first, second, isShown)))
  for (const { name: first } of findings.assayConditions)
    for (const { name: second } of findings.assayConditions)
      findings.levelChanges.push(...(await readLevelChanges(root, first, second, isShown)))
  for (const { name, groups } of findings.samples)
    findings.comparisons.push(
      ...(await readGroupComparisons(
        root,
        name,
        groups.map((group) => group.name),
        isShown,
      )),
    )
  if (allowsMissing) findings.failures.push(...missingResults(root, only ?? [], findings))
  return findings
}

export function allWarnings({
  failures,
  samples,
  conditions,
  comparisons,
  assays,
  assayConditions,
  levelChanges,
}: Findings): [name: string, warning: string][] {
  return [
    ...failures,
    ...[...samples, ...conditions, ...comparisons, ...assays, ...assayConditions, ...levelChanges].flatMap(
      ({ name, warnings }) => warnings.map((warning): [string, string] => [name, warning]),
    ),
  ]
}
