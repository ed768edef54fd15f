// Looks at the start of a run, before any program does, to learn what form its reads have.
import { quantile } from 'simple-statistics'
import { QUALITY_OFFSET, type Read } from '../../../formats/reads/fastq.ts'
import { InputError } from '../../../io/errors.ts'
import type { SmallReference } from '../small-reference.ts'
import { adapterStart, findAdapters, KNOWN_ADAPTERS, LEAST_RUN_OF_G } from './adapters.ts'
import { type Layout, LOWEST_OLD_QUALITY, OLD_QUALITY_OFFSET, type RunFiles, readsIn } from './fragments.ts'
import { learnMarks, sharedName } from './mate-names.ts'
import type { Trimming } from './trimming.ts'
import { unsplitLength } from './unsplit.ts'

const SURVEYED_BASES = 500_000
const SURVEYED_QUALITIES = 20_000
/** No short-read sequencer goes past 2 × 300, so a run is of long reads if a tenth of them are longer than this. */
export const LONGEST_SHORT_READ = 350
const LONG_QUANTILE = 0.9
/** A longer insert has two seeds, even with several mutations. */
export const LONGEST_SHORT_INSERT = 60
const SHORT_INSERT_SHARE = 0.05
/** In Phred+64 a run's best base has a quality from 30 to 42. In Phred+33 that would be 61 to 73, which no run has. */
const BEST_OLD_QUALITY = { least: OLD_QUALITY_OFFSET + 30, most: OLD_QUALITY_OFFSET + 42 }

export interface Run {
  files: RunFiles
  layout: Layout
  qualityOffset: number
  isLong: boolean
  /** A fair share of the inserts are so short that one mutation may leave them without a seed. */
  hasShortInserts: boolean
  medianQuality: number
  /** Of the first reads as they were sequenced. */
  longestRead: number
  /** For each mate. */
  adapters: string[][]
  cutsRunsOfG: boolean
}

async function firstReads(path: string): Promise<Read[]> {
  const reads: Read[] = []
  let bases = 0
  for await (const batch of readsIn(path)) {
    for (const read of batch) {
      reads.push(read)
      bases += read.bases.length
      if (bases >= SURVEYED_BASES && reads.length % 4 === 0) return reads
    }
  }
  if (reads.length === 0) throw new InputError(`${path} has no reads. Copy it again, or leave it out.`)
  return reads
}

function namesInTurn(reads: Read[], from: number): [string, string][] {
  const pairs = Math.floor((reads.length - from) / 2)
  return Array.from({ length: pairs }, (_, at) => [reads[from + 2 * at].name, reads[from + 2 * at + 1].name])
}

/** Most neighbours are mates. Reads that all have one name, or that count upward, are not. */
function interleavedLayout(reads: Read[]): Layout | undefined {
  if (reads.length < 2) return undefined
  const pairs = namesInTurn(reads, 0)
  const marks = learnMarks(pairs.slice(0, 2))
  const mates = [...pairs, ...namesInTurn(reads, 1)].filter((pair) => sharedName(...pair, marks) !== undefined).length
  const isInterleaved =
    pairs.length === 1 ? /\/1$/.test(pairs[0][0]) : mates > pairs.length / 2 && mates <= pairs.length
  return isInterleaved ? { kind: 'interleaved', marks } : undefined
}

function layoutOf(reads: Read[], mates: Read[] | undefined, reference: SmallReference | undefined): Layout {
  if (mates) {
    const pairs = mates
      .slice(0, Math.min(2, reads.length))
      .map(({ name }, at): [string, string] => [reads[at].name, name])
    return { kind: 'two files', marks: learnMarks(pairs) }
  }
  const interleaved = interleavedLayout(reads)
  if (interleaved) return interleaved
  const firstLength = unsplitLength(basesOf(reads), reference)
  return firstLength === undefined ? { kind: 'single' } : { kind: 'unsplit', firstLength }
}

