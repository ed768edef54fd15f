// One RNA's sites along it, and the spectrum of each modification.
import { sum } from 'simple-statistics'
import { frame, legendRow } from '../../charts/frame.ts'
import { COLOURS, element, heading, label, short, svgDocument } from '../../charts/svg.ts'
import type { Chemistry } from '../../declared/chemistries.ts'
import { plural } from '../../io/phrases.ts'
import { asRna } from '../../profile/profile.ts'
import type { Site } from './candidates.ts'
import { rateOf, readsSignature } from './events.ts'

const [LEFT, WIDTH] = [84, 980]
const NAME_WIDTH = 48
const MAX_SPECTRA = 20
const CALLS = [
  { text: 'modification', colour: COLOURS.vermilion },
  { text: 'variant', colour: '#8c8c8c' },
  { text: 'unclear', colour: COLOURS.sky },
]
const SPECTRUM = [
  { text: 'read as A', colour: COLOURS.green },
  { text: 'C', colour: COLOURS.blue },
  { text: 'G', colour: COLOURS.orange },
  { text: 'U', colour: COLOURS.purple },
  { text: 'deleted', colour: COLOURS.ink },
  { text: 'stopped', colour: '#b0b0b0' },
]

export function sitesFigure(title: string, length: number, sites: Site[], chemistry: Chemistry): string {
  const percent = { title: 'Reads (%)', domain: [0, 100] as [number, number] }
  const along = frame(
    { left: LEFT, top: 80, width: WIDTH, height: 150 },
    { title: 'Position', domain: [0, length], exact: true, whole: true },
    { ...percent, title: chemistry.isQuantitative ? 'Level (%)' : 'Level, at least (%)' },
  )
  const pins = CALLS.toReversed().flatMap(({ text, colour }) =>
    sites
      .filter(({ call }) => call === text)
      .slice(0, 2000)
      .map(({ position, level }) => {
        const [cx, cy] = [along.x(position), along.y(100 * level)]
        return (
          element('path', { d: `M${short(cx)} 230V${short(cy)}`, stroke: colour }) +
          element('circle', { cx, cy, r: 3, fill: colour })
        )
      }),
  )
  const called = sites.filter(({ call }) => call === 'modification')
  const shown = called
    .toSorted((a, b) => b.score - a.score)
    .slice(0, readsSignature(chemistry) ? MAX_SPECTRA : 0)
    .sort((a, b) => a.position - b.position)
  // The strongest are named, as far as their names stay apart.
  const named: Site[] = []
  for (const site of called.toSorted((a, b) => b.score - a.score))
    if (named.every(({ position }) => Math.abs(along.x(position) - along.x(site.position)) > NAME_WIDTH))
      named.push(site)
  const names = named.map(({ position, base, level }) =>
    label(along.x(position) + 5, along.y(100 * level) + 4, `${asRna(base)}${position}`, { 'font-size': 10 }),
  )
  const below = frame(
    { left: LEFT, top: 320, width: WIDTH, height: 170 },
    { title: '', domain: [0.2, 0.8], exact: true, whole: true },
    percent,
  )
  const step = WIDTH / Math.max(10, shown.length)
  const spectra = shown.map(({ position, base, side }, at) => {
    const x = LEFT + (at + 0.15) * step
    const bar = (from: number, to: number, offset: number, width: number, fill: string): string =>
      to > from
        ? element('rect', {
            x: x + offset * step,
            y: below.y(100 * to),
            width: width * step,
            height: below.y(100 * from) - below.y(100 * to),
            fill,
          })
        : ''
    const top = (kinds: number): number => sum(side.spectrum.slice(0, kinds)) / side.mutations[1]
    const stack = side.spectrum.map((_, kind) => bar(top(kind), top(kind + 1), 0, 0.5, SPECTRUM[kind].colour))
    return (
      stack.join('') +
      bar(0, rateOf(side.stops), 0.53, 0.17, SPECTRUM[5].colour) +
      label(x + 0.35 * step, 506, `${asRna(base)}${position}`, { 'text-anchor': 'middle', 'font-size': 11 })
    )
  })
  const lower = [
    below.markup,
    label(LEFT, 308, 'What the reads show at the strongest modifications'),
    legendRow(LEFT + WIDTH, 308, SPECTRUM),
    ...spectra,
  ]
  return svgDocument(
    1100,
    shown.length > 0 ? 525 : 280,
    title,
    heading(16, 1060, title, `${plural(called.length, 'site')} of ${chemistry.finds}, by ${chemistry.by}`),
    along.markup,
    legendRow(
      LEFT + WIDTH,
      68,
      CALLS.filter(({ text }) => sites.some(({ call }) => call === text)),
    ),
    ...pins,
    ...names,
    ...(shown.length > 0 ? lower : []),
  )
}
