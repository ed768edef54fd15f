// The sample sheet's columns, declared once for its three readers and its schema.
import { EXPERIMENT, PRESET_NAMES } from './parameters.ts'

export const ROLES = ['treated', 'untreated', 'denatured'] as const
export type Role = (typeof ROLES)[number]

export const NAME_PATTERN = '[A-Za-z0-9][A-Za-z0-9._-]{0,99}'

/** The files that hold unaligned reads, in any letter case. */
export const FASTQ_PATTERN = '\\.(fastq|fq)(\\.(gz|bz2|xz|zst))?$|\\.ubam$|[._-]un(aligned|mapped)\\.bam$'

/** The files that hold counts. */
export const TABLE_PATTERN = '\\.(csv|tsv|txt)(\\.gz)?$'

export interface SheetColumn {
  description: string
  /** The header must have it; the value may still be empty. */
  inHeader?: true
  required?: true
  pattern?: string
  /** The pattern in words, for a message. */
  expected?: string
  isFile?: true
  /** It holds flags of this step. */
  flagsOf?: 'align' | 'count'
  choices?: readonly string[]
  /** It has one value for a sample, which takes the place of the run's parameter of that name. */
  overrides?: true
  /** The samples of a condition must agree in it. */
  inReplicates?: true
}

export const SHEET_COLUMNS: Record<string, SheetColumn> = {
  sample: {
    description: "The sample's name. Rows that share one are its lanes or runs",
    inHeader: true,
    required: true,
    pattern: NAME_PATTERN,
  },
  treated: {
    description: 'The treated reads, aligned, as FASTQ or as a count table: a file or a glob',
    inHeader: true,
    required: true,
    isFile: true,
  },
  untreated: { description: "The untreated control's reads", inHeader: true, isFile: true },
  denatured: { description: "The denatured control's reads", isFile: true },
  treated_2: { description: 'The mates of the treated FASTQ', isFile: true },
  untreated_2: { description: 'The mates of the untreated FASTQ', isFile: true },
  denatured_2: { description: 'The mates of the denatured FASTQ', isFile: true },
  barcodes: { description: 'The treated cells to keep, with their groups if it has a group column', isFile: true },
  condition: { description: 'Samples that share one are replicates', pattern: NAME_PATTERN },
  fasta: { description: "This sample's own reference", isFile: true, overrides: true, inReplicates: true },
  mask: {
    description: "This sample's own mask, in place of the run's mask and primers",
    isFile: true,
    overrides: true,
  },
  preset: { description: "This sample's own preset", choices: PRESET_NAMES, overrides: true, inReplicates: true },
  single_cell: {
    description: 'Whether the files are cells',
    pattern: '[Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee]|[Yy][Ee][Ss]|[Nn][Oo]|1|0',
  },
  primers: {
    description: "This sample's own primers",
    pattern: EXPERIMENT.primers.pattern.slice(1, -1),
    expected: 'sequences of at least 12 bases, with commas between them',
    overrides: true,
  },
  cell_tag: {
    description: "The tag that names the cell, if this sample's cells are pooled",
    pattern: EXPERIMENT.cell_tag.pattern.slice(1, -1),
    expected: 'a two-letter SAM tag such as CB',
    overrides: true,
  },
  align_args: { description: "This sample's own flags for align", flagsOf: 'align', overrides: true },
  count_args: { description: "This sample's own flags for count", flagsOf: 'count', overrides: true },
}

export const OVERRIDES = Object.keys(SHEET_COLUMNS).filter((name) => SHEET_COLUMNS[name].overrides)
