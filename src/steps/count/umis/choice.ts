// Which of a molecule's copies count.
import { Field, Trait } from './entries.ts'
import { Verdict, type Verdicts } from './verdicts.ts'

const MATE = Field.MateNumber - Field.Number

/** A stretch that a fragment covers without a gap, and the offsets of the entry or entry + MATE for its records. */
interface Piece {
  start: number
  end: number
  entry: number
  records: number[]
}

function recordsOf(entries: Int32Array, entry: number): number[] {
  return entries[entry + Field.Traits] & Trait.HasMate ? [entry, entry + MATE] : [entry]
}

/** The best mapped, then the best read, then the first. */
function byMerit(entries: Int32Array, a: number, b: number): number {
  return (
    entries[b + Field.Rank] - entries[a + Field.Rank] ||
    (entries[a + Field.Number] >>> 0) - (entries[b + Field.Number] >>> 0)
  )
}

/** For copies with the same ends. */
export function keepBest(entries: Int32Array, copies: number[], verdicts: Verdicts): void {
  const best = copies.reduce((a, b) => (byMerit(entries, a, b) < 0 ? a : b))
  for (const copy of copies)
    if (copy !== best) for (const at of recordsOf(entries, copy)) verdicts.add(entries[at + Field.Number], Verdict.Copy)
}

function piecesOf(entries: Int32Array, entry: number): Piece[] {
  const pieces = recordsOf(entries, entry).map(
    (at): Piece => ({ start: entries[at + Field.Start], end: entries[at + Field.End], entry, records: [at] }),
  )
  const [a, b] = pieces
  if (!b || a.end < b.start || b.end < a.start) return pieces
  return [{ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end), entry, records: [entry, entry + MATE] }]
}

/** For copies that lie anywhere on their molecule: the fewest that cover all its bases, each cut to those that are new. */
export function keepTiling(entries: Int32Array, copies: number[], verdicts: Verdicts): void {
  const numberAt = (at: number): number => entries[at + Field.Number]
  const pieces = copies.flatMap((copy) => piecesOf(entries, copy)).sort((a, b) => a.start - b.start)
  let last: Piece | undefined
  for (let next = 0; next < pieces.length; ) {
    const reached = last?.end ?? -1
    const [first, limit] = [next, Math.max(reached, pieces[next].start)]
    while (next < pieces.length && pieces[next].start <= limit) next++
    const rivals = pieces.slice(first, next)
    const furthest = rivals.reduce((a, b) => ((b.end - a.end || byMerit(entries, a.entry, b.entry)) < 0 ? a : b))
    for (const piece of rivals) {
      for (const at of piece.records) {
        const counted = reached - entries[at + Field.Start]
        if (piece !== furthest || entries[at + Field.End] <= reached) verdicts.add(numberAt(at), Verdict.Copy)
        else if (counted > 0) verdicts.cut(numberAt(at), counted)
      }
    }
    if (furthest.end <= reached) continue
    if (last && furthest.start < reached) for (const at of last.records) verdicts.add(numberAt(at), Verdict.JoinedHigh)
    last = furthest
  }
  for (const copy of copies) {
    const numbers = recordsOf(entries, copy).map(numberAt)
    if (numbers.some((number) => verdicts.of(number) & Verdict.Copy))
      for (const number of numbers) verdicts.add(number, Verdict.Alone)
  }
}
