import { choice, flag, inputFile, inputFiles, text } from '../../cli/flags.ts'
import type { Options } from '../../cli/step.ts'
import { BASES_OF_CODE } from '../../formats/primers.ts'
import { SIGNAL_CHOICES } from '../../profile/signals.ts'

function parseMotif(value: string): string {
  const motif = value.toUpperCase()
  if (motif === '' || [...motif].some((letter) => !(letter in BASES_OF_CODE)))
    throw new Error(`needs IUPAC letters such as DRACH, not "${value}".`)
  return motif
}

export const FEATURES_FLAGS = {
  input: inputFiles('A normalised reactivity table of transcripts, or a table of sites with its BED files beside it', {
    short: 'ir',
    required: true,
  }),
  output: text('FOLDER', 'Where the tables and plots go', { short: 'o', required: true }),
  annotation: inputFile("The genome's GTF or GFF3", { short: 'g' }),
  fasta: inputFile(
    'With --annotation the genome, which gives the bases around sites. Otherwise the transcripts, whose GENCODE headers give genes and CDS',
    { short: 'f' },
  ),
  cds: inputFile("Without --annotation: each transcript's CDS with its stop codon, as BED"),
  intervals: inputFile('Also profile these BED intervals, such as binding sites, on the genome or on transcripts'),
  motif: flag('IUPAC', 'Also profile each match of this motif', parseMotif),
  signal: choice(SIGNAL_CHOICES, 'The signals to use; one without values is skipped', { default: 'both' }),
}

export type FeaturesOptions = Options<typeof FEATURES_FLAGS>
