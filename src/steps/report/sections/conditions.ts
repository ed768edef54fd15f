// The sections on replicates, and on what changed.

import { scatterChart } from '../../../charts/scatter.ts'
import { COLOURS } from '../../../charts/svg.ts'
import { outputOf } from '../../../declared/jobs.ts'
import { grouped, plural, someOf } from '../../../io/phrases.ts'
import type { BrowserData } from '../browser/data.ts'
import { type ComparisonFindings, type Findings, isTrusted, POOR_AGREEMENT } from '../findings.ts'
import { baseLink, details, type Files, inline, note, shown, table, tag } from '../markup.ts'
import { aucLines } from './samples.ts'

const MAX_SCATTERS = 4
const MAX_POINTS = 2500
const MAX_SITES = 100

function scatterOf({ profiles }: BrowserData, first: string, second: string, signal: string): string {
  const [a, b] = [first, second].map((name) =>
    profiles.find((each) => each.table === outputOf('norm', { sample: name }) && each.signal === signal),
  )
  const points = (a?.rnas ?? []).flatMap(({ rna, track }) => {
    const other = track && b?.rnas.find((each) => each.rna === rna)?.track
    if (!track || !other) return []
    const shift = (track.first - other.first) * track.direction
    return track.values
      .map((value, at): [number, number] => [
        (value ?? Number.NaN) / 100,
        (other.values[at + shift] ?? Number.NaN) / 100,
      ])
      .filter(([x, y]) => Math.max(Math.abs(x), Math.abs(y)) < 5)
  })
  const stride = Math.ceil(points.length / MAX_POINTS)
  const clouds = [{ text: '', colour: COLOURS.blue, points: points.filter((_, at) => at % stride === 0) }]
  return points.length === 0
    ? ''
    : inline(
        scatterChart(`${first} and ${second}`, `Reactivity from ${signal}s; one point a base`, [
          { title: '', axes: [first, second], clouds },
        ]),
        `${first} against ${second}`,
        'scatter',
      )
}

export function conditionTables({ conditions, scaleSources }: Findings, data: BrowserData, files: Files): string {
  if (conditions.length === 0) return ''
  const rows = conditions.map((condition) => [
    files.link(outputOf('norm_condition', { condition: condition.name }), condition.name),
    condition.replicates.join(', '),
    aucLines(condition),
    someOf(scaleSources.get(condition.name) ?? [], 8) || 'none',
  ])
  const couples = conditions.flatMap(({ name, correlations }) => correlations.map((couple) => ({ name, ...couple })))
  const agreement = couples.map(({ name, first, second, signal, positions, pearson }) => [
    files.link(outputOf('combine', { condition: name }, 'correlation'), name),
    `${first} and ${second}`,
    `${signal}s`,
    grouped(positions),
    shown(pearson, (r) => r.toFixed(3)),
  ])
  const scatters = couples
    .toSorted((a, b) => (a.pearson ?? 1) - (b.pearson ?? 1))
    .slice(0, MAX_SCATTERS)
    .map(({ first, second, signal }) => scatterOf(data, first, second, signal))
  return (
    table(['Condition', 'Replicates', 'AUC (95% interval; grade)', 'RNAs whose shared scale it gives'], rows) +
    (couples.length > 0
      ? tag('h3', 'Replicate agreement') +
        note(`Pearson's r is 1 for identical profiles. Under ${POOR_AGREEMENT} is poor.`) +
        table(['Condition', 'Replicates', 'Signal', 'Positions', "Pearson's r"], agreement) +
        scatters.join('')
      : '')
  )
}

function comparisonDetails(comparison: ComparisonFindings, isOpen: boolean, files: Files): string {
  const { name, sites, regions, significant, pictures } = comparison
  const profile = outputOf('norm_condition', { condition: name.split('_vs_')[0] })
  const short = (text: string | undefined): string =>
    shown(Number(text), (value) => String(Number(value.toPrecision(3))))
  const rows = sites
    .slice(0, MAX_SITES)
    .map((site) => [
      site.ChrID,
      baseLink(profile, site.ChrID, site.Strand, site.Position),
      site.Base ?? site.RefBase,
      `${site.Signal}s`,
      short(site.Effect_Size),
      short(site.Q_Value),
    ])
  const stretches = regions
    .slice(0, MAX_SITES)
    .map((region) => [
      region.ChrID,
      baseLink(profile, region.ChrID, region.Strand, region.Start),
      region.End,
      String(
        sites.filter(
          ({ ChrID, Position }) => ChrID === region.ChrID && +Position >= +region.Start && +Position <= +region.End,
        ).length,
      ),
    ])
  return details(
    `${name}: ${significant > rows.length ? `the ${rows.length} strongest of ` : ''}${plural(significant, 'site')}`,
    table(['RNA', 'Position', 'Base', 'Signal', 'Effect size', 'q-value'], rows) +
      (stretches.length > 0
        ? tag('h3', 'Regions') + table(['RNA', 'From', 'To', 'Bases that differ'], stretches)
        : '') +
      files.pictures(pictures, `comparisons/${name}.csv`),
    isOpen,
  )
}

export function comparisonTables({ comparisons }: Findings, files: Files): string {
  if (comparisons.length === 0) return ''
  const trusted = comparisons.filter((comparison) => isTrusted(comparison, comparisons))
  const rows = comparisons.map((comparison) => {
    const { name, test, alpha, tested, significant } = comparison
    const advice = name.endsWith('.replicates')
      ? 'Trust this one: it allows for the scatter between replicates.'
      : trusted.includes(comparison)
        ? 'Without replicates, this allows only for counting noise. Treat its sites as candidates.'
        : 'Use this one only for the size of a change.'
    return [name, test, alpha === undefined ? 'n/a' : `q ≤ ${alpha}`, grouped(tested), grouped(significant), advice]
  })
  return (
    table(['Comparison', 'Test', 'Threshold', 'Positions tested', 'Significant', ''], rows) +
    note(
      "A site's q-value is the share of false ones to expect among the sites that are at least as strong. A region is three or more sites, each within five bases of the next. Click a position to see it in the browser.",
    ) +
    [...trusted, ...comparisons.filter((each) => !trusted.includes(each))]
      .map((each, at) => comparisonDetails(each, at === 0, files))
      .join('')
  )
}
