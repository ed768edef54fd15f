import { percent, plural } from '../io/phrases.ts'
import type { Remedy, WarningKinds } from './kind.ts'

export interface StrandFault {
  /** "half" of the reads are antisense, or "most". */
  antisense: 'half' | 'most'
  /** As the reads were counted. */
  library?: string
}

function describeFault({ antisense, library }: StrandFault): string {
  if (library === 'transcript')
    return 'the other strand has the reads, because --library transcript puts them all on the plus strand. On a genome, count with --library forward, reverse or unstranded.'
  return antisense === 'most'
    ? 'the other strand has the reads. Check --library in count.'
    : 'about half of the reads are antisense, and were left out. If the library is unstranded, count with --library unstranded.'
}

function otherLibrary({ antisense, library }: StrandFault): Remedy | undefined {
  if (library === undefined) return undefined
  const turned = library === 'forward' ? 'reverse' : 'forward'
  return { count_args: `--library ${antisense === 'half' && library !== 'transcript' ? 'unstranded' : turned}` }
}

export const GENES = {
  antisense_genes: {
    words: 'the other strand has the reads',
    help: 'The annotation puts the genes on the strand that the reads were not counted on. In a `forward` library read 1 has the sense of the RNA, and in a `reverse` one, such as dUTP gives, read 2.',
    text: (values: StrandFault & { genes?: string; isNearlyEmpty?: boolean }) =>
      `${values.isNearlyEmpty ? 'The transcripts are nearly empty:' : `For ${values.genes ?? 'some transcripts'}`} ${describeFault(values)}`,
    remedy: otherLibrary,
  },
  lost_to_other_strand: {
    words: 'were counted on the other strand',
    help: 'This is the share of the reads that the warning above costs.',
    verdict: 'check',
    text: ({ share }: { share: number }) =>
      `${percent(share)} of the reads on transcripts were counted on the other strand, and left out. Check count's --library.`,
  },
  no_transcript_reads: {
    words: 'No transcript has reads',
    help: 'The annotation is of another assembly, or the reads are of RNAs that it lacks.',
    text: () => 'No transcript has reads: they all lie outside the annotated exons. Check the annotation.',
  },
  uncovered_genes: {
    words: 'No reads cover',
    help: 'These genes get no table.',
    text: ({ genes }: { genes: string }) => `No reads cover ${genes}.`,
  },
  other_features: {
    words: 'are no RNA and have no exons',
    help: 'An annotation also lists regions, repeats and the like. If one of these is your RNA, give it an exon line.',
    text: ({ kinds }: { kinds: string }) =>
      `These features of the annotation are no RNA and have no exons, so they were left out: ${kinds}.`,
  },
  scattered_exons: {
    words: 'are not joined',
    help: 'One transcript ID stands in two places, as on both sex chromosomes. Each place gets its own profile.',
    text: ({ count, transcripts }: { count: number; transcripts: string }) =>
      `Exons on two references or strands, or of two genes, are not joined. Each part of ${plural(count, 'transcript')} (${transcripts}) is a transcript of its own, with the reference's name added to all but the first. For one profile of tiled amplicons, align them to the whole RNA.`,
  },
} satisfies WarningKinds
