import { choice, decimal, inputFile, inputFiles, integer, names, text, toggle } from '../../cli/flags.ts'
import { THREADS_FLAG } from '../../cli/shared-flags.ts'
import type { Options } from '../../cli/step.ts'
import { SIGNALS } from '../../profile/signals.ts'

/** Slope and intercept in kcal/mol. docs/methods.md gives their sources. */
export const REAGENTS = { '1M7': [1.8, -0.6], NAI: [2.2, -0.8], '2A3': [1, -0.4], DMS: [2.6, -0.8] } as const

export const FOLD_FLAGS = {
  reactivity: inputFile('A normalised reactivity table', { short: 'r', required: true }),
  output: text('FOLDER', 'Where the files go', { short: 'o', required: true }),
  fasta: inputFile('The reference, for the bases that no read covers', { short: 'f' }),
  structure: inputFiles('Known structures, or a folder of them, to judge the folds by', { short: 's' }),
  'gene-id': names('NAMES', 'Fold only these RNAs'),
  region: text('NAME:START-END', 'Fold only this stretch (1-based, inclusive)'),
  constraint: inputFile('Dot-bracket lines that the folds must obey: x unpaired, | paired, ( ) a pair, and . free'),
  circular: toggle('The RNAs are circles'),
  suboptimal: integer('Also write this many of the next best folds', { default: 0, max: 1000 }),
  states: inputFile("The sample's folder from ensembles; each state is then scored and folded too"),
  signal: choice(SIGNALS, 'The signal to fold with; by default the one with more values'),
  reagent: choice(
    ['1M7', 'NAI', '2A3', 'DMS'],
    "Chooses the slope and the intercept; by default as the profile's summary or its bases say",
  ),
  slope: decimal("The pseudo-energy's slope, in kcal/mol"),
  intercept: decimal('Its intercept', { min: Number.NEGATIVE_INFINITY }),
  temperature: decimal('In degrees Celsius', { default: 37, max: 100 }),
  'max-span': integer('The most bases that a pair may span', { default: 600, min: 10, max: 5000 }),
  'min-coverage': decimal('Fold an RNA if this share of its probed bases has a value', { default: 0.5, max: 1 }),
  'allow-empty': toggle('Succeed even if no RNA can be folded'),
  threads: THREADS_FLAG,
}

export type FoldOptions = Options<typeof FOLD_FLAGS>
