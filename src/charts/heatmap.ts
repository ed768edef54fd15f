import { scaleLinear } from 'd3-scale'
import { COLOURS, element, fitText, heading, label, short, svgDocument, textWidth } from './svg.ts'

export interface Heatmap {
  title: string
  subtitle: string
  rows: string[]
  columns: string[]
  /** By row and column. NaN is drawn grey. */
  values: ArrayLike<number>[]
  /** The values that get the colours. */
  stops: [value: number, colour: string][]
  legend: string
  /** The most that the cells may take. */
  size?: [width: number, height: number]
}

const [LARGEST_CELL, LABEL_SIZE, LONGEST_LABEL, SHADES] = [34, 10, 230, 24]

/** Where cells are small, only some rows and columns are labelled. */
export function heatmapChart({
  title,
  subtitle,
  rows,
  columns,
  values,
  stops,
  legend,
  size = [420, 420],
}: Heatmap): string {
  const [cellWidth, cellHeight] = [columns, rows].map(({ length }, at) => Math.min(LARGEST_CELL, size[at] / length))
  const roomFor = (names: string[]): number =>
    Math.min(
      LONGEST_LABEL,
      names.reduce((most, name) => Math.max(most, textWidth(name, LABEL_SIZE)), 0),
    )
  const [left, top] = [roomFor(rows) + 22, 56]
  const [right, bottom] = [left + cellWidth * columns.length, top + cellHeight * rows.length]
  const colourOf = scaleLinear(
    stops.map(([value]) => value),
    stops.map(([, colour]) => colour),
  )
  const shadeOf = scaleLinear([stops[0][0], stops[stops.length - 1][0]], [0, SHADES]).clamp(true)
  // One path for each shade keeps the file small.
  const paths = new Array<string>(SHADES + 1).fill('')
  values.forEach((own, row) => {
    for (let column = 0; column < columns.length; column++)
      if (!Number.isNaN(own[column])) paths[Math.round(shadeOf(own[column]))] += `M${column} ${row}h1v1h-1z`
  })
  const cells = element(
    'g',
    {
      transform: `translate(${short(left)} ${top}) scale(${cellWidth.toFixed(4)} ${cellHeight.toFixed(4)})`,
      'shape-rendering': 'crispEdges',
    },
    element('rect', { width: columns.length, height: rows.length, fill: COLOURS.missing }),
    ...paths.map((d, shade) => d && element('path', { d, fill: colourOf(shadeOf.invert(shade)) })),
  )
  const labels = (names: string[], cell: number, place: (middle: number) => string): string[] =>
    names.map((name, at) =>
      at % Math.ceil((LABEL_SIZE + 2) / cell) === 0
        ? label(0, 0, fitText(name, LONGEST_LABEL, LABEL_SIZE), {
            'font-size': LABEL_SIZE,
            'text-anchor': 'end',
            transform: place((at + 0.5) * cell + 3),
          })
        : '',
    )
  const bar = paths.map((_, shade) =>
    element('rect', {
      x: right + 14,
      y: top + 4 * (SHADES - shade),
      width: 12,
      height: 4.4,
      fill: colourOf(shadeOf.invert(shade)),
    }),
  )
  const ends = [SHADES, 0].map((shade) =>
    label(right + 30, top + 4 * (SHADES - shade) + 6, short(shadeOf.invert(shade)), { 'font-size': LABEL_SIZE }),
  )
  const width = Math.max(
    right + 30 + Math.max(40, textWidth(legend, LABEL_SIZE)),
    Math.min(560, Math.max(textWidth(title, 15), textWidth(subtitle, 11)) + 34),
  )
  return svgDocument(
    width,
    Math.max(bottom + roomFor(columns) + 16, top + 130),
    title,
    heading(16, width - 32, title, subtitle),
    cells,
    ...labels(rows, cellHeight, (middle) => `translate(${short(left - 5)} ${short(top + middle)})`),
    ...labels(columns, cellWidth, (middle) => `translate(${short(left + middle)} ${short(bottom + 5)}) rotate(-90)`),
    ...bar,
    ...ends,
    label(right + 14, top + 4 * SHADES + 20, legend, { 'font-size': LABEL_SIZE }),
  )
}
