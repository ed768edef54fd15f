import { CHECKSUMS_FLAG } from '../../cli/checksums.ts'
import { choice, flag, inputFile, inputFiles, integer, text, toggle } from '../../cli/flags.ts'
import { CELL_LABELS_FLAG, COMPACT_FLAG } from '../../cli/shared-flags.ts'
import type { Options } from '../../cli/step.ts'
import { CONVERSIONS } from '../../declared/chemistries.ts'
import { BLIND_END_BASES } from '../../formats/alignments/provenance.ts'
import { DEFAULT_BIN } from '../../formats/cells/bins.ts'
import { basesOfPrimer, type Primer, SHORTEST_PRIMER } from '../../formats/primers.ts'

function parseTag(value: string): string {
  if (!/^[A-Za-z][A-Za-z0-9]$/.test(value)) throw new Error(`needs a two-letter SAM tag such as CB, not "${value}".`)
  return value
}

function parsePiece(value: string): [number, number] {
  const [piece, pieces] = (/^(\d+)\/(\d+)$/.exec(value) ?? []).slice(1).map(Number)
  if (!(piece >= 1 && piece <= pieces)) throw new Error(`needs a piece and their number, such as 2/8, not "${value}".`)
  return [piece, pieces]
}

function parsePrimers(value: string): Primer[] {
  return value.split(',').map((name) => {
    const bases = basesOfPrimer(name)
    if (!bases)
      throw new Error(
        `needs sequences of at least ${SHORTEST_PRIMER} bases, not "${name}". A file of them goes in --mask.`,
      )
    return { name, bases }
  })
}

/** One miscall in a hundred. */
export const LEAST_BASE_QUALITY = 20

const CELL_OUTPUT = choice(['tables', 'groups', 'matrix', 'pooled'], '')

