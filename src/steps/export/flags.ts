import { choice, flag, inputFile, inputFiles, integer, names, text } from '../../cli/flags.ts'
import { THREADS_FLAG } from '../../cli/shared-flags.ts'
import type { Options } from '../../cli/step.ts'
import { DEFAULT_BIN } from '../../formats/cells/bins.ts'
import { SIGNAL_CHOICES } from '../../profile/signals.ts'

const ONE_FORMAT = choice(['shape', 'map', 'xml', 'rf', 'bedgraph', 'wig', 'matrix', 'h5ad'], '', {
  aliases: { 'rf-xml': 'xml', mtx: 'matrix' },
})

export const EXPORT_FLAGS = {
  input: inputFiles("A reactivity table; for the matrix, the cells' tables, folders or a glob", {
    short: 'ir',
    required: true,
  }),
  output: text('FOLDER', 'Where the files go', { short: 'o', required: true }),
  format: flag(
    'LIST',
    "Any of shape, map, xml, rf, bedgraph and wig, with commas; or matrix, from cells' reactivities; or h5ad, from their counts",
    (value): string[] => [...new Set(value.split(',').map(ONE_FORMAT.parse))],
    { short: 'f', default: ['shape', 'bedgraph'] as string[] },
  ),
  signal: choice(SIGNAL_CHOICES, 'The signals to write; one without values is skipped', { default: 'both' }),
  'gene-id': { ...names('NAMES', 'Write only these references'), short: 'g' },
  region: text(
    'NAME:START-END',
    'Write only this range. Files for folding number it from 1, and get its sequence as FASTA',
  ),
  'max-rnas': integer('The most RNAs that get files of their own; 0 for no limit', { default: 1000 }),
  bin: integer(`h5ad: the bases in a bin; by default ${DEFAULT_BIN}, or as in the matrices given`, { min: 1 }),
  barcodes: inputFile("h5ad: the cells' tables to take, and their groups"),
  annotation: inputFile("The GTF or GFF3 of the table's transcripts: also write tracks on the genome, into genome/"),
  genome: inputFile("With --annotation: the genome's FASTA, for genome/chrom.sizes"),
  threads: THREADS_FLAG,
  fasta: inputFile('Gives the bases of positions without reads, and lengths where there is no summary'),
}

export type ExportOptions = Options<typeof EXPORT_FLAGS>
