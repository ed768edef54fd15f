// A region's states side by side.
import { Bins } from '../../charts/bins.ts'
import { stackedPanels } from '../../charts/panels.ts'
import { COLOURS } from '../../charts/svg.ts'
import { percent } from '../../io/phrases.ts'
import { type Rows, rnaName } from '../../profile/profile.ts'
import type { Region } from './regions.ts'

/** A state's depths are sums of fractions, which leave a residue where there is none. Its table rounds this to 0. */
const LEAST_DEPTH = 0.5
const STATE_COLOURS = [COLOURS.blue, COLOURS.vermilion, COLOURS.green, COLOURS.purple, COLOURS.orange]

export function statesFigure(
  rows: Rows,
  { start, states, shares, margins }: Region,
  masked: Map<number, string>,
): string {
  const ends = [rows.positions[0], rows.positions[rows.positions.length - 1]]
  const bins = new Bins({ start: Math.min(...ends), end: Math.max(...ends), strand: rows.strand }, rows, 600)
  const panels = states.map(({ mutations, effective }, state) => ({
    title: `State ${state + 1}: ${percent(shares[state])} ± ${(100 * margins[state]).toFixed(1)} of the molecules`,
    axis: 'Mutated (%)',
    shares: 'rate',
    bars: {
      ...bins.means(
        rows.positions,
        mutations.map((count, place) =>
          masked.has(start + place) || effective[place] < LEAST_DEPTH ? Number.NaN : (100 * count) / effective[place],
        ),
      ),
      colour: STATE_COLOURS[state % STATE_COLOURS.length],
    },
  }))
  return stackedPanels(rnaName(rows), `${states.length} states from ${ends[0]} to ${ends[1]}`, bins, panels)
}
