// What cutting out genes and splicing transcripts share.

import type { Annotation, Feature } from '../../formats/annotation/features.ts'
import type { CountColumn } from '../../formats/tables/columns.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import { someOf } from '../../io/phrases.ts'
import type { Profile } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { rowRange } from '../../profile/rows.ts'
import type { StrandFault } from '../../warnings/genes.ts'

export function summedDepth(profile: Profile<CountColumn> | undefined, ranges: Range[]): number {
  if (!profile) return 0
  let sum = 0
  for (const [start, end] of ranges) {
    const [from, to] = rowRange(profile, start, end)
    for (let row = from; row < to; row++) sum += profile.depth[row]
  }
  return sum
}

export function requireAnnotated(
  table: Table,
  features: Feature[],
  { circles }: Annotation,
  annotationPath: string,
): void {
  const names = [...new Set(features.map(({ reference }) => reference))]
  if (table.names.length > 0 && !table.isSparse && !names.some((name) => table.knows(name))) {
    throw new InputError(
      `${annotationPath} puts these genes on ${someOf(names)}, but ${table.path} has ${someOf(table.names)}. Use an annotation with the reference's names.`,
    )
  }
  const outside = features.find(
    ({ reference, end }) => end > (table.lengthOf(reference) ?? end) * (circles.has(reference) ? 2 : 1),
  )
  const resized = [...circles].find(([name, length]) => length !== (table.lengthOf(name) ?? length))
  if (resized)
    throw new InputError(
      `${annotationPath} gives the circular "${resized[0]}" ${resized[1]} bases, and ${table.path} ${table.lengthOf(resized[0])}. Use the annotation of the assembly that the reads were aligned to.`,
    )
  if (outside)
    throw new InputError(
      `${annotationPath}: ${outside.id} ends past the end of "${outside.reference}". Use the annotation of the assembly that the reads were aligned to. If the reference is a circle, give it a line with Is_circular=true.`,
    )
}

/** What it means that genes have reads on the other strand, given the depth on their own and on the other. */
export function strandFault({ summary }: Table, sense: number, antisense: number): StrandFault | undefined {
  const { library } = summary?.settings ?? {}
  if (library === 'unstranded' || antisense === 0) return undefined
  if (antisense > 2 * sense) return { antisense: 'most', library }
  return antisense > sense / 2 || library === 'transcript' ? { antisense: 'half', library } : undefined
}

/** By part of an ID or a symbol. Synonyms are tried only if nothing else fits, since they are many and loose. */
export function matcherFor(target: string, { genes, transcripts }: Annotation): (feature: Feature) => boolean {
  const holds = (text: string): boolean => text.toLowerCase().includes(target.toLowerCase())
  const byName = ({ id, name, symbols }: Feature): boolean => holds(`${id}\n${name}\n${symbols}`)
  return genes.some(byName) || transcripts.some(byName) ? byName : ({ synonyms }) => holds(synonyms)
}
