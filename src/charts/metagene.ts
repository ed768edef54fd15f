// Metagene profiles, with several samples or conditions over one another.
import { BINS_PER_REGION, type MetagenePoint } from '../formats/metagene.ts'
import { type Axis, frame, linePath } from './frame.ts'
import { colourOf, wrappedLegend } from './series.ts'
import { COLOURS, element, heading, short, svgDocument } from './svg.ts'

const [WIDTH, LEFT, PANEL_HEIGHT] = [550, 80, 170]

const ANCHORS: Record<string, [title: string, zero: string]> = {
  scaled: ['Along the mRNA', ''],
  start_codon: ['Around the start codon', 'the first base of the start codon'],
  stop_codon: ['Around the stop codon', 'the first base of the stop codon'],
  junction: ['Around exon junctions', 'the first base of the next exon'],
  interval: ['Around the intervals', 'the middle of the interval'],
  motif: ['Around the motif', 'the first base of the motif'],
}

export interface MetageneSeries {
  name: string
  points: MetagenePoint[]
}

function xAxisOf(anchor: string, offsets: number[]): Axis {
  if (anchor !== 'scaled')
    return {
      title: `Bases from ${ANCHORS[anchor][1]}`,
      domain: [Math.min(...offsets), Math.max(...offsets)],
      exact: true,
      whole: true,
    }
  const ticks = ["5' UTR", 'CDS', "3' UTR"].map((text, at): [number, string] => [
    (at + 0.5) * BINS_PER_REGION - 0.5,
    text,
  ])
  return { title: 'Each region scaled to one length', domain: [-0.5, 3 * BINS_PER_REGION - 0.5], exact: true, ticks }
}

function chartOf(all: MetageneSeries[], anchor: string, signal: string): string {
  const [own, background] = [anchor, `${anchor}_background`].map((wanted) =>
    all.map(({ points }) => points.filter((point) => point.anchor === wanted && point.signal === signal)),
  )
  const factor = signal === 'sites' ? 100 : 1
  const means = [...own, ...background].flat().map(({ mean }) => factor * mean)
  const legend = wrappedLegend(all.length > 1 ? all.map(({ name }) => name) : [], LEFT, 52, WIDTH - LEFT - 10)
  const box = { left: LEFT, top: 60 + legend.height, width: WIDTH - LEFT - 24, height: PANEL_HEIGHT }
  const extent = (pick: (a: number, b: number) => number): number => means.reduce((a, b) => pick(a, b), 0)
  const { x, y, markup } = frame(box, xAxisOf(anchor, [...new Set(own.flat().map(({ offset }) => offset))]), {
    title: signal === 'sites' ? 'Sites per 100 tested' : 'Mean reactivity',
    domain: [extent(Math.min), 1.15 * extent(Math.max)],
  })
  // An interval from two or three transcripts would leave the panel.
  const yOf = (value: number): number => Math.max(box.top, Math.min(box.top + box.height, y(factor * value)))
  const pathOf = (points: MetagenePoint[], key: 'mean' | 'low' | 'high'): [number, number][] =>
    points.filter((point) => !Number.isNaN(point[key])).map((point) => [x(point.offset), yOf(point[key])])
  const drawn = own.map((points, series) => {
    const [stroke, band] = [colourOf(series), linePath([...pathOf(points, 'high'), ...pathOf(points, 'low').reverse()])]
    return [
      band && element('path', { d: `${band}Z`, fill: stroke, 'fill-opacity': 0.15 }),
      element('path', {
        d: linePath(pathOf(background[series], 'mean')),
        stroke,
        fill: 'none',
        'stroke-dasharray': '3 3',
      }),
      element('path', {
        d: linePath(pathOf(points, 'mean')),
        stroke,
        fill: 'none',
        'stroke-width': 1.5,
        'stroke-linejoin': 'round',
      }),
    ].join('')
  })
  const edges = anchor === 'scaled' ? [BINS_PER_REGION - 0.5, 2 * BINS_PER_REGION - 0.5] : [0]
  const guides = element('path', {
    d: edges.map((edge) => `M${short(x(edge))} ${box.top}v${box.height}`).join(''),
    stroke: COLOURS.muted,
    'stroke-dasharray': '2 4',
  })
  const genes = own.flat().reduce((most, { transcripts }) => Math.max(most, transcripts), 0)
  const subtitle = `${signal === 'sites' ? 'Sites' : `From ${signal}s`}; up to ${genes} genes; 95% CI${background.flat().length > 0 ? '; dashed: base-matched background' : ''}`
  const [title] = ANCHORS[anchor]
  return svgDocument(
    WIDTH,
    box.top + box.height + 48,
    title,
    heading(16, WIDTH - 32, title, subtitle),
    legend.markup,
    markup,
    guides,
    ...drawn,
  )
}

/** One for each anchor and signal that has points. */
export function metageneCharts(all: MetageneSeries[]): { name: string; title: string; svg: string }[] {
  const points = all.flatMap((each) => each.points)
  return [...new Set(points.map(({ signal }) => signal))].flatMap((signal) =>
    Object.keys(ANCHORS)
      .filter((anchor) => points.some((point) => point.anchor === anchor && point.signal === signal))
      .map((anchor) => ({ name: `${signal}.${anchor}`, title: ANCHORS[anchor][0], svg: chartOf(all, anchor, signal) })),
  )
}
