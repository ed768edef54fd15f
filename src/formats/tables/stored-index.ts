// A compact table's index, as its summary holds it: whole numbers in seven-bit groups, as base64.
// It is sealed with a checksum over itself, the table's text and the references' names, and is used only if that fits.

import { crc32 } from 'node:zlib'
import { appendTo } from '../../collections/lists.ts'
import { DEPTH_FIGURES } from '../../kernel/table/layout.ts'
import type { Reference } from '../../profile/profile.ts'
import type { Extent } from './extents.ts'

const [IS_BLANK, HAS_DEPTHS] = [1, 2]
/** The most that an extent's numbers take. */
const EXTENT_BYTES = 8 * (5 + DEPTH_FIGURES)
const SEAL_BYTES = 4

function sealOf(numbers: Uint8Array, digest: number, references: Reference[]): number {
  return crc32(numbers, crc32(references.map(({ name }) => name).join('\n'), digest))
}

/** `extents` must follow each other from the header on. Undefined if one of them is on no known reference. */
export function encodeIndex(extents: [string, Extent][], digest: number, references: Reference[]): string | undefined {
  const places = new Map(references.map(({ name }, place) => [name, place]))
  const bytes = Buffer.allocUnsafe(SEAL_BYTES + 8 + EXTENT_BYTES * extents.length)
  let length = SEAL_BYTES
  const put = (number: number): void => {
    let rest = number
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[length++] = 128 + (rest % 128)
    bytes[length++] = rest
  }
  put(extents[0]?.[1].start ?? 0)
  for (const [name, { start, end, rows, nameBytes, isBlank, depths }] of extents) {
    const place = places.get(name)
    if (place === undefined) return undefined
    for (const number of [place, end - start, rows, nameBytes, (isBlank ? IS_BLANK : 0) + (depths ? HAS_DEPTHS : 0)])
      put(number)
    depths?.forEach(put)
  }
  bytes.writeUInt32LE(sealOf(bytes.subarray(SEAL_BYTES, length), digest, references))
  return bytes.toString('base64', 0, length)
}

/** Undefined if it is that of another text. */
export function decodeIndex(index: string, digest: number, references: Reference[]): Map<string, Extent[]> | undefined {
  const bytes = Buffer.from(index, 'base64')
  if (bytes.length <= SEAL_BYTES || bytes.readUInt32LE() !== sealOf(bytes.subarray(SEAL_BYTES), digest, references))
    return undefined
  let at = SEAL_BYTES
  const next = (): number => {
    let [number, scale] = [0, 1]
    for (; bytes[at] >= 128; scale *= 128) number += scale * (bytes[at++] - 128)
    return number + scale * bytes[at++]
  }
  const extents = new Map<string, Extent[]>()
  for (let start = next(), line = 2; at < bytes.length; ) {
    const [{ name }, end, rows, nameBytes, marks] = [references[next()], start + next(), next(), next(), next()]
    const depths = marks & HAS_DEPTHS ? Array.from({ length: DEPTH_FIGURES }, next) : undefined
    appendTo(extents, name, { start, end, line, rows, nameBytes, isBlank: (marks & IS_BLANK) > 0, depths })
    start = end
    line += rows
  }
  return extents
}
