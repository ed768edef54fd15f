// A fold against a known structure.

import type { PairAccuracy } from '../../formats/folds.ts'
import { roundAsWritten } from '../../formats/numbers.ts'
import type { Match } from '../../formats/structures/assign.ts'
import { type Rows, rnaOffset } from '../../profile/profile.ts'

/** Exact pairs only. Pseudoknots count as known pairs; pairs of ours outside the known stretch are not judged. */
export function accuracyOf(partners: Int32Array, { structure, placement }: Match, rows: Rows): PairAccuracy {
  let shift = placement.shift
  const offsets = Array.from(placement.targets, (row, index) => {
    if (row >= 0) shift = rnaOffset(rows, row) - index
    return index + shift
  })
  const inside = new Set(offsets)
  const known = offsets.flatMap((offset, index) =>
    structure.partners[index] > index ? [partners[offset] === offsets[structure.partners[index]]] : [],
  )
  const predicted = partners.filter((partner, base) => partner > base && (inside.has(base) || inside.has(partner)))
  const right = known.filter(Boolean).length
  return { sensitivity: roundAsWritten(right / known.length), ppv: roundAsWritten(right / predicted.length) }
}
