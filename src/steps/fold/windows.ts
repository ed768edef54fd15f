// Cuts a long RNA into overlapping windows, and joins their folds.
import type { WeightedPair } from './engine.ts'

/** A pair counts for less within this many bases of a cut, where its true rivals may be missing. */
const MARGIN = 300

/** 0-based and half-open. Every pair within the span lies in one of them. */
export type Window = [start: number, end: number]

export function windowsOf(length: number, span: number): Window[] {
  const overlap = span + MARGIN
  const size = Math.max(2000, 2 * overlap)
  if (length <= size) return [[0, length]]
  const count = Math.ceil((length - overlap) / (size - overlap))
  const step = (length - overlap) / count
  return Array.from({ length: count }, (_, at) => [Math.round(at * step), Math.round((at + 1) * step + overlap)])
}

/** Each pair's mean over the windows that could hold it. The windows' pairs are in their own positions. */
export function averagePairs(windows: Window[], found: WeightedPair[][]): WeightedPair[] {
  const length = windows[windows.length - 1][1]
  const trust = ([start, end]: Window | number[] = [length, 0], left: number, right: number): number =>
    Math.max(0, Math.min(MARGIN, start === 0 ? MARGIN : left - start + 1, end === length ? MARGIN : end - right))
  const means = new Map<number, number>()
  windows.forEach((window, at) => {
    for (const pair of found[at]) {
      const [left, right] = [pair[0] + window[0], pair[1] + window[0]]
      let total = 0
      for (let other = at - 3; other <= at + 3; other++) total += trust(windows[other], left, right)
      const key = left * length + right
      means.set(key, (means.get(key) ?? 0) + (pair[2] * trust(window, left, right)) / total)
    }
  })
  return Array.from(Float64Array.from(means.keys()).sort(), (key) => [
    Math.floor(key / length),
    key % length,
    means.get(key) ?? 0,
  ])
}

/** The pairs that at least half of their windows have, the best supported first, as far as they nest. */
export function consensus(votes: WeightedPair[], length: number): Int32Array {
  const partners = new Int32Array(length).fill(-1)
  for (const [left, right] of votes.filter((pair) => pair[2] >= 0.5).sort((a, b) => b[2] - a[2])) {
    const isFree = partners[left] < 0 && partners[right] < 0
    if (!isFree || partners.subarray(left, right).some((other) => other > right || (other >= 0 && other < left)))
      continue
    partners[left] = right
    partners[right] = left
  }
  return partners
}
