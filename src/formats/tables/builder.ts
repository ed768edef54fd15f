// Collects rows that arrive one at a time, in any order, and hands them on as profiles.
import { InputError } from '../../io/errors.ts'
import { type Profile, type Reference, STRANDS, type Strand } from '../../profile/profile.ts'
import { pickRows } from '../../profile/rows.ts'

export function repeatedRow(path: string, name: string, position: number, strand: Strand): InputError {
  return new InputError(
    `${path} has two rows for ${name}:${position} (${strand}). Remove one; to add tables up, use "modtector merge".`,
  )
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
    return rows.length === 0 ? [] : [{ ...pickRows(all, columns, strand === '+' ? rows : rows.reverse()), strand }]
  })
}

export class ProfileBuilder<C extends string> {
  private readonly positions: number[] = []
  private readonly strands: number[] = []
  private readonly bases: number[] = []
  private readonly values: number[][]

  constructor(private readonly columns: readonly C[]) {
    this.values = columns.map(() => [])
  }

  /** A column that is left out is unknown. */
  add(strand: Strand, position: number, base: number, values: Partial<Record<C, number>>): void {
    this.strands.push(strand.charCodeAt(0))
    this.positions.push(position)
    this.bases.push(base)
    for (let index = 0; index < this.columns.length; index++)
      this.values[index].push(values[this.columns[index]] ?? Number.NaN)
  }

  build(reference: Reference, path: string): Profile<C>[] {
    const columns = Object.fromEntries(
      this.columns.map((column, index) => [column, new Float64Array(this.values[index])]),
    )
    const all = {
      reference,
      strand: '+',
      positions: new Int32Array(this.positions),
      bases: new Uint8Array(this.bases),
      ...columns,
    } as Profile<C>
    return intoProfiles(all, this.columns, this.strands, path)
  }
}
