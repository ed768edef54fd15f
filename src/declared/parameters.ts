// Every parameter of the pipeline, declared once for `modtector run`, Nextflow and Snakemake.
import { version } from '../../package.json'
import { CHEMISTRY_NAMES } from './chemistries.ts'
import { PIPELINE_STEPS } from './steps.ts'

export const PROBING_PRESETS = ['shape-map', 'dms-map', 'shape-stop', 'dms-stop'] as const
export const PRESET_NAMES = [...PROBING_PRESETS, ...CHEMISTRY_NAMES]

export interface Parameter {
  description: string
  /** A file or a path is an input; a path may also be a folder. */
  kind: 'file' | 'path' | 'folder' | 'text' | 'integer' | 'switch' | 'flags'
  default?: string | number | boolean
  required?: true
  choices?: readonly string[]
  pattern?: string
  /** For `modtector run`. */
  short?: string
  hint?: string
}

/** Those that all three runners take. */
export const EXPERIMENT = {
  input: { kind: 'file', description: 'The sample sheet', required: true, short: 'i' },
  fasta: {
    kind: 'file',
    description: 'The reference: the sequences of the RNAs, or a genome',
    required: true,
    short: 'f',
  },
  outdir: { kind: 'folder', description: 'Where the results go', default: 'results', short: 'o' },
  structure: { kind: 'path', description: 'A known structure, or a folder of them, to evaluate against and draw' },
  annotation: { kind: 'file', description: 'GTF or GFF3: turn genome counts into transcript counts before scoring' },
  mask: { kind: 'file', description: "What gives no evidence: BED intervals, or a file of primers' sequences" },
  primers: {
    kind: 'text',
    description: "An amplicon's primers from 5' to 3', with commas; they are found on the reference, and masked",
    pattern: '^[A-Za-z]{12,}(,[A-Za-z]{12,})*$',
    hint: 'LIST',
  },
  cell_tag: {
    kind: 'text',
    description: 'Single-cell rows hold pooled files, with the cell in this tag',
    pattern: '^[A-Za-z][A-Za-z0-9]$',
    hint: 'TAG',
  },
  cells_per_job: {
    kind: 'integer',
    description: 'Single-cell files counted in one job, or from FASTQ the cells that it aligns',
    default: 200,
  },
  cell_output: {
    kind: 'text',
    description: 'What single-cell rows give: any of tables, groups and matrix, with commas',
    default: 'tables',
    pattern: '^(tables|groups|matrix)(,(tables|groups|matrix))*$',
    hint: 'LIST',
  },
  megabytes_per_job: {
    kind: 'integer',
    description: 'Pooled single-cell files get one job for each this many megabytes',
    default: 2000,
  },
  index: {
    kind: 'path',
    description:
      "For FASTQ rows: a folder from align --build-index, or with an index of Bowtie2's or STAR's. By default one is built",
  },
  contrasts: {
    kind: 'text',
    description: 'The conditions to compare, as A_vs_B,A_vs_C, or none. By default every two with one preset',
    hint: 'LIST',
  },
  reference_condition: {
    kind: 'text',
    description: 'Compare this condition with each other one of its kind',
    hint: 'NAME',
  },
  fold: {
    kind: 'switch',
    description: "Predict each sample's and condition's structures. Needs ViennaRNA",
    default: false,
  },
  molecules: {
    kind: 'switch',
    description: 'Look for linked pairs and alternative structures in single reads',
    default: false,
  },
  sites: { kind: 'switch', description: 'Look for natural modification sites in the untreated reads', default: false },
  heterogeneity: {
    kind: 'switch',
    description: 'Check single cells, find where they differ in structure, and cluster them',
    default: false,
  },
  compact: {
    kind: 'switch',
    description: 'Compress the large tables, as NAME.csv.gz, and leave the rows without a value out of the profiles',
    default: false,
  },
} as const satisfies Record<string, Parameter>

/** What a plain run writes, roughly. The runners warn of more than `mostBytes`. */
export const PLAIN_SIZE = {
  mostBytes: 5e9,
  /** Each byte of sparse reads covers about this many new positions, on RNAs that are then written whole. */
  rowsPerReadByte: 0.5,
  /** For each row: a library's count table, a sample's two profiles, and a condition's three. */
  rowBytes: { library: 45, sample: 80, condition: 120 },
}

/** Five conditions make more, and few labs want all of those. */
export const MOST_UNASKED_CONTRASTS = 6

export const PRESET: Parameter = {
  kind: 'text',
  description: 'Defaults for one kind of experiment',
  choices: PRESET_NAMES,
}

export function stepArguments(step: string): Parameter {
  return { kind: 'flags', description: `Further flags for ${step}, in one string` }
}

export const STEP_ARGUMENTS = Object.fromEntries(PIPELINE_STEPS.map((step) => [`${step}_args`, stepArguments(step)]))

/** Those of both engines. */
export const ENGINES: Record<string, Parameter> = {
  count_threads: { kind: 'integer', description: 'Threads for each job that can use several', default: 2 },
  align_threads: { kind: 'integer', description: 'Threads for each alignment; by default the same' },
  discard_alignments: {
    kind: 'switch',
    description: "Leave the BAM files and the aligner's index out of the results",
    default: false,
  },
  image: { kind: 'text', description: 'One image, or one .sif file, for all steps: that of run' },
  image_prefix: {
    kind: 'text',
    description: 'Otherwise images are PREFIX-STEP:TAG, or the files PREFIX-STEP_TAG.sif if it starts with /',
    default: 'localhost/modtector',
  },
  image_tag: { kind: 'text', description: "The images' tag", default: version },
}

export const NEXTFLOW_ONLY: Record<string, Parameter> = {
  keep_going: {
    kind: 'switch',
    description: 'When a job fails, and retries with more memory do not help, finish the other samples',
    default: false,
  },
  publish_dir_mode: {
    kind: 'text',
    description: 'How results get from the work folder to outdir',
    choices: ['copy', 'link', 'symlink', 'rellink'],
    default: 'copy',
  },
  simulate: {
    kind: 'switch',
    description: 'Run on a simulated experiment instead of input and fasta, as the test profile does',
    default: false,
  },
  help: { kind: 'switch', description: 'Show this help', default: false },
}

export const SNAKEMAKE_ONLY: Record<string, Parameter> = {
  container_runtime: {
    kind: 'text',
    description: 'Run each step in its image through this program',
    choices: ['docker', 'podman'],
  },
  storage: { kind: 'text', description: "The storage provider, or its tag, that serves the sheet's files" },
  convert_args: stepArguments('convert'),
}
