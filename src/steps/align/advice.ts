// What a large loss of reads or bases most likely means.
import type { AlignerName } from '../../declared/aligners.ts'
import { grouped, percent } from '../../io/phrases.ts'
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

export function unalignedAdvice({ reads }: Account, { aligner }: Circumstances): string {
  const causes: [number, string][] = [
    [reads.too_short, 'were too short after trimming, as adapter dimers are. Check the library, and --adapter.'],
    [reads.filtered, 'were taken out by --fastp-args. Loosen those flags.'],
    [
      reads.unaligned,
      `fit nowhere${aligner === 'star' ? `, or in over ${MOST_COPIES} places` : ''}. Check that the FASTA is of this RNA, and the adapter and UMI pattern.`,
    ],
  ]
  const [count, cause] = causes.sort(([a], [b]) => b - a)[0]
  return `Only ${percent(reads.aligned / reads.in)} of ${grouped(reads.in)} reads aligned. ${grouped(count)} ${cause}`
}

export function warningsOf(account: Account, circumstances: Circumstances): string[] {
  const { reads, bases, mates, lengths } = account
  const { aligner, hasLongReads, safeLength } = circumstances
  const clippedShare = bases.clipped / (bases.clipped + bases.aligned)
  const shortShare =
    [...lengths].reduce((sum, [length, count]) => sum + (length < safeLength ? count : 0), 0) / reads.aligned
  const warnings = [
    reads.aligned < (1 - LARGE_SHARE) * reads.in && unalignedAdvice(account, circumstances),
    clippedShare > LARGE_SHARE &&
      `${percent(clippedShare)} of the aligned reads' bases were clipped, because they do not go on along the reference. The reads may hold an unknown adapter (give --adapter), a barcode (give --umi-pattern), RNA that the FASTA lacks, or two mates that need splitting.`,
    shortShare > SHORT_SHARE &&
      `${percent(shortShare)} of the aligned reads are under ${safeLength} bases. On a reference of this size such a read can be lost for having a mutation, which lowers the rates. Align to a FASTA of just the RNAs that you study.`,
    mates.together < mates.aligned / 2 &&
      `Only ${percent(mates.together / mates.aligned)} of the aligned reads have their mate on the same sequence. Check that both files are of one run${aligner === 'bowtie2' ? `. For fragments over ${FRAGMENT_LIMIT.usual} bases, raise --maxins in --aligner-args` : ''}.`,
    hasLongReads &&
      aligner !== 'minimap2' &&
      'These are long reads, which this aligner aligns slowly and in part. Install minimap2, and give --aligner minimap2.',
  ]
  return warnings.filter((warning) => warning !== false)
}
