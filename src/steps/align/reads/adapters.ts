// What follows the insert in a read: an adapter, or the run of G that a two-colour sequencer reads from darkness.
import type { SmallReference } from '../small-reference.ts'

export const TRUSEQ = 'AGATCGGAAGAGC'

export const KNOWN_ADAPTERS: Record<string, string> = {
  TruSeq: TRUSEQ,
  Nextera: 'CTGTCTCTTATACACATCT',
  'small RNA': 'TGGAATTCTCGGGTGCCAAGG',
  'small RNA, read 2': 'GATCGTCGGACTGTAGAACTC',
  'miRNA cloning linker': 'CTGTAGGCACCATCAAT',
  'MGI, read 1': 'AAGTCGGAGGCCAAGCGGTC',
  'MGI, read 2': 'AAGTCGGATCGTAGCCATGT',
}

/** A shorter remnant is left to the aligner, and lies in the read's blind end. */
const LEAST_OVERLAP = 4
const BASES_PER_MISMATCH = 8
/** So many bases stand in about one read of 100,000 by chance. */
const CONVINCING_OVERLAP = 12
const LEAST_SHARE_WITH_ADAPTER = 0.001
export const LEAST_RUN_OF_G = 12
/** A run of G goes on past one other base if more than this many G lie before that. */
const COST_OF_OTHER_BASE = 4

function fitsAt(bases: string, start: number, end: number, adapter: string): boolean {
  const overlap = Math.min(adapter.length, end - start)
  let spare = Math.floor(overlap / BASES_PER_MISMATCH)
  for (let at = 0; at < overlap && spare >= 0; at++)
    if (bases.charCodeAt(start + at) !== adapter.charCodeAt(at)) spare--
  return spare >= 0
}

/** For each adapter, a pattern of its first bases with any one of them wrong. */
const openings = new Map<string, RegExp>()

function openingOf(adapter: string): RegExp {
  const known = openings.get(adapter)
  if (known) return known
  const start = adapter.slice(0, BASES_PER_MISMATCH)
  const variants = [...start].map((_, at) => `${start.slice(0, at)}.${start.slice(at + 1)}`)
  const opening = new RegExp(variants.join('|'), 'g')
  openings.set(adapter, opening)
  return opening
}

/** Where the adapter starts, or `end` if it does not. Trying every start would take ten times as long as the pattern. */
export function adapterStart(bases: string, end: number, adapter: string): number {
  const opening = openingOf(adapter)
  const length = Math.min(adapter.length, BASES_PER_MISMATCH)
  for (opening.lastIndex = 0; opening.test(bases) && opening.lastIndex <= end; opening.lastIndex -= length - 1)
    if (fitsAt(bases, opening.lastIndex - length, end, adapter)) return opening.lastIndex - length
  for (let start = Math.max(0, end - length + 1); start <= end - LEAST_OVERLAP; start++)
    if (fitsAt(bases, start, end, adapter)) return start
  return end
}

/** Where a closing run of G starts, or the length if there is none. */
export function runOfGStart(bases: string): number {
  let score = 0
  let best = LEAST_RUN_OF_G - 1
  let start = bases.length
  for (let at = bases.length - 1; at >= 0 && score >= -COST_OF_OTHER_BASE; at--) {
    score += bases[at] === 'G' ? 1 : -COST_OF_OTHER_BASE
    if (score <= best) continue
    best = score
    start = at
  }
  return start
}

/** Only the reads that have its first bases without a fault, which is quick and enough to find it. */
function timesShown(lines: string, adapter: string): number {
  const starts = [...lines.matchAll(new RegExp(adapter.slice(0, CONVINCING_OVERLAP), 'g'))]
  return starts.filter(({ index }) => fitsAt(lines, index, lines.indexOf('\n', index), adapter)).length
}

/**
 * The known adapters that these reads run into, or TruSeq's if they show none, since later reads may.
 * One that is part of the reference is the RNA's own.
 */
export function findAdapters(reads: string[], reference: SmallReference | undefined): string[] {
  const foreign = Object.values(KNOWN_ADAPTERS).filter((adapter) => !reference?.holds(adapter))
  const lines = `${reads.join('\n')}\n`
  const found = foreign.filter((adapter) => timesShown(lines, adapter) > LEAST_SHARE_WITH_ADAPTER * reads.length)
  return found.length > 0 ? found : foreign.filter((adapter) => adapter === TRUSEQ)
}
