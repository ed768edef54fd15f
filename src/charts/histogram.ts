// Histograms as outlines over one another, each as shares of its own total.
import { frame, type LegendEntry, legendRow } from './frame.ts'
import { element, heading, short, svgDocument } from './svg.ts'

const BOX = { top: 76, width: 420, height: 170 }
const PITCH = BOX.width + 100

export interface HistogramPanel {
  axes: [string, string]
  labelOf(bin: number): string
  /** Labels stand at the bins' left edges instead of their middles. */
  labelsEdges?: boolean
  series: (LegendEntry & { counts: number[] })[]
}

function drawPanel({ axes, labelOf, labelsEdges, series }: HistogramPanel, left: number): string {
  const shares = series.map(({ counts }) => {
    const total = counts.reduce((sum, count) => sum + count)
    return counts.map((count) => (100 * count) / total)
  })
  const bins = Math.max(...shares.map(({ length }) => length))
  const ticks = Array.from({ length: bins }, (_, bin): [number, string] => [
    bin + (labelsEdges ? 0 : 0.5),
    labelOf(bin),
  ])
  const { x, y, markup } = frame(
    { ...BOX, left },
    { title: axes[0], domain: [0, bins], exact: true, ticks: ticks.filter(([, text]) => text !== '') },
    { title: axes[1], domain: [0, Math.max(...shares.flat())] },
  )
  const outlines = series.map(({ colour }, at) =>
    element('path', {
      d: `M${left} ${short(y(0))}${shares[at].map((share, bin) => `V${short(y(share))}H${short(x(bin + 1))}`).join('')}V${short(y(0))}`,
      fill: colour,
      'fill-opacity': 0.15,
      stroke: colour,
      'stroke-width': 1.5,
    }),
  )
  return markup + outlines.toReversed().join('') + legendRow(left + BOX.width, BOX.top - 10, series)
}

/** Undefined if nothing was counted. */
export function histogramChart(title: string, subtitle: string, given: HistogramPanel[]): string | undefined {
  const panels = given
    .map((panel) => ({ ...panel, series: panel.series.filter(({ counts }) => counts.some(Boolean)) }))
    .filter(({ series }) => series.length > 0)
  if (panels.length === 0) return undefined
  const width = PITCH * panels.length + 10
  const drawn = panels.map((panel, at) => drawPanel(panel, 74 + PITCH * at))
  return svgDocument(width, BOX.top + BOX.height + 50, title, heading(16, width - 32, title, subtitle), ...drawn)
}
