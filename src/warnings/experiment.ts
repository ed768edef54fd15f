// What the reads say of the experiment itself.
import { grouped, percent, plural } from '../io/phrases.ts'
import type { WarningKinds } from './kind.ts'

export interface Rates {
  signal: string
  treated: number
  untreated?: number
}

interface Amplicon {
  rna: string
  start: number
  end: number
  ends: string[]
  others: number
}

interface TooFew extends Rates {
  share: number
  /** How many times the reads would do, and how many fragments that is. */
  times: number
  fragments?: number
}

interface Marked {
  signal: string
  /** The mean rates at A and C, and at G and U. */
  ac: number
  gu: number
}

function rate(share: number): string {
  return `${(100 * share).toFixed(2)}%`
}

function about(count: number): string {
  return grouped(Number(count.toPrecision(2)))
}

function meanRates({ signal, treated, untreated }: Rates): string {
  return `The mean rate of ${signal}s is ${rate(treated)}${untreated === undefined ? '' : ` against ${rate(untreated)} in the control`}`
}

function ratesByBase({ signal, ac, gu }: Marked): string {
  return `${signal}s average ${rate(ac)} at A and C, and ${rate(gu)} at G and U`
}

function describeAmplicon({ rna, start, end, others }: Amplicon): string {
  return `The reads look like an amplicon from ${start} to ${end} of ${rna}${others > 0 ? `, and of ${plural(others, 'more RNA')}` : ''}, and no primer is masked.`
}

const presetRemedy = ({ preset }: { preset?: string }): { preset: string } | undefined =>
  preset ? { preset } : undefined

