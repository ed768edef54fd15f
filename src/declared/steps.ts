// Every step, declared once. The entry points, images, schemas, module descriptions and resource requests come from here.

export interface Request {
  memoryMb: number
  /** On top, for each megabyte of the FASTA: with an annotation and without. A reference in three letters counts twice. */
  memoryMbPerFastaMb?: [spliced: number, unspliced: number]
  /** Scratch space, for each megabyte of its input files. An index that it builds takes as much as its memory. */
  diskMbPerInputMb?: number
  minutes: number
  /** The first of these parameters that is set gives its threads. Without any it has one. */
  threads: string[]
}

/** Sequence packs into about a quarter. */
export const GZIPPED_FASTA_FACTOR = 4

/** What a job asks a cluster for on its first try. The names are nf-core's labels. */
export const RESOURCES = {
  process_single: { memoryMb: 1024, minutes: 120, threads: [] },
  process_low: { memoryMb: 2048, minutes: 120, threads: ['count_threads'] },
  // Pooled cells, UMIs and waiting mates lie on disk unpacked, which is up to six times a BAM's size.
  process_medium: { memoryMb: 2048, diskMbPerInputMb: 6, minutes: 120, threads: ['count_threads'] },
  // docs/performance.md has the measurements. Alignments lie on disk twice while they are sorted.
  process_high: {
    memoryMb: 2048,
    memoryMbPerFastaMb: [12, 24],
    diskMbPerInputMb: 4,
    minutes: 480,
    threads: ['align_threads', 'count_threads'],
  },
} satisfies Record<string, Request>

/** On a reference of up to this size, the jobs that have a group take seconds. Snakemake then runs them one after another. */
export const SMALL_JOBS = { mostFastaBytes: 2_000_000, minutes: 5 }

/** Names with their meanings. */
type Ports = Record<string, string>
/** Names with the flag that gets the files, and their meanings. */
type InputPorts = Record<string, [flag: string, meaning: string]>

/** If meta has the key, the port's last files go to that flag. */
export type Rider = [port: string, flag: string, metaKey: string, files?: number]

function annotationOn(port: string): Rider {
  return [port, 'annotation', 'with_annotation']
}

export interface StepDeclaration {
  description: string
  resources: keyof typeof RESOURCES
  /** The pipeline runs it, and takes STEP_args for it. */
  inPipeline?: true
  /** It has no --threads. */
  isSerial?: boolean
  /** Its Nextflow module: the inputs that travel with `meta`, the further ones, and the outputs. */
  module?: {
    inputs: InputPorts
    shared?: InputPorts
    outputs: Ports
    /** A released module keeps its inputs, so further files ride last in one of them, in this order. */
    riders?: Rider[]
  }
  /** What its image needs besides Node. */
  image?: { nodeModules?: string[]; debian?: string[]; python?: string[]; notice?: string }
}

const TABLE = { table: 'The table and its summary, or a folder of them' }
const CHECKSUMS = { checksums: "The inputs' sizes and checksums, with meta.checksums" }
const FASTA: InputPorts = { fasta: ['fasta', 'The reference'] }
const MOLECULES: InputPorts = { treated: ['mod', 'A file of molecules'], untreated: ['unmod', "The control's, or []"] }
const STRUCTURE: InputPorts = { structure: ['structure', 'A structure file, a folder of them, or []'] }

