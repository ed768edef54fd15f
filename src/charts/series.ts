// Colours and a legend for any number of named series.
import { COLOURS, element, fitText, label, short, textWidth } from './svg.ts'

const PALETTE = [
  COLOURS.blue,
  COLOURS.vermilion,
  COLOURS.green,
  COLOURS.orange,
  COLOURS.purple,
  COLOURS.sky,
  COLOURS.ink,
]
const ROW_HEIGHT = 16

/** Past the palette, hues that lie a golden angle apart. */
export function colourOf(series: number): string {
  return PALETTE[series] ?? `hsl(${short((137.5 * series) % 360)}, 55%, 42%)`
}

/** From `top` down, in as many rows as it takes. */
export function wrappedLegend(
  names: string[],
  left: number,
  top: number,
  width: number,
): { markup: string; height: number } {
  let [x, y] = [0, 0]
  const entries = names.map((name, series) => {
    const text = fitText(name, width - 14, 11)
    if (x > 0 && x + 14 + textWidth(text, 11) > width) [x, y] = [0, y + ROW_HEIGHT]
    const at = left + x
    x += textWidth(text, 11) + 28
    return (
      element('rect', { x: at, y: top + y, width: 10, height: 10, fill: colourOf(series) }) +
      label(at + 14, top + y + 9, text, { 'font-size': 11 })
    )
  })
  return { markup: entries.join(''), height: names.length > 0 ? y + ROW_HEIGHT : 0 }
}
