// From a library's reads to its count table.
import { CHECKSUMS, FOLDER, type JobDeclaration, type Jobs, TABLE } from './declaration.ts'

const INDEX = {
  step: 'align',
  inputs: { fasta: '$fasta', annotation: '$annotation' },
  flags: { 'build-index': true },
  outputs: FOLDER,
  bulky: ['folder'],
  programs: ['an aligner'],
  isIntermediate: true,
  module: { if: '!reads' },
} satisfies Partial<JobDeclaration>

const TAKES_CHECKSUMS = { checksums: 'checksums' }

const ALIGN = {
  step: 'align',
  inputs: {
    reads: '$reads',
    mates: '$mates',
    fasta: '$fasta',
    annotation: '$annotation',
    index: ['$index', 'aligned/{shared_index}'],
  },
  outputs: { bam: '*.bam', summary: '*.summary.json', bai: '*.bam.bai', checksums: CHECKSUMS },
  outputFlags: TAKES_CHECKSUMS,
  bulky: ['bam', 'bai'],
  programs: ['an aligner', 'samtools'],
  isIntermediate: true,
} satisfies Partial<JobDeclaration>

export const ALIGNMENT = {
  align_index: {
    ...INDEX,
    description: 'Builds the index that the libraries share.',
    scope: 'run',
    when: ['builds_index'],
    stem: 'aligned/index',
  },
  align_own_index: {
    ...INDEX,
    description: "Builds an index for the libraries that have this one's FASTA, conversion and aligner.",
    scope: 'library',
    only: ['builds_own_index'],
    stem: 'aligned/{library}.index',
  },
  align: {
    ...ALIGN,
    description: "Trims and aligns a library's reads.",
    scope: 'library',
    only: ['reads', '!cells'],
    stem: 'aligned/{library}',
  },
  align_cells: {
    ...ALIGN,
    description: "Aligns a share of a plate's cells into one file.",
    scope: 'chunk',
    only: ['reads', 'cells'],
    flags: { 'single-cell': true, 'cell-labels': '{read_labels}' },
    stem: 'aligned/{library}.{chunk}',
    module: { if: 'meta.cells' },
  },
} satisfies Jobs

const COUNT = {
  step: 'count',
  scope: 'library',
  inputs: { bam: ['$bams', 'aligned/{aligned}.bam'], fasta: '$fasta', mask: '$mask', annotation: '$annotation' },
  flags: { primers: '{primers}', 'assay-role': '{assay_role}' },
  stem: 'counts/{library}',
  outputs: TABLE,
  isIntermediate: true,
} satisfies Partial<JobDeclaration>

export function extraction(input: string, stem: string): Omit<JobDeclaration, 'description' | 'scope'> {
  const inputs = { input, gtf: '$annotation', fasta: '$fasta' }
  return { step: 'extract', inputs, flags: { transcripts: true }, stem, outputs: TABLE, isIntermediate: true }
}

export const COUNTING = {
  count: {
    ...COUNT,
    description: 'Counts a bulk library.',
    only: ['!cells', '!keeps_molecules', '!count_tables'],
    outputs: { ...TABLE, checksums: CHECKSUMS },
    outputFlags: TAKES_CHECKSUMS,
  },
  count_molecules: {
    ...COUNT,
    description: "Counts a bulk library, and keeps each fragment's evidence.",
    only: ['keeps_molecules'],
    outputs: { ...TABLE, molecules: '*.molecules.tsv.gz', checksums: CHECKSUMS },
    outputFlags: { molecules: 'molecules', ...TAKES_CHECKSUMS },
    module: { if: 'meta.molecules' },
  },
  count_uncollapsed: {
    ...COUNT,
    description: 'Counts a library so that no site hides another.',
    only: ['!cells', '!count_tables'],
    when: ['sites', 'is_untreated', '!chemistry'],
    flags: { ...COUNT.flags, collapse: '0' },
    stem: 'counts/{library}.uncollapsed',
    module: { if: 'meta.uncollapsed' },
  },
  count_split: {
    step: 'count',
    description: "Deals a large pooled library's records out to its jobs, by barcode.",
    scope: 'library',
    only: ['cells'],
    when: ['split'],
    inputs: { bam: '$bams', barcodes: '$barcodes', fasta: '$fasta' },
    flags: { 'cell-tag': '{cell_tag}', split: '{pieces}' },
    stem: 'aligned/{library}.pieces',
    outputs: { ...FOLDER, checksums: CHECKSUMS },
    outputFlags: TAKES_CHECKSUMS,
    bulky: ['folder'],
    isIntermediate: true,
    module: { if: 'meta.split' },
  },
  count_cells: {
    step: 'count',
    description: 'Counts a share of the cells of a library.',
    scope: 'chunk',
    only: ['cells'],
    inputs: {
      bam: ['$files', 'aligned/{aligned}.{chunk}.bam', 'aligned/{split}.pieces'],
      barcodes: '$barcodes',
      fasta: '$fasta',
      mask: '$mask',
      annotation: '$annotation',
    },
    flags: {
      ...COUNT.flags,
      'single-cell': true,
      'cell-output': '{products}',
      'cell-tag': '{cell_tag}',
      'cell-labels': '{cell_labels}',
      piece: '{piece}',
    },
    stem: 'cells/{library}.{chunk}',
    outputs: { ...FOLDER, checksums: CHECKSUMS },
    outputFlags: TAKES_CHECKSUMS,
    module: { if: 'meta.cells' },
  },
  merge: {
    step: 'merge',
    description: "Sums a library's cells.",
    scope: 'library',
    only: ['cells'],
    inputs: { input: 'cells/{library}.{chunks}' },
    stem: 'counts/{library}',
    outputs: TABLE,
    isIntermediate: true,
  },
  merge_tables: {
    step: 'merge',
    description: "Takes a library's counts from the tables that the sheet gives.",
    scope: 'library',
    only: ['count_tables'],
    inputs: { input: '$count_tables' },
    stem: 'counts/{library}',
    outputs: { ...TABLE, checksums: CHECKSUMS },
    outputFlags: TAKES_CHECKSUMS,
    isIntermediate: true,
  },
  extract: {
    ...extraction('counts/{library}.{csv}', 'transcripts/{library}'),
    description: "Turns a library's genome counts into transcript counts.",
    scope: 'library',
    when: ['annotation', '!chemistry'],
  },
} satisfies Jobs
