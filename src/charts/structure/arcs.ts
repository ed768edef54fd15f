// Pairs as arcs under the profile, which works at any length.
import { arcBand } from '../arc-band.ts'
import type { Stretch } from '../panels.ts'
import { COLOURS } from '../svg.ts'
import { nestedPairs } from './layout.ts'

/** `first` is the index of the structure's base at the stretch's left end, and may lie outside the structure. */
export function pairArcs(partners: Int32Array, stretch: Stretch, first = 0): ReturnType<typeof arcBand> {
  const nested = nestedPairs(partners)
  const isInside = (offset: number): boolean => offset >= 0 && offset <= Math.abs(stretch.last - stretch.first)
  const all = Array.from(partners, (partner, base) => [base, partner])
    .filter(([base, partner]) => partner > base)
    .map((pair) => pair.map((base) => base - first))
  const pairs = all.filter((pair) => pair.every(isInside))
  const leaving = all.filter((pair) => pair.some(isInside)).length - pairs.length
  const knots = pairs.filter(([offset]) => nested[first + offset] < 0)
  const classes = [
    ...(knots.length > 0 ? [{ text: 'pseudoknots', colour: COLOURS.purple, pairs: knots }] : []),
    { text: 'nested', colour: COLOURS.blue, pairs: pairs.filter(([offset]) => nested[first + offset] >= 0) },
  ]
  return arcBand(`Base pairs${leaving > 0 ? `; ${leaving} more reach out of this stretch` : ''}`, stretch, classes)
}
