// Pairs as arcs under the profile, which works at any length.
import { arcBand } from '../arc-band.ts'
import { type Panel, type Stretch, stackedPanels } from '../panels.ts'
import { COLOURS } from '../svg.ts'
import { nestedPairs } from './layout.ts'

/** The stretch must cover exactly the structure's bases. */
export function arcPlot(title: string, subtitle: string, partners: Int32Array, stretch: Stretch, panel: Panel): string {
  const nested = nestedPairs(partners)
  const pairs = Array.from(partners, (partner, base) => [base, partner]).filter(([base, partner]) => partner > base)
  const knots = pairs.filter(([base]) => nested[base] < 0)
  const classes = [
    ...(knots.length > 0 ? [{ text: 'pseudoknots', colour: COLOURS.purple, pairs: knots }] : []),
    { text: 'nested', colour: COLOURS.blue, pairs: pairs.filter(([base]) => nested[base] >= 0) },
  ]
  return stackedPanels(title, subtitle, stretch, [panel], arcBand('Base pairs', stretch, classes))
}
