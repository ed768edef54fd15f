// Stretches of one reference.
import { firstIndex } from '../collections/search.ts'

/** 1-based and inclusive. */
export type Range = [start: number, end: number]

/** So that a batch's rows take some tens of megabytes. */
const BATCH_POSITIONS = 50_000

/** Ascending and apart: those that overlap or touch become one. */
export function joinRanges(ranges: Range[]): Range[] {
  const joined: Range[] = []
  for (const [start, end] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = joined[joined.length - 1]
    if (last && start <= last[1] + 1) last[1] = Math.max(last[1], end)
    else joined.push([start, end])
  }
  return joined
}

export function overlapsAny(joined: Range[], start: number, end: number): boolean {
  return joined[firstIndex(joined.length, (at) => joined[at][1] >= start)]?.[0] <= end
}

export function totalLength(ranges: Range[]): number {
  return ranges.reduce((sum, [start, end]) => sum + end - start + 1, 0)
}

/** Consecutive items, a few at a time, with the ranges that they need. */
export function* inBatches<Item>(items: Item[], rangesOf: (item: Item) => Range[]): Generator<[Item[], Range[]]> {
  for (let from = 0, to = 0; from < items.length; from = to) {
    for (let size = 0; to < items.length && size < BATCH_POSITIONS; to++) size += totalLength(rangesOf(items[to]))
    const batch = items.slice(from, to)
    yield [batch, batch.flatMap(rangesOf)]
  }
}
