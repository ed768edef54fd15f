// The null that pairs and ensembles share: no variants, no noisy positions, any dose, and PCR copies.
import { baseFilter, type Rows } from '../profile/profile.ts'
import { type Copies, copiesOf, duplicationOf, furtherScatter } from './copies.ts'
import { type Evidence, evidenceOf, gapOf } from './evidence.ts'
import { countPairs, expectedPairs, type PairCounts } from './pair-counts.ts'
import { type Reads, type Sums, sumReads } from './reads.ts'

/** A site with less could be in hardly one pair of mutations. */
const [LEAST_DEPTH, LEAST_MUTATIONS] = [200, 8]
/** At the usual doses a reagent stays under this rate. */
const VARIANT_RATE = 0.3
/** As high as a reactive base's rate. So many errors are no evidence of it. */
const [NOISY_CONTROL_RATE, FEW_ERRORS] = [0.02, 4]
/** Where the reagent marks a variant's base too, the link is weaker, but still many times chance's. */
const LOOSELY_LINKED = { share: 0.25, fold: 8 }
/** No reagent marks a base in this share of the molecules that have another mark. */
const LINKED_SHARE = 0.5

export interface Rna {
  /** One row for each place. */
  rows: Rows
  reads: Reads
  control?: Reads
}

export interface Screened {
  sums: Sums
  evidence: Evidence
  counts: PairCounts
  expected: Float32Array
  copies: Copies
  duplication: number
  scatter: number
  /** By place. */
  masked: Map<number, 'variant' | 'linked variant' | 'noisy in the control'>
}

function linkedSites({ sites, reach, shown, both }: PairCounts, duplication: number): Set<number> {
  const linked = new Set<number>()
  const rate = (site: number): number => both[site * reach] / shown[site * reach]
  for (let a = 0; a < sites; a++) {
    for (let b = a + 1, at = a * reach + 1; b < sites && b < a + reach; b++, at++) {
      // Given the rarer one, so that a variant in a few molecules shows beside the reagent's own marks.
      const [low, high] = rate(a) < rate(b) ? [rate(a), rate(b)] : [rate(b), rate(a)]
      const together = both[at] / shown[at]
      const isTight =
        together > LINKED_SHARE * low ||
        (together > LOOSELY_LINKED.share * low && together > LOOSELY_LINKED.fold * low * high)
      if (both[at] >= 2 * LEAST_MUTATIONS * duplication && isTight) linked.add(a).add(b)
    }
  }
  return linked
}

export function screen({ rows, reads, control }: Rna, bases: string): Screened {
  const sums = sumReads(reads)
  const { effective, mutations } = sums
  const gap = gapOf(reads)
  const isProbed = baseFilter(rows, bases)
  const isSite = Uint8Array.from(effective, (depth, place) =>
    Number(isProbed(place) && depth >= LEAST_DEPTH && mutations[place] >= LEAST_MUTATIONS),
  )
  const masked: Screened['masked'] = new Map()
  const mask = (place: number, reason: NonNullable<ReturnType<Screened['masked']['get']>>): void => {
    masked.set(place, reason)
    // A variant also hides the marks just 5' of it, in the very molecules that have it.
    isSite.fill(0, reason === 'noisy in the control' ? place : Math.max(0, place - gap), place + 1)
  }
  const background = control && sumReads(control)
  const controlPlaces = new Map(Array.from(control?.positions ?? [], (position, place) => [position, place]))
  effective.forEach((depth, place) => {
    const twin = controlPlaces.get(reads.positions[place]) ?? -1
    if (depth >= LEAST_DEPTH && mutations[place] > VARIANT_RATE * depth) mask(place, 'variant')
    else if (
      background &&
      background.mutations[twin] > Math.max(FEW_ERRORS, NOISY_CONTROL_RATE * background.effective[twin])
    )
      mask(place, 'noisy in the control')
  })
  let evidence = evidenceOf(reads, isSite, gap)
  let counts = countPairs(evidence)
  let copies = copiesOf(evidence, counts)
  // The copies of one molecule link its mutations too.
  const linked = linkedSites(counts, duplicationOf(copies))
  if (linked.size > 0) {
    for (const site of linked) mask(evidence.places[site], 'linked variant')
    evidence = evidenceOf(reads, isSite, gap)
    counts = countPairs(evidence)
    copies = copiesOf(evidence, counts)
  }
  const expected = expectedPairs(counts, evidence)
  const duplication = duplicationOf(copies)
  const scatter = furtherScatter(counts, expected, duplication)
  return { sums, evidence, counts, expected, copies, duplication, scatter, masked }
}
