// The sections on natural modifications, and on the changes in their levels.
import { scatterChart } from '../../../charts/scatter.ts'
import { COLOURS } from '../../../charts/svg.ts'
import { CHEMISTRIES } from '../../../declared/chemistries.ts'
import { grouped, percent, plural } from '../../../io/phrases.ts'
import type { LevelChanges } from '../assays.ts'
import type { Found } from '../extras.ts'
import type { Findings } from '../findings.ts'
import { details, type Files, inline, note, shown, table, tag } from '../markup.ts'
import { type Row, rnaWithGene } from '../rows.ts'
import { eachOf } from './discoveries.ts'

const MAX_ROWS = 50
const MAX_FIGURES = 4

function share(text: string): string {
  return shown(Number(text), percent)
}

function siteTable({ summary, rows, pictures, table: path }: Found<'sites'>, files: Files): string {
  const { calls, tested, settings } = summary
  const { finds, by, isQuantitative } = CHEMISTRIES[settings.chemistry ?? 'rt-signature']
  const strongest = rows
    .toSorted((a, b) => Number(b.Score) - Number(a.Score))
    .slice(0, MAX_ROWS)
    .map((row) => [
      rnaWithGene(row),
      row.Strand,
      row.Position,
      row.Modification ?? '',
      `${share(row.Level)} (${share(row.Level_low)} to ${share(row.Level_high)})`,
      grouped(Number(row.depth)),
      row.q_value,
      row.Note,
    ])
  const others = `${calls.variant > 0 ? `${plural(calls.variant, 'variant')} and ` : ''}${plural(calls.unclear, 'unclear position')}`
  return [
    tag(
      'p',
      `${plural(calls.modification, 'site')} among ${plural(tested, 'tested position')}, beside ${others}. This assay finds ${finds}, by ${by}.${isQuantitative ? '' : ' Its levels are lower bounds.'}`,
    ),
    files.pictures(pictures.slice(0, MAX_FIGURES), path),
    rows.length > MAX_ROWS ? note(`The ${MAX_ROWS} strongest:`) : '',
    table(
      ['RNA', 'Strand', 'Position', 'Modification', 'Level (95% interval)', 'Depth', 'q-value', 'Evidence'],
      strongest,
    ),
  ].join('')
}

export function siteSection({ samples, assays, assayConditions }: Findings, files: Files): string {
  const all = [
    ...assayConditions
      .filter(({ summary }) => summary.replicates > 1)
      .map((found) => ({ name: `${found.name} (${plural(found.summary.replicates, 'replicate')} together)`, found })),
    ...assays.map((found) => ({ name: found.name, found })),
    ...samples.map(({ name, sites }) => ({ name: `${name} (its untreated reads)`, found: sites })),
  ]
  return eachOf(
    all,
    "A site's level is the share of the molecules that have the modification there. Its q-value is the share of false ones to expect among the sites that are at least as strong.",
    ({ found }) => found && siteTable(found, files),
  )
}

function levelDetails({ name, sides, rows, table: path }: LevelChanges, isOpen: boolean, files: Files): string {
  const [changed, others] = ['TRUE', 'FALSE'].map((verdict) => rows.filter((row) => row.Significant === verdict))
  const pointsOf = (some: Row[]): [number, number][] =>
    some.map((row) => [100 * Number(row.Level1), 100 * Number(row.Level2)])
  const clouds = [
    { text: 'not clearly changed', colour: '#8c8c8c', points: pointsOf(others) },
    { text: 'changed', colour: COLOURS.vermilion, points: pointsOf(changed) },
  ]
  const svg = scatterChart(sides.join(' and '), 'Level (%); one point a site', [
    { title: '', axes: [sides[0], sides[1]], clouds, diagonal: 'linear' },
  ])
  const points = (text: string): string => (100 * Number(text)).toFixed(1)
  const strongest = changed
    .toSorted((a, b) => Number(a.Q_Value) - Number(b.Q_Value))
    .slice(0, MAX_ROWS)
    .map((row) => [
      rnaWithGene(row),
      row.Strand,
      row.Position,
      row.Modification,
      share(row.Level1),
      share(row.Level2),
      `${points(row.Difference)} (${points(row.Difference_Low)} to ${points(row.Difference_High)})`,
      row.Q_Value,
    ])
  const titles = [
    'RNA',
    'Strand',
    'Position',
    'Modification',
    ...sides,
    'Difference in points (95% interval)',
    'q-value',
  ]
  return details(
    `${name}: ${plural(changed.length, 'site')}`,
    (rows.length > 0 ? inline(svg, name, 'levels') : '') + table(titles, strongest) + files.pictures([], path),
    isOpen,
  )
}

export function levelSection({ levelChanges }: Findings, files: Files): string {
  const rows = levelChanges.map(({ name, summary: { tested, significant, replicated, settings } }) => [
    name,
    `q ≤ ${settings.fdr} and at least ${100 * Number(settings['least-change'])} points`,
    grouped(tested),
    grouped(significant),
    replicated
      ? 'It allows for the scatter between replicates.'
      : 'Without replicates, the scatter between libraries is a guess. Treat its sites as candidates.',
  ])
  return (
    table(['Comparison', 'Threshold', 'Sites tested', 'Changed', ''], rows) +
    levelChanges.map((each, at) => levelDetails(each, at === 0, files)).join('')
  )
}
