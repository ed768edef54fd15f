// For every two sites within reach: the reads that show both, those mutated at both, and how many one structure would give.
import { HALF_COUNT } from '../stats/counts.ts'
import type { Evidence } from './evidence.ts'

/** In sites. */
const MAX_REACH = 1000
/** Up to this many places apart, each distance has a factor of its own: one mark can give two errors, or hide another. */
const NEAR = 24
const FITTING_ROUNDS = 25
/** The distances' factors wait until the sites' have settled, and move by only this power, since both move the same sums. */
const [SITES_ONLY_ROUNDS, DAMPING] = [3, 0.7]

/** The pair of sites `a` and `a + d` is at `a * reach + d`; `d = 0` is the site itself. */
export interface PairCounts {
  sites: number
  reach: number
  shown: Int32Array
  both: Int32Array
}

function countShown({ count, places, shown: { starts, values } }: Evidence, reach: number): Int32Array {
  // A sweep from the 5' end, in which a read is active while it shows the site at hand.
  const [heads, links, owners] = [places.length + 1, values.length, values.length].map((size) =>
    new Int32Array(size).fill(-1),
  )
  for (let read = 0; read < count; read++) {
    for (let at = starts[read]; at < starts[read + 1]; at++) {
      links[at] = heads[values[at]]
      heads[values[at]] = at
      owners[at] = read
    }
  }
  const [steps, shown] = [new Int32Array(places.length + 1), new Int32Array(places.length * reach)]
  for (let [site, active] = [0, 0]; site < places.length; site++) {
    for (let event = heads[site]; event >= 0; event = links[event]) {
      const sign = event % 2 === 0 ? 1 : -1
      active += sign
      for (let at = event + 1; at < starts[owners[event] + 1]; at++) steps[values[at]] += at % 2 === 0 ? sign : -sign
    }
    for (
      let [apart, reads] = [0, active];
      apart < reach && site + apart < places.length;
      reads += steps[site + ++apart]
    )
      shown[site * reach + apart] = reads
  }
  return shown
}

export function countPairs(evidence: Evidence): PairCounts {
  const { count, places, shown, mutated } = evidence
  let longest = 1
  for (let read = 0; read < count; read++)
    if (shown.starts[read + 1] > shown.starts[read])
      longest = Math.max(longest, shown.values[shown.starts[read + 1] - 1] - shown.values[shown.starts[read]])
  const reach = Math.min(MAX_REACH, longest)
  const both = new Int32Array(places.length * reach)
  const { starts, values } = mutated
  for (let read = 0; read < count; read++)
    for (let a = starts[read]; a < starts[read + 1]; a++)
      for (let b = a; b < starts[read + 1] && values[b] - values[a] < reach; b++)
        both[values[a] * reach + values[b] - values[a]]++
  return { sites: places.length, reach, shown: countShown(evidence, reach), both }
}

/**
 * Each site has one factor, fitted to the pairs that it is part of. Molecules that got a higher dose raise all pairs
 * alike, so the factors absorb that. 0 for two sites that cannot both be seen mutated.
 */
export function expectedPairs({ sites, reach, shown, both }: PairCounts, { places, gap }: Evidence): Float32Array {
  const factors = Float64Array.from(places, (_, site) => both[site * reach] / Math.max(1, shown[site * reach]))
  const byDistance = new Float64Array(NEAR + 2).fill(1).fill(0, 0, gap + 1)
  const expected = new Float32Array(both.length)
  for (let round = 0; round < FITTING_ROUNDS; round++) {
    const [seen, fitted] = [new Float64Array(sites), new Float64Array(sites)]
    const [seenApart, fittedApart] = [new Float64Array(NEAR + 2), new Float64Array(NEAR + 2)]
    for (let a = 0; a < sites; a++) {
      for (let b = a + 1, at = a * reach + 1; b < sites && b < a + reach; b++, at++) {
        const distance = Math.min(NEAR + 1, places[b] - places[a])
        const value = factors[a] * factors[b] * shown[at] * byDistance[distance]
        expected[at] = value
        seen[a] += both[at]
        seen[b] += both[at]
        fitted[a] += value
        fitted[b] += value
        seenApart[distance] += both[at]
        fittedApart[distance] += value
      }
    }
    for (let site = 0; site < sites; site++)
      factors[site] *= Math.sqrt((seen[site] + HALF_COUNT) / (fitted[site] + HALF_COUNT))
    for (let distance = gap + 1; distance <= NEAR && round >= SITES_ONLY_ROUNDS; distance++)
      byDistance[distance] *= ((seenApart[distance] + 1) / (fittedApart[distance] + 1)) ** DAMPING
  }
  return expected
}
