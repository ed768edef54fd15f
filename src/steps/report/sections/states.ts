// The section on alternative structures, with their shares across samples and conditions.
import { COLOURS, element, fitText, heading, label, svgDocument } from '../../../charts/svg.ts'
import { appendTo } from '../../../collections/lists.ts'
import { percent } from '../../../io/phrases.ts'
import { Correlation } from '../../../stats/correlation.ts'
import type { Findings } from '../findings.ts'
import { details, type Files, inline, shown, table } from '../markup.ts'
import type { Row } from '../rows.ts'
import { eachOf } from './discoveries.ts'

const MAX_ROWS = 50
const MAX_CHARTS = 6
/** Two samples' states are one structure if their profiles agree this well. */
const SAME_STATE = 0.8
const STATE_COLOURS = [COLOURS.sky, COLOURS.orange, COLOURS.green, COLOURS.purple, '#f0e442']

type Profile = Map<string, number>

function describeStatus({ Status }: Row): string {
  return Status === 'beside a split' ? 'undecided: next to a region with several states' : Status
}

function agreement(a: Profile, b: Profile): number {
  const correlation = new Correlation()
  correlation.add(
    Float64Array.from(a.values()),
    Float64Array.from(a.keys(), (position) => b.get(position) ?? Number.NaN),
  )
  return correlation.pearson
}

function overlaps(a: Row, b: Row): boolean {
  const shared = Math.min(Number(a.End), Number(b.End)) - Math.max(Number(a.Start), Number(b.Start))
  return a.ChrID === b.ChrID && a.Strand === b.Strand && shared > (Number(a.End) - Number(a.Start)) / 2
}

function sharesChart(region: Row, { samples, conditions }: Findings): string {
  const known: Profile[] = []
  const bars = samples.flatMap(({ name, states }) => {
    const match = states?.rows.find((row) => overlaps(region, row))
    return states && match ? [{ name, states, rows: states.rows.filter((row) => overlaps(match, row)) }] : []
  })
  const drawn = bars.map(({ name, states, rows }, at) => {
    const condition = conditions.find(({ replicates }) => replicates.includes(name))?.name
    const y = 56 + 26 * at
    const title = label(230, y + 15, fitText(condition ? `${name} (${condition})` : name, 215), {
      'text-anchor': 'end',
    })
    if (rows.length === 1) return title + label(240, y + 15, describeStatus(rows[0]), { fill: COLOURS.muted })
    const used = new Set<number>()
    const parts = rows.map((row) => {
      const profile = states.profiles.get(row.Table) ?? new Map()
      const fits = known.map((other, number) => (used.has(number) ? 0 : agreement(profile, other) || 0))
      const number = Math.max(0, ...fits) >= SAME_STATE ? fits.indexOf(Math.max(...fits)) : known.push(profile) - 1
      used.add(number)
      return { number, row }
    })
    let x = 240
    return (
      title +
      parts
        .sort((a, b) => a.number - b.number)
        .map(({ number, row }) => {
          const width = 500 * Number(row.Share)
          x += width
          return (
            element('rect', {
              x: x - width,
              y,
              width,
              height: 21,
              fill: STATE_COLOURS[number % STATE_COLOURS.length],
            }) +
            (width > 42 ? label(x - width / 2, y + 15, percent(Number(row.Share)), { 'text-anchor': 'middle' }) : '')
          )
        })
        .join('')
    )
  })
  const title = `${region.ChrID}, ${region.Start} to ${region.End}`
  return inline(
    svgDocument(
      760,
      64 + 26 * bars.length,
      title,
      heading(16, 720, title, 'Shares of the molecules. States of one colour have the same profile.'),
      ...drawn,
    ),
    `Shares on ${title}`,
    'shares',
  )
}

export function stateSection(findings: Findings, files: Files): string {
  const regions = new Map<string, Row[]>()
  for (const row of findings.samples.flatMap(({ states }) => states?.rows ?? []))
    if (row.Status === 'several states' && !regions.get(row.ChrID)?.some((other) => overlaps(other, row)))
      appendTo(regions, row.ChrID, row)
  const share = (text: string): string => shown(Number(text), percent)
  const bySample = eachOf(
    findings.samples,
    'A state is a group of molecules with a profile of its own, and so probably a structure of its own. Its share is its part of the molecules. States of different regions are not linked to each other.',
    ({ states }) => {
      if (!states) return undefined
      const rows = states.rows
        .toSorted((a, b) => Number(b.Status === 'several states') - Number(a.Status === 'several states'))
        .slice(0, MAX_ROWS)
      return [
        table(
          ['RNA', 'Region', 'Result', 'State', 'Share', '95% interval'],
          rows.map((row) => [
            row.ChrID,
            `${row.Start} to ${row.End}`,
            describeStatus(row),
            row.Table ? files.link(states.table.replace('states.csv', row.Table), row.State) : 'n/a',
            share(row.Share),
            row.Share_low === 'NaN' ? 'n/a' : `${share(row.Share_low)} to ${share(row.Share_high)}`,
          ]),
        ),
        files.pictures(states.pictures, states.table),
        details(
          'Splits that were rejected',
          table(
            ['RNA', 'Region', 'States', 'Why not'],
            states.rejected
              .slice(0, MAX_ROWS)
              .map((row) => [row.ChrID, `${row.Start} to ${row.End}`, row.States, row.Reason]),
          ),
        ),
      ].join('')
    },
  )
  return (
    bySample &&
    [...regions.values()]
      .flat()
      .slice(0, MAX_CHARTS)
      .map((region) => sharesChart(region, findings))
      .join('') + bySample
  )
}
