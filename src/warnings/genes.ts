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
  wrong_library: {
    words: 'contradict --library',
    help: 'The strandedness was checked against the annotation. Leave `--library` out, and it is inferred for each library.',
    verdict: 'check',
    text: ({ given, found, sense }: { given: string; found: string; sense: number }) =>
      `The reads contradict --library ${given}: in ${percent(sense)} of them, read 1 has the sense of its gene. Count with --library ${found}.`,
    remedy: ({ found }: { found: string }) => ({ count_args: `--library ${found}` }),
  },
  unknown_strand: {
    words: 'strandedness cannot be inferred',
    help: 'It takes 20 reads in annotated exons, from a file that can be read twice. Give `--library` if the library is not `forward`.',
    verdict: 'check',
    text: ({ cause }: { cause: 'pipe' | 'few' | 'names' }) => {
      const causes = {
        pipe: 'the reads come through a pipe',
        few: 'too few reads lie in annotated exons',
        names: 'the annotation names none of the references',
      }
      return `The library's strandedness cannot be inferred, since ${causes[cause]}. It was counted as --library forward.`
    },
  },
  genome_like: {
    words: 'looks like a genome',
    help: 'On RNAs, all reads count for the plus strand, which would lose the genes on the minus strand of a genome.',
    text: () =>
      'The reference looks like a genome, and was counted as RNAs, all on the plus strand. Give its annotation, or --library forward, reverse or unstranded. If these are RNAs, give --library transcript.',
  },
  unsupported_isoforms: {
    words: 'no read supports',
    help: "Isoforms share the reads of their common exons, so an absent one would get its gene's profile. `--extract-args=--all-isoforms` keeps them.",
    text: ({ count, isoforms }: { count: number; isoforms: string }) =>
      `${plural(count, 'isoform')} (${isoforms}) of well-covered genes got no profile, since no read supports a junction or an exon of their own. Extract's --all-isoforms keeps them.`,
  },
  no_transcript_reads: {
    words: 'No transcript has reads',
    help: 'The annotation is of another assembly, or the reads are of RNAs that it lacks.',
    text: () => 'No transcript has reads: they all lie outside the annotated exons. Check the annotation.',
  },
  no_features: {
    words: 'no transcript to describe',
    help: 'The message gives the cause, if an earlier step knew it.',
    text: ({ cause }: { cause?: string }) => `There is no transcript to describe. ${cause ?? 'None has any value.'}`,
  },
  no_cds: {
    words: 'has a CDS',
    help: 'The CDS comes from the annotation, from GENCODE headers or from `--cds`. Noncoding RNAs have none.',
    text: () => 'No transcript with data has a CDS, so there are no UTRs and no metagene around the codons.',
  },
  no_places: {
    words: 'lies on a base with a value',
    help: 'Check that the intervals are of this assembly, and on the strands of their genes.',
    text: ({ anchor }: { anchor: string }) => `No ${anchor} lies on a base with a value.`,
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
