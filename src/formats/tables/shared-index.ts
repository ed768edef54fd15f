// A table's extents and its references' lengths, packed so that threads share them instead of each taking a copy.

import { remembered } from '../../collections/remembered.ts'
import {
  listNames,
  numberOf,
  type SharedNames,
  sharedFloats,
  sharedIntegers,
  shareNames,
} from '../../collections/shared-names.ts'
import { DEPTH_FIGURES } from '../../kernel/table/layout.ts'
import type { Reference } from '../../profile/profile.ts'
import type { Extent } from './extents.ts'

const PLACE_FIELDS = 6
const EXTENT_FIELDS = PLACE_FIELDS + DEPTH_FIGURES

export interface ExtentIndex {
  names: SharedNames
  /** Each name's first extent, and the end of the last's. */
  firsts: Int32Array
  fields: Float64Array
}

export function packExtents(byName: Map<string, Extent[]>): ExtentIndex {
  const firsts = sharedIntegers(byName.size + 1)
  const lists = [...byName.values()]
  for (const [number, { length }] of lists.entries()) firsts[number + 1] = firsts[number] + length
  const fields = sharedFloats(EXTENT_FIELDS * firsts[byName.size])
  let at = 0
  for (const list of lists)
    for (const { start, end, line, rows, nameBytes, isBlank, depths = [] } of list)
      fields.set([start, end, line, rows, nameBytes, Number(isBlank), ...depths], EXTENT_FIELDS * at++)
  return { names: shareNames([...byName.keys()]), firsts, fields }
}

export function extentsIn({ names, firsts, fields }: ExtentIndex, name: string): Extent[] {
  const number = numberOf(names, name)
  const extents: Extent[] = []
  for (let each = firsts[number]; number >= 0 && each < firsts[number + 1]; each++) {
    let at = EXTENT_FIELDS * each
    const next = (): number => fields[at++]
    extents.push({
      start: next(),
      end: next(),
      line: next(),
      rows: next(),
      nameBytes: next(),
      isBlank: next() === 1,
      depths: fields[at] > 0 ? Array.from(fields.subarray(at, at + DEPTH_FIGURES)) : undefined,
    })
  }
  return extents
}

export interface LengthIndex {
  names: SharedNames
  lengths: Int32Array
  /** In the header, for a list that has only some of its references; otherwise -1. */
  places: Int32Array
}

/** Tables that were counted on one FASTA share their list of references, and so its index. */
const lengthIndexes = new WeakMap<Reference[], LengthIndex>()

export function packLengths(references: Reference[]): LengthIndex {
  return remembered(lengthIndexes, references, () => {
    const [lengths, places] = [sharedIntegers(references.length), sharedIntegers(references.length)]
    for (const [number, { length, index = -1 }] of references.entries())
      [lengths[number], places[number]] = [length, index]
    return { names: shareNames(references.map(({ name }) => name)), lengths, places }
  })
}

export function lengthIn({ names, lengths }: LengthIndex, name: string): number | undefined {
  return lengths[numberOf(names, name)]
}

export function referencesIn({ names, lengths, places }: LengthIndex): Reference[] {
  return listNames(names).map((name, at) => ({
    name,
    length: lengths[at],
    ...(places[at] >= 0 && { index: places[at] }),
  }))
}
