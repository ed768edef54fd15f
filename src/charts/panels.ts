// Panels stacked over one RNA's positions, 5' to 3'.
import { quantileOf, rankValues } from '../stats/ranked.ts'
import { BAND_COLOURS, bandLegend, bandOf } from './bands.ts'
import { type Frame, frame, type LegendEntry, legendRow, linePath } from './frame.ts'
import { COLOURS, element, fitText, heading, label, short, svgDocument, textWidth } from './svg.ts'

const WIDTH = 1100
export const PLOT_LEFT = 84
export const PLOT_WIDTH = WIDTH - PLOT_LEFT - 36
/** With more positions than this, a bar stands for several. */
export const MAX_BARS = 400

/** A shorter run of bars without values, as DMS leaves at G and U, gets only a low mark. */
const LONG_GAP = 12
const GAP_MARK = 6
/** On thinner bars, error bars would hide the colours. */
const LEAST_WHISKERED_STEP = 1.5

/** One value for each bar, NaN for none. */
export interface Series {
  values: Float64Array
  errors?: Float64Array
}

export interface Panel {
  title: string
  axis: string
  lines?: (Series & LegendEntry)[]
  /** With a scale, bars take the three bands; with a colour, that; otherwise they are differences, coloured by sign. */
  bars?: Series & { scale?: number; colour?: string }
  /** Bars to mark as significant. */
  sites?: Set<number>
  /** Panels with the same key get the same vertical axis. */
  shares?: string
  /** Show the whole range, outliers included. */
  isUncut?: boolean
}

export interface Stretch {
  /** The positions at the left and right edges' bars. */
  first: number
  last: number
  perBar: number
  /** Shown under the axis when they fit. */
  letters?: string
}

function extentOf(panels: Panel[]): [number, number] {
  const series = panels.flatMap(({ lines = [], bars }) => [...lines, ...(bars ? [bars] : [])])
  const values = series.flatMap((each) => [...each.values].filter(Number.isFinite))
  const ranked = rankValues(Float64Array.from(values))
  if (ranked.length === 0) return [0, 1]
  // A few variants would otherwise flatten everything else; they are cut off and marked.
  const share = panels[0].isUncut || ranked.length < 200 ? 0 : 0.01
  const high = Math.max(
    0,
    Math.min(ranked.at(ranked.length - 1), 1.6 * quantileOf(ranked, 1 - share) || Number.POSITIVE_INFINITY),
  )
  const low = Math.min(0, Math.max(ranked.at(0), 1.6 * quantileOf(ranked, share)))
  return [low === 0 ? 0 : low - 0.05 * (high - low), high + 0.08 * (high - low)]
}

function drawBars(
  { y, box }: Frame,
  { values, errors, scale, colour }: NonNullable<Panel['bars']>,
  step: number,
): string {
  const colours = colour
    ? BAND_COLOURS.map(() => colour)
    : scale === undefined
      ? [COLOURS.blue, COLOURS.vermilion]
      : BAND_COLOURS
  const paths = colours.map(() => '')
  let [missing, whiskers] = ['', '']
  const inside = (value: number): number => Math.max(box.top, Math.min(box.top + box.height, y(value)))
  const width = step > 4 ? 0.8 * step : step
  values.forEach((value, bar) => {
    const left = box.left + bar * step
    if (Number.isNaN(value)) {
      if (bar > 0 && Number.isNaN(values[bar - 1])) return
      let end = bar
      while (Number.isNaN(values[end])) end++
      const height = end - bar < LONG_GAP ? GAP_MARK : box.height
      missing += `M${short(left)} ${short(box.top + box.height - height)}v${height}h${short((end - bar) * step)}v${-height}z`
      return
    }
    // A zero keeps a sliver, so that it cannot be taken for a gap.
    const top = Math.abs(y(value) - y(0)) < 0.8 ? y(0) - 0.8 : inside(value)
    paths[scale === undefined ? Number(value > 0) : bandOf(value, scale)] +=
      `M${short(left + (step - width) / 2)} ${short(y(0))}V${short(top)}h${short(width)}V${short(y(0))}z`
    const error = errors?.[bar] ?? Number.NaN
    if (error > 0 && step >= LEAST_WHISKERED_STEP)
      whiskers += `M${short(left + step / 2)} ${short(inside(value - error))}V${short(inside(value + error))}`
  })
  return [
    missing && element('path', { d: missing, fill: COLOURS.missing, class: 'missing' }),
    ...paths.map((d, index) => d && element('path', { d, fill: colours[index], class: 'bars' })),
    whiskers &&
      element('path', {
        d: whiskers,
        stroke: COLOURS.ink,
        'stroke-width': step > 4 ? 0.8 : 0.45,

        class: 'errors',
      }),
  ].join('')
}

function legendOf({ lines = [], bars, sites }: Panel): LegendEntry[] {
  const signs = [
    { text: 'higher in the first', colour: COLOURS.vermilion },
    { text: 'higher in the second', colour: COLOURS.blue },
    { text: 'no data', colour: COLOURS.missing },
  ]
  return [
    ...lines,
    ...(bars?.colour ? signs.slice(2) : bars ? (bars.scale === undefined ? signs : bandLegend(bars.scale)) : []),
    ...(sites?.size ? [{ text: 'significant', colour: COLOURS.green }] : []),
  ]
}

