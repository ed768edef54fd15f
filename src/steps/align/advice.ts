// What a large loss of reads or bases most likely means.

import type { AlignerName } from '../../declared/aligners.ts'
import { those, type Warning, warning } from '../../warnings/warning.ts'
import type { Account } from './account.ts'
import { FRAGMENT_LIMIT } from './aligners/bowtie2.ts'
import { MOST_COPIES } from './aligners/star.ts'

/** Sound libraries lose up to about a tenth in any one way. */
const LARGE_SHARE = 0.2
/** If such reads lose a quarter of their mutations, this share of them lowers the rates by over 2%. */
const SHORT_SHARE = 0.1

export interface Circumstances {
  aligner: AlignerName
  hasLongReads: boolean
  /** Reads shorter than this may be lost for having a mutation. */
  safeLength: number
}

export function unalignedAdvice({ reads }: Account, { aligner }: Circumstances): Warning {
  const causes = [
    [reads.too_short, 'short'],
    [reads.filtered, 'filtered'],
    [reads.unaligned, 'unplaced'],
  ] as const
  const [lost, cause] = causes.toSorted(([a], [b]) => b - a)[0]
  const mostCopies = aligner === 'star' ? MOST_COPIES : undefined
  return warning('few_aligned', { aligned: reads.aligned, all: reads.in, lost, cause, mostCopies })
}

export function warningsOf(account: Account, circumstances: Circumstances): Warning[] {
  const { reads, bases, mates, lengths } = account
  const { aligner, hasLongReads, safeLength } = circumstances
  const clippedShare = bases.clipped / (bases.clipped + bases.aligned)
  const shortShare =
    [...lengths].reduce((sum, [length, count]) => sum + (length < safeLength ? count : 0), 0) / reads.aligned
  const limit = aligner === 'bowtie2' ? FRAGMENT_LIMIT.usual : undefined
  return those([
    reads.aligned < (1 - LARGE_SHARE) * reads.in && unalignedAdvice(account, circumstances),
    clippedShare > LARGE_SHARE && warning('clipped', { share: clippedShare }),
    shortShare > SHORT_SHARE && warning('short_reads', { share: shortShare, length: safeLength }),
    mates.together < mates.aligned / 2 && warning('mates_apart', { share: mates.together / mates.aligned, limit }),
    hasLongReads && aligner !== 'minimap2' && warning('long_reads'),
  ])
}
