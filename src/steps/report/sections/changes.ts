// The section on what changed.

import { grouped, plural, someOf } from '../../../io/phrases.ts'
import type { ComparisonFindings } from '../comparisons.ts'
import type { Findings } from '../findings.ts'
import { baseLink, details, type Files, note, shown, table, tag } from '../markup.ts'
import { type Row, rnaWithGene } from '../rows.ts'
import { verdictOf } from '../verdicts.ts'
import { changeFigures } from './change-figures.ts'

const MAX_SITES = 100
/** Once the figures have filled this much of the page, further comparisons link theirs. */
const FIGURE_BYTES = 500_000

function short(text: string | undefined): string {
  return shown(Number(text), (value) => String(Number(value.toPrecision(3))))
}

export function thresholdOf({ settings }: ComparisonFindings): string {
  const { alpha, 'min-fold': fold = 1 } = settings
  return [`q ≤ ${alpha}`, fold > 1 && `at least ${fold}-fold`].filter(Boolean).join(' and ')
}

function dosesOf({ signals, sides: [first, second] }: ComparisonFindings): string {
  const lines = Object.entries(signals).map(([signal, { dose_ratio: ratio }], _, all) => {
    const [more, less] = ratio >= 1 ? [first, second] : [second, first]
    return `${more.name} has ${Math.max(ratio, 1 / ratio).toFixed(2)} times the dose of ${less.name}${all.length > 1 ? ` in ${signal}s` : ''}`
  })
  return lines.join('\n') || 'n/a'
}

function adviceOn({ settings, isReplicated, sides }: ComparisonFindings, findings: Findings): string {
  const members = findings.conditions.flatMap(({ name, replicates }) =>
    sides.some((side) => side.name === name) ? replicates : [],
  )
  const failed = findings.samples.filter(
    (each) => members.includes(each.name) && verdictOf(each, findings).grade === 'failed',
  )
  if (failed.length > 0)
    return `Do not trust this one: the verdict on ${someOf(failed.map(({ name }) => name))} is "failed".`
  if (settings.test !== 'changes')
    return 'Doses and controls were not taken out. Run the pipeline again for a test that does.'
  return isReplicated
    ? 'Trust this one: it allows for controls, doses and the scatter between replicates.'
    : 'Without replicates, the scatter between libraries is a guess. Treat its sites as candidates.'
}

function comparisonDetails(comparison: ComparisonFindings, figures: string, isOpen: boolean, files: Files): string {
  const { name, sides, sites, regions, significant, pictures, others } = comparison
  const linked = (row: Row, column: string): ReturnType<typeof baseLink> =>
    baseLink(sides[0].profile, row.ChrID, row.Strand, row[column])
  const rows = sites
    .slice(0, MAX_SITES)
    .map((site) => [
      rnaWithGene(site),
      linked(site, 'Position'),
      site.Base ?? site.RefBase,
      `${site.Signal}s`,
      ...[site.Reactivity1, site.Reactivity2].map((value) => shown(Number(value), (each) => each.toFixed(2))),
      shown(
        Number(site.Difference),
        (value) =>
          `${value.toFixed(2)} (${Number(site.Difference_Low).toFixed(2)} to ${Number(site.Difference_High).toFixed(2)})`,
      ),
      short(site.Q_Value),
    ])
  const stretches = regions
    .slice(0, MAX_SITES)
    .map((region) => [
      rnaWithGene(region),
      linked(region, 'Start'),
      region.End,
      String(
        sites.filter(
          ({ ChrID, Position }) => ChrID === region.ChrID && +Position >= +region.Start && +Position <= +region.End,
        ).length,
      ),
    ])
  const titles = [
    'RNA',
    'Position',
    'Base',
    'Signal',
    ...sides.map((side) => side.name),
    'Difference (95% interval)',
    'q-value',
  ]
  return details(
    `${name}: ${significant > rows.length ? `the ${rows.length} strongest of ` : ''}${plural(significant, 'site')}`,
    [
      figures + files.pictures(figures ? [] : pictures, comparison.table),
      table(titles, rows),
      stretches.length > 0 ? tag('h3', 'Regions') + table(['RNA', 'From', 'To', 'Bases that differ'], stretches) : '',
      table(
        ['The same verdicts, beside the profiles or the counts'],
        others.map((path) => [files.link(path)]),
      ),
    ].join(''),
    isOpen,
  )
}

export function comparisonTables(findings: Findings, files: Files): string {
  const { comparisons } = findings
  if (comparisons.length === 0) return ''
  const rows = comparisons.map((each) => [
    each.name,
    dosesOf(each),
    thresholdOf(each),
    grouped(each.tested),
    grouped(each.significant),
    adviceOn(each, findings),
  ])
  let room = FIGURE_BYTES
  const figuresOf = (each: ComparisonFindings): string => {
    const subtitle = `${thresholdOf(each)}; ${dosesOf(each).replaceAll('\n', '; ')}`
    const figures = room > 0 ? changeFigures(each, subtitle, findings) : ''
    room -= figures.length
    return figures
  }
  return (
    table(['Comparison', 'Doses', 'Threshold', 'Positions tested', 'Significant', ''], rows) +
    note(
      "Each RNA's dose is taken out before testing, so a change that raises all its bases alike shows only as a ratio of doses. A site's q-value is the share of false ones to expect among the sites that are at least as strong. A region is three or more sites, each within five bases of the next. Click a position to see it in the browser.",
    ) +
    comparisons.map((each, at) => comparisonDetails(each, figuresOf(each), at === 0, files)).join('')
  )
}
