// Adds up one reference's rows. They stay in the order of a table, since parting the strands costs more than the sum.

import { columnLike, type Loan } from '../../collections/columns.ts'
import { firstIndex } from '../../collections/search.ts'
import { repeatedRow } from './builder.ts'
import { COUNT_COLUMNS, type CountColumn } from './columns.ts'
import { basesDisagree, otherBase } from './join.ts'
import type { FileRows } from './load.ts'

const PLUS = 0x2b
const MINUS = 0x2d

export interface Term {
  path: string
  rows: FileRows<CountColumn>
}

/** A key rises in the order of a table: by position, plus first. */
function keysOf({ positions, strands }: FileRows<CountColumn>): Uint32Array {
  const keys = new Uint32Array(positions.length)
  for (let row = 0; row < keys.length; row++) keys[row] = 2 * positions[row] + (strands[row] === MINUS ? 1 : 0)
  return keys
}

function firstOutOfOrder(keys: Uint32Array): number {
  for (let row = 1; row < keys.length; row++) if (keys[row] <= keys[row - 1]) return row
  return -1
}

function sorted(keys: Uint32Array, name: string, path: string): Uint32Array {
  if (firstOutOfOrder(keys) < 0) return keys
  const inOrder = keys.toSorted()
  const repeat = firstOutOfOrder(inOrder)
  if (repeat > 0) throw repeatedRow(path, name, inOrder[repeat] >>> 1, inOrder[repeat] & 1 ? '-' : '+')
  return inOrder
}

function unionOf(a: Uint32Array, b: Uint32Array): Uint32Array {
  const union = new Uint32Array(a.length + b.length)
  let count = 0
  let i = 0
  let j = 0
  while (i < a.length && j < b.length) {
    const key = Math.min(a[i], b[j])
    union[count++] = key
    if (a[i] === key) i++
    if (b[j] === key) j++
  }
  const rest = i < a.length ? a.subarray(i) : b.subarray(j)
  union.set(rest, count)
  return union.subarray(0, count + rest.length)
}

function searchFor(union: Uint32Array, key: number): number {
  return firstIndex(union.length, (at) => union[at] >= key)
}

function placesIn(union: Uint32Array, keys: Uint32Array): Int32Array {
  const places = new Int32Array(keys.length)
  for (let row = 0, at = 0; row < keys.length; row++) {
    if (union[at] < keys[row]) at++
    if (union[at] !== keys[row]) at = searchFor(union, keys[row])
    places[row] = at
  }
  return places
}

/** A row keeps the first base that it is given. Returns the first row whose base disagrees, or -1. */
function placeBases(to: Uint8Array, places: Int32Array, from: Uint8Array): number {
  for (let row = 0; row < places.length; row++) {
    if (to[places[row]] === 0) to[places[row]] = from[row]
    else if (basesDisagree(to[places[row]], from[row])) return row
  }
  return -1
}

function addAt(to: Float64Array, places: Int32Array, from: Float64Array): void {
  for (let row = 0; row < places.length; row++) to[places[row]] += from[row]
}

function zeroRows(keys: Uint32Array, loan: Loan): FileRows<CountColumn> {
  const [positions, strands] = [new Int32Array(keys.length), new Uint8Array(keys.length)]
  for (let row = 0; row < keys.length; row++) {
    positions[row] = keys[row] >>> 1
    strands[row] = keys[row] & 1 ? MINUS : PLUS
  }
  const columns = Object.fromEntries(COUNT_COLUMNS.map((column) => [column, columnLike(loan, keys.length)]))
  return { positions, strands, bases: new Uint8Array(keys.length), ...columns } as FileRows<CountColumn>
}

/** Of at least one term, whose rows may be in any order. */
export function sumRows(name: string, terms: Term[], loan: Loan): FileRows<CountColumn> {
  const keys = terms.map(({ rows }) => keysOf(rows))
  const union = keys.map((own, at) => sorted(own, name, terms[at].path)).reduce(unionOf)
  const sum = zeroRows(union, loan)
  for (const [at, { path, rows }] of terms.entries()) {
    const places = placesIn(union, keys[at])
    const odd = placeBases(sum.bases, places, rows.bases)
    if (odd >= 0) {
      const first = terms[keys.findIndex((own) => own.includes(keys[at][odd]))]
      throw otherBase(name, rows.positions[odd], [sum.bases[places[odd]], rows.bases[odd]], [first.path, path])
    }
    for (const column of COUNT_COLUMNS) addAt(sum[column], places, rows[column])
  }
  return sum
}
