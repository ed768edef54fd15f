import { choice, decimal, inputFile, inputFiles, integer, text, toggle } from '../../cli/flags.ts'
import { COMPACT_FLAG, MATCH_FLAG, SHARED_THREADS_FLAG } from '../../cli/shared-flags.ts'
import type { Options } from '../../cli/step.ts'
import { SIGNAL_CHOICES } from '../../profile/signals.ts'

export const MODES = ['mod-vs-unmod', 'biological-replicates', 'reactivity-groups', 'reactivity-results'] as const
export const TESTS = [
  't-test',
  'mann-whitney',
  'wilcoxon',
  'chi-square',
  'continuity',
  'fisher',
  'beta-binomial',
  'z-test',
  'deltashape',
  'diffscan',
  'changes',
] as const
export type Mode = (typeof MODES)[number]
export type TestName = (typeof TESTS)[number]

export const COMPARE_FLAGS = {
  mod: inputFile('One count table, against --unmod', { short: 'M' }),
  unmod: inputFile('The other count table', { short: 'U' }),
  group1: inputFiles('Replicate count tables, against --group2'),
  group2: inputFiles('The other replicate count tables'),
  'reactivity-group1': inputFiles('Replicate reactivity tables, against --reactivity-group2'),
  'reactivity-group2': inputFiles('The other replicate reactivity tables'),
  reactivity1: inputFile('One reactivity table, against --reactivity2'),
  reactivity2: inputFile('The other reactivity table'),
  groups: inputFile("A folder of cell groups' reactivity tables, to find the changes between every two"),
  'reference-group': text('NAME', 'With --groups, compare only this one with each of the others'),
  verdicts: inputFile("A table from --test changes, whose tests take the place of the mode's default test"),
  annotation: inputFile(
    'For --test changes on transcripts: their GTF or GFF3, for gene names and places on the genome',
  ),
  output: text('FILE', 'The table of results. NAME.regions.csv goes beside it. A folder with --groups', {
    short: 'o',
    required: true,
  }),
  match: MATCH_FLAG,
  mode: choice(MODES, 'Implied by the inputs', { short: 'm' }),
  test: choice(TESTS, 'By default fisher, beta-binomial, t-test or z-test, by mode. changes takes the doses out', {
    short: 't',
  }),
  compact: COMPACT_FLAG,
  threads: SHARED_THREADS_FLAG,
  signal: choice(SIGNAL_CHOICES, 'The signals to test', { default: 'both' }),
  'min-depth': integer('Count tables: a sample with fewer fragments at a position is left out there', {
    short: 'd',
    default: 10,
  }),
  'min-fold': decimal('The least fold change, up or down, of a significant site: 2, or for changes 1.25', {
    short: 'f',
    min: 1,
  }),
  alpha: decimal('The false discovery rate', { short: 'a', default: 0.05, min: 1e-300, max: 1 }),
  'only-significant': toggle('Write only the significant positions'),
}

export type CompareOptions = Options<typeof COMPARE_FLAGS>
