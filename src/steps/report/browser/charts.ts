// The browser's two pictures. This runs in the page.
import * as Plot from '@observablehq/plot'
import { BAND_COLOURS, bandOf } from '../../../charts/bands.ts'
import { COLOURS } from '../../../charts/svg.ts'
import type { Drawn, Track } from './data.ts'

export const OVERLAY_COLOURS = [COLOURS.ink, COLOURS.green, COLOURS.purple, COLOURS.blue, '#8a6d00']
export const MARGIN = { left: 50, right: 20 }

export type Chart = ReturnType<typeof Plot.plot>
/** Indexes into the track, half-open. */
export type View = [from: number, to: number]

export function positionAt({ first, direction }: Track, index: number): number {
  return first + direction * index
}

export function valueAt(track: Track, position: number): number {
  return (track.values[(position - track.first) * track.direction] ?? Number.NaN) / 100
}

function colourOf(value: number): string {
  return Number.isNaN(value) ? COLOURS.missing : BAND_COLOURS[bandOf(value, 1)]
}

/** Every base has a bar of its own at any zoom; where they are thinner than a pixel, the highest shows. */
export function profileChart(
  track: Track,
  overlays: [name: string, track: Track][],
  [from, to]: View,
  width: number,
  title: string,
): Chart {
  const step = (width - MARGIN.left - MARGIN.right) / (to - from)
  const bases = Array.from({ length: to - from }, (_, at) => {
    const position = positionAt(track, from + at)
    return {
      position,
      letter: track.letters[from + at],
      value: valueAt(track, position),
      error: (track.errors[from + at] ?? Number.NaN) / 100,
    }
  })
  const all = [track, ...overlays.map(([, other]) => other)]
    .flatMap((each) => bases.map(({ position }) => valueAt(each, position)))
    .filter(Number.isFinite)
    .sort((a, b) => a - b)
  const top = Math.max(1.5, 1.1 * (all[Math.floor(0.995 * all.length)] ?? 0))
  const bottom = Math.max(-top / 4, Math.min(0, all[0] ?? 0))
  const inside = (value: number): number => Math.max(bottom, Math.min(top, value))
  const half = step > 4 ? 0.42 : 0.5
  const edges = (width: number): object => ({
    x1: ({ position }: { position: number }) => position - width,
    x2: ({ position }: { position: number }) => position + width,
  })
  const marked = new Set(Object.values(track.marks ?? {}).flat())
  return Plot.plot({
    width,
    height: 300,
    marginLeft: MARGIN.left,
    marginRight: MARGIN.right,
    marginTop: 44,
    marginBottom: 52,
    style: { fontSize: '12px', background: 'white' },
    x: { domain: [positionAt(track, from - 0.5), positionAt(track, to - 0.5)] },
    y: { domain: [bottom, top], label: 'Reactivity', grid: true },
    marks: [
      Plot.axisX({
        label: "Position (5' to 3')",
        labelArrow: false,
        labelAnchor: 'center',
        labelOffset: 48,
        tickPadding: step >= 7 ? 16 : 4,
        tickFormat: (value: number) => (Number.isInteger(value) ? String(value) : ''),
      }),
      Plot.text([title], { frameAnchor: 'top', dy: -40, fontSize: 14 }),
      ...overlays.map(([name], at) =>
        Plot.text([`— ${name}`], {
          frameAnchor: 'top-right',
          dy: 13 * at - 40,
          fill: OVERLAY_COLOURS[at % OVERLAY_COLOURS.length],
        }),
      ),
      Plot.rect(
        bases.filter(({ value }) => Number.isNaN(value)),
        { ...edges(0.5), y1: bottom, y2: top, fill: COLOURS.missing, fillOpacity: 0.6 },
      ),
      Plot.rect(
        bases.filter(({ value }) => !Number.isNaN(value)),
        { ...edges(half), y1: 0, y2: ({ value }) => inside(value) || top / 300, fill: ({ value }) => colourOf(value) },
      ),
      step >= 4
        ? Plot.ruleX(bases, {
            x: 'position',
            y1: ({ value, error }) => inside(value - error),
            y2: ({ value, error }) => inside(value + error),
            strokeWidth: 0.7,
          })
        : null,
      step >= 7
        ? Plot.text(bases, {
            x: 'position',
            frameAnchor: 'bottom',
            dy: 18,
            text: 'letter',
            fontSize: Math.min(13, 1.2 * step),
            ariaLabel: () => 'base',
          })
        : null,
      ...overlays.map(([, other], at) =>
        Plot.lineY(bases, {
          x: 'position',
          y: ({ position }) => inside(valueAt(other, position)),
          curve: 'step',
          strokeWidth: step > 2 ? 1.3 : 0.6,
          stroke: OVERLAY_COLOURS[at % OVERLAY_COLOURS.length],
        }),
      ),
      Plot.dot(
        bases.filter(({ position }) => marked.has(position)),
        { x: 'position', y: top, dy: -6, symbol: 'diamond', r: 2.5, fill: COLOURS.green },
      ),
      Plot.ruleY([0]),
    ],
  })
}

