// Depths and raw rates for the report's browser, which is given no count table.
import type { CountTracks } from '../../formats/plot-index.ts'
import { rnaName } from '../../profile/profile.ts'
import { bySignal, observe, ratesOf } from '../../profile/signals.ts'
import { MIN_DRAWN_DEPTH } from './profiles.ts'
import type { Rna } from './sources.ts'

/** Enough for a coronavirus. The page has no room for more. */
const TRACKED_BASES = 35_000
const RATE_UNITS = 10_000

export function keepTracks(rna: Rna, tracks: CountTracks[]): void {
  const used = tracks.reduce((sum, { roles }) => sum + (roles.treated?.depth.split(' ').length ?? 0), 0)
  if (!rna.treated || !rna.first || used + rna.end > TRACKED_BASES) return
  const first = rna.strand === '+' ? 1 : rna.end
  const roles = (['treated', 'untreated'] as const).flatMap((role) => {
    const counts = rna[role]
    if (!counts) return []
    const listOf = (values: Float64Array, units: number, absent: string): string => {
      const all = new Array(rna.end).fill(absent)
      for (const [row, value] of values.entries())
        all[Math.abs(counts.positions[row] - first)] = Number.isNaN(value) ? '' : Math.round(units * value)
      return all.join(' ')
    }
    const rates = bySignal((signal) => listOf(ratesOf(observe(counts, signal), MIN_DRAWN_DEPTH), RATE_UNITS, ''))
    return [[role, { depth: listOf(counts.depth, 1, '0'), ...rates }]]
  })
  tracks.push({ rna: rnaName(rna.treated), first, roles: Object.fromEntries(roles) })
}
