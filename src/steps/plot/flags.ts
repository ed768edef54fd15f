import { baseSet, choice, decimal, flag, inputFile, inputFiles, integer, names, text, toggle } from '../../cli/flags.ts'
import { MATCH_FLAG, THREADS_FLAG } from '../../cli/shared-flags.ts'
import type { Options } from '../../cli/step.ts'

function parseColour(value: string): string {
  if (!/^(#[0-9a-f]{3,8}|[a-z]+|rgba?\([\d\s.,%]+\))$/i.test(value))
    throw new Error(`needs a colour such as black or #333333, not "${value}".`)
  return value
}

export const PLOT_FLAGS = {
  mod: inputFile("The treated sample's count table", { short: 'M' }),
  unmod: inputFile("The control's count table", { short: 'U' }),
  reactivity: inputFile('A reactivity table', { short: 'r' }),
  reactivity2: inputFile('A second reactivity table, to draw beside the first with their difference'),
  labels: names('NAMES', "Two names for those tables; by default their files'"),
  match: MATCH_FLAG,
  comparison: inputFile('A table from compare, whose significant sites are marked'),
  output: text('FOLDER', 'Where the figures go', { short: 'o', required: true }),
  format: choice(['svg', 'png', 'svg,png'], 'The kind of image', {
    default: 'svg',
    aliases: { 'png,svg': 'svg,png', both: 'svg,png' },
  }),
  coverage: decimal('An RNA goes under high/ if this share of it is covered, and it reaches --depth', {
    short: 'c',
    default: 0.2,
    max: 1,
  }),
  depth: decimal('The mean depth that high/ needs', { short: 'd', default: 50 }),
  gff: inputFile('GTF or GFF3: draw each gene, on its strand, instead of each reference', { short: 'g' }),
  'gene-id': names('NAMES', 'Draw only these references, or with --gff these genes'),
  region: text('NAME:START-END', 'Draw only this stretch of a reference, and of its structure'),
  'max-rnas': integer('Draw at most this many RNAs, the best covered first; 0 for no limit', { default: 20 }),
  structure: inputFiles('Structures, or a folder of them, to lay out and colour'),
  fold: inputFile('A folder from fold: draw its structures, and their pair probabilities over the profile'),
  'allow-unmatched': toggle('Succeed even if no structure matches an RNA'),
  'svg-template': inputFile('A drawing from R2DT, Traveler or forna to colour'),
  'svg-bases': baseSet('The bases that get a circle'),
  'svg-signal': choice(
    ['all', 'stop', 'mutation', 'score'],
    'The signal to draw on structures; score takes the one with more values',
    { default: 'all' },
  ),
  'svg-strand': choice(['+', '-', 'both'], 'The strands on which to look for the RNA', {
    default: 'both',
    aliases: { '+/-': 'both' },
  }),
  'svg-ref': inputFile('The FASTA, whose bases help to place a drawing on a thinly covered RNA'),
  'svg-max-shift': integer(
    "Refuse a template that starts more than this many bases from the RNA's 5' end; by default any offset is found",
  ),
  'svg-circle-filled': toggle('Fill the circles on a template; on our own drawings they always are'),
  'svg-font-color': flag('COLOUR', "The colour of a drawing's letters", parseColour),
  'svg-legend-width': decimal("The width of each of the legend's swatches", { default: 30, min: 1, max: 1000 }),
  'svg-legend-height': decimal('Their height', { default: 15, min: 1, max: 1000 }),
  interactive: toggle('Write structure drawings as offline HTML viewers instead of images'),
  threads: THREADS_FLAG,
  batch: toggle('--reactivity is a folder of tables, each of which gets a folder of figures'),
}

export type PlotOptions = Options<typeof PLOT_FLAGS>
