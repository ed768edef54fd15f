// Complementary stretches along which several pairs mutate together.
import { type Rows, rnaBase } from '../../profile/profile.ts'

const LEAST_LENGTH = 3
const LEAST_SUPPORT = 2
const LEAST_LOOP = 3

export interface Helix {
  /** The outermost pair's places. */
  left: number
  right: number
  length: number
  support: number
}

export function canPair(rows: Rows, left: number, right: number): boolean {
  const isPossible = left >= 0 && right < rows.bases.length && right - left > LEAST_LOOP
  return isPossible && 'AT TA GC CG GT TG'.includes(rnaBase(rows, left) + rnaBase(rows, right))
}

export function helicesAmong(rows: Rows, pairs: { left: number; right: number }[]): Helix[] {
  const helices = new Map<string, Helix>()
  for (let { left, right } of pairs) {
    if (!canPair(rows, left, right)) continue
    while (canPair(rows, left - 1, right + 1)) [left, right] = [left - 1, right + 1]
    let length = 1
    while (canPair(rows, left + length, right - length)) length++
    const key = `${left} ${right}`
    helices.set(key, { left, right, length, support: (helices.get(key)?.support ?? 0) + 1 })
  }
  return [...helices.values()].filter(({ length, support }) => length >= LEAST_LENGTH && support >= LEAST_SUPPORT)
}