function drawPanel(
  panel: Panel,
  stretch: Stretch,
  top: number,
  height: number,
  domain: [number, number],
  barsAcross?: number,
): string {
  const { first, last, perBar } = stretch
  const direction = last >= first ? 1 : -1
  const bars = Math.ceil((Math.abs(last - first) + 1) / perBar)
  const step = PLOT_WIDTH / (barsAcross ?? bars)
  const box = { left: PLOT_LEFT, top, width: step * bars, height }
  const edges: [number, number] = [first - direction / 2, first + direction * (bars * perBar - 0.5)]
  const drawn = frame(
    box,
    { title: '', domain: edges, exact: true, whole: true },
    { title: panel.axis, domain, exact: true },
  )
  const centre = (bar: number): number => PLOT_LEFT + (bar + 0.5) * step
  const lines = (panel.lines ?? []).toReversed().map(({ values, colour }) =>
    element('path', {
      d: linePath(
        Array.from(values, (value, bar) => [centre(bar), Math.min(top + height, Math.max(top, drawn.y(value)))]),
      ),
      fill: 'none',
      stroke: colour,
      'stroke-width': 1.2,
      'stroke-linejoin': 'round',
      'stroke-linecap': 'round',
    }),
  )
  const marks = [...(panel.sites ?? [])].map((bar) =>
    element('path', { d: `M${short(centre(bar))} ${top + 1}l-3 -6h6z`, fill: COLOURS.green, class: 'site' }),
  )
  const cuts = [...(panel.lines ?? []), panel.bars ?? { values: [] }].flatMap(({ values }) =>
    Array.from(values, (value, bar) =>
      value > domain[1] || value < domain[0]
        ? `M${short(centre(bar) - 3)} ${value > 0 ? top + 7 : top + height - 4}l6 -3`
        : '',
    ),
  )
  const cutMarks =
    cuts.join('') && element('path', { d: cuts.join(''), stroke: COLOURS.ink, 'stroke-width': 1.2, class: 'cut' })
  const legend = panel.title === '' ? [] : legendOf(panel)
  const room = PLOT_WIDTH - legend.reduce((sum, { text }) => sum + textWidth(text, 11) + 28, 10)
  const caption =
    label(
      PLOT_LEFT,
      top - 11,
      fitText(panel.title && cutMarks ? `${panel.title}; a slash marks a value off the scale` : panel.title, room),
    ) + legendRow(PLOT_LEFT + PLOT_WIDTH, top - 11, legend)
  return [
    drawn.markup,
    panel.bars ? drawBars(drawn, panel.bars, step) : '',
    ...lines,
    ...marks,
    cutMarks,
    caption,
  ].join('')
}

function positionTitle(y: number): string {
  return label(PLOT_LEFT + PLOT_WIDTH / 2, y, "Position (5' to 3')", { 'text-anchor': 'middle' })
}

export function stackedPanels(
  title: string,
  subtitle: string,
  stretch: Stretch,
  panels: Panel[],
  below?: { height: number; draw: (top: number) => string },
): string {
  const { letters = '' } = stretch
  const step = PLOT_WIDTH / letters.length
  const letterRow = letters !== '' && step >= 7 ? 14 : 0
  let top = 84
  const drawn = panels.map((given) => {
    // The bands' edges hold for single bases, and not for means.
    const isMeans = stretch.perBar > 1 && given.bars?.scale !== undefined
    const panel = isMeans && given.bars ? { ...given, bars: { ...given.bars, colour: COLOURS.muted } } : given
    const height = panel.bars ? 140 : 95
    const domain = extentOf(
      panels.filter((other) => other === given || (panel.shares !== undefined && other.shares === panel.shares)),
    )
    let markup = drawPanel(panel, stretch, top, height, domain)
    top += height + 58
    if (letterRow && panel.bars) {
      markup += [...letters]
        .map((letter, at) =>
          label(PLOT_LEFT + (at + 0.5) * step, top - 28, letter, {
            'text-anchor': 'middle',
            'font-size': Math.min(10, step * 1.15),
            fill: COLOURS.muted,
            class: 'base',
          }),
        )
        .join('')
      top += letterRow
    }
    return markup
  })
  return svgDocument(
    WIDTH,
    top - 8 + (below?.height ?? 0),
    title,
    heading(16, WIDTH - 32, title, subtitle),
    ...drawn,
    positionTitle(top - 21),
    below?.draw(top) ?? '',
  )
}

/** One long profile at full resolution, wrapped like lines of text. */
export function wrappedBars(
  title: string,
  subtitle: string,
  { first, last }: Stretch,
  panel: Panel & { bars: Series },
): string {
  const direction = last >= first ? 1 : -1
  const { values, errors } = panel.bars
  const domain = extentOf([panel])
  const rows = Array.from({ length: Math.ceil(values.length / MAX_BARS) }, (_, row) => {
    const [from, to] = [row * MAX_BARS, Math.min(values.length, (row + 1) * MAX_BARS)]
    const sites =
      panel.sites && new Set([...panel.sites].filter((bar) => bar >= from && bar < to).map((bar) => bar - from))
    const part = {
      ...panel,
      title: row === 0 ? panel.title : '',
      sites,
      bars: { ...panel.bars, values: values.subarray(from, to), errors: errors?.subarray(from, to) },
    }
    return drawPanel(
      part,
      { first: first + direction * from, last: first + direction * (to - 1), perBar: 1 },
      84 + 135 * row,
      100,
      domain,
      MAX_BARS,
    )
  })
  const bottom = 84 + 135 * rows.length
  return svgDocument(
    WIDTH,
    bottom + 16,
    title,
    heading(16, WIDTH - 32, title, subtitle),
    ...rows,
    positionTitle(bottom + 3),
  )
}
