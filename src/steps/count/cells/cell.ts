import { createHash } from 'node:crypto'
import type { BadWells } from '../../../formats/bad-wells.ts'
import type { Warning } from '../../../warnings/warning.ts'
import type { Opener } from '../runs.ts'

/** A group's cells are dealt out to this many parts: enough to show their variation, and each still deep. */
export const PARTS = 4

/** From 1, by a lot drawn from the cell's name, so that every job of a run deals alike. */
export function partOf(origin: string): number {
  return 1 + (createHash('sha256').update(origin).digest()[0] % PARTS)
}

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

export interface CellFiles {
  paths: string[]
  labels: string[]
  badWells: BadWells
  /** They hold only this job's share of the cells, so its --piece has been taken already. */
  isShare: boolean
}

/** The cells that are kept, in the order of their results, and ways to read them. */
export interface CellSet {
  cells: Cell[]
  runsOfCell(cell: Cell): Opener[]
  /** Of all its cells, or of those in one of its parts. */
  runsOfGroup(group: string, part?: number): Opener[]
  allRuns(): Opener[]
  /** How much of each cell there is to read, in any unit. */
  sizeOf(cell: Cell): number
  warnings: Warning[]
}
