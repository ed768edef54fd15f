// Collects rows that arrive one at a time, in any order, and hands them on as profiles.
import { InputError } from '../../io/errors.ts'
import { type Profile, type Reference, STRANDS, type Strand } from '../../profile/profile.ts'
import { pickRows, withColumns } from '../../profile/rows.ts'

export function repeatedRow(path: string, name: string, position: number, strand: Strand): InputError {
  return new InputError(
    `${path} has two rows for ${name}:${position} (${strand}). Remove one; to add tables up, use "modtector merge".`,
  )
}

/** Such rows are a profile as they stand. */
export function isPlusAscending(positions: Int32Array, strands: Uint8Array): boolean {
  for (let row = 1; row < positions.length; row++) if (positions[row] <= positions[row - 1]) return false
  return !strands.includes('-'.charCodeAt(0))
}

/** Splits rows by strand and puts each strand in 5'→3' order. `strands` holds character codes. */
export function intoProfiles<C extends string>(
  all: Profile<C>,
  columns: readonly C[],
  strands: ArrayLike<number>,
  path: string,
): Profile<C>[] {
  const { positions } = all
  return STRANDS.flatMap((strand) => {
    const code = strand.charCodeAt(0)
    let rows = new Int32Array(strands.length)
    let count = 0
    for (let row = 0; row < strands.length; row++) if (strands[row] === code) rows[count++] = row
    rows = rows.subarray(0, count)
    const firstOutOfOrder = (): number => {
      for (let at = 1; at < count; at++) if (positions[rows[at]] <= positions[rows[at - 1]]) return at
      return -1
    }
    if (firstOutOfOrder() > 0) {
      rows.sort((a, b) => positions[a] - positions[b])
      const repeat = firstOutOfOrder()
      if (repeat > 0) throw repeatedRow(path, all.reference.name, positions[rows[repeat]], strand)
    }
    return rows.length === 0
      ? []
      : [Object.assign(pickRows(all, columns, strand === '+' ? rows : rows.reverse()), { strand })]
  })
}

const FIRST_ROOM = 1024

function grown<List extends Int32Array | Uint8Array | Float64Array>(list: List, room: number): List {
  const larger = new (list.constructor as new (length: number) => List)(room)
  larger.set(list)
  return larger
}

export class ProfileBuilder<C extends string> {
  private rows = 0
  private positions = new Int32Array(FIRST_ROOM)
  private strands = new Uint8Array(FIRST_ROOM)
  private bases = new Uint8Array(FIRST_ROOM)
  /** Only of the columns that some row has given. */
  private readonly values = new Map<string, Float64Array>()

  constructor(private readonly columns: readonly C[]) {}

  /** A column that is left out is unknown. */
  add(strand: Strand, position: number, base: number, values: Partial<Record<C, number>>): void {
    const row = this.addKey(strand, position, base)
    for (const column in values) this.column(column)[row] = values[column] ?? Number.NaN
  }

  /** Returns the row's number, for its values to be set. */
  addKey(strand: Strand, position: number, base: number): number {
    if (this.rows === this.positions.length) this.grow()
    this.strands[this.rows] = strand.charCodeAt(0)
    this.positions[this.rows] = position
    this.bases[this.rows] = base
    return this.rows++
  }

  /** Valid until the next row is added. */
  column(name: string): Float64Array {
    const known = this.values.get(name)
    if (known) return known
    this.values.set(name, new Float64Array(this.positions.length).fill(Number.NaN))
    return this.column(name)
  }

  private grow(): void {
    const room = 2 * this.rows
    ;[this.positions, this.strands, this.bases] = [
      grown(this.positions, room),
      grown(this.strands, room),
      grown(this.bases, room),
    ]
    for (const [name, column] of this.values) this.values.set(name, grown(column, room).fill(Number.NaN, this.rows))
  }

  build(reference: Reference, path: string): Profile<C>[] {
    const { rows } = this
    const [positions, strands] = [this.positions.subarray(0, rows), this.strands.subarray(0, rows)]
    const all = withColumns(
      { reference, strand: '+', positions, bases: this.bases.subarray(0, rows) },
      this.columns,
      (name) => this.values.get(name)?.subarray(0, rows) ?? new Float64Array(rows).fill(Number.NaN),
    )
    return rows > 0 && isPlusAscending(positions, strands) ? [all] : intoProfiles(all, this.columns, strands, path)
  }
}
