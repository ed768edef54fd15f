// Where a record's UMI lies: in a tag, or at the end of its name, as UMI-tools, fastp and Illumina put it.
import type { ThreadPool } from '../engine/thread-pool.ts'
import { FIELD, FLAG } from '../records.ts'

const LEAST_LETTERS = 4
const [COLON, UNDERSCORE, DASH, TEXT_TYPE] = Buffer.from(':_-Z')

const [REVERSED, PLUS] = Buffer.from('r+')
/** The two halves of a double UMI are joined by one of the last three. */
const IN_UMI = new Uint8Array(256)
for (const code of Buffer.from('ACGTN+-_')) IN_UMI[code] = 1

/** Addresses in the kernel's memory; an empty range for none. */
export interface Range {
  start: number
  end: number
}

const NONE: Range = { start: 0, end: 0 }

export function umiInTag({ bytes, kernel }: ThreadPool, record: number, tag: number): Range {
  const type = kernel.locateTag(record, tag) >>> 0
  // STARsolo writes a dash for none.
  if (type === 0 || bytes[type] !== TEXT_TYPE || bytes[type + 1] <= DASH) return NONE
  let end = type + 1
  while (bytes[end] !== 0) end++
  return { start: type + 1, end }
}

/** A UMI that was added behind a mate's number is moved to the name's start, so that the number ends the name again. */
export function umiInName({ bytes, kernel }: ThreadPool, record: number): Range {
  const name = record + FIELD.name
  const end = name + kernel.nameStemLength(record)
  let start = end
  // BCL Convert puts an r before a UMI, or a half of one, that it has reverse-complemented.
  const isMark = (at: number): boolean => bytes[at] === REVERSED && (bytes[at - 1] === COLON || bytes[at - 1] === PLUS)
  while (start > name + 1 && (IN_UMI[bytes[start - 1]] || isMark(start - 1))) start--
  while (
    start < end &&
    (bytes[start] === UNDERSCORE || (bytes[start - 1] !== UNDERSCORE && bytes[start - 1] !== COLON))
  )
    start++
  if (end - start < LEAST_LETTERS) return NONE
  if (bytes[end] !== 0 || !(bytes[record + FIELD.flags] & FLAG.paired)) return { start, end }
  for (const [from, to] of [
    [name, start - 1],
    [start - 1, end],
    [name, end],
  ])
    reverse(bytes, from, to)
  return { start: name + 1, end: name + 1 + end - start }
}

function reverse(bytes: Uint8Array, start: number, end: number): void {
  for (let low = start, high = end - 1; low < high; low++, high--) {
    const byte = bytes[low]
    bytes[low] = bytes[high]
    bytes[high] = byte
  }
}
