// Gathers what a run's steps recorded in its output folder.

import { readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { appendTo } from '../../collections/lists.ts'
import { type JobKind, outputOf } from '../../declared/jobs.ts'
import { readJson } from '../../formats/json.ts'
import { CELL_FIGURES } from '../../formats/labels.ts'
import { countingWarnings } from '../../formats/libraries.ts'
import type { CountTracks, PlacedStructure } from '../../formats/plot-index.ts'
import { readSummary, readSummaryOf, type Summary, type SummaryOf } from '../../formats/summary.ts'
import { readWarnings, UNSCORED_FILE } from '../../formats/warning-files.ts'
import { InputError } from '../../io/errors.ts'
import { isFolder } from '../../io/files.ts'
import { byCodePoint } from '../../io/names.ts'
import { POOLED } from '../../normalise/settings.ts'
import { SIGNALS, type Signal } from '../../profile/signals.ts'
import { those, type Warning, warning, warningsIn } from '../../warnings/warning.ts'
import { type Assay, type LevelChanges, readAssay, readLevelChanges } from './assays.ts'
import { type ComparisonFindings, readContrast, readGroupComparisons } from './comparisons.ts'
import { type Extras, type Folds, readExtras, readFolds } from './extras.ts'
import { FailedJobs, type Failure } from './failures.ts'
import { type Features, readFeatures } from './features.ts'
import { imageFile, type Picture, REMEDY, readPlots } from './pictures.ts'
import { type Row, readRows, tableIn } from './rows.ts'
import { misplacedWarnings, type Similarity } from './similarity.ts'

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
  /** The profile, as named inside the run's folder. */
  table: string
  /** Those in use. */
  signals: readonly Signal[]
  structures: PlacedStructure[]
  folded?: Folds
  scores: Score[]
  pictures: Picture[]
  tracks: CountTracks[]
  warnings: Warning[]
}

export interface SampleFindings extends Results, Extras {
  /** Without its figures for each RNA, which the browser reads again, one sample at a time. */
  summary: Omit<Summary, 'references' | 'warnings'>
  cells: Row[]
  /** The tables that `cells` came from, one for each job, within the run's folder. */
  cellTables: string[]
}

type Couple = SummaryOf<'combine'>['correlations'][number]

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
  /** By condition, the RNAs for which all conditions use its scale. */
  scaleSources: Map<string, string[]>
  /** Of the conditions, and of the samples that are in none. */
  features: Features[]
  similarity?: Similarity
  failures: Failure[]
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
  const asked = SIGNALS.filter((signal) => [signal, 'both', undefined].includes(settings.signal))
  const scored = asked.filter((signal) => !causes?.[signal])
  const responding = scored.filter((signal) => quality?.response?.[signal].verdict === 'responds')
  return [responding, scored, asked].find((signals) => signals.length > 0) ?? SIGNALS
}

async function notesIn(folder: string, name?: string): Promise<Warning[]> {
  const all = await readWarnings(folder, name)
  const rest = all.length - MAX_REASONS
  return rest > 0
    ? [...all.slice(0, MAX_REASONS), warning('unlisted_warnings', { rest, folder: basename(folder) })]
    : all
}

/** `place` gives the folder of each step's result, as named inside `root`. */
async function readResults(
  root: string,
  name: string,
  table: string,
  place: (step: 'plot' | 'fold' | 'evaluate' | 'export') => string,
  signals: readonly Signal[],
  isShown: Filter,
): Promise<Results> {
  const { pictures, warnings, structures, tracks } = await readPlots(root, place('plot'))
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
  const unscored = files.length > 0 ? await notesIn(evaluation, UNSCORED_FILE) : []
  return {
    name,
    table: tableIn(root, table),
    signals,
    structures,
    folded,
    scores,
    pictures,
    tracks,
    warnings: [...unscored, ...(await notesIn(join(root, place('export')))), ...warnings, ...(folded?.warnings ?? [])],
  }
}

/** Later steps repeat the cause of an empty result; the report says it once. */
function withoutEchoes(warnings: Warning[], { causes = {} }: Pick<Summary, 'causes'>): Warning[] {
  const known: unknown[] = Object.values(causes).filter(Boolean)
  return warnings.filter(({ values = {} }) => !('cause' in values && known.includes(values.cause)))
}

