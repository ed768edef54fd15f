import { choice, decimal, type Flag, flag, inputFile, inputFiles, text, toggle } from '../../cli/flags.ts'
import { splitWords } from '../../cli/parse.ts'
import { THREADS_FLAG } from '../../cli/shared-flags.ts'
import type { Options } from '../../cli/step.ts'

function letters(pattern: RegExp, expected: string): (value: string) => string {
  return (value) => {
    if (!pattern.test(value)) throw new Error(`needs ${expected}, not "${value}".`)
    return value.toUpperCase()
  }
}

function passedOn(program: string): Flag<string[]> {
  return { description: `Further flags for ${program}, in one string`, hint: 'FLAGS', parse: splitWords, raw: true }
}

const ADAPTER = letters(/^([ACGT]{6,}|none)$/i, 'at least six of A, C, G and T, or none')

export const ALIGN_FLAGS = {
  reads: inputFiles("FASTQ files, gzipped or not. Several are one library's runs", { short: 'i' }),
  mates: inputFiles('Their mates, in the same order', { short: 'm' }),
  fasta: inputFile('The reference', { short: 'f', required: true }),
  annotation: inputFile('GTF or GFF3: the reference is a genome, and STAR aligns across its introns', { short: 'g' }),
  output: text('PATH', 'The sorted BAM; with --build-index, a folder', { short: 'o', required: true }),
  'build-index': toggle('Only build the index, for several calls to share'),
  index: inputFile("A folder with an index of Bowtie2's or of STAR's, made from this FASTA", { short: 'x' }),
  aligner: choice(
    ['auto', 'bowtie2', 'star'],
    'By default STAR with an annotation or its index, and otherwise Bowtie2',
    {
      default: 'auto',
    },
  ),
  signal: choice(['mutation', 'stop'], "What the settings protect: mismatches and gaps, or the read's 5' end", {
    default: 'mutation',
  }),
  adapter: flag('BASES', "The 3' adapter of read 1, or none; by default the start of Illumina's", ADAPTER, {
    default: 'AGATCGGAAGAGC',
  }),
  adapter2: flag('BASES', 'That of read 2; by default the same', ADAPTER),
  'umi-pattern': flag(
    'PATTERN',
    'The start of read 1, which is cut off: N for each base of a UMI, then X for each to drop. count uses the UMI',
    letters(/^(N{4,}X*|X+)$/i, 'at least four N and then any X, or X alone, such as NNNNNNXXX'),
  ),
  'min-aligned': decimal('Fail if a smaller share of the reads aligns', { default: 0.2, max: 1 }),
  'fastp-args': passedOn('fastp'),
  'aligner-args': passedOn('Bowtie2 or STAR'),
  threads: THREADS_FLAG,
}

export type AlignOptions = Options<typeof ALIGN_FLAGS>