export const EXPERIMENT = {
  no_preset: {
    words: 'No preset was given',
    help: 'Without a preset, both signals are scored at all four bases, with plain settings. Name the kind of experiment.',
    text: ({ preset }: { preset?: string }) =>
      `No preset was given, so both signals were scored at every base. ${preset ? `The reads look like --preset ${preset}.` : 'The reads do not tell which one fits; give that of your protocol.'}`,
    remedy: presetRemedy,
  },
  dms_as_shape: {
    words: 'look like DMS',
    help: 'DMS marks only A and C. Scored like SHAPE, every G and U would seem paired, and a fold would be wrong.',
    verdict: 'check',
    text: (values: Marked & { preset: string }) =>
      `The reads look like DMS: ${ratesByBase(values)}. But G and U were scored too, and so seem paired. Give --preset ${values.preset}.`,
    remedy: presetRemedy,
  },
  shape_as_dms: {
    words: 'look like SHAPE',
    help: 'The reagent marked all four bases, and the preset throws away G and U.',
    verdict: 'check',
    text: (values: Marked & { preset: string }) =>
      `The reads look like SHAPE: beyond the control, ${ratesByBase(values)}. But only A and C were scored. Give --preset ${values.preset}.`,
    remedy: presetRemedy,
  },
  antisense_dms: {
    words: 'G and U (T) respond and A and C do not',
    help: "DMS marks A and C, which are T and G on the other strand. Give the FASTA's reverse complement, or on a genome turn `--library` round. For a reagent that does mark G and U, such as CMCT or EDC, score those with `--bases GU` in `reactivity_args` and `norm_args`.",
    verdict: 'failed',
    text: (values: Marked) =>
      `G and U (T) respond and A and C do not: ${ratesByBase(values)}. If the reagent was DMS, the FASTA may be of the other strand; give its reverse complement.`,
  },
  wrong_signal: {
    words: 'respond to the treatment, but',
    help: 'The reagent worked, but the preset reads the other signal. A `-map` preset reads mutations, and a `-stop` preset reads stops.',
    verdict: 'failed',
    text: ({ responding, scored, preset }: { responding: string; scored: string; preset: string }) =>
      `Only ${responding}s respond to the treatment, but ${scored}s were scored. Give --preset ${preset}.`,
    remedy: presetRemedy,
  },
  swapped: {
    words: 'may be swapped',
    help: "The control has more signal than the treated sample. Check the sheet's columns and the tubes' labels.",
    verdict: 'failed',
    text: ({ signals }: { signals: string[] }) =>
      `The control has more ${signals.join('s and ')}s than the treated sample. Treated and untreated may be swapped.`,
  },
  reagent_failed: {
    words: 'the reagent seems not to have worked',
    help: 'There are enough reads to see a response, and there is none. The reagent may be hydrolysed or too dilute, or the enzyme may not read through its marks. More sequencing will not help.',
    verdict: 'failed',
    text: (values: Rates) =>
      `Neither signal responds to the treatment, so the reagent seems not to have worked. ${meanRates(values)}. Check the reagent, and that the two samples differ.`,
  },
  too_few_reads: {
    words: 'too few to show single bases',
    help: 'Most of the differences between bases are counting noise. Sequence deeper or pool replicates; a higher dose helps too. The estimate assumes that the reagent worked.',
    verdict: 'check',
    text: (values: TooFew) =>
      `The reads are too few to show single bases: ${percent(1 - values.share)} of the profile's variation is counting noise. ${meanRates(values)}. About ${about(values.times)} times as many${values.fragments ? ` (${about(values.fragments)} fragments)` : ''} would do.`,
  },
  too_few_positions: {
    words: 'too few reads to tell whether',
    help: 'Under 20 bases are deep enough in both the sample and its control. Sequence deeper.',
    verdict: 'check',
    text: () => 'There are too few reads to tell whether the reagent worked.',
  },
  no_control: {
    words: 'no untreated control',
    help: 'DMS has its own control, in G and U. For any other reagent, sequence an untreated sample and name it in the sheet.',
    verdict: 'check',
    text: () => 'There is no untreated control, so errors and variants cannot be told from reactivity.',
  },
  unmasked_amplicon: {
    words: 'The bases under a primer look protected',
    help: "A primer overwrites the mutations under it, so its bases look protected. Give both primers' sequences, as you ordered them, in `primers`. Do that too if they were trimmed off the reads. If the reads are whole RNAs between ligated adapters, nothing is wrong.",
    verdict: 'check',
    text: (values: Amplicon) =>
      `${describeAmplicon(values)} The bases under a primer look protected. Give the primers' sequences in --primers; as a guess, they are the first and last 20 bases.`,
    remedy: ({ ends }: Amplicon) => ({ primers: ends.join() }),
  },
  open_amplicon: {
    words: 'Its ends mutate like the rest',
    help: 'The primers seem to lie outside the reference, or the reads are whole RNAs between adapters, and then nothing is wrong. If a primer does lie on the reference, give both in `primers`.',
    text: (values: Amplicon) => `${describeAmplicon(values)} Its ends mutate like the rest, so they may have none.`,
  },
  minus_strand: {
    words: 'counted on the minus strand',
    help: 'The references are as short as RNAs, and the profiles are of their reverse complements. That is right only if the FASTA holds the other strand.',
    verdict: 'check',
    text: ({ share, library }: { share: number; library: string }) =>
      `Under --library ${library}, ${percent(share)} of the reads were counted on the minus strand. If the FASTA holds the RNAs themselves, count with --library transcript.`,
    remedy: () => ({ count_args: '--library transcript' }),
  },
  mostly_shallow: {
    words: 'of covered positions reach',
    help: 'In a transcriptome most RNAs are too rare to get values, and the others are sound. Sequence deeper, or accept noisier values.',
    verdict: 'check',
    text: ({ share }: { share: number }) =>
      `Only ${percent(share)} of covered positions reach --min-depth; the rest are NaN.`,
    remedy: ({ minDepth }: { minDepth: number }) => ({ reactivity_args: `--min-depth ${Math.ceil(minDepth / 2)}` }),
  },
  high_background: {
    words: 'have a control mutation rate over',
    help: 'The FASTA may be of another strain, or the RNA, like tRNA, is naturally modified at many bases. Nanopore reads give this too.',
    verdict: 'check',
    text: ({ share, limit }: { share: number; limit: number }) =>
      `${percent(share)} of positions have a control mutation rate over ${percent(limit)}. Check the reference and the control.`,
  },
  pcr_copies: {
    words: 'Many reads are PCR copies',
    help: 'The library came from few molecules. More sequencing would add little; start from more RNA.',
    text: ({ factor }: { factor: number }) =>
      `Many reads are PCR copies: the treated sample is worth about one molecule for every ${factor.toFixed(1)} reads. The standard errors allow for that. Use more RNA, or UMIs.`,
  },
  mostly_copies: {
    words: 'so more sequencing would add little',
    help: 'UMIs or marked duplicates show that the library came from few molecules. Start from more RNA.',
    verdict: 'check',
    text: ({ share }: { share: number }) =>
      `${percent(share)} of the reads are PCR copies, so more sequencing would add little.`,
  },
  poor_auc: {
    words: 'hardly agrees with the known structure',
    help: 'The RNA may be unfolded, or covered by proteins in the cell, or the structure may be of another state.',
    verdict: 'check',
    text: ({ auc }: { auc: number }) => `The profile hardly agrees with the known structure (AUC ${auc.toFixed(2)}).`,
  },
  poor_replicates: {
    words: 'agree poorly',
    help: 'Two replicates correlate at under 0.7. Look at their scatter plot in the report. A round cloud means too few reads or a weak reagent; two arms mean that the samples really differ.',
    verdict: 'check',
    text: ({ first, second, signal, pearson }: { first: string; second: string; signal: string; pearson: number }) =>
      `The replicates ${first} and ${second} agree poorly in their ${signal}s (r = ${pearson.toFixed(2)}). Check their depth, and that both are of this condition.`,
  },
} satisfies WarningKinds
