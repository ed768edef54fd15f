import { scaleLinear } from 'd3-scale'
import { type Axis, frame, type LegendEntry, legendRow } from './frame.ts'
import { COLOURS, element, heading, label, short, svgDocument } from './svg.ts'

export interface Cloud extends LegendEntry {
  points: [number, number][]
}

export interface ScatterPanel {
  title: string
  axes: [string, string]
  clouds: Cloud[]
  /** Both axes get one scale, and the line of equality is drawn. For percentages, that can be a square-root scale. */
  diagonal?: 'linear' | 'rooted'
  /** Dashed lines at this x and y. */
  cross?: [number, number]
}

const SIZE = 280
const PITCH = SIZE + 100

function drawPanel({ title, axes, clouds, diagonal, cross }: ScatterPanel, left: number): string {
  const all = [...clouds.flatMap(({ points }) => points), ...(cross ? [cross] : [])].filter(([x, y]) =>
    Number.isFinite(x + y),
  )
  const axis = (side: 0 | 1): Axis => {
    const values = diagonal ? all.flat() : all.map((point) => point[side])
    const extent = [values.reduce((a, b) => Math.min(a, b), 0), values.reduce((a, b) => Math.max(a, b), 0)]
    // Each axis would round its ends by its own number of ticks.
    const [from, to] = diagonal ? scaleLinear(extent, [0, 1]).nice().domain() : extent
    return { title: axes[side], rooted: diagonal === 'rooted', domain: [from, to], exact: diagonal !== undefined }
  }
  const { x, y, markup } = frame({ left, top: 100, width: SIZE, height: SIZE }, axis(0), axis(1))
  const end = Math.min(x.domain()[1], y.domain()[1])
  const start = Math.max(x.domain()[0], y.domain()[0])
  const guides = diagonal
    ? `M${short(x(start))} ${short(y(start))}L${short(x(end))} ${short(y(end))}`
    : cross
      ? `M${short(x(cross[0]))} 100v${SIZE}M${left} ${short(y(cross[1]))}h${SIZE}`
      : ''
  const dots = clouds.map(({ points, colour }) => {
    // Points on one pixel are drawn once, which bounds the file.
    const places = new Set(
      points
        .filter(([a, b]) => Number.isFinite(a + b))
        .map(([a, b]) => `M${Math.round(x(a))} ${Math.round(y(b))}h0.01`),
    )
    return places.size === 0
      ? ''
      : element('path', {
          d: [...places].join(''),
          stroke: colour,
          'stroke-width': all.length > 300 ? 3 : 7,
          'stroke-linecap': 'round',
          'stroke-opacity': 0.7,
        })
  })
  const guide = guides && element('path', { d: guides, stroke: COLOURS.muted, 'stroke-dasharray': '4 4', fill: 'none' })
  return [
    markup,
    guide,
    ...dots,
    label(left, 70, title),
    clouds.length > 1 ? legendRow(left + SIZE, 88, clouds) : '',
  ].join('')
}

export function scatterChart(title: string, subtitle: string, panels: ScatterPanel[]): string {
  const width = PITCH * panels.length + 20
  return svgDocument(
    width,
    430,
    title,
    heading(16, width - 32, title, subtitle),
    ...panels.map((panel, index) => drawPanel(panel, 84 + PITCH * index)),
  )
}
