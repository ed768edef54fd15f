// A panel with two labelled axes.
import { type ScaleLinear, scaleLinear, scaleSqrt } from 'd3-scale'
import { COLOURS, element, label, short, textWidth } from './svg.ts'

export interface Box {
  left: number
  top: number
  width: number
  height: number
}

export interface Axis {
  title: string
  domain: [number, number]
  /** Keep the domain as given, instead of widening it to round numbers. */
  exact?: boolean
  whole?: boolean
  /** A square-root scale for percentages, which spreads out the low ones. */
  rooted?: boolean
  /** Values with their labels, instead of round numbers. */
  ticks?: [number, string][]
}

export interface Frame {
  box: Box
  x: ScaleLinear<number, number>
  y: ScaleLinear<number, number>
  /** Draw this first. */
  markup: string
}

function scaleOf(
  { domain: [from, to], exact, rooted }: Axis,
  range: [number, number],
  ticks: number,
): ScaleLinear<number, number> {
  const scale = (rooted ? scaleSqrt : scaleLinear)(from === to ? [from, from + 1] : [from, to], range)
  return exact ? scale : scale.nice(ticks)
}

function ticksOf(scale: ScaleLinear<number, number>, axis: Axis, count: number): [number, string][] {
  if (axis.ticks) return axis.ticks.map(([value, text]) => [scale(value), text])
  const end = scale.domain()[1]
  if (axis.rooted)
    return [0, 0.01, 0.1, 0.5, 1, 2, 5, 10, 20, 50, 100]
      .filter((value) => value === 0 || (value <= end && value >= end / (value === 2 ? 20 : 101)))
      .map((value) => [scale(value), String(value)])
  const format = scale.tickFormat(count, axis.whole ? ',d' : ',f')
  return scale
    .ticks(count)
    .filter((value) => !axis.whole || Number.isInteger(value))
    .map((value) => [scale(value), format(value)])
}

/** Needs about 70 px to its left and 45 below. */
export function frame(box: Box, xAxis: Axis, yAxis: Axis): Frame {
  const { left, top, width, height } = box
  const bottom = top + height
  const xCount = Math.max(2, Math.floor(width / (Math.max(...xAxis.domain.map(Math.abs)) > 1e5 ? 130 : 80)))
  const yCount = Math.max(2, Math.floor(height / 30))
  const x = scaleOf(xAxis, [left, left + width], xCount)
  const y = scaleOf(yAxis, [bottom, top], yCount)
  const yTicks = ticksOf(y, yAxis, yCount)
  const titleX = left - Math.max(50, 16 + Math.max(...yTicks.map(([, text]) => textWidth(text, 11))))
  const markup = [
    ...yTicks.map(
      ([at, text]) =>
        element('path', { d: `M${short(left)} ${short(at)}h${short(width)}`, stroke: COLOURS.grid }) +
        label(left - 7, at + 4, text, { 'text-anchor': 'end', 'font-size': 11 }),
    ),
    ...ticksOf(x, xAxis, xCount).map(
      ([at, text]) =>
        element('path', { d: `M${short(at)} ${short(bottom)}v4`, stroke: COLOURS.ink }) +
        label(at, bottom + 17, text, { 'text-anchor': 'middle', 'font-size': 11 }),
    ),
    element('path', {
      d: `M${short(left)} ${short(top)}V${short(bottom)}h${short(width)}`,
      fill: 'none',
      stroke: COLOURS.ink,
    }),
    xAxis.title && label(left + width / 2, bottom + 36, xAxis.title, { 'text-anchor': 'middle' }),
    label(0, 0, yAxis.title, {
      'text-anchor': 'middle',
      transform: `translate(${short(Math.max(13, titleX))} ${short(top + height / 2)}) rotate(-90)`,
    }),
  ].join('')
  return { box, x, y, markup }
}

/** NaN breaks the line. */
export function linePath(points: Iterable<[number, number]>): string {
  let path = ''
  let previous = ''
  for (const [x, y] of points) {
    const point = Number.isNaN(x + y) ? '' : `${short(x)} ${short(y)}`
    if (point !== '' && point !== previous) path += previous === '' ? `M${point}h0` : `L${point}`
    previous = point
  }
  return path
}

export interface LegendEntry {
  text: string
  colour: string
}

/** One row of swatches, ending at `right`. */
export function legendRow(right: number, y: number, entries: LegendEntry[]): string {
  let x = right - entries.reduce((sum, { text }) => sum + textWidth(text, 11) + 28, -14)
  return entries
    .map(({ text, colour }) => {
      const markup =
        element('rect', { x, y: y - 9, width: 10, height: 10, fill: colour }) +
        label(x + 14, y, text, { 'font-size': 11 })
      x += textWidth(text, 11) + 28
      return markup
    })
    .join('')
}
