// What cutting out genes and splicing transcripts share.

import type { Feature } from '../../formats/annotation.ts'
import type { CountColumn } from '../../formats/tables/columns.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import { someOf } from '../../io/words.ts'
import type { Profile } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { rowRange } from '../../profile/rows.ts'

export function summedDepth(profile: Profile<CountColumn> | undefined, ranges: Range[]): number {
  if (!profile) return 0
  return ranges.reduce(
    (sum, [start, end]) =>
      profile.depth.subarray(...rowRange(profile, start, end)).reduce((inner, depth) => inner + depth, sum),
    0,
  )
}

export function requireAnnotated(table: Table, features: Feature[], annotationPath: string): void {
  const names = [...new Set(features.map(({ reference }) => reference))]
  if (table.names.length > 0 && !names.some((name) => table.knows(name))) {
    throw new InputError(
      `${annotationPath} puts these genes on ${someOf(names)}, but ${table.path} has ${someOf(table.names)}. Use an annotation with the reference's names.`,
    )
  }
  const outside = features.find(({ reference, end }) => end > (table.lengthOf(reference) ?? end))
  if (outside)
    throw new InputError(
      `${annotationPath}: ${outside.id} ends past the end of "${outside.reference}". Use the annotation of the assembly that the reads were aligned to.`,
    )
}

export const OTHER_STRAND_ADVICE = 'the other strand has the reads. Check --library in count.'
