// Pairs the bases of two versions of one sequence, which may differ by point changes and by long deletions or insertions.
import { firstIndex } from '../collections/search.ts'
import { isDefinite } from './kmers.ts'

const MATCH = 2
const MISMATCH = -3
const GAP_OPEN = -8
const GAP_EXTEND = -0.125
const MAX_CELLS = 1 << 24
const ANCHOR = 24

/** Gotoh's global alignment. Writes the index in `b` of each base of `a` that has one, plus `shift`. */
function alignWhole(a: Uint8Array, b: Uint8Array, partners: Int32Array, shift: number): void {
  const width = b.length + 1
  // The low two bits name the best state: 0 both, 1 a alone, 2 b alone. Bits 2 and 3 say that those gaps go on.
  const steps = new Uint8Array((a.length + 1) * width)
  const best = Float32Array.from({ length: width }, (_, j) => (j > 0 ? GAP_OPEN + j * GAP_EXTEND : 0))
  const aAlone = new Float32Array(width).fill(Number.NEGATIVE_INFINITY)
  for (let i = 1; i <= a.length; i++) {
    let diagonal = best[0]
    let bAlone = Number.NEGATIVE_INFINITY
    best[0] = GAP_OPEN + i * GAP_EXTEND
    for (let j = 1; j < width; j++) {
      const goesOn = (Number(aAlone[j] >= best[j] + GAP_OPEN) << 2) | (Number(bAlone >= best[j - 1] + GAP_OPEN) << 3)
      aAlone[j] = Math.max(aAlone[j], best[j] + GAP_OPEN) + GAP_EXTEND
      bAlone = Math.max(bAlone, best[j - 1] + GAP_OPEN) + GAP_EXTEND
      const isKnown = isDefinite(a[i - 1]) && isDefinite(b[j - 1])
      const both = diagonal + (isKnown ? (a[i - 1] === b[j - 1] ? MATCH : MISMATCH) : 0)
      diagonal = best[j]
      best[j] = Math.max(both, aAlone[j], bAlone)
      steps[i * width + j] = goesOn | (best[j] === both ? 0 : best[j] === aAlone[j] ? 1 : 2)
    }
  }
  for (let i = a.length, j = b.length, gap = 0; i > 0 && j > 0; ) {
    const step = steps[i * width + j]
    const state = gap || step & 3
    if (state === 0) partners[i - 1] = shift + j - 1
    if (state !== 2) i--
    if (state !== 1) j--
    gap = state !== 0 && step & (2 << state) ? state : 0
  }
}

/** The longest ascending chain of the words that each sequence has once. */
function anchorsOf(a: Uint8Array, b: Uint8Array): [number, number][] {
  const [inA, inB] = [a, b].map((bases) => {
    const text = Buffer.from(bases).toString('latin1')
    const places = new Map<string, number>()
    for (let at = 0; at + ANCHOR <= text.length; at++) {
      const word = text.slice(at, at + ANCHOR)
      if (!word.includes('N')) places.set(word, places.has(word) ? -1 : at)
    }
    return places
  })
  type Link = { place: [number, number]; before?: Link }
  const ends: Link[] = []
  for (const [word, i] of inA) {
    const j = inB.get(word) ?? -1
    if (i < 0 || j < 0) continue
    const length = firstIndex(ends.length, (at) => ends[at].place[1] >= j)
    ends[length] = { place: [i, j], before: ends[length - 1] }
  }
  const chain: [number, number][] = []
  for (let link: Link | undefined = ends.at(-1); link; link = link.before) chain.push(link.place)
  return chain.reverse()
}

/** For each base of `a`, the index of its counterpart in `b`, or -1. */
export function pairBases(a: Uint8Array, b: Uint8Array): Int32Array {
  const partners = new Int32Array(a.length).fill(-1)
  if (a.length === b.length && a.every((base, at) => base === b[at] || !isDefinite(base) || !isDefinite(b[at])))
    return partners.map((_, at) => at)
  let [fromA, fromB] = [0, 0]
  for (const [i, j] of [...(a.length * b.length > MAX_CELLS / 16 ? anchorsOf(a, b) : []), [a.length, b.length]]) {
    if (i > fromA && j > fromB && (i - fromA) * (j - fromB) <= MAX_CELLS)
      alignWhole(a.subarray(fromA, i), b.subarray(fromB, j), partners.subarray(fromA), fromB)
    if (i < a.length) partners[i] = j
    ;[fromA, fromB] = [i + 1, j + 1]
  }
  return partners
}
