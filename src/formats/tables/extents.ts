// Where each reference's rows lie in a table, so that tables in different orders can be read side by side.

import { appendTo } from '../../collections/lists.ts'
import { errorAt } from '../../io/errors.ts'
import { readFrom } from '../../io/text.ts'
import { Skim, TEXT } from '../../kernel/table/layout.ts'
import { MAX_NAME_BYTES } from '../../profile/profile.ts'
import { textOfField } from '../csv-field.ts'
import { bytes, cursor, kernel, setName } from './kernel.ts'
import type { PlainTable } from './layout.ts'

const WINDOW_BYTES = 1 << 18

/** Consecutive lines of one reference. */
export interface Extent {
  start: number
  end: number
  line: number
  rows: number
  /** The name as written, with its comma. */
  nameBytes: number
  /** Every line ends in four NaN. */
  isBlank?: boolean
  /** Indexed by Skim. Known if a stored index has them, and the rows are plain counts of the plus strand, in order. */
  depths?: number[]
}

/** Those of two runs of rows as one. */
export function joinDepths(first: number[] | undefined, next: number[] | undefined): number[] | undefined {
  if (!first || !next || next[Skim.FirstPosition] <= first[Skim.LastPosition]) return undefined
  const joined = first.map((figure, at) => Math.max(figure, next[at]))
  for (const at of [Skim.CoveredRows, Skim.Depth]) joined[at] = first[at] + next[at]
  joined[Skim.FirstPosition] = first[Skim.FirstPosition]
  return joined
}

/** Loads whole lines from an offset into the kernel, and returns their length in bytes, a final newline included. */
export function loadLines(table: PlainTable, start: number, end: number, line: number): number {
  const wanted = Math.min(WINDOW_BYTES, end - start)
  const count = readFrom(table, bytes.subarray(TEXT, TEXT + wanted), start)
  if (count === 0) return 0
  if (count < WINDOW_BYTES && bytes[TEXT + count - 1] !== 0x0a) {
    bytes[TEXT + count] = 0x0a
    return count + 1
  }
  const length = bytes.subarray(TEXT, TEXT + count).lastIndexOf(0x0a) + 1
  if (length === 0)
    throw errorAt(table.path, line, 'the row is longer than the limit of 256 kB. Check that this is the right file.')
  return length
}

export function lineAt(address: number): Buffer {
  return bytes.subarray(address, bytes.indexOf(0x0a, address))
}

/** Lengthens an extent by the next, if that follows it directly. */
export function extend(extent: Extent | undefined, next: Extent): boolean {
  if (extent?.end !== next.start || extent.nameBytes !== next.nameBytes) return false
  extent.end = next.end
  extent.rows += next.rows
  extent.isBlank &&= next.isBlank
  extent.depths = joinDepths(extent.depths, next.depths)
  return true
}

export function findExtents(table: PlainTable): Map<string, Extent[]> {
  const extents = new Map<string, Extent[]>()
  let line = table.firstLine
  for (let offset = table.start; ; ) {
    const end = TEXT + loadLines(table, offset, Number.POSITIVE_INFINITY, line)
    if (end === TEXT) return extents
    for (let at = TEXT; at < end; ) {
      const raw = lineAt(at)
      const text = raw.toString('latin1')
      if (line === table.firstLine || /^[\s,\cZ]*$/.test(text)) {
        at += raw.length + 1
        line++
        continue
      }
      const field = /^(?: *"[^"]*(?:""[^"]*)*" *|[^,]*),/.exec(text)?.[0] ?? ''
      const name = textOfField(raw.toString('utf8', 0, field.length - 1))
      if (name === '' || field.length > 3 * MAX_NAME_BYTES)
        throw errorAt(table.path, line, 'the row has no usable ChrID, or no further fields. Remove or complete it.')
      if (name.includes('\uFFFD'))
        throw errorAt(
          table.path,
          line,
          'the ChrID is not in UTF-8, so its letters are unknown. Save the file as "CSV UTF-8".',
        )
      setName(raw.subarray(0, field.length))
      kernel.skipLinesOfName(at, end, field.length)
      const extent = {
        start: offset + at - TEXT,
        end: offset + cursor[0] - TEXT,
        line,
        rows: cursor[1],
        nameBytes: field.length,
        isBlank: cursor[2] === 0,
      }
      if (!extend(extents.get(name)?.at(-1), extent)) appendTo(extents, name, extent)
      at = cursor[0]
      line += extent.rows
    }
    offset += end - TEXT
  }
}
