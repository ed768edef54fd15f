// Each RNA's share of reads that fit another place as well, for the summaries of align and count.

import { percent, someOf } from '../io/phrases.ts'
import { type Warning, warning } from '../warnings/warning.ts'
import { LEAST_UNIQUE_QUALITY } from './alignments/provenance.ts'

/** Fewer such reads, or a smaller share of them, move no RNA's values by much. */
const LEAST_READS = 10
const LEAST_SHARE = 0.05
const SHARE_DIGITS = 4

export interface Ambiguity {
  name: string
  reads: number
  ambiguous: number
}

/** An RNA without such reads is left out. */
export function ambiguousShares(rnas: Ambiguity[]): Record<string, number> {
  const some = rnas.filter(({ ambiguous }) => ambiguous > 0)
  return Object.fromEntries(
    some.map(({ name, reads, ambiguous }) => [name, Number((ambiguous / reads).toPrecision(SHARE_DIGITS))]),
  )
}

export function ambiguityAdvice(rnas: Ambiguity[]): Warning[] {
  const named = rnas
    .filter(({ reads, ambiguous }) => ambiguous >= LEAST_READS && ambiguous >= LEAST_SHARE * reads)
    .sort((a, b) => b.ambiguous - a.ambiguous)
    .map(({ name, reads, ambiguous }) => `${name} (${percent(ambiguous / reads)})`)
  return named.length > 0 ? [warning('ambiguous_reads', { rnas: someOf(named), quality: LEAST_UNIQUE_QUALITY })] : []
}
