import { grouped, percent, plural } from '../io/phrases.ts'
import type { WarningKinds } from './kind.ts'

export interface Unscored {
  signal: string
  only?: 'paired' | 'unpaired'
}

export function describeUnscored({ signal, only }: Unscored): string {
  return only
    ? `all positions with a ${signal} value are ${only}`
    : `no position of the structure has a ${signal} value`
}

interface Thin {
  count: number
  coverage: number
}

function describeThin({ count, coverage }: Thin): string {
  return `${plural(count, 'RNA')} had values at under ${percent(coverage)} of their bases. Sequence deeper, ask for a covered --region, or lower --min-coverage.`
}

function lowerCoverage({ coverage }: Thin): { fold_args: string } {
  return { fold_args: `--min-coverage ${coverage / 2}` }
}

export const STRUCTURES = {
  unmatched_structure: {
    words: 'No RNA with reads matches the structure',
    help: "The structure's sequence is not in the FASTA, or its RNA has no reads.",
    text: ({ name, why }: { name?: string; why?: string }) =>
      why ?? `No RNA with reads matches the structure "${name}".`,
  },
  nothing_scored: {
    words: 'Nothing was scored',
    help: 'The profile has no values. The rest of the message gives the cause.',
    text: ({ cause }: { cause: string }) => `Nothing was scored. ${cause}`,
  },
  unscored_rna: {
    words: 'no position of the structure has',
    help: 'An AUC needs values at both paired and unpaired bases, and this RNA has too few.',
    text: (values: Unscored & { rna: string }) => `${values.rna}: ${describeUnscored(values)}.`,
  },
  not_folded: {
    words: 'Not folded',
    help: "Too few of an RNA's bases have a value. Lower the limit to fold it with what there is.",
    text: (values: Thin) => `Not folded: ${describeThin(values)}`,
    remedy: lowerCoverage,
  },
  nothing_folded: {
    words: 'No RNA was folded',
    help: 'The same, for every RNA.',
    text: (values: Thin & { cause?: string }) => `No RNA was folded. ${values.cause ?? describeThin(values)}`,
    remedy: (values: Thin & { cause?: string }) => (values.cause ? undefined : lowerCoverage(values)),
  },
  unknown_bases: {
    words: 'bases that no read covers',
    help: 'A table has the letters of its covered bases only. The FASTA has the rest.',
    text: ({ rna }: { rna: string }) => `${rna} has bases that no read covers, which were left unpaired. Give --fasta.`,
  },
  overflow: {
    words: 'overflow at every scale',
    help: 'The structure stands, but how certain each pair is cannot be computed for so stable an RNA.',
    text: ({ title }: { title: string }) =>
      `The pair probabilities of ${title} overflow at every scale, so they and its entropies are NaN. Fold a shorter --region, or lower --max-span.`,
    remedy: () => ({ fold_args: '--max-span 300' }),
  },
  no_suboptimal: {
    words: 'give no next best folds',
    help: 'A long RNA is folded in windows, whose next best folds cannot be joined.',
    text: ({ title }: { title: string }) =>
      `${title} was folded in windows, which give no next best folds. Ask for a --region of it.`,
  },
  too_few_for_states: {
    words: 'too few reads or mutations',
    help: 'Too few reads carry two mutations to tell how many states there are. A higher dose helps far more than more reads.',
    text: () =>
      'There are too few reads or mutations to tell how many states any RNA has. Sequence deeper, or use a higher dose.',
  },
  too_few_for_pairs: {
    words: 'too few to look for pairs',
    help: 'Linked pairs show only in many thousands of reads of one stretch.',
    text: ({ count, least }: { count: number; least: number }) =>
      `${plural(count, 'RNA')} had under ${grouped(least)} fragments, too few to look for pairs.`,
  },
  no_pair_tested: {
    words: 'No pair could be tested',
    help: 'A higher dose helps far more than more reads.',
    text: () => 'No pair could be tested: too few reads have two mutations. Sequence deeper, or use a higher dose.',
  },
} satisfies WarningKinds
