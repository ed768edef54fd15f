// Small inputs for calling the statistics directly.
import { expect } from 'vitest'

export const floats = (...values) => Float64Array.from(values.flat())
export const times = (count, value) =>
  Array.from({ length: count }, (_, at) => (typeof value === 'function' ? value(at) : value))
export const total = (values) => [...values].reduce((a, b) => a + b, 0)

/** As src/collections/int-list.ts holds them. */
export function listsOf(lists) {
  const starts = new Int32Array(lists.length + 1)
  for (const [at, { length }] of lists.entries()) starts[at + 1] = starts[at] + length
  return { starts, values: Int32Array.from(lists.flat()) }
}

/** A count profile from its columns. A number stands for a whole column, and the reference's own base takes the unmutated reads. */
export function counts({ sequence, strand = '+', first = 1, length, ...given }) {
  const rows = sequence?.length ?? Object.values(given).find(Array.isArray).length
  const column = (values) => floats(Array.isArray(values) ? values : times(rows, values))
  const { depth = 100, effective = depth, mutations = 0 } = given
  const all = { stops: 0, insertions: 0, deletions: 0, A: 0, C: 0, G: 0, T: 0, ...given, depth, effective, mutations }
  const columns = Object.fromEntries(Object.entries(all).map(([name, values]) => [name, column(values)]))
  const letters = sequence ?? 'A'.repeat(rows)
  for (const [row, base] of [...letters].entries())
    if (columns[base] && !(base in given)) columns[base][row] = columns.effective[row] - columns.mutations[row]
  return {
    reference: { name: 'r', length: length ?? first + rows - 1 },
    strand,
    positions: Int32Array.from(times(rows, (row) => first + row)),
    bases: Uint8Array.from(Buffer.from(letters)),
    ...columns,
  }
}

/** Matches numbers, and lists and objects of them, to within a share of each. */
export function about(expected, share = 1e-6) {
  if (ArrayBuffer.isView(expected) || Array.isArray(expected)) return Array.from(expected, (each) => about(each, share))
  if (expected && typeof expected === 'object')
    return Object.fromEntries(Object.entries(expected).map(([key, each]) => [key, about(each, share)]))
  if (typeof expected !== 'number' || Number.isNaN(expected)) return expected
  return expect.closeTo(expected, -Math.log10(2 * Math.max(1e-13, share * Math.abs(expected))))
}
