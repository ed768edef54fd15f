// Classes of pairs as arcs, to go under stacked panels.
import { type LegendEntry, legendRow } from './frame.ts'
import { PLOT_LEFT, PLOT_WIDTH, type Stretch } from './panels.ts'
import { element, label, short } from './svg.ts'

const DEPTH = 220

export interface ArcClass extends LegendEntry {
  /** Each starts with two offsets from the stretch's left end. */
  pairs: number[][]
}

/** The first class is drawn on top. */
export function arcBand(
  title: string,
  { first, last, perBar }: Stretch,
  classes: ArcClass[],
): { height: number; draw: (top: number) => string } {
  const step = PLOT_WIDTH / (Math.ceil((Math.abs(last - first) + 1) / perBar) * perBar)
  const widest = classes.flatMap(({ pairs }) => pairs).reduce((most, [left, right]) => Math.max(most, right - left), 1)
  const arc = ([left, right]: number[], top: number): string => {
    const width = (right - left) * step
    // The square root keeps hairpins visible beside long-range pairs.
    const depth = Math.min(width / 2 + 12, DEPTH * Math.sqrt((right - left) / widest))
    return `M${short(PLOT_LEFT + (left + 0.5) * step)} ${top}a${short(width / 2)} ${short(depth)} 0 0 0 ${short(width)} 0`
  }
  const shown = classes.filter(({ pairs }) => pairs.length > 0)
  const draw = (top: number): string =>
    label(PLOT_LEFT, top + 4, title) +
    legendRow(PLOT_LEFT + PLOT_WIDTH, top + 4, classes.length > 1 ? shown : []) +
    shown
      .toReversed()
      .map(({ pairs, colour }) =>
        element('path', {
          d: pairs.map((pair) => arc(pair, top + 12)).join(''),
          fill: 'none',
          stroke: colour,
          'stroke-width': Math.max(0.35, Math.min(1.3, step / 2)),
          'stroke-opacity': 0.8,
        }),
      )
      .join('')
  return { height: Math.min(DEPTH, (widest * step) / 2 + 12) + 30, draw }
}
