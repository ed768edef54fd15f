import type { Opener } from '../runs.ts'

export interface Cell {
  /** Its number in the records and in their evidence. */
  id: number
  label: string
  /** The file's name, or the barcode. */
  origin: string
  group: string
  /** All its records, and those that pass the filters; NaN if they have not been read yet. */
  records: number
  reads: number
}

/** The cells that are kept, in the order of their results, and ways to read them. */
export interface CellSet {
  cells: Cell[]
  runsOfCell(cell: Cell): Opener[]
  runsOfGroup(group: string): Opener[]
  allRuns(): Opener[]
  /** How much of each cell there is to read, in any unit. */
  sizeOf(cell: Cell): number
  warnings: string[]
}