const DECLARED = {
  run: {
    description: 'Run the whole pipeline on a sample sheet, on this machine',
    resources: 'process_medium',
  },
  align: {
    description: 'Trim FASTQ reads and align them, with minimap2, Bowtie2 or STAR',
    resources: 'process_high',
    inPipeline: true,
    module: {
      inputs: {
        reads: ['reads', "One library's FASTQ files, or [] to build an index"],
        mates: ['mates', 'Their mates, or []'],
        index: ['index', 'An index, or []'],
      },
      shared: { ...FASTA, annotation: ['annotation', 'GTF or GFF3, or []'] },
      outputs: { result: 'The BAM and its summary, or the index', bai: "The BAM's index", ...CHECKSUMS },
    },
    // The programs that decide results are pinned, and Debian's own revision of each is free.
    image: {
      debian: [
        ...['minimap2=2.24+*', 'bowtie2=2.5.0-*', 'rna-star=2.7.10b+*', 'samtools=1.16.1-*', 'fastp=0.23.2+*'],
        ...['bzip2', 'xz-utils', 'zstd'],
      ],
    },
  },
  count: {
    description: 'Count RT stops and mutations in BAM, SAM or CRAM files',
    resources: 'process_medium',
    inPipeline: true,
    module: {
      inputs: {
        bam: [
          'bam',
          "One library's alignment files, or its cells'. With meta.barcodes, the last file is the list of barcodes",
        ],
      },
      riders: [['bam', 'barcodes', 'barcodes'], annotationOn('mask')],
      shared: { ...FASTA, mask: ['mask', 'BED intervals that give no evidence, or []'] },
      outputs: { ...TABLE, molecules: 'The file of molecules, with meta.molecules', ...CHECKSUMS },
    },
  },
  merge: {
    description: 'Sum count tables',
    resources: 'process_low',
    inPipeline: true,
    module: { inputs: { tables: ['input', 'Count tables, or folders of them'] }, outputs: { ...TABLE, ...CHECKSUMS } },
  },
  extract: {
    description: 'Cut genes or spliced transcripts out of a genome count table',
    resources: 'process_low',
    inPipeline: true,
    module: {
      inputs: { counts: ['input', "A genome's count table, or a folder of them"] },
      shared: { annotation: ['gtf', 'GTF or GFF3'], ...FASTA },
      outputs: TABLE,
    },
  },
  reactivity: {
    description: 'Score treated counts against their controls',
    resources: 'process_low',
    inPipeline: true,
    module: {
      inputs: {
        treated: ['mod', 'A count table, or a folder of them'],
        untreated: ['unmod', "The untreated control's count table, or []"],
        denatured: ['denatured', "The denatured control's count table, or []"],
      },
      outputs: TABLE,
    },
  },
  norm: {
    description: 'Normalise a reactivity table or a count table',
    resources: 'process_low',
    inPipeline: true,
    module: {
      inputs: {
        profile: ['input', 'A table, or a folder of them'],
        scale: ['use-scale', 'Saved scales, the tables to share one with, or []'],
      },
      outputs: { ...TABLE, scale: 'The scales, if meta.save_scale names them' },
    },
  },
  combine: {
    description: 'Average replicate profiles and report their correlation',
    resources: 'process_low',
    inPipeline: true,
    module: {
      inputs: { replicates: ['input', 'Reactivity tables'] },
      outputs: { ...TABLE, correlation: "The replicates' correlations" },
    },
  },
  compare: {
    description: 'Test for differences between samples or groups',
    resources: 'process_low',
    inPipeline: true,
    module: {
      inputs: {
        first: ['reactivity1', "A reactivity table, or the replicates' count tables"],
        second: ['reactivity2', 'The other side. With meta.verdicts, the last file is a table of changes'],
      },
      riders: [['second', 'verdicts', 'verdicts'], annotationOn('first')],
      outputs: {
        ...TABLE,
        regions: 'The regions that differ',
        doses: 'The doses, with meta.changes',
        bed: 'Its regions as BED12',
      },
    },
  },
  evaluate: {
    description: 'Score a profile against a known structure',
    resources: 'process_low',
    inPipeline: true,
    module: {
      inputs: { reactivity: ['reactivity', 'A reactivity table'] },
      shared: STRUCTURE,
      outputs: { folder: 'Metrics and curves' },
    },
  },
  fold: {
    description: 'Predict structures from reactivities, with ViennaRNA',
    resources: 'process_medium',
    inPipeline: true,
    module: {
      inputs: {
        reactivity: ['reactivity', "A normalised reactivity table. With meta.states, ensembles' folder follows it"],
      },
      riders: [['reactivity', 'states', 'states']],
      shared: { fasta: ['fasta', "The reference, or [] if it does not hold the table's RNAs"], ...STRUCTURE },
      outputs: { folder: 'Structures, probabilities, entropies and figures' },
    },
    image: {
      python: ['ViennaRNA==2.8.0'],
      notice:
        'Holds ViennaRNA (Lorenz et al. 2011; Institute for Theoretical Chemistry, University of Vienna), which has a licence of its own.',
    },
  },
  pairs: {
    description: 'Find positions that mutate together in single molecules',
    resources: 'process_medium',
    inPipeline: true,
    module: {
      inputs: MOLECULES,
      riders: [annotationOn('treated')],
      shared: { ...FASTA, ...STRUCTURE },
      outputs: { table: 'The pairs, their helices and figures' },
    },
  },
  ensembles: {
    description: 'Find alternative structures, and their shares, in single molecules',
    resources: 'process_medium',
    inPipeline: true,
    module: {
      inputs: MOLECULES,
      riders: [annotationOn('treated')],
      shared: FASTA,
      outputs: { folder: 'The states, their count tables and figures' },
    },
  },
  sites: {
    description: 'Find natural modification sites, and tell them from variants',
    resources: 'process_low',
    inPipeline: true,
    module: {
      inputs: {
        counts: ['mod', 'Count tables of untreated RNA, counted without collapsing'],
        control: [
          'unmod',
          "A control's, or []. With meta.changes_at, another condition's, and last the two tables of sites",
        ],
      },
      riders: [['control', 'changes-at', 'changes_at', 2], annotationOn('counts')],
      outputs: { table: 'The sites, their BED files and figures' },
    },
  },
  heterogeneity: {
    description: 'Check single cells, find where they differ in structure, and cluster them',
    resources: 'process_low',
    isSerial: true,
    inPipeline: true,
    module: {
      inputs: {
        cells: ['input', "Folders of cells' count tables, or their matrices"],
        control: ['unmod', "The control's count table, or []"],
      },
      outputs: { folder: 'The tables, the matrix and the plots' },
    },
  },
  features: {
    description: "Describe transcripts' regions, metagene profiles, motifs and sites",
    resources: 'process_single',
    isSerial: true,
    inPipeline: true,
    module: {
      inputs: { table: ['input', 'A reactivity table of transcripts, or a table of sites with its BED files'] },
      shared: { annotation: ['annotation', 'GTF or GFF3, or []'], ...FASTA },
      outputs: { folder: 'The tables and plots' },
    },
  },
  plot: {
    description: 'Draw profiles, comparisons and structures',
    resources: 'process_low',
    inPipeline: true,
    module: {
      inputs: {
        treated: ['mod', 'A count table, or []'],
        untreated: ['unmod', "The control's count table, or []"],
        reactivity: ['reactivity', 'A reactivity table, or []'],
        second: ['reactivity2', 'One to set against it, or []'],
        comparison: ['comparison', 'Their comparison, or []'],
      },
      shared: STRUCTURE,
      outputs: { folder: 'The figures' },
    },
    image: { nodeModules: ['@resvg'] },
  },
  report: {
    description: 'Write one HTML page for a whole run',
    resources: 'process_single',
    isSerial: true,
    inPipeline: true,
    module: {
      inputs: {},
      shared: {
        normalized: ['input', "The samples' profiles"],
        evaluation: ['input', 'Their evaluations'],
        plots: ['input', 'Their figures'],
        cells: ['input', 'Their folders of cells'],
        conditions: ['input', "The conditions' results"],
        comparisons: ['input', 'The comparisons and their figures'],
      },
      outputs: { page: 'The report', multiqc: 'The table of samples, for MultiQC' },
    },
  },
  convert: {
    description: "Read other tools' counts and reactivities",
    resources: 'process_single',
    isSerial: true,
    module: {
      inputs: { foreign: ['input', "Another tool's file"] },
      shared: { fasta: ['ref-fasta', 'The reference, or []'] },
      outputs: TABLE,
    },
  },
  export: {
    description: 'Write profiles for folding programs, genome browsers and Scanpy',
    resources: 'process_low',
    inPipeline: true,
    module: {
      inputs: { profiles: ['input', "A reactivity table, or the folders of cells' tables"] },
      riders: [annotationOn('profiles'), ['profiles', 'genome', 'with_genome']],
      outputs: { folder: 'The exported files' },
    },
  },
  simulate: {
    description: 'Write a simulated experiment with a known truth',
    resources: 'process_single',
    isSerial: true,
    module: { inputs: {}, outputs: { folder: 'Reads, reference, structure, truth and sample sheet' } },
  },
} satisfies Record<string, StepDeclaration>

export type StepName = keyof typeof DECLARED
export type PipelineStep = {
  [Name in StepName]: (typeof DECLARED)[Name] extends { inPipeline: true } ? Name : never
}[StepName]

export const STEPS: Record<StepName, StepDeclaration> = DECLARED
export const STEP_NAMES = Object.keys(STEPS) as StepName[]
export const PIPELINE_STEPS = STEP_NAMES.filter((name) => STEPS[name].inPipeline) as PipelineStep[]

/** Of an annotated genome in four letters. On the first try, for a FASTA of this name and size. */
export function memoryMbOf(step: StepName, fasta: string, bytes: number): number {
  const { memoryMb, memoryMbPerFastaMb: [perMb] = [0, 0] }: Request = RESOURCES[STEPS[step].resources]
  return memoryMb + Math.floor((perMb * (fasta.endsWith('.gz') ? GZIPPED_FASTA_FACTOR : 1) * bytes) / 1e6)
}
