// Places a short sequence (a structure's, a drawing's) on a long one that has gaps in its knowledge.
import { isDefinite, KmerIndex, type SparseSequence } from './kmers.ts'

const MATCH = 2
const MISMATCH = -2
const GAP = -4
/** How far the alignment may drift from the diagonals that seeds support. */
const MARGIN = 40
const MAX_DRIFT = 1500
/** A second shift counts with so many words, which chance does not give. */
const SUPPORTING_WORDS = 15
const MAX_CELLS = 1 << 28

export interface Placement {
  /** For each base of the query, the index of the known base that it lies on, or -1. */
  targets: Int32Array
  /** The target's offset less the query's, at the first base compared. */
  shift: number
  compared: number
  identity: number
}

/** The range of shifts that shared words support, around the best one. */
function supportedShifts(query: Uint8Array, target: SparseSequence): { low: number; high: number } | undefined {
  const votes = [...(new KmerIndex([query]).votesOn(target).get(0) ?? [])]
  if (votes.length === 0) return undefined
  const [best, most] = votes.reduce((a, b) =>
    b[1] > a[1] || (b[1] === a[1] && Math.abs(b[0]) < Math.abs(a[0])) ? b : a,
  )
  const near = votes
    .filter(
      ([shift, count]) =>
        Math.abs(shift - best) <= Math.min(MAX_DRIFT, query.length / 4) && count >= Math.min(most, SUPPORTING_WORDS),
    )
    .map(([shift]) => shift)
  return { low: Math.min(...near), high: Math.max(...near) }
}

function summarise(query: Uint8Array, target: SparseSequence, targets: Int32Array): Placement {
  let [compared, matches, indels, shift, lastShift] = [0, 0, 0, 0, 0]
  targets.forEach((index, at) => {
    if (index < 0 || !isDefinite(query[at]) || !isDefinite(target.bases[index])) return
    const here = target.offsets[index] - at
    if (compared++ === 0) shift = here
    else if (here !== lastShift) indels++
    lastShift = here
    if (query[at] === target.bases[index]) matches++
  })
  return { targets, shift, compared, identity: matches / (compared + indels) }
}

function indexesInWindow(target: SparseSequence, from: number, length: number): Int32Array {
  const indexes = new Int32Array(length).fill(-1)
  target.offsets.forEach((offset, index) => {
    if (offset >= from && offset < from + length) indexes[offset - from] = index
  })
  return indexes
}

export function placeAtShift(query: Uint8Array, target: SparseSequence, shift: number): Placement {
  return summarise(query, target, indexesInWindow(target, shift, query.length))
}

/** Of the first place at which the target has the whole query, letter for letter. That is the usual case, and needs no alignment. */
function exactShift(query: Uint8Array, { offsets, bases }: SparseSequence): number | undefined {
  const at = Buffer.from(bases.buffer, bases.byteOffset, bases.length).indexOf(query)
  const isUnbroken = at >= 0 && offsets[at + query.length - 1] - offsets[at] === query.length - 1
  return isUnbroken && query.every(isDefinite) ? offsets[at] : undefined
}

/** A banded alignment of the whole query. An unknown base scores nothing, so the query may overhang what is known. */
export function placeByAlignment(query: Uint8Array, target: SparseSequence): Placement | undefined {
  const exact = exactShift(query, target)
  if (exact !== undefined) return placeAtShift(query, target, exact)
  const seeds = supportedShifts(query, target)
  if (!seeds) return undefined
  // So it is with an RNA that has rows for only some of its bases.
  const straight = placeAtShift(query, target, seeds.low)
  if (seeds.low === seeds.high && straight.identity === 1) return straight
  const width = seeds.high - seeds.low + 2 * MARGIN + 1
  if (width * query.length > MAX_CELLS) return straight
  const window = indexesInWindow(target, seeds.low - MARGIN, query.length + width)
  const known = Uint8Array.from(window, (index) => (index < 0 ? 0 : target.bases[index]))
  // Cell (row, band) sets query base `row` against window[row + band]. Steps: 0 both, 1 query alone, 2 target alone.
  const steps = new Uint8Array(query.length * width)
  let above = new Float64Array(width + 1)
  let scores = new Float64Array(width + 1)
  for (let row = 0; row < query.length; row++) {
    for (let band = 0; band < width; band++) {
      const base = known[row + band]
      const both =
        above[band] + (isDefinite(base) && isDefinite(query[row]) ? (base === query[row] ? MATCH : MISMATCH) : 0)
      const queryAlone = band + 1 < width ? above[band + 1] + GAP : Number.NEGATIVE_INFINITY
      const targetAlone = band > 0 ? scores[band - 1] + GAP : Number.NEGATIVE_INFINITY
      scores[band] = Math.max(both, queryAlone, targetAlone)
      steps[row * width + band] = scores[band] === both ? 0 : scores[band] === queryAlone ? 1 : 2
    }
    ;[above, scores] = [scores, above]
  }
  const targets = new Int32Array(query.length).fill(-1)
  let band = above.subarray(0, width).reduce((best, score, at) => (score > above[best] ? at : best), MARGIN)
  for (let row = query.length - 1; row >= 0; ) {
    const step = steps[row * width + band]
    if (step === 0) targets[row] = window[row + band]
    if (step !== 2) row--
    if (step !== 0) band += step === 1 ? 1 : -1
  }
  return summarise(query, target, targets)
}
