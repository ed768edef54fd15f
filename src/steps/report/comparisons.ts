// What compare found between conditions, and between a sample's groups of cells.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { MAX_BARS } from '../../charts/panels.ts'
import { type JobKind, outputOf } from '../../declared/jobs.ts'
import type { ChangeFindings } from '../../formats/changes.ts'
import { csvField } from '../../formats/csv-field.ts'
import type { Settings } from '../../formats/settings.ts'
import { readSummaryOf } from '../../formats/summary.ts'
import { InputError } from '../../io/errors.ts'
import { besideTable, tableName } from '../../io/names.ts'
import type { Signal } from '../../profile/signals.ts'
import { type Warning, warningsIn } from '../../warnings/warning.ts'
import type { Group } from './extras.ts'
import type { Results } from './findings.ts'
import { type Picture, readPlots } from './pictures.ts'
import { type Row, readRows, tableIn } from './rows.ts'

/** The most trusted first. A run of an earlier release has no changes. */
const KINDS = ['compare_changes', 'compare_replicates', 'compare'] as const satisfies JobKind[]

const WEIGHED_SITES = 500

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
  settings: Settings
  isReplicated: boolean
  signals: Partial<Record<Signal, ChangeFindings>>
  tested: number
  significant: number
  /** The significant rows, the strongest first. */
  sites: Row[]
  regions: Row[]
  warnings: Warning[]
  pictures: Picture[]
  /** Every tested row of the stretch with the most sites. */
  shown: Row[]
}

function isSameProfile(a: Row, b: Row): boolean {
  return a.ChrID === b.ChrID && a.Strand === b.Strand && a.Signal === b.Signal
}

/** As long as a figure can show base by base. Without sites, the start of the table. */
export async function readStretch(path: string, sites: Row[]): Promise<Row[]> {
  const near = (centre: Row, rows: Row[]): Row[] =>
    rows.filter((row) => isSameProfile(row, centre) && Math.abs(+row.Position - +centre.Position) < MAX_BARS / 2)
  const strongest = sites.slice(0, WEIGHED_SITES)
  const counts = strongest.map((site) => near(site, strongest).length)
  const best = strongest[counts.indexOf(Math.max(...counts))]
  const isAround = (row: Row): boolean =>
    isSameProfile(row, best) && Math.abs(+row.Position - +best.Position) < MAX_BARS
  const rows = await (best
    ? readRows(path, `${csvField(best.ChrID)},`, 2 * MAX_BARS, isAround)
    : readRows(path, '', 2 * MAX_BARS))
  const own = rows.filter((row) => isSameProfile(row, best ?? rows[0])).sort((a, b) => +a.Position - +b.Position)
  if (own.length === 0) return []
  const [lowest, highest] = [own[0], own[own.length - 1]].map(({ Position }) => Number(Position))
  const start = Math.max(lowest, Math.min(highest - MAX_BARS + 1, Number(best?.Position ?? 0) - MAX_BARS / 2 + 1))
  return own.filter(({ Position }) => +Position >= start && +Position < start + MAX_BARS)
}

async function readComparison(
  root: string,
  name: string,
  sides: Side[],
  [table, ...others]: string[],
  plots?: string,
): Promise<ComparisonFindings> {
  const path = join(root, table)
  const summary = await readSummaryOf('compare', path)
  if (!summary) throw new InputError(`${path} has no summary beside it. Run the pipeline again.`)
  const { settings, tested, significant, signals = {} } = summary
  const drawn = plots === undefined ? undefined : await readPlots(root, plots)
  // A base that several isoforms share stands once.
  const loci = new Set<string>()
  const isNew = ({ Locus, Signal }: Row): boolean => !Locus || loci.size < loci.add(`${Locus} ${Signal}`).size
  const sites = (significant > 0 ? await readRows(path, ',TRUE') : [])
    .filter((row) => row.Significant === 'TRUE')
    .sort((a, b) => Number(a.Q_Value) - Number(b.Q_Value))
    .filter(isNew)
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
    sites,
    regions: (await readRows(besideTable(path, '.regions.csv'))).sort((a, b) => Number(b.Score) - Number(a.Score)),
    warnings: [...warningsIn(summary), ...(drawn?.warnings ?? [])],
    shown: settings.test === 'changes' ? await readStretch(path, sites) : [],
    pictures: drawn?.pictures.filter(({ kind }) => kind === 'difference') ?? [],
  }
}

export async function readContrast(
  root: string,
  one: Pick<Results, 'name' | 'table'>,
  other: Pick<Results, 'name' | 'table'>,
  isShown: (path: string) => boolean,
): Promise<ComparisonFindings[]> {
  const [first, second] = [one.name, other.name]
  const contrast = { first, second }
  const tables = KINDS.filter(
    (kind) => isShown(outputOf(kind, contrast)) && existsSync(join(root, outputOf(kind, contrast, 'summary'))),
  )
  const sides = [one, other].map(({ name, table }) => ({ name, profile: table }))
  const paths = tables.map((kind) => tableIn(root, outputOf(kind, contrast)))
  return paths.length === 0
    ? []
    : [await readComparison(root, `${first}_vs_${second}`, sides, paths, outputOf('plot_difference', contrast))]
}

export async function readGroupComparisons(
  root: string,
  sample: string,
  groups: Group[],
  isShown: (path: string) => boolean,
): Promise<ComparisonFindings[]> {
  const folder = outputOf('compare_groups', { sample })
  const found: ComparisonFindings[] = []
  for (const pair of isShown(folder) ? groups.flatMap((first) => groups.map((second) => [first, second])) : []) {
    const table = tableIn(root, tableName(`${folder}/${pair.map(({ stem }) => stem).join('_vs_')}.changes`, false))
    const sides = pair.map(({ name, table: profile }) => ({ name, profile }))
    if (existsSync(join(root, table)))
      found.push(await readComparison(root, `${sample}: ${pair[0].name}_vs_${pair[1].name}`, sides, [table]))
  }
  return found
}
