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

/** Where the adapter starts, or `end` if it does not. */
export function adapterStart(bases: string, end: number, adapter: string, leastOverlap = LEAST_OVERLAP): number {
  for (let start = 0; start <= end - leastOverlap; start++) {
    const overlap = Math.min(adapter.length, end - start)
    let spare = Math.floor(overlap / BASES_PER_MISMATCH)
    for (let at = 0; at < overlap && spare >= 0; at++)
      if (bases.charCodeAt(start + at) !== adapter.charCodeAt(at)) spare--
    if (spare >= 0) return start
  }
  return end
}

/** Where a closing run of G starts, or the length if there is none. */
export function runOfGStart(bases: string): number {
  let [score, best, start] = [0, LEAST_RUN_OF_G - 1, bases.length]
  for (let at = bases.length - 1; at >= 0 && score >= -COST_OF_OTHER_BASE; at--) {
    score += bases[at] === 'G' ? 1 : -COST_OF_OTHER_BASE
    if (score > best) [best, start] = [score, at]
  }
  return start
}

/** Only the reads that have its first bases without a fault, which is quick and enough to find it. */
function shows(bases: string, adapter: string): boolean {
  const start = bases.indexOf(adapter.slice(0, CONVINCING_OVERLAP))
  return start >= 0 && adapterStart(bases.slice(start), bases.length - start, adapter) === 0
}

/**
 * The known adapters that these reads run into, or TruSeq's if they show none, since later reads may.
 * One that is part of the reference is the RNA's own.
 */
export function findAdapters(reads: string[], reference: SmallReference | undefined): string[] {
  const foreign = Object.values(KNOWN_ADAPTERS).filter((adapter) => !reference?.holds(adapter))
  const found = foreign.filter(
    (adapter) => reads.filter((bases) => shows(bases, adapter)).length > LEAST_SHARE_WITH_ADAPTER * reads.length,
  )
  return found.length > 0 ? found : foreign.filter((adapter) => adapter === TRUSEQ)
}
