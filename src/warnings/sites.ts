import { grouped, percent } from '../io/phrases.ts'
import type { WarningKinds } from './kind.ts'

export const SITES = {
  converted_reads: {
    words: 'so the bases that resist were called',
    help: 'The reads were converted, and no preset said so. With it they also align better.',
    verdict: 'check',
    text: ({ change, preset }: { change: string; preset: string }) =>
      `Nearly every ${change}, so the bases that resist were called, as under --preset ${preset}.`,
    remedy: ({ preset }: { preset: string }) => ({ preset }),
  },
  unconverted_control: {
    words: 'The control was not converted',
    help: 'The sites were called without it, which is the usual way.',
    text: () =>
      'The control was not converted, so it was not used. A control for this assay is RNA without the modification that had the same treatment.',
  },
  no_position_tested: {
    words: 'so none was tested',
    help: 'No base has enough reads. Sequence deeper, or lower the limit.',
    verdict: 'failed',
    text: ({ minDepth }: { minDepth: number }) =>
      `No position has an effective depth of ${minDepth}, so none was tested. Sequence deeper, or lower --min-depth.`,
    remedy: ({ minDepth }: { minDepth: number }) => ({ sites_args: `--min-depth ${Math.ceil(minDepth / 2)}` }),
  },
  collapsed_counts: {
    words: 'counted with collapsing',
    help: "Collapsing hides a site that lies just 5' of another.",
    verdict: 'check',
    text: () =>
      'The reads were counted with collapsing, which hides the second of two sites that lie close. Count with --collapse 0.',
    remedy: () => ({ count_args: '--collapse 0' }),
  },
  too_many_sites: {
    words: 'more than any natural RNA has',
    help: 'The reads given to `sites` met a reagent. Give untreated ones, or the preset of the assay.',
    verdict: 'check',
    text: ({ called, tested }: { called: number; tested: number }) =>
      `${grouped(called)} of ${grouped(tested)} positions were called, more than any natural RNA has. A reagent that marks every base of a kind, or every unpaired one, does this.`,
  },
  no_site: {
    words: 'No site passes',
    help: 'That does not prove that the RNA has none. The scores of all positions may still rank the true sites first.',
    verdict: 'check',
    text: ({ fdr }: { fdr: number }) =>
      `No site passes a false discovery rate of ${percent(fdr)}. Plain bases vary too much for that, or there are too few reads. Raise --fdr, or rank all positions with --all.`,
    remedy: () => ({ sites_args: '--all' }),
  },
  editing_without_control: {
    words: 'editing cannot be told from variants',
    help: "An A-to-G variant in the genome reads like inosine. Put the control in the sheet's `untreated` column.",
    verdict: 'check',
    text: () =>
      'Without a control, editing cannot be told from variants, so every site is unclear. Give DNA, or RNA of a knockout, as untreated.',
  },
  cmc_without_control: {
    words: 'what CMC gives cannot be told',
    help: "Reverse transcription also stops at structure. Put the control in the sheet's `untreated` column.",
    verdict: 'check',
    text: () =>
      'Without a control, what CMC gives cannot be told from what structure and other modifications give. Add mock-treated RNA as untreated.',
  },
  no_level_compared: {
    words: 'Neither condition has a site',
    help: 'Levels are compared only at the sites that one of the two conditions has.',
    text: () => 'Neither condition has a site, so no level was compared.',
  },
  foreign_sites: {
    words: 'has no reference of',
    help: 'The list of known sites names its RNAs otherwise than the FASTA does.',
    text: ({ list, names, table }: { list: string; names: string; table: string }) =>
      `${list} has sites on ${names}, which ${table} has no reference of. They were left out; check the names.`,
  },
} satisfies WarningKinds
