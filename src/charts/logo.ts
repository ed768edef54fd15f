// A sequence logo. The letters are strokes, so that they fill their boxes in any font.
import { frame } from './frame.ts'
import { COLOURS, element, heading, svgDocument } from './svg.ts'

/** In a box of 100 by 100, in the order A, C, G, U. */
const GLYPHS = [
  { stroke: COLOURS.green, d: 'M10 98L50 8L90 98M26 68H74' },
  { stroke: COLOURS.blue, d: 'M88 24A42 41 0 1 0 88 76' },
  { stroke: COLOURS.orange, d: 'M86 22A42 41 0 1 0 88 76V56H54' },
  { stroke: COLOURS.vermilion, d: 'M14 0V56A36 35 0 0 0 86 56V0' },
]
const BOX = { left: 70, top: 60, width: 300, height: 170 }

/** Each base's height in bits. */
export function letterHeights(counts: number[]): number[] {
  const total = counts.reduce((sum, count) => sum + count, 0)
  const shares = counts.map((count) => count / total || 0)
  const information = shares.reduce((bits, share) => bits + (share > 0 ? share * Math.log2(share) : 0), 2)
  return shares.map((share) => share * information)
}

/** `columns` has each offset's counts of A, C, G and U. */
export function sequenceLogo(title: string, subtitle: string, offsets: number[], columns: number[][]): string {
  const { x, y, markup } = frame(
    BOX,
    {
      title: 'Bases from the site',
      domain: [offsets[0] - 0.5, offsets[offsets.length - 1] + 0.5],
      exact: true,
      ticks: offsets.map((offset) => [offset, String(offset)]),
    },
    { title: 'Bits', domain: [0, 2] },
  )
  const letters = columns.flatMap((counts, column) => {
    let top = 0
    return [...letterHeights(counts).entries()]
      .filter(([, height]) => height > 0)
      .sort((a, b) => a[1] - b[1])
      .map(([base, height]) => {
        top += height
        const scales = [(0.92 * (x(1) - x(0))) / 100, (y(0) - y(height)) / 100].map((scale) => scale.toFixed(4))
        const transform = `translate(${x(offsets[column] - 0.46).toFixed(1)} ${y(top).toFixed(1)}) scale(${scales.join(' ')})`
        return element('path', {
          ...GLYPHS[base],
          transform,
          fill: 'none',
          'stroke-width': 16,
          'stroke-linejoin': 'round',
        })
      })
  })
  return svgDocument(400, 280, title, heading(16, 370, title, subtitle), markup, ...letters)
}
