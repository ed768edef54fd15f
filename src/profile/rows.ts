// Matching, joining and cutting the rows of profiles.
import { columnLike } from '../collections/columns.ts'
import { firstIndex } from '../collections/search.ts'
import type { Profile, Rows } from './profile.ts'

export function unknowns(like: Float64Array | undefined, length = like?.length): Float64Array {
  return columnLike(like, length, Number.NaN)
}

export function hasValues(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) return true
  return false
}

export function keysOf({ reference, strand, positions, bases }: Rows): Rows {
  return { reference, strand, positions, bases }
}

/**
 * Built field by field, because V8 gives an object that extends a spread one a shape of its own. Every loop that met it
 * would be compiled again, which on a transcriptome took a third of the time.
 */
export function withColumns<Column extends string>(
  rows: Rows,
  columns: readonly Column[],
  make: (column: Column, index: number) => Float64Array,
): Profile<Column> {
  const profile = keysOf(rows) as Profile<Column>
  for (const [index, column] of columns.entries())
    (profile as Record<Column, Float64Array>)[column] = make(column, index)
  return profile
}

/** For each row of `rows`, the row of `other` at the same position, or -1. */
export function matchRows(rows: Rows, other: Rows | undefined): Int32Array {
  const matches = new Int32Array(rows.positions.length).fill(-1)
  if (!other) return matches
  const direction = rows.strand === '+' ? 1 : -1
  const theirs = other.positions
  for (let row = 0, at = 0; row < matches.length; row++) {
    const position = rows.positions[row]
    while (at < theirs.length && direction * (position - theirs[at]) > 0) at++
    if (at < theirs.length && theirs[at] === position) matches[row] = at
  }
  return matches
}

export function gather(
  values: Float64Array | undefined,
  rows: Int32Array,
  absent: number,
  like = values,
): Float64Array {
  const gathered = columnLike(like, rows.length, absent)
  for (let at = 0; values && at < rows.length; at++) if (rows[at] >= 0) gathered[at] = values[rows[at]]
  return gathered
}

/** `other`'s columns on the rows of `rows`, with `absent` where it has none. */
export function alignTo<Column extends string>(
  rows: Rows,
  other: Profile<Column> | undefined,
  columns: readonly Column[],
  absent: number,
  like: Float64Array | undefined = (other ?? (rows as Profile<Column>))[columns[0]],
): Profile<Column> {
  const matches = matchRows(rows, other)
  return withColumns(rows, columns, (column) => gather(other?.[column], matches, absent, like))
}

/** Every position that any of them has. All must be of one reference and strand. */
export function unionRows(all: (Rows | undefined)[]): Rows {
  return all
    .filter((rows) => rows !== undefined)
    .reduce((a, b) => {
      const direction = a.strand === '+' ? 1 : -1
      const positions = new Int32Array(a.positions.length + b.positions.length)
      const bases = new Uint8Array(positions.length)
      let count = 0
      for (let i = 0, j = 0; i < a.positions.length || j < b.positions.length; count++) {
        const order =
          i === a.positions.length ? 1 : j === b.positions.length ? -1 : direction * (a.positions[i] - b.positions[j])
        positions[count] = order <= 0 ? a.positions[i] : b.positions[j]
        bases[count] = order <= 0 ? a.bases[i] : b.bases[j]
        if (order <= 0) i++
        if (order >= 0) j++
      }
      const reference = a.reference.length >= b.reference.length ? a.reference : b.reference
      return { reference, strand: a.strand, positions: positions.subarray(0, count), bases: bases.subarray(0, count) }
    })
}

export function pickRows<Column extends string>(
  profile: Profile<Column>,
  columns: readonly Column[],
  rows: Int32Array,
): Profile<Column> {
  const [positions, bases] = [new Int32Array(rows.length), new Uint8Array(rows.length)]
  for (let at = 0; at < rows.length; at++) {
    positions[at] = profile.positions[rows[at]]
    bases[at] = profile.bases[rows[at]]
  }
  const { reference, strand } = profile
  return withColumns({ reference, strand, positions, bases }, columns, (column) =>
    gather(profile[column], rows, Number.NaN),
  )
}

export function rowsWhere(count: number, keep: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(count)
  let kept = 0
  for (let row = 0; row < count; row++) if (keep(row)) rows[kept++] = row
  return rows.subarray(0, kept)
}

/** Calls back for every row of a reference's profiles in the order of a table: by position, plus first. */
export function inTableOrder<P extends Rows>(profiles: P[], visit: (profile: P, row: number) => void): void {
  const plus = profiles.find(({ strand }) => strand === '+')
  const minus = profiles.find(({ strand }) => strand === '-')
  let next = 0
  for (let row = (minus?.positions.length ?? 0) - 1; minus && row >= 0; row--) {
    while (plus && next < plus.positions.length && plus.positions[next] <= minus.positions[row]) visit(plus, next++)
    visit(minus, row)
  }
  while (plus && next < plus.positions.length) visit(plus, next++)
}

/** The rows from one position to another, inclusive, as a half-open range of rows. */
export function rowRange({ positions, strand }: Rows, start: number, end: number): [number, number] {
  const first = (holds: (position: number) => boolean): number =>
    firstIndex(positions.length, (row) => holds(positions[row]))
  return strand === '+'
    ? [first((position) => position >= start), first((position) => position > end)]
    : [first((position) => position <= end), first((position) => position < start)]
}

export function sliceRows<Column extends string>(
  profile: Profile<Column>,
  columns: readonly Column[],
  start: number,
  end: number,
): Profile<Column> {
  const [from, to] = rowRange(profile, start, end)
  return pickRows(
    profile,
    columns,
    Int32Array.from({ length: to - from }, (_, at) => from + at),
  )
}
