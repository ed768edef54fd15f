import { sumSimple } from 'simple-statistics'
import { baseSet, choice, decimal, flag, inputFile, integer, text, toggle } from '../../cli/flags.ts'
import type { Options } from '../../cli/step.ts'
import { STRANDS } from '../../profile/profile.ts'

function parseShares(value: string): number[] {
  const parts = value.split(/[:,]/).map(Number)
  if (!parts.every((part) => part > 0 && Number.isFinite(part)))
    throw new Error(`needs shares such as 70:30, not "${value}".`)
  return parts.map((part) => part / sumSimple(parts))
}

export const SIMULATE_FLAGS = {
  output: text('FOLDER', 'Where the BAMs, ref.fa, structure.db, truth.csv and samples.csv go', {
    short: 'o',
    required: true,
  }),
  seed: integer('The same seed gives the same files', { default: 1 }),
  replicate: integer('Another number gives other reads of the same RNA', { default: 1, min: 1 }),
  'level-factor': decimal(
    'With the --preset of an assay for modifications: multiplies the levels of its sites, which sites.bed lists in per cent',
    { default: 1, max: 1 },
  ),
  structure: inputFile('Simulate this RNA instead of a random one', { short: 's' }),
  length: integer('The length of the random RNA', { default: 200, min: 30, max: 100_000 }),
  genes: integer(
    'Simulate a genome with this many spliced genes, on both strands of two chromosomes, and its genes.gtf',
    { default: 0, max: 10_000 },
  ),
  'chromosome-length': integer('With --genes: the length of each chromosome', {
    default: 100_000,
    min: 2000,
    max: 100_000_000,
  }),
  library: choice(['forward', 'reverse', 'unstranded'], "With --genes: the library's strandedness", {
    default: 'forward',
  }),
  reads: integer('Fragments in each sample', { short: 'n', default: 10_000, min: 1, max: 5_000_000 }),
  'read-length': integer('Bases in a read', { default: 150, min: 12 }),
  paired: toggle('Write pairs'),
  strand: choice(STRANDS, 'The strand of the RNA on the reference; count - with --library forward', { default: '+' }),
  bases: baseSet('The bases that the reagent marks; AC for DMS'),
  'mutation-rate': decimal('The mean added mutation rate of an unpaired base', { default: 0.02, max: 0.5 }),
  'stop-rate': decimal('The mean added stop rate of an unpaired base', { default: 0.01, max: 0.5 }),
  background: decimal('The mean rate of each signal without the reagent', { default: 0.001, max: 0.5 }),
  'ligation-bias': decimal(
    "How much the chance that a fragment is sequenced depends on its 5' end: the spread of its logarithm",
    { default: 0, max: 2 },
  ),
  cells: integer('Also deal the reads out to this many cells: one BAM each, and a CB tag in the pooled BAMs', {
    default: 0,
    max: 100_000,
  }),

  'cell-types': toggle('Every other cell has another structure; groups.csv names the two types'),
  amplicon: toggle('Every molecule is copied whole. Give a --read-length that covers it, or --paired'),
  mixture: flag(
    'SHARES',
    'The RNA has several structures, in shares such as 70:30; states.csv has their rates',
    parseShares,
  ),
  switch: integer('With --mixture: the other structures differ from the first only at this many nearby bases', {
    default: 0,
  }),
  unmarked: decimal('The share of the treated molecules that the reagent never reached', { default: 0, max: 0.99 }),
  'read-errors': decimal('Noisy long reads: the share of the bases that are miscalled, lost or doubled', {
    default: 0,
    max: 0.3,
  }),
  'dose-spread': decimal("How much the molecules' doses differ: the spread of their logarithm", { default: 0, max: 2 }),
  'pcr-copies': decimal('The mean number of reads from one molecule', { default: 1, min: 1, max: 1000 }),
  'linked-variants': integer('A second allele differs at this many bases', { default: 0, max: 20 }),
  'variant-share': decimal("That allele's share of the molecules", { default: 0.3, max: 1 }),
  umi: integer("Give each molecule a UMI of this many bases: in the UB tag, and at the start of the FASTQ's read 1", {
    default: 0,
    max: 30,
  }),
  fastq: toggle('Also write the reads as gzipped FASTQ, with adapters, and their sheet samples_fastq.csv'),
}

export type SimulateOptions = Options<typeof SIMULATE_FLAGS>
