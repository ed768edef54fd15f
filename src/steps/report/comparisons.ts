// What compare found between conditions, and between a sample's groups of cells.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { type JobKind, outputOf } from '../../declared/jobs.ts'
import type { ChangeFindings } from '../../formats/changes.ts'
import { readSummary, type Summary } from '../../formats/summary.ts'
import { besideTable } from '../../io/names.ts'
import type { Signal } from '../../profile/signals.ts'
import { type Picture, readPlots } from './pictures.ts'
import { type Row, readRows } from './rows.ts'

/** The most trusted first. A run of an earlier release has no changes. */
const KINDS = ['compare_changes', 'compare_replicates', 'compare'] as const satisfies JobKind[]

export interface Side {
  name: string
  /** Its profile in the browser. */
  profile: string
}

export interface ComparisonFindings {
  name: string
  sides: Side[]
  /** As named inside the run's folder. The others set the profiles or the counts side by side. */
  table: string
  others: string[]
  settings: { test: string; alpha?: number; 'min-fold'?: number }
  isReplicated: boolean
  signals: Partial<Record<Signal, ChangeFindings>>
  tested: number
  significant: number
  /** The significant rows, the strongest first. */
  sites: Row[]
  regions: Row[]
  warnings: string[]
  pictures: Picture[]
}

async function readComparison(
  root: string,
  name: string,
  sides: Side[],
  [table, ...others]: string[],
  plots?: string,
): Promise<ComparisonFindings> {
  const path = join(root, table)
  const {
    settings,
    tested,
    significant,
    warnings,
    signals = {},
  } = (await readSummary(path)) as Summary & ComparisonFindings
  const drawn = plots === undefined ? undefined : await readPlots(root, plots)
  const sites = (significant > 0 ? await readRows(path, ',TRUE') : []).filter((row) => row.Significant === 'TRUE')
  return {
    name,
    sides,
    table,
    others,
    settings,
    isReplicated:
      settings.test === 'beta-binomial' || Object.values<ChangeFindings>(signals).some(({ replicated }) => replicated),
    signals,
    tested,
    significant,
    sites: sites.sort((a, b) => Number(a.Q_Value) - Number(b.Q_Value)),
    regions: (await readRows(besideTable(path, '.regions.csv'))).sort((a, b) => Number(b.Score) - Number(a.Score)),
    warnings: [...warnings, ...(drawn?.warnings ?? [])],
    pictures: drawn?.pictures.filter(({ kind }) => kind === 'difference') ?? [],
  }
}

export async function readContrast(
  root: string,
  first: string,
  second: string,
  isShown: (path: string) => boolean,
): Promise<ComparisonFindings[]> {
  const contrast = { first, second }
  const tables = KINDS.filter(
    (kind) => isShown(outputOf(kind, contrast)) && existsSync(join(root, outputOf(kind, contrast, 'summary'))),
  )
  const sides = [first, second].map((name) => ({ name, profile: outputOf('norm_condition', { condition: name }) }))
  const paths = tables.map((kind) => outputOf(kind, contrast))
  return paths.length === 0
    ? []
    : [await readComparison(root, `${first}_vs_${second}`, sides, paths, outputOf('plot_difference', contrast))]
}

export async function readGroupComparisons(
  root: string,
  sample: string,
  groups: string[],
  isShown: (path: string) => boolean,
): Promise<ComparisonFindings[]> {
  const [folder, profiles] = (['compare_groups', 'norm_groups'] as const).map((kind) => outputOf(kind, { sample }))
  const found: ComparisonFindings[] = []
  for (const pair of isShown(folder) ? groups.flatMap((first) => groups.map((second) => [first, second])) : []) {
    const table = `${folder}/${pair.join('_vs_')}.changes.csv`
    const sides = pair.map((name) => ({ name, profile: `${profiles}/${name}.csv` }))
    if (existsSync(join(root, table)))
      found.push(await readComparison(root, `${sample}: ${pair.join('_vs_')}`, sides, [table]))
  }
  return found
}
