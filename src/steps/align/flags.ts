import { CHECKSUMS_FLAG } from '../../cli/checksums.ts'
import { choice, decimal, type Flag, flag, inputFile, inputFiles, text, toggle } from '../../cli/flags.ts'
import { splitWords } from '../../cli/parse.ts'
import { CELL_LABELS_FLAG, THREADS_FLAG } from '../../cli/shared-flags.ts'
import type { Options } from '../../cli/step.ts'
import { CONVERSIONS } from '../../declared/chemistries.ts'

function letters(pattern: RegExp, expected: string): (value: string) => string {
  return (value) => {
    if (!pattern.test(value)) throw new Error(`needs ${expected}, not "${value}".`)
    return value.toUpperCase()
  }
}

function passedOn(program: string): Flag<string[]> {
  return { description: `In one string, further flags for ${program}`, hint: 'FLAGS', parse: splitWords, raw: true }
}

const ADAPTER = letters(/^([ACGT]{6,}|none|auto)$/i, 'at least six of A, C, G and T, or none, or auto')
const PATTERN = letters(/^[NX]+$/i, 'N for each base of a UMI and X for each to drop, such as NNNNNNXXX')

export const ALIGN_FLAGS = {
  reads: inputFiles("FASTQ files, compressed or not, or unaligned BAM. Several are one library's runs", { short: 'i' }),
  mates: inputFiles('Their mates, in the same order, unless they are in the same files', { short: 'm' }),
  fasta: inputFile('The reference', { short: 'f', required: true }),
  annotation: inputFile('GTF or GFF3: the reference is a genome, and reads are aligned across its introns', {
    short: 'g',
  }),
  output: text('PATH', 'The sorted BAM, which gets an index; with --build-index, a folder', {
    short: 'o',
    required: true,
  }),
  'single-cell': toggle(
    "Each file is a cell of a plate, or one of its lanes. The BAM has the cells' labels in the CB tag, and count tells them apart",
  ),
  'cell-labels': CELL_LABELS_FLAG,
  'build-index': toggle('Only build the index, for several calls to share'),
  index: inputFile("A folder from --build-index, or with an index of Bowtie2's or STAR's, made from this FASTA", {
    short: 'x',
  }),
  aligner: choice(
    ['auto', 'minimap2', 'bowtie2', 'star'],
    'By default that of the index, STAR for short reads with an annotation, Bowtie2 with --aligner-args or without minimap2, and otherwise minimap2',
    {
      default: 'auto',
    },
  ),
  signal: choice(['mutation', 'stop'], "What the settings protect: mismatches and gaps, or the read's 5' end", {
    default: 'mutation',
  }),
  conversion: choice(CONVERSIONS, 'A treatment turned this base into that one, so reads are aligned in three letters'),
  adapter: flag('BASES', "The 3' adapter of read 1, or none; by default it is found in the reads", ADAPTER, {
    default: 'auto',
  }),
  adapter2: flag('BASES', 'That of read 2; by default the same', ADAPTER),
  'umi-pattern': flag(
    'PATTERN',
    'The start of read 1, which is cut off: N for each base of a UMI, and X for each to drop. count uses the UMI',
    PATTERN,
  ),
  'umi-pattern2': flag('PATTERN', 'The same for the start of read 2', PATTERN),
  'umi-in-name': toggle('The names end in a UMI already, and count is to use it'),
  'min-aligned': decimal('Fail if a smaller share of the reads aligns', { default: 0.2, max: 1 }),
  'fastp-args': passedOn('fastp, which then filters the trimmed reads'),
  'aligner-args': passedOn('the aligner'),
  checksums: CHECKSUMS_FLAG,
  threads: THREADS_FLAG,
}

export type AlignOptions = Options<typeof ALIGN_FLAGS>
