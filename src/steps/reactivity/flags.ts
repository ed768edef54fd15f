import { baseSet, choice, decimal, inputFile, inputFiles, integer, text, toggle } from '../../cli/flags.ts'
import { COMPACT_PROFILE_FLAG, SHARED_THREADS_FLAG } from '../../cli/shared-flags.ts'
import type { Options } from '../../cli/step.ts'
import { SIGNAL_CHOICES } from '../../profile/signals.ts'

const KFACTOR = { kfactor: 'current', 'k-factor': 'current' } as const

export const REACTIVITY_FLAGS = {
  mod: inputFiles("The treated sample's count table; with --batch or --pool, several, a folder or a glob", {
    short: 'M',
    required: true,
  }),
  unmod: inputFiles("The untreated control's count table; with --pool, those of all replicates", { short: 'U' }),
  denatured: inputFiles("The denatured control's, likewise", { short: 'D' }),
  output: text('PATH', 'The reactivity table; a folder with --batch', { short: 'Oo', required: true }),
  'stop-method': choice(['current', 'ding', 'rouskin', 'icshape', 'ratio'], 'How stops are scored', {
    short: 's',
    default: 'current',
    aliases: KFACTOR,
  }),
  'mutation-method': choice(['current', 'siegfried', 'zubradt', 'weighted'], 'How mutations are scored', {
    short: 'm',
    default: 'current',
    aliases: KFACTOR,
  }),
  signal: choice(SIGNAL_CHOICES, 'The signal to score; the other is NaN', { short: 't', default: 'both' }),
  threads: SHARED_THREADS_FLAG,
  bases: baseSet('The RNA bases to score; the others are NaN'),
  'min-depth': integer('A rate on fewer fragments is NaN', { default: 10 }),
  'snp-cutoff': decimal("Both signals are NaN where the control's mutation rate reaches this", { default: 0.25 }),
  'drop-variants': toggle("Both signals are NaN at the treated sample's own likely variants"),
  pseudocount: decimal('The pseudocount of the ding method', { default: 1, min: 1e-6 }),
  maxscore: decimal('Scores are capped at this', { default: 10, min: 1e-6 }),
  'k-prediction-method': choice(['background', 'distribution', 'recursive'], 'How the current method finds k', {
    default: 'background',
  }),
  'k-background-gene-id': text(
    'NAME',
    'An RNA that the reagent does not mark, for the background k; with recursive, the RNA of the structure',
  ),
  'structure-file': inputFile('The known structure for the recursive k'),
  fasta: inputFile('Gives the lengths when a table has no summary beside it', { short: 'f' }),
  pool: toggle('Sum the replicates and score them as one, for the bases that none covers deeply enough alone'),
  batch: toggle('Score each treated table against the same controls, into a table of the same name'),
  compact: COMPACT_PROFILE_FLAG,
}

export type ReactivityOptions = Options<typeof REACTIVITY_FLAGS>
