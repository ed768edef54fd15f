// Lays a structure's or a drawing's sequence on a profile, by sequence alone.

import { KmerIndex, type SparseSequence } from '../sequences/kmers.ts'
import { type Placement, placeAtShift, placeByAlignment } from '../sequences/placing.ts'
import { asDna, onStrand, type Rows, rnaOffset } from './profile.ts'

export const MIN_IDENTITY = 0.85
const MIN_COMPARED = 25

/** An index of more bases outgrows the processor's cache. A sample of the words then still finds an RNA, and tells it from one that differs by a base. */
const [LARGE_INDEX, SPARSE_STRIDE] = [200_000, 5]

function sequenceOf(rows: Rows): SparseSequence {
  const offsets = new Int32Array(rows.positions.length)
  for (let row = 0; row < offsets.length; row++) offsets[row] = rnaOffset(rows, row)
  return { offsets, bases: rows.strand === '+' ? rows.bases : rows.bases.map((base) => onStrand(base, rows.strand)) }
}

function codesOf(sequence: string): Uint8Array {
  return Buffer.from(asDna(sequence), 'latin1')
}

/** `targets` are rows of the profile. Without `autoShift` the first bases of the two lie together. */
export function placeOnProfile(sequence: string, rows: Rows, autoShift = true): Placement {
  const target = sequenceOf(rows)
  return (
    (autoShift ? placeByAlignment(codesOf(sequence), target) : undefined) ?? placeAtShift(codesOf(sequence), target, 0)
  )
}

export function isGoodMatch({ identity, compared, targets }: Placement, rows: Rows): boolean {
  return (
    identity >= MIN_IDENTITY && compared >= Math.min(MIN_COMPARED, 0.8 * targets.length, 0.8 * rows.reference.length)
  )
}

/** Sequences, ready to be looked for. Other threads can read it. */
export interface Search {
  index: KmerIndex
  stride: number
}

export function prepareSearch(sequences: string[]): Search {
  return {
    index: new KmerIndex(sequences.map(codesOf), SharedArrayBuffer),
    stride: sequences.reduce((sum, { length }) => sum + length, 0) > LARGE_INDEX ? SPARSE_STRIDE : 1,
  }
}

/** By the number of each sequence that shares a word with any of the profiles: the first of those that share most. */
export function searchProfiles<P extends Rows>(
  { index, stride }: Search,
  profiles: Iterable<P>,
): Map<number, { votes: number; profile: P }> {
  const best = new Map<number, { votes: number; profile: P }>()
  for (const profile of profiles) {
    for (const [query, byShift] of index.votesOn(sequenceOf(profile), stride)) {
      for (const votes of byShift.values())
        if (votes > (best.get(query)?.votes ?? 0)) best.set(query, { votes, profile })
    }
  }
  return best
}

/** For each sequence, the profile that shares the most words with it, if any does. */
export function bestProfiles<P extends Rows>(sequences: string[], profiles: Iterable<P>): (P | undefined)[] {
  const best = searchProfiles(prepareSearch(sequences), sequences.length > 0 ? profiles : [])
  return sequences.map((_, query) => best.get(query)?.profile)
}
