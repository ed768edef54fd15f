// Colours any drawing of an RNA by reactivity, and frames it with a title and a legend.

import { BAND_COLOURS, bandLegend, bandOf } from '../bands.ts'
import type { LegendEntry } from '../frame.ts'
import { type Attributes, COLOURS, element, escapeText, heading, label, short, svgDocument, textWidth } from '../svg.ts'

const TOP = 56
const MIN_WIDTH = 520

export interface Mark {
  /** On the reference; undefined where the drawing has a base that the profile lacks. */
  position?: number
  base: string
  value: number
  error: number
}

export interface Drawing {
  sequence: string
  /** How many bases the drawing says it leaves out after a letter, by the letter's index. */
  hidden?: Map<number, number>
  box: { left: number; top: number; width: number; height: number }
  /** `circle` gives the markup to put under a nucleotide's letter, from its index and geometry. */
  render(
    circle: (index: number, geometry: Attributes & { r: number }) => string,
    fontColour: string | undefined,
  ): string
}

export interface Palette {
  colourOf(value: number): string
  legend: LegendEntry[]
}

export function bandPalette(scale: number): Palette {
  return { colourOf: (value) => BAND_COLOURS[bandOf(value, scale)], legend: bandLegend(scale) }
}

export interface Style {
  palette: Palette
  filled: boolean
  fontColour?: string
  legendWidth: number
  legendHeight: number
}

export const OWN_STYLE: Style = { palette: bandPalette(1), filled: true, legendWidth: 30, legendHeight: 15 }

function describeMark({ position, base, value, error }: Mark): string {
  const figure = (number: number): string => String(Number(number.toPrecision(3)))
  return `${base}${position ?? ''}: ${Number.isNaN(value) ? 'no data' : figure(value)}${error > 0 && !Number.isNaN(value) ? ` ± ${figure(error)}` : ''}`
}

/** A base without a mark gets no circle. */
export function colourDrawing(
  drawing: Drawing,
  marks: (Mark | undefined)[],
  title: string,
  subtitle: string,
  style: Style,
): string {
  const circle = (index: number, geometry: Attributes & { r: number }): string => {
    const mark = marks[index]
    if (!mark) return ''
    const isMissing = Number.isNaN(mark.value)
    const colour = isMissing ? COLOURS.missing : style.palette.colourOf(mark.value)
    const paint = style.filled
      ? { fill: colour, stroke: 'none' }
      : { r: 0.88 * geometry.r, fill: colour, 'fill-opacity': 0.25, stroke: colour, 'stroke-width': 0.24 * geometry.r }
    const data = {
      'data-index': String(index + 1),
      'data-position': mark.position?.toString(),
      'data-base': mark.base,
      'data-value': isMissing ? 'NaN' : String(mark.value),
    }
    return element(
      'circle',
      { class: 'nt', ...geometry, ...paint, ...data },
      element('title', {}, escapeText(describeMark(mark))),
    )
  }
  const { box } = drawing
  const zoom = Math.max(
    1,
    Math.min(2.5, 800 / Math.max(box.width, box.height)),
    Math.min(2, drawing.sequence.length / box.width),
  )
  const entries = style.palette.legend
  // A large drawing is seen reduced, so its title and legend grow with it.
  const textScale = Math.max(1, (zoom * Math.max(box.width, box.height)) / 900)
  const scaled = { transform: `scale(${textScale.toFixed(4)})` }
  const legendTop = TOP + (zoom * box.height) / textScale + 10
  let x = 16
  const legend = entries.map(({ text, colour }) => {
    const markup =
      element('rect', { x, y: legendTop, width: style.legendWidth, height: style.legendHeight, fill: colour }) +
      label(x + style.legendWidth + 5, legendTop + style.legendHeight / 2 + 4, text, { 'font-size': 11 })
    x += style.legendWidth + textWidth(text, 11) + 20
    return markup
  })
  const width = Math.max(textScale * Math.max(MIN_WIDTH, x), zoom * box.width + 32)
  const transform = `translate(${short((width - zoom * box.width) / 2)} ${short(textScale * TOP)}) scale(${zoom.toFixed(4)}) translate(${short(-box.left)} ${short(-box.top)})`
  return svgDocument(
    width,
    textScale * (legendTop + style.legendHeight + 14),
    title,
    element('g', scaled, heading(16, width / textScale - 32, title, subtitle)),
    element('g', { transform }, drawing.render(circle, style.fontColour)),
    element('g', { class: 'legend', ...scaled }, ...legend),
  )
}
