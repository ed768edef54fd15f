import { choice, decimal, inputFile, inputFiles, integer, text, toggle } from '../../cli/flags.ts'
import { THREADS_FLAG } from '../../cli/shared-flags.ts'
import type { Options } from '../../cli/step.ts'
import { CHEMISTRY_NAMES } from '../../declared/chemistries.ts'

/** Where the chemistry has none of its own. Under these, a few misread bases would make a site. */
export const DEFAULT_LIMITS = { 'min-depth': 20, 'min-rate': 0.04 }

export const SITES_FLAGS = {
  mod: inputFiles(
    'Count tables of RNA that met no probing reagent, counted with --collapse 0. Several are replicates',
    { short: 'M', required: true },
  ),
  unmod: inputFiles('Those of a control, such as a knockout, DNA or mock-treated RNA: then what differs is called', {
    short: 'U',
  }),
  output: text('FILE', 'The table of sites. BED files, and the figures in NAME.plots, go beside it', {
    short: 'o',
    required: true,
  }),
  chemistry: choice(
    CHEMISTRY_NAMES,
    "The assay; by default that of the tables' preset, or as their reads show, or rt-signature",
  ),
  annotation: inputFile("The genome's GTF or GFF3, for gene names, and for the strand in an unstranded library", {
    short: 'g',
  }),
  all: toggle('List every tested position, with a score that ranks it'),
  'changes-at': inputFiles(
    "Two conditions' tables of sites: compare the levels at those between --mod and --unmod instead",
  ),
  'min-depth': integer(
    `Test positions with at least this effective depth; by default ${DEFAULT_LIMITS['min-depth']}, or the chemistry's`,
    { min: 1 },
  ),
  'min-rate': decimal(
    `The least rate or level of a site, or its least difference from the control; by default ${DEFAULT_LIMITS['min-rate']}, or the chemistry's`,
    { min: 0.001, max: 1 },
  ),
  'min-stop-rate': decimal('The same for stops under rt-signature', { default: 0.2, min: 0.001, max: 1 }),
  fdr: decimal('The false discovery rate', { default: 0.05, max: 0.5 }),
  threads: THREADS_FLAG,
}

export type SitesFlags = Options<typeof SITES_FLAGS>
/** With the chemistry's defaults. */
export type SitesOptions = SitesFlags & typeof DEFAULT_LIMITS

/** They are no settings. */
export const FILE_FLAGS: (keyof SitesFlags)[] = ['mod', 'unmod', 'output', 'changes-at', 'annotation', 'threads']
