// The sample sheet's columns, declared once for its three readers and its schema.
import { PRESET_NAMES } from './parameters.ts'

export const ROLES = ['treated', 'untreated', 'denatured'] as const
export type Role = (typeof ROLES)[number]

export const NAME_PATTERN = '[A-Za-z0-9][A-Za-z0-9._-]{0,99}'

/** The files that hold unaligned reads, in any letter case. */
export const FASTQ_PATTERN = '\\.(fastq|fq)(\\.(gz|bz2|xz|zst))?$|\\.ubam$|[._-]un(aligned|mapped)\\.bam$'

export interface SheetColumn {
  description: string
  /** The header must have it; the value may still be empty. */
  inHeader?: true
  required?: true
  pattern?: string
  isFile?: true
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
    description: 'The treated reads, aligned or as FASTQ: a file or a glob',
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
  mask: { description: "This sample's own mask", isFile: true, overrides: true },
  preset: { description: "This sample's own preset", choices: PRESET_NAMES, overrides: true, inReplicates: true },
  single_cell: {
    description: 'Whether the files are cells',
    pattern: '[Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee]|[Yy][Ee][Ss]|[Nn][Oo]|1|0',
  },
}

export const OVERRIDES = Object.keys(SHEET_COLUMNS).filter((name) => SHEET_COLUMNS[name].overrides)
