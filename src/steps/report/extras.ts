// What the optional steps found: folds, pairs, states, sites and groups of cells.

import { existsSync } from 'node:fs'
import { basename, join } from 'node:path'
import { type JobKind, outputOf } from '../../declared/jobs.ts'
import { FOLD_INDEX, type FoldEntry, type FoldIndex, type StateFold } from '../../formats/folds.ts'
import { HETEROGENEITY_FILES } from '../../formats/heterogeneity.ts'
import { readJson } from '../../formats/json.ts'
import type { PlacedStructure } from '../../formats/plot-index.ts'
import { readStructures } from '../../formats/structures/read.ts'
import { readSummary, readSummaryOf, type Summary, type SummaryOf } from '../../formats/summary.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { tableStem } from '../../io/names.ts'
import { percent } from '../../io/phrases.ts'
import { type Warning, warningsIn } from '../../warnings/warning.ts'
import { type Picture, REMEDY, readPlots } from './pictures.ts'
import { type Row, readRows } from './rows.ts'

const BROWSED_FOLDS = 10

export interface Folds {
  folder: string
  folds: FoldEntry[]
  programs: Record<string, string>
  pictures: Picture[]
  structures: PlacedStructure[]
  warnings: Warning[]
  settings: Record<string, unknown>
}

/** A step's table, with what lies beside it. */
export interface Found<Kind extends 'pairs' | 'ensembles' | 'sites' | 'heterogeneity'> {
  table: string
  summary: SummaryOf<Kind>
  rows: Row[]
  pictures: Picture[]
}

export interface Group {
  /** As the user spelt it, and as its files do. */
  name: string
  stem: string
  table: string
  summary?: Omit<Summary, 'references'>
  structures: PlacedStructure[]
}

export interface Extras {
  pairs?: Found<'pairs'> & { helices: Row[] }
  states?: Found<'ensembles'> & { rejected: Row[]; profiles: Map<string, Map<string, number>> }
  sites?: Found<'sites'>
  heterogeneity?: Found<'heterogeneity'> & Record<'windows' | 'markers' | 'quality', Row[]> & { folder: string }
  groups: Group[]
}

/** Nothing for the plain fold of a whole RNA. */
export function describeFold(fold: FoldEntry | StateFold): string {
  if ('state' in fold)
    return `state ${fold.state} of ${fold.mixed.join(' to ')}, ${percent(fold.share)} of the molecules`
  return [fold.stretch && `bases ${fold.stretch.join(' to ')}`, fold.states && 'the average of a mixture']
    .filter(Boolean)
    .join(', ')
}

export async function readFolds(root: string, folder: string, owner: string): Promise<Folds | undefined> {
  if (!existsSync(join(root, folder, FOLD_INDEX))) return undefined
  const { folds, settings, ...index } = await readJson<FoldIndex>(join(root, folder, FOLD_INDEX), REMEDY)
  const structures: PlacedStructure[] = []
  for (const fold of folds.slice(0, BROWSED_FOLDS).flatMap((each) => [each, ...(each.states ?? [])])) {
    const { rna, strand, stem, length, stretch: [first, last] = [1, length] } = fold
    const [{ partners, sequence }] = await readStructures([join(root, folder, `${stem}.db`)])
    const positions = partners.map((_, base) => (strand === '+' ? first + base : last - base))
    const title = `Predicted from ${owner}${describeFold(fold) && `: ${describeFold(fold)}`}`
    structures.push({
      rna,
      strand,
      title,
      isKnown: false,
      sequence,
      partners: partners.join(' '),
      positions: positions.join(' '),
    })
  }
  return {
    folder,
    folds,
    programs: { ViennaRNA: (settings as { ViennaRNA: string }).ViennaRNA },
    settings: settings as Folds['settings'],
    warnings: warningsIn(index),
    structures,
    pictures: (await readPlots(root, folder)).pictures
      .filter(({ kind }) => kind === 'arcs' || kind === 'states')
      .sort((a, b) => Number(b.kind === 'states') - Number(a.kind === 'states')),
  }
}

/** Of the rows, those whose line holds `having`. */
export async function readFound<Kind extends 'pairs' | 'ensembles' | 'sites' | 'heterogeneity'>(
  kind: Kind,
  root: string,
  table: string,
  plots: string,
  having = '',
): Promise<Found<Kind> | undefined> {
  const summary = await readSummaryOf(kind, join(root, table))
  return (
    summary && {
      table,
      summary,
      rows: await readRows(join(root, table), having),
      pictures: (await readPlots(root, plots)).pictures,
    }
  )
}

async function readHeterogeneity(root: string, folder: string): Promise<Extras['heterogeneity']> {
  const found = await readFound('heterogeneity', root, `${folder}/${HETEROGENEITY_FILES.cells}`, folder)
  const rowsOf = (file: keyof typeof HETEROGENEITY_FILES): Promise<Row[]> =>
    readRows(join(root, folder, HETEROGENEITY_FILES[file]))
  return (
    found && {
      ...found,
      folder,
      windows: await rowsOf('windows'),
      markers: await rowsOf('markers'),
      quality: await rowsOf('quality'),
    }
  )
}

export async function readExtras(root: string, name: string, isShown: (path: string) => boolean): Promise<Extras> {
  const at = (kind: JobKind, key?: string): string => outputOf(kind, { sample: name }, key)
  const pairs = isShown(at('pairs')) ? await readFound('pairs', root, at('pairs'), at('pairs', 'plots')) : undefined
  const sites = isShown(at('sites'))
    ? await readFound('sites', root, at('sites'), at('sites', 'plots'), ',modification,')
    : undefined
  const folder = at('ensembles')
  const states = isShown(folder) ? await readFound('ensembles', root, `${folder}/states.csv`, folder) : undefined
  const profiles = new Map<string, Map<string, number>>()
  for (const { Table } of states?.rows.filter(({ Status }) => Status === 'several states').slice(0, 100) ?? []) {
    const rows = await readRows(join(root, folder, Table))
    profiles.set(
      Table,
      new Map(
        rows.map((row) => [row.pipe_truncation_ChrPos, Number(row.rf_mutation_Count) / Number(row.effective_depth)]),
      ),
    )
  }
  const groups: Group[] = []
  const normalised = at('norm_groups')
  for (const path of isShown(normalised) && existsSync(join(root, normalised))
    ? await findTables([join(root, normalised)])
    : []) {
    const [stem, summary] = [tableStem(path), await readSummary(path)]
    const { structures } = await readPlots(root, `${at('plot_groups')}/${stem}`)
    groups.push({ name: summary?.group ?? stem, stem, table: `${normalised}/${basename(path)}`, structures, summary })
  }
  return {
    pairs: pairs && { ...pairs, helices: await readRows(join(root, at('pairs', 'helices'))) },
    states: states && { ...states, profiles, rejected: await readRows(join(root, folder, 'rejected.csv')) },
    sites,
    heterogeneity: isShown(at('heterogeneity')) ? await readHeterogeneity(root, at('heterogeneity')) : undefined,
    groups,
  }
}
