// A fold against a known structure.

import type { PairAccuracy } from '../../formats/folds.ts'
import { roundAsWritten } from '../../formats/numbers.ts'
import type { Match } from '../../formats/structures/assign.ts'
import { rnaOffset } from '../../profile/profile.ts'
import type { Foldable } from './choose.ts'

/** Exact pairs only. Pseudoknots count as known pairs; pairs of ours outside the known stretch are not judged, nor known ones that leave a folded stretch. */
export function accuracyOf(
  partners: Int32Array,
  { structure, placement }: Match,
  { rows, start }: Foldable,
): PairAccuracy {
  let shift = placement.shift
  const offsets = Array.from(placement.targets, (row, index) => {
    if (row >= 0) shift = rnaOffset(rows, row) - index
    return index + shift - start
  })
  const isFolded = (offset: number): boolean =>
    partners.length === rows.reference.length || (offset >= 0 && offset < partners.length)
  const inside = new Set(offsets)
  const known = offsets.flatMap((offset, index) =>
    structure.partners[index] > index && [offset, offsets[structure.partners[index]]].every(isFolded)
      ? [partners[offset] === offsets[structure.partners[index]]]
      : [],
  )
  const predicted = partners.filter((partner, base) => partner > base && (inside.has(base) || inside.has(partner)))
  const right = known.filter(Boolean).length
  return { sensitivity: roundAsWritten(right / known.length), ppv: roundAsWritten(right / predicted.length) }
}
