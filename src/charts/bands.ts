// The usual three bands of normalised reactivity.
import type { LegendEntry } from './frame.ts'
import { COLOURS } from './svg.ts'

const EDGES = [0.4, 0.85]
/** For bars and structures alike. Grey means no data, and letters stay legible on all three. */
export const BAND_COLOURS = [COLOURS.sky, COLOURS.orange, '#d6404e']

/** `scale` is the value that counts as 1, for a profile that is not normalised. */
export function bandOf(value: number, scale: number): number {
  return EDGES.filter((edge) => value >= edge * scale).length
}

export function bandLegend(scale: number): LegendEntry[] {
  const [low, high] = EDGES.map((edge) => Number((edge * scale).toPrecision(2)))
  return [
    ...[`under ${low}`, `${low} to ${high}`, `${high} and over`].map((text, band) => ({
      text,
      colour: BAND_COLOURS[band],
    })),
    { text: 'no data', colour: COLOURS.missing },
  ]
}
