// PCR copies, seen in the patterns of mutations that are too rare to recur by chance.
import { listAt } from '../collections/int-list.ts'
import type { Evidence } from './evidence.ts'
import type { PairCounts } from './pair-counts.ts'

/** A pattern is rare if chance gives so many reads of it. The limit is raised by this factor, up to the most, until enough are. */
const RARE = { first: 0.05, factor: 5, most: 10 }
/** Fewer give no usable share of copies. */
const LEAST_PATTERNS = 50
/** A pair beyond five standard errors is linked, and must not pass for scatter. */
const MOST_SQUARED_Z = 25
/** The estimate starts from so many pairs that scatter as expected. */
const PRIOR_PAIRS = 20
/** From this factor a library has copies. Only then can more than a little scatter be blamed on them, and not on structures. */
const COPIED = 1.15
const MOST_SCATTER = { plain: 1.5, copied: 3 }

/** The numbers of copies, each with the share of the molecules that have it. */
export type Copies = [copies: number, share: number][]

export function copiesOf({ count, shown, mutated }: Evidence, counts: PairCounts): Copies {
  const own = (site: number): number => site * counts.reach
  for (let limit = RARE.first; limit < RARE.most; limit *= RARE.factor) {
    const patterns = new Map<string, number>()
    for (let read = 0; read < count; read++) {
      const sites = listAt(mutated, read)
      if (sites.length < 2) continue
      let chance = counts.shown[own(sites[0])]
      for (const site of sites) chance *= counts.both[own(site)] / Math.max(1, counts.shown[own(site)])
      if (chance >= limit) continue
      const key = `${shown.values[shown.starts[read]]} ${sites.join()}`
      patterns.set(key, (patterns.get(key) ?? 0) + 1)
    }
    if (patterns.size < LEAST_PATTERNS) continue
    const molecules = new Map<number, number>()
    for (const copies of patterns.values()) molecules.set(copies, (molecules.get(copies) ?? 0) + 1)
    return Array.from(molecules, ([copies, number]): [number, number] => [copies, number / patterns.size]).sort(
      (a, b) => a[0] - b[0],
    )
  }
  return [[1, 1]]
}

/** The factor by which the copies inflate every variance. */
export function duplicationOf(copies: Copies): number {
  const moment = (power: number): number => copies.reduce((sum, [number, share]) => sum + share * number ** power, 0)
  return moment(2) / moment(1)
}

/** How much more the pairs scatter than the copies explain. Copies that differ by a sequencing error go uncounted above. */
export function furtherScatter({ both }: PairCounts, expected: Float32Array, duplication: number): number {
  let [sum, pairs] = [0, 0]
  for (let at = 0; at < both.length; at++) {
    if (expected[at] < duplication) continue
    sum += Math.min(MOST_SQUARED_Z, (both[at] - expected[at]) ** 2 / (expected[at] * duplication))
    pairs++
  }
  return Math.max(
    1,
    Math.min(MOST_SCATTER[duplication > COPIED ? 'copied' : 'plain'], (sum + PRIOR_PAIRS) / (pairs + PRIOR_PAIRS)),
  )
}
