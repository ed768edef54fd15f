import { columnLike } from '../collections/columns.ts'
/** Values in ascending order. */
export interface Ranked {
  length: number
  at(index: number): number
}

function finiteSorted(values: Float64Array): Float64Array {
  const finite = columnLike(values)
  let count = 0
  for (let at = 0; at < values.length; at++) if (Number.isFinite(values[at])) finite[count++] = values[at]
  return finite.subarray(0, count).sort()
}

export function rankValues(values: Float64Array): Ranked {
  const sorted = finiteSorted(values)
  return { length: sorted.length, at: (index) => sorted[index] }
}

/** Interpolated linearly. */
export function quantileOf(ranked: Ranked, share: number): number {
  const place = share * (ranked.length - 1)
  const below = ranked.at(Math.floor(place))
  return below + (ranked.at(Math.ceil(place)) - below) * (place - Math.floor(place))
}

/** Of the finite values. It runs for each RNA of a transcriptome, on typed columns, which simple-statistics would copy. */
export function medianOf(values: Float64Array): number {
  return quantileOf(rankValues(values), 1 / 2)
}

/** simple-statistics takes no typed columns. */
export function sumOf(values: Float64Array): number {
  let sum = 0
  for (let at = 0; at < values.length; at++) sum += values[at]
  return sum
}
