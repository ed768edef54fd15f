// From a reference's lines to its profiles.

import type { Loan } from '../../collections/columns.ts'
import { columnLike } from '../../collections/columns.ts'
import { firstIndex } from '../../collections/search.ts'
import { errorAt } from '../../io/errors.ts'
import { MAX_POSITION, type Profile } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { overlapsAny } from '../../profile/ranges.ts'
import { rowsWhere, withColumns } from '../../profile/rows.ts'
import { summaryPath } from '../summary.ts'
import { intoProfiles, isPlusAscending } from './builder.ts'
import type { Column } from './columns.ts'
import type { Extent } from './extents.ts'
import type { PlainTable } from './layout.ts'
import { readBatches } from './rows.ts'

/** By hand, because `set` is slow between arrays of different types. */
function copyKeys(
  [from, strand, base]: Float64Array[],
  rows: number,
  positions: Int32Array,
  strands: Uint8Array,
  bases: Uint8Array,
  at: number,
): void {
  for (let row = 0; row < rows; row++) {
    positions[at + row] = from[row]
    strands[at + row] = strand[row]
    bases[at + row] = base[row]
  }
}

export function requirePositions(
  table: PlainTable,
  positions: Float64Array,
  part: Extent,
  length: number | undefined,
): void {
  const limit = length ?? MAX_POSITION
  for (let row = 0; row < part.rows; row++) {
    const position = positions[row]
    if (position >= 1 && position <= limit) continue
    throw errorAt(
      table.path,
      part.line + row,
      position >= 1 && length !== undefined
        ? `position ${position} is past the end of its reference, which has ${length} bases. If ${summaryPath(table.path)} belongs to another table, delete it.`
        : `the position is ${position}, and must be from 1 to 2^31 - 1.`,
    )
  }
}

/** Moves the wanted rows to the front of a batch, and returns how many they are. */
function keepRows(batch: Float64Array[], rows: number, ranges: Range[]): number {
  const [positions] = batch
  let [lowest, highest] = [positions[0], positions[0]]
  for (let row = 1; row < rows; row++) {
    lowest = Math.min(lowest, positions[row])
    highest = Math.max(highest, positions[row])
  }
  const around = ranges[firstIndex(ranges.length, (at) => ranges[at][1] >= lowest)]
  if (!around || around[0] > highest) return 0
  if (around[0] <= lowest && around[1] >= highest) return rows
  const near = ranges.filter(([start, end]) => start <= highest && end >= lowest)
  const kept = rowsWhere(rows, (row) => overlapsAny(near, positions[row], positions[row]))
  for (const column of kept.length < rows ? new Set(batch) : [])
    for (let at = 0; column && at < kept.length; at++) column[at] = column[kept[at]]
  return kept.length
}

/** A reference's rows as they stand in the file, both strands together. `strands` holds character codes. */
export type FileRows<C extends Column> = Record<C, Float64Array> & {
  positions: Int32Array
  strands: Uint8Array
  bases: Uint8Array
}

/** `ranges` must be joined. */
export function loadRows<C extends Column>(
  table: PlainTable,
  length: number | undefined,
  extents: Extent[],
  columns: readonly C[],
  ranges?: Range[],
  loan?: Loan,
): FileRows<C> | undefined {
  const capacity = extents.reduce((sum, { rows }) => sum + rows, 0)
  if (capacity === 0) return undefined
  const sources = columns.map((column) => (column === 'effective' && !table.fields.includes(column) ? 'depth' : column))
  const store = columnLike(loan, capacity * columns.length)
  const keys = {
    positions: new Int32Array(capacity),
    strands: new Uint8Array(capacity),
    bases: new Uint8Array(capacity),
  }
  let count = 0
  readBatches(table, extents, ['position', 'strand', 'base', ...sources], (batch, part) => {
    requirePositions(table, batch[0], part, length)
    const rows = ranges ? keepRows(batch, part.rows, ranges) : part.rows
    copyKeys(batch, rows, keys.positions, keys.strands, keys.bases, count)
    for (let index = 0, at = count; index < columns.length; index++, at += capacity) {
      if (batch[3 + index]) store.set(batch[3 + index].subarray(0, rows), at)
      else store.fill(Number.NaN, at, at + rows)
    }
    count += rows
  })
  if (count === 0) return undefined
  const rows = {
    positions: keys.positions.subarray(0, count),
    strands: keys.strands.subarray(0, count),
    bases: keys.bases.subarray(0, count),
  } as FileRows<C>
  for (const [index, column] of columns.entries())
    (rows as Record<C, Float64Array>)[column] = store.subarray(index * capacity, index * capacity + count)
  return rows
}

/** Without a length, the reference ends at the last row. */
export function splitStrands<C extends Column>(
  file: FileRows<C>,
  columns: readonly C[],
  { name, length }: { name: string; length: number | undefined },
  path: string,
): Profile<C>[] {
  const { positions, strands, bases } = file
  const isReady = isPlusAscending(positions, strands)
  const last = length ?? (isReady ? positions[positions.length - 1] : positions.reduce((a, b) => Math.max(a, b)))
  const all = withColumns(
    { reference: { name, length: last }, strand: '+', positions, bases },
    columns,
    (column) => file[column],
  )
  return isReady ? [all] : intoProfiles(all, columns, strands, path)
}
