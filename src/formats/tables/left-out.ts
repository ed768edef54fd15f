// A compact profile has no rows without a value. Later steps need their bases, to place a structure or to fold,
// so the summary keeps those of each RNA that has any value, and a reader puts the rows back.
import { numberOf, type SharedNames, sharedIntegers, shareNames } from '../../collections/shared-names.ts'
import type { Profile } from '../../profile/profile.ts'
import { CHROMOSOME_LENGTH, type Reference, type Rows, STRANDS } from '../../profile/profile.ts'
import { overlapsAny, type Range } from '../../profile/ranges.ts'
import { alignTo, pickRows, rowsWhere, unionRows } from '../../profile/rows.ts'
import type { Reactivities } from '../../profile/signals.ts'
import { type Column, REACTIVITY_COLUMNS } from './columns.ts'

/** On a chromosome, only the bases this near to a value are kept. No fold reaches further. */
const NEAR_BASES = 1000

/** By RNA, runs of bases on the forward strand, each after its rows' strand and first position: +12ACGT+250GG-7TT. */
export type RowsByRna = Record<string, string>

/** For the summary. */
export function rowsByRna(leftOut: [string, string][]): RowsByRna | undefined {
  return leftOut.length > 0 ? Object.fromEntries(leftOut) : undefined
}

function runsOf({ strand, positions, bases }: Rows, rows: Int32Array): string {
  const ascending = strand === '+' ? rows : rows.toReversed()
  const letters = Buffer.from(Uint8Array.from(ascending, (row) => bases[row]))
  let [text, start] = ['', 0]
  for (let at = 1; at <= ascending.length; at++) {
    if (at < ascending.length && positions[ascending[at]] === positions[ascending[at - 1]] + 1) continue
    text += `${strand}${positions[ascending[start]]}${letters.toString('latin1', start, at)}`
    start = at
  }
  return text
}

function rowsNear({ positions, reference }: Rows, valued: Int32Array): Int32Array {
  let next = 0
  return rowsWhere(positions.length, (row) => {
    if (valued[next] < row) next++
    const isNear = (at: number): boolean => Math.abs(positions[valued[at]] - positions[row]) <= NEAR_BASES
    return reference.length <= CHROMOSOME_LENGTH || isNear(next) || isNear(next - 1)
  })
}

/** Of one RNA's strands. What it leaves out is noted in `leftOut`. */
export function withoutBlankRows(strands: Reactivities[], leftOut: [string, string][]): Reactivities[] {
  const valued = strands.map(({ stop, mutation, stopError, mutationError }) =>
    rowsWhere(
      stop.length,
      (row) =>
        !(
          Number.isNaN(stop[row]) &&
          Number.isNaN(mutation[row]) &&
          Number.isNaN(stopError[row]) &&
          Number.isNaN(mutationError[row])
        ),
    ),
  )
  if (valued.every(({ length }) => length === 0)) return []
  if (valued.every(({ length }, at) => length === strands[at].positions.length)) return strands
  leftOut.push([
    strands[0].reference.name,
    strands.map((rows, at) => runsOf(rows, rowsNear(rows, valued[at]))).join(''),
  ])
  return strands.flatMap((rows, at) => (valued[at].length > 0 ? [pickRows(rows, REACTIVITY_COLUMNS, valued[at])] : []))
}

/** In shared memory, for all threads. */
export interface LeftOutRows {
  names: SharedNames
  starts: Int32Array
  text: Uint8Array
}

export function shareLeftOut(byRna: RowsByRna): LeftOutRows {
  const all = Object.values(byRna)
  const starts = sharedIntegers(all.length + 1)
  for (const [at, { length }] of all.entries()) starts[at + 1] = starts[at] + length
  const text = Buffer.from(new SharedArrayBuffer(starts[all.length]))
  for (const [at, runs] of all.entries()) text.write(runs, starts[at], 'latin1')
  return { names: shareNames(Object.keys(byRna)), starts, text }
}

function rowsOf(
  runs: string,
  strand: Rows['strand'],
  reference: Reference,
  within: Range[] | undefined,
): Rows | undefined {
  const [positions, bases] = [new Int32Array(runs.length), new Uint8Array(runs.length)]
  let count = 0
  for (const [, sign, first, letters] of runs.matchAll(/([-+])(\d+)([A-Z]+)/g)) {
    for (let at = 0, position = Number(first); sign === strand && at < letters.length; at++, position++) {
      if (position > reference.length || (within && !overlapsAny(within, position, position))) continue
      positions[count] = position
      bases[count++] = letters.charCodeAt(at)
    }
  }
  const rows = { reference, strand, positions: positions.subarray(0, count), bases: bases.subarray(0, count) }
  if (strand === '-') for (const column of [rows.positions, rows.bases]) column.reverse()
  return count > 0 ? rows : undefined
}

/** `within` must be joined. */
export function withBlankRows<C extends Column>(
  strands: Profile<C>[],
  columns: readonly C[],
  { names, starts, text }: LeftOutRows,
  within: Range[] | undefined,
): Profile<C>[] {
  const number = strands.length > 0 ? numberOf(names, strands[0].reference.name) : -1
  if (number < 0) return strands
  const runs = Buffer.from(text.buffer, starts[number], starts[number + 1] - starts[number]).toString('latin1')
  return STRANDS.flatMap((strand) => {
    const own = strands.find((profile) => profile.strand === strand)
    const all = rowsOf(runs, strand, strands[0].reference, within)
    return all ? [alignTo(unionRows([own, all]), own, columns, Number.NaN)] : (own ?? [])
  })
}
