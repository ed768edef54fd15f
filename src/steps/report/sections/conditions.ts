// The section on replicates.

import { scatterChart } from '../../../charts/scatter.ts'
import { COLOURS } from '../../../charts/svg.ts'
import { outputOf } from '../../../declared/jobs.ts'
import { grouped, someOf } from '../../../io/phrases.ts'
import type { BrowserData } from '../browser/data.ts'
import { type Findings, POOR_AGREEMENT } from '../findings.ts'
import { type Files, inline, note, shown, table, tag } from '../markup.ts'
import { aucLines } from './samples.ts'

const MAX_SCATTERS = 4
const MAX_POINTS = 2500

function scatterOf({ profiles }: BrowserData, first: string, second: string, signal: string): string {
  const [a, b] = [first, second].map((name) =>
    profiles.find(
      (each) => each.table.replace(/\.gz$/, '') === outputOf('norm', { sample: name }) && each.signal === signal,
    ),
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
          { title: '', axes: [first, second], clouds, diagonal: 'linear' },
        ]),
        `${first} against ${second}`,
        'scatter',
      )
}

export function conditionTables({ conditions, scaleSources }: Findings, data: BrowserData, files: Files): string {
  if (conditions.length === 0) return ''
  const rows = conditions.map((condition) => [
    files.link(condition.table, condition.name),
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
    .toSorted((a, b) => (Number.isNaN(a.pearson) ? 1 : a.pearson) - (Number.isNaN(b.pearson) ? 1 : b.pearson))
    .slice(0, MAX_SCATTERS)
    .map(({ first, second, signal }) => scatterOf(data, first, second, signal))
  return (
    table(['Condition', 'Replicates', 'AUC (95% interval; grade)', 'All conditions use its scale for'], rows) +
    (couples.length > 0
      ? tag('h3', 'Replicate agreement') +
        note(`Pearson's r is 1 for identical profiles. Under ${POOR_AGREEMENT} is poor.`) +
        table(['Condition', 'Replicates', 'Signal', 'Positions', "Pearson's r"], agreement) +
        scatters.join('')
      : '')
  )
}