export const COUNT_FLAGS = {
  bam: inputFiles(
    'BAM, SAM or CRAM; - for standard input. Several files, or a quoted glob, are summed as lanes of one sample, except with --batch or --single-cell',
    { short: 'b', required: true },
  ),
  fasta: inputFile('The reference that the reads were aligned to', { short: 'f', required: true }),
  output: text('PATH', 'The count table; a folder with --batch, --single-cell or --cell-tag', {
    short: 'o',
    required: true,
  }),
  strand: choice(['+', '-', '+/-'], 'Count only RNAs on this strand', {
    short: 's',
    default: '+/-',
    aliases: { both: '+/-' },
  }),
  library: choice(
    ['auto', 'transcript', 'forward', 'reverse', 'unstranded'],
    'How a read gets its strand; with --annotation, auto infers it from the reads',
    {
      default: 'auto',
    },
  ),
  annotation: inputFile("A genome's GTF or GFF3, against which the library's strandedness is inferred or checked", {
    short: 'g',
  }),
  'assay-role': choice(
    ['sample', 'control'],
    "An assay's control whose reads lie on both strands, as DNA's do, counts for both, whatever --library says",
    { default: 'sample' },
  ),
  region: text('NAME:START-END', 'Write only these rows (1-based, inclusive); a BAM index is used if there is one'),
  threads: integer('Threads; by default, the cores that the process may use', { short: 't', min: 1 }),
  window: integer('About how many records a thread takes at a time; never changes a number', { short: 'w', min: 1 }),
  batch: toggle('Write one table for each file, named after it'),
  'single-cell': toggle('Write a table and a log for each cell, and cells.csv'),
  'cell-tag': flag('TAG', 'Split pooled alignments into cells by this tag, such as CB', parseTag),
  'cell-labels': CELL_LABELS_FLAG,
  barcodes: inputFile(
    "The cells to keep: Cell Ranger's list, or a table with a group column, or with file and name columns",
  ),
  'group-column': text('NAME', 'The column of --barcodes that has the groups; by default group, or the second of two'),
  'min-cell-reads': integer('Leave out cells with fewer records that pass the filters', { default: 0 }),
  'cell-output': flag(
    'LIST',
    'Any of tables (one a cell), groups (one a group), matrix (cells.h5ad) and pooled (their sum), with commas',
    (value): string[] => value.split(',').map((word) => CELL_OUTPUT.parse(word.trim())),
    { default: ['tables'] as string[] },
  ),
  bin: integer('Bases in a bin of the matrix', { default: DEFAULT_BIN, min: 1 }),
  piece: flag('I/N', 'This job is the Ith of N, and takes that share of the barcodes of a pooled file', parsePiece),
  split: integer(
    'Count nothing, and deal pooled records out to this many pieces. With --piece, --bam then takes that folder',
    { min: 2, max: 999 },
  ),
  'umi-tag': flag('TAG', 'Count the copies of a molecule once, by the UMI in this tag, such as UB', parseTag),
  'umi-in-name': {
    ...toggle(
      'The same for a UMI at the end of the read\'s name, after "_" or ":"; on by itself for alignments from align with a UMI',
    ),
    default: undefined as boolean | undefined,
  },
  'umi-scope': choice(
    ['auto', 'ends', 'molecule'],
    'Copies share their UMI and their ends, or only their UMI and RNA, as in droplet data; by default the latter for cells with UMIs of 8 bases or more',
    { default: 'auto' },
  ),
  'min-base-qual': integer(
    `A base under this quality gives no evidence on mutation; by default ${LEAST_BASE_QUALITY}, or less for noisy long reads from align`,
    { max: 93 },
  ),
  'min-map-qual': integer('Skip records under this mapping quality', { default: 0, max: 255 }),
  deletions: choice(
    ['left', 'right', 'ignore'],
    "Move ambiguous deletions toward 5' (left) or 3' (right), or count none",
    { default: 'left' },
  ),
  'max-deletion': integer('A longer deletion is no mutation', { default: 10 }),
  'count-insertions': toggle("Count an insertion as a mutation of the base 5' of it"),
  collapse: integer("This many bases 5' of a mutation give no evidence, so that one event counts once", { default: 0 }),
  'mask-3p': integer("This many bases at a fragment's 3' end (a random primer) give no evidence", { default: 0 }),
  'mask-read-ends': integer(
    `This many bases at each end of a read give no evidence, since a local aligner clips a mutation there; by default ${BLIND_END_BASES} for alignments from align, and otherwise 0`,
  ),
  mask: inputFile("What gives no evidence: BED intervals, or primers' sequences as FASTA or in a table"),
  primers: flag(
    'LIST',
    "An amplicon's primers from 5' to 3', with commas; they are found on either strand, and masked",
    parsePrimers,
  ),
  'mask-variants': toggle(
    'Count twice: first to find the likely variants, and then with them masked, so that they hide no neighbours',
  ),
  'mask-ends': toggle(
    'For tiled amplicons: a primer, or an interval of --mask, applies only to the fragments that end in it',
  ),
  'mask-lowercase': toggle('Lower case in the FASTA gives no evidence'),
  'max-stop-clip': integer("A record with a longer 5' clip gives no stop"),
  conversion: choice(
    CONVERSIONS,
    'A treatment turned this base into that one: measure its rate, and skip the fragments that escaped it',
  ),
  'fragment-ends': toggle("Count both ends of each fragment in place of stops, on the base 5' of the cut"),
  'read-length': integer(
    'For that: a shorter single read is a whole fragment; by default as align found it, and otherwise none is',
  ),
  variants: text('FILE', 'Also write the likely variants as BED, ready for --mask'),
  molecules: text('FILE', "Also write each fragment's evidence, for pairs and ensembles; a name in .gz is compressed"),
  'keep-duplicates': toggle('Count records that are flagged as duplicates'),
  compact: COMPACT_FLAG,
  checksums: CHECKSUMS_FLAG,
}

export type CountFlags = Options<typeof COUNT_FLAGS>

/** With the defaults that depend on the file. */
export type CountOptions = CountFlags & { 'min-base-qual': number; 'mask-read-ends': number }