async function readSample(root: string, name: string, isShown: Filter): Promise<SampleFindings | undefined> {
  const place = (kind: JobKind): string => outputOf(kind, { sample: name })
  const found = isShown(place('norm'), true) ? await readSummary(join(root, place('norm'))) : undefined
  if (!found) return undefined
  const {
    references,
    warnings: _texts,
    index,
    rows_by_rna,
    junctions,
    fragments_by_rna,
    depth_by_rna,
    ...summary
  } = found
  const results = await readResults(root, name, place('norm'), place, signalsIn(summary), isShown)
  const extras = await readExtras(root, name, isShown)
  const cellTables = cellTablesOf(root, name, isShown)
  const cells = (await Promise.all(cellTables.map((path) => readRows(join(root, path), '', 1e7)))).flat()
  const empty = cells.filter((cell) => cell.counted === '0').length
  const later = [
    ...results.warnings,
    ...(isShown(place('compare_groups')) ? await notesIn(join(root, place('compare_groups'))) : []),
    ...[extras.pairs, extras.states, extras.sites, extras.heterogeneity].flatMap((each) => warningsIn(each?.summary)),
  ]
  const warnings = those([
    ...countingWarnings(summary.inputs),
    ...warningsIn(found),
    empty > 0 && warning('empty_cells', { empty, all: cells.length }),
    ...withoutEchoes(later, summary),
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
  const combined = await readSummaryOf('combine', join(root, place('combine')))
  if (!combined || combined.replicates.some((replicate) => findings.failures.some(([failed]) => failed === replicate)))
    return undefined
  const normalised = (await readSummary(join(root, place('norm_condition')))) ?? combined
  const { norm } = normalised
  for (const [key, scales] of findings.conditions.length === 0 ? Object.entries(norm?.scales ?? {}) : [])
    for (const from of new Set(scales.map((scale) => scale.from ?? name)))
      appendTo(findings.scaleSources, from, key === POOLED ? 'all, pooled' : key.replace(/ \+$/, ''))
  const { replicates } = combined
  const members = findings.samples.filter((sample) => replicates.includes(sample.name))
  const signals = SIGNALS.filter(
    (signal) => members.length === 0 || members.some((sample) => sample.signals.includes(signal)),
  )
  const results = await readResults(
    root,
    name,
    place('norm_condition'),
    (step) => place(`${step}_condition`),
    signals,
    isShown,
  )
  const correlations = combined.correlations.filter(({ signal }) => signals.includes(signal))
  const disagreeing = correlations.filter(({ pearson }) => pearson < POOR_AGREEMENT)
  const doubts = disagreeing.map((couple) => warning('poor_replicates', couple))
  const byRna = combined.correlations_by_rna ?? []
  return {
    ...results,
    replicates,
    correlations,
    disagreeing,
    byRna,
    warnings: those([...warningsIn(normalised), ...doubts, ...withoutEchoes(results.warnings, normalised)]),
  }
}

async function gatherFeatures(root: string, findings: Findings, isShown: Filter): Promise<Features[]> {
  const { samples, assays, conditions, assayConditions } = findings
  const members = new Set([
    ...conditions.flatMap(({ replicates }) => replicates),
    ...assayConditions.flatMap(({ summary }) => summary.samples ?? []),
  ])
  const places = [
    ...[...conditions, ...assayConditions].map(({ name }) => [
      outputOf('features_condition', { condition: name }),
      name,
    ]),
    ...[...samples, ...assays].flatMap(({ name }) =>
      members.has(name) ? [] : [[outputOf('features', { sample: name }), name]],
    ),
  ]
  const all = await Promise.all(
    places.map(([folder, name]) => (isShown(folder) ? readFeatures(root, folder, name) : undefined)),
  )
  return all.filter((each) => each !== undefined)
}

export interface Selection extends Record<'samples' | 'conditions' | 'only', string[] | undefined> {
  'allow-missing': boolean
}

/** Without names, every sample in the folder. Conditions and comparisons are those of the samples taken. */
export async function gatherFindings(root: string, selection: Selection): Promise<Findings> {
  const { samples: names, conditions: conditionNames, only, 'allow-missing': allowsMissing } = selection
  const shown = new Set(only?.map((path) => path.replace(/\.gz$/, '')))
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
    features: [],
    failures: [],
  }
  const failedJobs = new FailedJobs(root)
  for (const name of names ?? new Set(['normalized', 'sites'].flatMap((folder) => tablesIn(join(root, folder))))) {
    const assay = await readAssay(root, 'sites', name, isShown)
    const sample = assay ? undefined : await readSample(root, name, isShown)
    if (assay) findings.assays.push(assay)
    else if (sample) findings.samples.push(sample)
    else if (allowsMissing) findings.failures.push([name, failedJobs.ofSample(name)])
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
    else if (allowsMissing) findings.failures.push([name, warning('failed_condition')])
  }
  for (const first of findings.conditions)
    for (const second of findings.conditions)
      findings.comparisons.push(...(await readContrast(root, first, second, isShown)))
  for (const { name: first } of findings.assayConditions)
    for (const { name: second } of findings.assayConditions)
      findings.levelChanges.push(...(await readLevelChanges(root, first, second, isShown)))
  for (const { name, groups } of findings.samples)
    findings.comparisons.push(...(await readGroupComparisons(root, name, groups, isShown)))
  findings.features = await gatherFeatures(root, findings, isShown)
  if (allowsMissing) findings.failures.push(...failedJobs.missing(only ?? [], findings.failures))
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
  similarity,
}: Findings): [name: string, warning: Warning][] {
  return [
    ...failures,
    ...misplacedWarnings(similarity),
    ...[...samples, ...conditions, ...comparisons, ...assays, ...assayConditions, ...levelChanges].flatMap(
      ({ name, warnings }) => warnings.map((each): [string, Warning] => [name, each]),
    ),
  ]
}
