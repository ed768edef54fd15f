// ROC and precision-recall curves.
import type { Roc } from '../stats/roc.ts'
import { type Frame, frame, linePath } from './frame.ts'
import { COLOURS, element, heading, label, svgDocument } from './svg.ts'

export interface Curve {
  name: string
  roc: Roc
}

const BOX = { left: 70, top: 58, width: 360, height: 360 }
/** As a share of an axis: a step of about the line's own width. */
const LEAST_STEP = 3 / BOX.width
const STYLES = [
  { stroke: COLOURS.ink, 'stroke-width': 2.2 },
  { stroke: COLOURS.vermilion, 'stroke-width': 1.4 },
  { stroke: COLOURS.blue, 'stroke-width': 1.4 },
  { stroke: COLOURS.orange, 'stroke-width': 1.4 },
  { stroke: COLOURS.green, 'stroke-width': 1.4 },
]

interface Drawn {
  text: string
  points: [number, number][]
}

/** The points that a curve needs: its ends, and those at which it turns and has moved by a visible step. */
function corners(points: [number, number][]): [number, number][] {
  const kept = [points[0]]
  // By index, since taking each point apart is slow.
  for (let at = 1; at < points.length - 1; at++) {
    const last = kept[kept.length - 1]
    const here = points[at]
    const next = points[at + 1]
    const isStraight = (here[0] === last[0] && here[0] === next[0]) || (here[1] === last[1] && here[1] === next[1])
    const isNear = Math.abs(next[0] - last[0]) + Math.abs(next[1] - last[1]) < LEAST_STEP
    if (!isStraight && !isNear) kept.push(here)
  }
  return points.length > 1 ? [...kept, points[points.length - 1]] : kept
}

/** A transcriptome draws the same two thousands of times. */
const frames = new Map<string, Frame>()

function frameOf([across, up]: [string, string]): Frame {
  const made = frames.get(across) ?? frame(BOX, { title: across, domain: [0, 1] }, { title: up, domain: [0, 1] })
  frames.set(across, made)
  return made
}

function curveChart(
  title: string,
  subtitle: string,
  titles: [string, string],
  chance: [number, number][],
  curves: Drawn[],
): string {
  const { x, y, markup } = frameOf(titles)
  const path = (points: [number, number][]): string => linePath(corners(points).map(([a, b]) => [x(a), y(b)]))
  const drawn = curves.map(({ text, points }, index) => {
    const row = BOX.top + BOX.height - 14 - 18 * (curves.length - 1 - index)
    const left = BOX.left + BOX.width - 190
    return (
      element('path', {
        d: `${path(points)}M${left} ${row - 4}h22`,
        fill: 'none',
        'stroke-linejoin': 'round',
        ...STYLES[index],
      }) + label(left + 28, row, text, { 'font-size': 11 })
    )
  })
  const chanceLine = element('path', { d: path(chance), stroke: COLOURS.muted, 'stroke-dasharray': '4 4' })
  return svgDocument(460, 470, title, heading(16, 430, title, subtitle), markup, chanceLine, ...drawn.reverse())
}

export function rocChart(title: string, subtitle: string, curves: Curve[]): string {
  const drawn = curves.map(
    ({ name, roc }): Drawn => ({
      text: `${name}: AUC ${roc.auc.toFixed(3)}`,
      points: [
        [0, 0],
        ...roc.points.map((point): [number, number] => [
          point.falsePositives / roc.negatives,
          point.truePositives / roc.positives,
        ]),
      ],
    }),
  )
  return curveChart(
    title,
    subtitle,
    ['False positive rate (paired bases)', 'True positive rate (unpaired bases)'],
    [
      [0, 0],
      [1, 1],
    ],
    drawn,
  )
}

export function precisionRecallChart(title: string, subtitle: string, roc: Roc): string {
  const share = roc.positives / (roc.positives + roc.negatives)
  const points = roc.points.map(({ truePositives, falsePositives }): [number, number] => [
    truePositives / roc.positives,
    truePositives / (truePositives + falsePositives),
  ])
  return curveChart(
    title,
    subtitle,
    ['Recall', 'Precision'],
    [
      [0, share],
      [1, share],
    ],
    [{ text: `Average precision ${roc.averagePrecision.toFixed(3)}`, points }],
  )
}
