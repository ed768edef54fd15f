// A cell's figures, for cells.csv and for the matrix.
import type { CellFigures } from './h5ad-write.ts'

export interface CellTotals {
  records: number
  counted: number
  fragments: number
  positions: number
  depth: number
  effective: number
  mutations: number
  stops: number
}

function ratio(part: number, whole: number, decimals: number): number {
  return Number((part / whole).toFixed(decimals))
}

/** NaN where unknown. `group` is left out if no cell has one. */
export function cellFigures(cell: string, source: string, totals: CellTotals, group?: string): CellFigures {
  const { records, counted, fragments, positions, depth, effective, mutations, stops } = totals
  return {
    cell,
    source,
    records,
    counted,
    fragments,
    positions,
    mean_depth: ratio(depth, positions, 2),
    mutations,
    stops,
    mutation_rate: ratio(mutations, effective, 6),
    ...(group === undefined ? {} : { group }),
  }
}
