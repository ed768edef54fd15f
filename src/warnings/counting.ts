import { grouped, percent, plural } from '../io/phrases.ts'
import type { WarningKinds } from './kind.ts'

interface NoEvidence {
  cause: 'mask' | 'mask-lowercase' | 'min-base-qual' | 'mask-3p' | 'mask-read-ends' | 'bases'
  /** The value of the flag that is the cause. */
  value?: number
}

function halved(flag: string, value = 0): { count_args: string } {
  return { count_args: `--${flag} ${Math.floor(value / 2)}` }
}

export const COUNTING = {
  no_reads: {
    words: 'No reads were counted',
    help: 'The file has no aligned read, or none in the region. Check the alignment.',
    text: ({ isInRegion }: { isInRegion: boolean }) =>
      `No reads were counted${isInRegion ? ' in the region' : ''}, so the table is empty.`,
  },
  wrong_fasta: {
    words: 'mismatch the FASTA',
    help: 'The reads were aligned to other sequences of the same names. Give the FASTA that the aligner had.',
    verdict: 'check',
    text: ({ rnas }: { rnas: string }) =>
      `The reads on ${rnas} mismatch the FASTA at over a quarter of their bases. Is this the FASTA that they were aligned to?`,
  },
  no_evidence: {
    words: 'No base gives evidence on mutation',
    help: 'A mask or a limit on quality takes every base away. The message names it.',
    text({ cause, value }: NoEvidence): string {
      const causes = {
        mask: 'the mask covers every base with reads. Give only the primers in --mask',
        'mask-lowercase':
          'the mask covers every base with reads. With --mask-lowercase, only the primers may be in lower case in the FASTA',
        'min-base-qual': `the bases are under quality ${value}. Lower --min-base-qual`,
        'mask-3p': `--mask-3p ${value} covers whole fragments. Set it to the length of the primer`,
        'mask-read-ends': `--mask-read-ends ${value} covers whole reads. Lower it`,
        bases: 'the reads hold no definite base. Check the alignments',
      }
      return `No base gives evidence on mutation, because ${causes[cause]}.`
    },
    remedy: ({ cause, value }: NoEvidence) => (value === undefined ? undefined : halved(cause, value)),
  },
  antisense_reads: {
    words: 'antisense to the RNA',
    help: "A stop is the 5' end of a read that has the RNA's sense. If you sequenced only the other end, the stops are lost. Otherwise the FASTA, or `--library`, is of the wrong strand.",
    text: () =>
      "The reads are antisense to the RNA, so they show no RT stops. A stop is read from the mate that has the RNA's sense: align that one too, or check the FASTA's orientation and --library.",
  },
  other_strand: {
    words: 'The other strand has the reads',
    help: '`--strand` keeps a strand that few reads are on. Either it or `--library` is the wrong way round.',
    verdict: 'check',
    text: ({ records }: { records: number }) =>
      `The other strand has the reads (${plural(records, 'record')}). Check --strand and --library.`,
    remedy: () => ({ count_args: '--strand both' }),
  },
  unstranded: {
    words: 'looks unstranded',
    help: 'The reads lie in both directions, so half of them were counted on the wrong strand.',
    verdict: 'check',
    text: ({ library }: { library: string }) =>
      `Well-covered regions split evenly between the strands, so half of the reads are antisense and the library looks unstranded under --library ${library}. Use --library unstranded on a genome, or --library transcript if the references are the RNAs.`,
    remedy: ({ isGenome }: { isGenome: boolean }) => ({
      count_args: `--library ${isGenome ? 'unstranded' : 'transcript'}`,
    }),
  },
  variants: {
    words: 'differs from the reference',
    help: 'Your strain differs from the FASTA, or the RNA is modified there. Those bases get no value, and each hides a few neighbours. A handful does no harm. `--mask-variants` gets the neighbours back, for twice the time of counting.',
    text: ({ count, places, collapse }: { count: number; places: string; collapse: number }) =>
      `The sample differs from the reference at ${plural(count, 'likely variant')}: ${places}. ${collapse > 0 ? `Under --collapse ${collapse}, a variant hides the ${collapse} bases 5' of it. To get them back` : 'To leave them out'}, count with --mask-variants.`,
    remedy: () => ({ count_args: '--mask-variants' }),
  },
  unused_mask: {
    words: 'masked nothing',
    help: "The mask misses the reads, so the primers still count. BED coordinates start at 0. It is easiest to give the primers' sequences in `primers`.",
    verdict: 'check',
    text: ({ flag }: { flag: 'mask' | 'mask-ends' | 'mask-lowercase' }) =>
      ({
        'mask-ends':
          'No fragment ends in an interval of --mask, so no primer was masked. Check the intervals and their strands, and that the primers were not trimmed off.',
        'mask-lowercase':
          'No base with reads is in lower case in the FASTA, so --mask-lowercase masked nothing. Write the primers in lower case, or give them in --mask.',
        mask: 'No interval of --mask covers a base with reads, so nothing was masked. Check its coordinates, which start at 0.',
      })[flag],
  },
  absent_primers: {
    words: 'is nowhere in the FASTA',
    help: "A primer is found by its 3' end, on either strand. One that binds outside the FASTA's sequence, or belongs to another RNA, needs no mask. Otherwise check it for a typing error.",
    text: ({ primers }: { primers: string }) =>
      `The 3' end of ${primers} is nowhere in the FASTA, so only the other primers were masked.`,
  },
  mostly_masked: {
    words: 'with reads are masked',
    help: 'Most of the FASTA is in lower case, as in a genome with masked repeats. Give the primers in `primers` instead.',
    verdict: 'check',
    text: ({ share }: { share: number }) =>
      `${percent(share)} of the positions with reads are masked. With --mask-lowercase, only the primers may be in lower case in the FASTA.`,
    remedy: () => ({ count_args: '--no-mask-lowercase' }),
  },
  low_quality: {
    words: 'bases are under quality',
    help: 'Many bases are too uncertain to count, which costs depth. That is usual for nanopore reads, which need a lower limit.',
    text: ({ share, quality }: { share: number; quality: number }) =>
      `${percent(share)} of aligned bases are under quality ${quality} and give no evidence on mutation. For noisy reads, lower --min-base-qual.`,
    remedy: ({ quality }: { quality: number }) => halved('min-base-qual', quality),
  },
  mateless: {
    words: 'found no mate',
    help: 'One mate of each pair was filtered out, which does no harm, or the mates have different names.',
    text: ({ records }: { records: number }) =>
      `${plural(records, 'paired record')} found no mate. If the mates are in the file under other names, their overlaps count twice: give both mates one name.`,
  },
  overhang: {
    words: 'past the end of the reference',
    help: 'Some aligners let a read run on past the last base. The rest of it was counted.',
    text: ({ records }: { records: number }) =>
      `${plural(records, 'record')} ran past the end of the reference; the overhang was left out.`,
  },
  escaped_conversion: {
    words: 'escaped conversion',
    help: 'Many reads kept most of the bases that the treatment should have converted. Denature the RNA better, or check the preset.',
    verdict: 'check',
    text: ({ share }: { share: number }) =>
      `${percent(share)} of the reads escaped conversion, and were left out. That is right for a control that was not converted; otherwise check the treatment and the preset.`,
  },
  poor_conversion: {
    words: 'of the bases were converted',
    help: 'A site must stand out from the bases that stay unconverted by chance. Treat the RNA for longer.',
    verdict: 'check',
    text: ({ rate }: { rate: number }) =>
      `Only ${percent(rate)} of the bases were converted, so weakly modified sites will be missed. Check the treatment.`,
  },
  missing_umis: {
    words: 'and all of them were counted',
    help: 'Reads without a UMI cannot be told from copies. A few do no harm.',
    text: ({ records, share, place }: { records: number; share: number; place: string }) =>
      `${plural(records, 'record')} (${percent(share)}) lack ${place}, and all of them were counted.`,
  },
  one_umi: {
    words: 'have one UMI',
    help: 'The bases taken as the UMI are a primer or an index. If the UMI starts read 2, name it in `--umi-pattern2`.',
    verdict: 'check',
    text: ({ share, umi }: { share: number; umi: string }) =>
      `${percent(share)} of the reads have one UMI, ${umi}, so most were taken for copies. That is probably a primer or an index, and the UMI lies elsewhere. For one at the start of read 2, give align --umi-pattern2.`,
    remedy: () => ({ count_args: '--no-umi-in-name' }),
  },
  umis_used_up: {
    words: 'nearly used up',
    help: 'The UMI is too short for so many molecules with the same ends. Count without it.',
    verdict: 'check',
    text: ({ letters, places, share }: { letters: number; places: number; share: number }) =>
      `The ${grouped(4 ** letters)} possible UMIs of ${letters} bases are nearly used up at ${plural(places, 'place')}, with ${percent(share)} of the counted molecules. Different molecules were taken for copies there, which flattens strong stops and caps the depth. Count without the UMIs (--no-umi-in-name, or no --umi-tag), or use longer ones.`,
    remedy: () => ({ count_args: '--no-umi-in-name' }),
  },
  mixed_settings: {
    words: 'counted with different settings',
    help: 'A sum of such tables mixes two definitions of a mutation. Count them again alike.',
    text: () => 'The tables were counted with different settings.',
  },
  further_warnings: {
    words: 'further warning',
    help: "A sum passes on only its tables' commonest warnings. Each table's summary has all of its own.",
    text: ({ count }: { count: number }) => `The tables' summaries have ${plural(count, 'further warning')}.`,
  },
} satisfies WarningKinds
