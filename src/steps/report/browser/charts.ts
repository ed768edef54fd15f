// The browser's two pictures, from the code that draws plot's. This runs in the page.
import { type Panel, type Series, stackedPanels } from '../../../charts/panels.ts'
import { pairArcs } from '../../../charts/structure/arcs.ts'
import { colourDrawing, OWN_STYLE } from '../../../charts/structure/drawing.ts'
import { ownDrawing } from '../../../charts/structure/own-drawing.ts'
import { COLOURS, fitText } from '../../../charts/svg.ts'
import type { Drawn, Extra, Track } from './data.ts'

const OVERLAY_COLOURS = [COLOURS.ink, COLOURS.green, COLOURS.purple, COLOURS.blue, '#8a6d00']
const ROLE_COLOURS: Record<string, string> = { treated: COLOURS.vermilion, untreated: COLOURS.blue }
const OVERLAY_NAME_WIDTH = 130

/** Indexes into the track, half-open. */
export type View = [from: number, to: number]

export interface Scene {
  title: string
  signal: string
  track: Track
  view: View
  overlays: [name: string, track: Track][]
  extras: Set<Extra>
  drawn?: Drawn
}

const partnersByDrawing = new Map<Drawn, Int32Array>()

/** The same array each time, by which its layout is remembered. */
function partnersOf(drawn: Drawn): Int32Array {
  const partners = partnersByDrawing.get(drawn) ?? Int32Array.from(drawn.partners)
  partnersByDrawing.set(drawn, partners)
  return partners
}

export function positionAt({ first, direction }: Track, index: number): number {
  return first + direction * index
}

export function indexAt({ first, direction }: Track, position: number): number {
  return (position - first) * direction
}

export function valueAt(track: Track, position: number): number {
  return (track.values[indexAt(track, position)] ?? Number.NaN) / 100
}

function countPanels({ track, signal, extras }: Scene, positions: number[]): Panel[] {
  const { first = 0, roles = {} } = track.counts ?? {}
  const linesOf = (key: 'depth' | 'rate', unit: number): Panel['lines'] =>
    Object.entries(roles).map(([text, lists]) => {
      const all = lists[key].split(' ')
      const values = Float64Array.from(
        positions,
        (position) => unit * Number(all[Math.abs(position - first)] || Number.NaN),
      )
      return { text, colour: ROLE_COLOURS[text], values }
    })
  const panels: Partial<Record<Extra, Panel>> = {
    rates: { title: `Raw rate of ${signal}s`, axis: 'Rate (%)', lines: linesOf('rate', 0.01) },
    depth: { title: 'Depth', axis: 'Fragments', lines: linesOf('depth', 1), isUncut: true },
  }
  return Object.entries(panels).flatMap(([name, panel]) => (track.counts && extras.has(name as Extra) ? panel : []))
}

/** Every base has a bar of its own at any zoom. */
export function profileChart(scene: Scene): string {
  const {
    title,
    signal,
    track,
    view: [from, to],
    overlays,
    extras,
    drawn,
  } = scene
  const positions = Array.from({ length: to - from }, (_, at) => positionAt(track, from + at))
  const seriesOf = (of: Track): Series => ({
    values: Float64Array.from(positions, (position) => valueAt(of, position)),
  })
  const errors = Float64Array.from(track.errors.slice(from, to), (error) => (error ?? Number.NaN) / 100)
  const marked = Object.values(track.marks ?? {}).flatMap((each) =>
    each.map((position) => indexAt(track, position) - from),
  )
  const reactivity: Panel = {
    title: 'Reactivity',
    axis: 'Reactivity',
    bars: { ...seriesOf(track), errors, scale: 1 },
    lines: overlays.map(([name, other], at) => ({
      ...seriesOf(other),
      text: fitText(name, OVERLAY_NAME_WIDTH),
      colour: OVERLAY_COLOURS[at % OVERLAY_COLOURS.length],
    })),
    sites: new Set(marked.filter((bar) => bar >= 0 && bar < positions.length)),
  }
  const stretch = {
    first: positions[0],
    last: positions[positions.length - 1],
    perBar: 1,
    letters: track.letters.slice(from, to),
  }
  const placed = drawn?.positions.findIndex(Boolean) ?? -1
  const arcs =
    drawn && placed >= 0 && extras.has('arcs')
      ? pairArcs(partnersOf(drawn), stretch, placed + from - indexAt(track, drawn.positions[placed]))
      : undefined
  const subtitle = `From ${signal}s; error bars are one standard error${arcs ? `. ${drawn?.title}` : ''}`
  return stackedPanels(title, subtitle, stretch, [reactivity, ...countPanels(scene, positions)], arcs)
}

/** It colours the bases in view, and shows the others that fall into the picture. */
export function structureChart({ title, track, view: [from, to] }: Scene, drawn: Drawn): string {
  const indexes = drawn.positions.map((position) => indexAt(track, position))
  const isInView = indexes.map((index) => index >= from && index < to)
  const part: View | undefined = isInView.includes(true)
    ? [isInView.indexOf(true), isInView.lastIndexOf(true) + 1]
    : undefined
  const letters = indexes.map((index) => track.letters[index] ?? ' ').join('')
  const marks = drawn.positions.map((position, base) => {
    const error = (track.errors[indexes[base]] ?? Number.NaN) / 100
    return isInView[base] ? { position, base: letters[base], value: valueAt(track, position), error } : undefined
  })
  const drawing = ownDrawing(letters, partnersOf(drawn), (base) => drawn.positions[base] || undefined, part)
  return colourDrawing(drawing, marks, title, drawn.title, OWN_STYLE)
}