function basesOf(reads: Read[]): string[] {
  return reads.map(({ bases }) => bases)
}

function basesByMate(reads: Read[], mates: Read[] | undefined, layout: Layout): string[][] {
  const all = basesOf(reads)
  if (layout.kind === 'interleaved') return [0, 1].map((mate) => all.filter((_, at) => at % 2 === mate))
  if (layout.kind === 'unsplit')
    return [all.map((bases) => bases.slice(0, layout.firstLength)), all.map((bases) => bases.slice(layout.firstLength))]
  return mates ? [all, basesOf(mates)] : [all]
}

/** Of the qualities' characters. */
function qualityRange(reads: Read[]): { lowest: number; middle: number; highest: number } {
  const all = Buffer.from(reads.map(({ qualities }) => qualities).join(''), 'latin1')
  const step = Math.ceil(all.length / SURVEYED_QUALITIES)
  const codes = Uint8Array.from({ length: Math.floor(all.length / step) || 0 }, (_, at) => all[at * step]).sort()
  return { lowest: codes[0], middle: codes[codes.length >> 1], highest: codes[codes.length - 1] }
}

export async function survey(files: RunFiles, trimming: Trimming, reference: SmallReference | undefined): Promise<Run> {
  const reads = await firstReads(files.reads)
  const mates = files.mates === undefined ? undefined : await firstReads(files.mates)
  const layout = layoutOf(reads, mates, reference)
  const byMate = basesByMate(reads, mates, layout)
  const lengths = reads.map(({ bases }) => bases.length)
  const isLong = layout.kind === 'single' && quantile(lengths, LONG_QUANTILE) > LONGEST_SHORT_READ
  const { lowest, middle, highest } = qualityRange([...reads, ...(mates ?? [])])
  const looksOld = lowest >= LOWEST_OLD_QUALITY && highest >= BEST_OLD_QUALITY.least && highest <= BEST_OLD_QUALITY.most
  const qualityOffset = trimming.isPhred64 || (looksOld && !isLong) ? OLD_QUALITY_OFFSET : QUALITY_OFFSET
  const adapters = byMate.map(
    (bases, mate) => trimming.adapters[mate] ?? (isLong ? [] : findAdapters(bases, reference)),
  )
  const isShort = (bases: string): boolean =>
    Math.min(bases.length, ...adapters[0].map((adapter) => adapterStart(bases, bases.length, adapter))) <=
    LONGEST_SHORT_INSERT
  return {
    files,
    layout,
    qualityOffset,
    isLong,
    hasShortInserts: byMate[0].filter(isShort).length > SHORT_INSERT_SHARE * byMate[0].length,
    medianQuality: middle - qualityOffset,
    longestRead: byMate[0].reduce((most, { length }) => Math.max(most, length), 0),
    adapters,
    cutsRunsOfG: trimming.cutsRunsOfG ?? (!isLong && !reference?.holds('G'.repeat(LEAST_RUN_OF_G))),
  }
}

/** For the summary and the log. */
export function describeRun({ layout, qualityOffset, isLong, adapters, cutsRunsOfG }: Run): Record<string, string> {
  const nameOf = (adapter: string): string =>
    Object.keys(KNOWN_ADAPTERS).find((name) => KNOWN_ADAPTERS[name] === adapter) ?? adapter
  const forms = {
    single: isLong ? 'long reads' : 'single reads',
    'two files': 'pairs',
    interleaved: 'interleaved pairs',
    unsplit: `unsplit pairs, cut after base ${'firstLength' in layout && layout.firstLength}`,
  }
  return {
    form: forms[layout.kind],
    qualities: `Phred+${qualityOffset}`,
    adapters: [...new Set(adapters.flat())].map(nameOf).join(' and ') || 'none',
    runs_of_g: cutsRunsOfG ? 'cut' : 'kept',
  }
}