/** It shows the bases in view, and fades the others that fall into the picture. */
export function structureChart(drawn: Drawn, track: Track, [from, to]: View, width: number): Chart {
  const bases = drawn.positions.map((position, base) => {
    const index = (position - track.first) * track.direction
    return {
      position,
      x: drawn.x[base],
      y: drawn.y[base],
      letter: track.letters[index] ?? '',
      isInView: index >= from && index < to,
    }
  })
  const shown = bases.some(({ isInView }) => isInView) ? bases.filter(({ isInView }) => isInView) : bases
  const [xs, ys] = (['x', 'y'] as const).map((axis) => shown.map((base) => base[axis]))
  const height = 520
  const zoom = Math.min(
    2.2,
    width / (Math.max(...xs) - Math.min(...xs) + 50),
    height / (Math.max(...ys) - Math.min(...ys) + 50),
  )
  const domainOf = (values: number[], size: number): number[] =>
    [-1, 1].map((side) => (Math.min(...values) + Math.max(...values) + (side * size) / zoom) / 2)
  const pairs = bases.flatMap((base, at) => (drawn.partners[at] > at ? [[base, bases[drawn.partners[at]]]] : []))
  const faded = { x: 'x', y: 'y', opacity: ({ isInView }: { isInView: boolean }) => (isInView ? 1 : 0.3) }
  return Plot.plot({
    width,
    height,
    margin: 0,
    style: { background: 'white', overflow: 'hidden' },
    x: { domain: domainOf(xs, width), axis: null },
    y: { domain: domainOf(ys, height), axis: null },
    opacity: { type: 'identity' },
    marks: [
      Plot.line(bases, { x: 'x', y: 'y', stroke: '#aaa', strokeWidth: 0.8 }),
      Plot.link(pairs, {
        x1: ([a]) => a.x,
        y1: ([a]) => a.y,
        x2: ([, b]) => b.x,
        y2: ([, b]) => b.y,
        strokeWidth: Math.min(1.2, 2 * zoom),
        stroke: ([a, b]) => (Math.hypot(a.x - b.x, a.y - b.y) > 25 ? COLOURS.purple : COLOURS.ink),
      }),
      Plot.dot(bases, {
        ...faded,
        r: Math.max(1.1, 4.7 * zoom),
        fill: ({ position }) => colourOf(valueAt(track, position)),
      }),
      zoom > 0.9 ? Plot.text(bases, { ...faded, text: 'letter', fontSize: 6.4 * zoom }) : null,
      Plot.text([drawn.title], { frameAnchor: 'top-left', dx: 6, dy: 6, fontSize: 14 }),
    ],
  })
}
