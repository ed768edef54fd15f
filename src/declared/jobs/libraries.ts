// From a library's reads to its count table.
import { FOLDER, type JobDeclaration, type Jobs, TABLE } from './declaration.ts'

export const ALIGNMENT = {
  align_index: {
    step: 'align',
    description: 'Builds the index that the libraries share.',
    scope: 'run',
    when: ['builds_index'],
    inputs: { fasta: '$fasta', annotation: '$annotation' },
    flags: { 'build-index': true },
    stem: 'aligned/index',
    outputs: FOLDER,
    programs: ['an aligner'],
    isIntermediate: true,
    module: { if: '!reads' },
  },
  align: {
    step: 'align',
    description: "Trims and aligns a library's reads.",
    scope: 'library',
    only: ['reads'],
    inputs: {
      reads: '$reads',
      mates: '$mates',
      fasta: '$fasta',
      annotation: '$annotation',
      index: ['$index', 'aligned/{shared_index}'],
    },
    stem: 'aligned/{library}',
    outputs: { bam: '*.bam', summary: '*.summary.json' },
    programs: ['an aligner', 'samtools'],
    isIntermediate: true,
  },
} satisfies Jobs

const COUNT = {
  step: 'count',
  scope: 'library',
  inputs: { bam: ['$bams', 'aligned/{aligned}.bam'], fasta: '$fasta', mask: '$mask' },
  flags: { primers: '{primers}' },
  stem: 'counts/{library}',
  outputs: TABLE,
  isIntermediate: true,
} satisfies Partial<JobDeclaration>

export function extraction(input: string, stem: string): Omit<JobDeclaration, 'description' | 'scope'> {
  const inputs = { input, gtf: '$annotation', fasta: '$fasta' }
  return { step: 'extract', inputs, flags: { transcripts: true }, stem, outputs: TABLE, isIntermediate: true }
}

export const COUNTING = {
  count: { ...COUNT, description: 'Counts a bulk library.', only: ['!cells', '!keeps_molecules'] },
  count_molecules: {
    ...COUNT,
    description: "Counts a bulk library, and keeps each fragment's evidence.",
    only: ['keeps_molecules'],
    outputs: { ...TABLE, molecules: '*.molecules.tsv.gz' },
    outputFlags: { molecules: 'molecules' },
    module: { if: 'meta.molecules' },
  },
  count_uncollapsed: {
    ...COUNT,
    description: 'Counts a library so that no site hides another.',
    only: ['!cells'],
    when: ['sites', 'is_untreated', '!chemistry'],
    flags: { ...COUNT.flags, collapse: '0' },
    stem: 'counts/{library}.uncollapsed',
    module: { if: 'meta.uncollapsed' },
  },
  count_cells: {
    step: 'count',
    description: 'Counts a share of the cells of a library.',
    scope: 'chunk',
    only: ['cells'],
    inputs: { bam: '$files', barcodes: '$barcodes', fasta: '$fasta', mask: '$mask' },
    flags: {
      ...COUNT.flags,
      'single-cell': true,
      'cell-output': '{products}',
      'cell-tag': '{cell_tag}',
      piece: '{piece}',
    },
    stem: 'cells/{library}.{chunk}',
    outputs: FOLDER,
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
  extract: {
    ...extraction('counts/{library}.csv', 'transcripts/{library}'),
    description: "Turns a library's genome counts into transcript counts.",
    scope: 'library',
    when: ['annotation', '!chemistry'],
  },
} satisfies Jobs
