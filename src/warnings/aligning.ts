import { grouped, percent } from '../io/phrases.ts'
import type { WarningKinds } from './kind.ts'

interface Loss {
  aligned: number
  all: number
  lost: number
  cause: 'short' | 'filtered' | 'unplaced'
  /** Of an aligner that drops the reads with more places than this. */
  mostCopies?: number
}

export const ALIGNING = {
  few_aligned: {
    words: 'reads aligned',
    help: 'Over a fifth of the reads were lost, and the message gives the main cause. Adapter dimers need a cleaner library. Reads that fit nowhere need the right FASTA, or their UMI or barcode named in `--umi-pattern`. If the library is mostly other RNA, nothing is wrong.',
    verdict: 'check',
    text({ aligned, all, lost, cause, mostCopies }: Loss): string {
      const causes = {
        short: 'were too short after trimming, as adapter dimers are. Check the library, and --adapter.',
        filtered: 'were taken out by --fastp-args. Loosen those flags.',
        unplaced: `fit nowhere${mostCopies ? `, or in over ${mostCopies} places` : ''}. Check that the FASTA is of this RNA, and the adapter and UMI pattern.`,
      }
      return `Only ${percent(aligned / all)} of ${grouped(all)} reads aligned. ${grouped(lost)} ${causes[cause]}`
    },
  },
  clipped: {
    words: 'bases were clipped',
    help: 'The reads hold something besides the RNA. Look at a few, and name an unknown adapter in `--adapter`, or a barcode in `--umi-pattern`.',
    verdict: 'check',
    text: ({ share }: { share: number }) =>
      `${percent(share)} of the aligned reads' bases were clipped, because they do not go on along the reference. The reads may hold an unknown adapter (give --adapter), a barcode (give --umi-pattern), RNA that the FASTA lacks, or two mates that need splitting.`,
  },
  short_reads: {
    words: 'can be lost for having a mutation',
    help: 'Very short reads on a large reference align only if they are nearly perfect. Use a FASTA of just the RNAs that you study.',
    verdict: 'check',
    text: ({ share, length }: { share: number; length: number }) =>
      `${percent(share)} of the aligned reads are under ${length} bases. On a reference of this size such a read can be lost for having a mutation, which lowers the rates. Align to a FASTA of just the RNAs that you study.`,
  },
  mates_apart: {
    words: 'have their mate on the same sequence',
    help: 'The two files may be of different runs. Bowtie2 also parts the mates of a long fragment.',
    verdict: 'check',
    text: ({ share, limit }: { share: number; limit?: number }) =>
      `Only ${percent(share)} of the aligned reads have their mate on the same sequence. Check that both files are of one run${limit ? `. For fragments over ${limit} bases, raise --maxins in --aligner-args` : ''}.`,
    remedy: ({ limit }: { limit?: number }) => (limit ? { align_args: '--aligner minimap2' } : undefined),
  },
  long_reads: {
    words: 'These are long reads',
    help: 'Only minimap2 aligns nanopore and PacBio reads well.',
    verdict: 'check',
    text: () =>
      'These are long reads, which this aligner aligns slowly and in part. Install minimap2, and give --aligner minimap2.',
    remedy: () => ({ align_args: '--aligner minimap2' }),
  },
  index_lacks: {
    words: 'The index lacks',
    help: 'The FASTA has changed since the index was built. Leave `index` out, or build it again.',
    verdict: 'check',
    text: ({ names }: { names: string }) =>
      `The index lacks ${names} of the FASTA, whose reads are therefore lost. Build the index again.`,
  },
  ambiguous_reads: {
    words: 'fit another place equally well',
    help: 'The FASTA has sequences that the reads cannot tell apart. For copies of one gene that does no harm. For a mutant beside its wild type, give each sample a FASTA of its own in the sheet, or leave such reads out.',
    text: ({ rnas, quality }: { rnas: string; quality: number }) =>
      `Many reads of ${rnas} fit another place equally well, and were dealt out by lot. Where these sequences are alike, their values are a mixture. That is right for copies of one gene; to keep different RNAs apart, count with --min-map-qual ${quality}.`,
    remedy: ({ quality }: { quality: number }) => ({ count_args: `--min-map-qual ${quality}` }),
  },
} satisfies WarningKinds
