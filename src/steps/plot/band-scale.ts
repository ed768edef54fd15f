import type { Table } from '../../formats/tables/table.ts'
import { findFactor } from '../../normalise/factors.ts'
import { rankValues } from '../../stats/ranked.ts'

/** The value that counts as 1 for the three bands: 1 for a normalised table, and else what the 2-8% rule would divide by. */
export function bandScale(table: Table, values: Float64Array): number {
  if (table.summary?.norm) return 1
  const factor = findFactor(rankValues(values), 'percentile28')?.factor ?? 1
  const isKnownRaw = table.summary?.step === 'reactivity' || table.summary?.step === 'combine'
  return isKnownRaw || factor < 0.3 ? factor : 1
}
