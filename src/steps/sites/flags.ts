import { decimal, inputFiles, integer, text } from '../../cli/flags.ts'
import { THREADS_FLAG } from '../../cli/shared-flags.ts'
import type { Options } from '../../cli/step.ts'

export const SITES_FLAGS = {
  mod: inputFiles(
    'Count tables of RNA that met no probing reagent, counted with --collapse 0. Several are replicates',
    { short: 'M', required: true },
  ),
  unmod: inputFiles('Those of a control, such as a knockout: then what differs is called', { short: 'U' }),
  output: text('FILE', 'The table of sites. BED files, and the figures in NAME.plots, go beside it', {
    short: 'o',
    required: true,
  }),
  'min-depth': integer('Test positions with at least this effective depth', { default: 20, min: 1 }),
  'min-rate': decimal('The least mutation rate of a site, or its least difference from the control', {
    default: 0.04,
    min: 0.001,
    max: 1,
  }),
  'min-stop-rate': decimal('The same for stops', { default: 0.2, min: 0.001, max: 1 }),
  fdr: decimal('The false discovery rate', { default: 0.05, max: 0.5 }),
  threads: THREADS_FLAG,
}

export type SitesOptions = Options<typeof SITES_FLAGS>
