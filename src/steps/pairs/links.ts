// From the tests of all RNAs to each one's linked pairs and helices.

import type { Structure } from '../../formats/structures/structure.ts'
import { isGoodMatch, placeOnProfile } from '../../profile/placement.ts'
import type { Rows } from '../../profile/profile.ts'
import { qValuesOfLeast } from '../../stats/false-discovery.ts'
import { helicesAmong } from './helices.ts'
import type { Pair, Tested } from './test.ts'

export interface TestedRna extends Tested {
  rows: Rows
  fragments: number
}

export interface Links extends TestedRna {
  /** Significant, and not so in the control. */
  calls: (Pair & { q: number })[]
  alsoInControl: number
  helices: ReturnType<typeof helicesAmong>
  known?: number[][]
}

/** Of the first structure that fits, as places. */
function knownPairs(rows: Rows, structures: Structure[]): number[][] | undefined {
  const named = structures.filter(({ name }) => name === rows.reference.name)
  for (const { sequence, partners } of named.length > 0 ? named : structures) {
    const placement = placeOnProfile(sequence, rows, true)
    if (!isGoodMatch(placement, rows)) continue
    return Array.from(partners, (partner, base) => [placement.targets[base], placement.targets[partner]]).filter(
      ([left, right]) => left >= 0 && right > left,
    )
  }
  return undefined
}

export function linksOf(rnas: TestedRna[], structures: Structure[], fdr: number): Links[] {
  const qOf = qValuesOfLeast(
    rnas.flatMap(({ pairs }) => pairs.map(({ p }) => p)),
    rnas.reduce((sum, { tests }) => sum + tests, 0),
  )
  return rnas.map((rna) => {
    const significant = rna.pairs.map((pair) => ({ ...pair, q: qOf(pair.p) })).filter(({ q }) => q <= fdr)
    const calls = significant.filter(({ isInControl }) => !isInControl)
    return {
      ...rna,
      calls,
      alsoInControl: significant.length - calls.length,
      helices: helicesAmong(
        rna.rows,
        calls.filter(({ both, expected }) => both > expected),
      ),
      known: calls.length > 0 ? knownPairs(rna.rows, structures) : undefined,
    }
  })
}
