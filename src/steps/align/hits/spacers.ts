// Spacers before a primer match the reference beside it now and then, and would then read as mutations.
// The amplicon's end shows as one position at which many reads are clipped, and the other reads are clipped there too.
import { detached } from '../../../io/detached.ts'
import { clipAt, type Hit, isReverse } from './hit.ts'

/** A shorter clip may be a mutation, and a shorter spacer lies in the read's blind end. */
const LEAST_SPACER = 3
/** Chance hardly carries an alignment further into a spacer. */
const MOST_OVERSHOOT = 16
const LEAST_CLIPPED_READS = 10
/** By this factor the clipped reads must outnumber those that start whole just outside. */
const LEAST_MAJORITY = 2
/** Bounds the memory on a genome. An amplicon's end shows long before so many places are seen. */
const MOST_PLACES = 200_000

/** One side of the alignments on one reference. Positions are negated on the high side, so that outward is downward. */
interface Side {
  clipped: Map<number, number>
  whole: Map<number, number>
  ends: Set<number>
}

export class Spacers {
  private readonly sides = { low: new Map<string, Side>(), high: new Map<string, Side>() }
  private places = 0
  private readonly candidates = new Map<Side, Set<number>>()

  /** Notes where a read's 5' end lies. */
  observe(hit: Hit): void {
    const sides = isReverse(hit) ? this.sides.high : this.sides.low
    const position = isReverse(hit) ? -hit.end : hit.start
    let side = sides.get(hit.reference)
    if (!side) {
      side = { clipped: new Map(), whole: new Map(), ends: new Set() }
      sides.set(detached(hit.reference), side)
    }
    const tally = (isReverse(hit) ? hit.highClip : hit.lowClip) >= LEAST_SPACER ? side.clipped : side.whole
    const count = (tally.get(position) ?? 0) + 1
    tally.set(position, count)
    this.places += Number(count === 1)
    if (tally === side.clipped && count >= LEAST_CLIPPED_READS)
      this.candidates.set(side, (this.candidates.get(side) ?? new Set<number>()).add(position))
  }

  /** Takes in what was observed. */
  learn(): void {
    for (const [side, positions] of this.candidates)
      for (const position of positions) if (isAmpliconEnd(side, position)) side.ends.add(position)
    this.candidates.clear()
    if (this.places < MOST_PLACES) return
    this.places = 0
    for (const sides of Object.values(this.sides)) {
      for (const [reference, side] of sides) {
        if (side.ends.size === 0) sides.delete(reference)
        side.clipped.clear()
        side.whole.clear()
      }
    }
  }

  /** At either end, since a read also runs into its mate's spacer. */
  clip(hit: Hit): void {
    const low = endInside(this.sides.low.get(hit.reference), hit.start)
    const high = endInside(this.sides.high.get(hit.reference), -hit.end)
    if (low !== undefined) clipAt(hit, 'low', low)
    if (high !== undefined) clipAt(hit, 'high', -high)
  }
}

function isAmpliconEnd({ clipped, whole }: Side, position: number): boolean {
  const here = clipped.get(position) ?? 0
  let outside = 0
  for (let distance = 1; distance <= MOST_OVERSHOOT; distance++) {
    if (Math.max(clipped.get(position - distance) ?? 0, clipped.get(position + distance) ?? 0) > here) return false
    if (distance >= LEAST_SPACER) outside += whole.get(position - distance) ?? 0
  }
  return here > LEAST_MAJORITY * outside
}

function endInside(side: Side | undefined, position: number): number | undefined {
  if (!side || side.ends.size === 0) return undefined
  for (let distance = 1; distance <= MOST_OVERSHOOT; distance++)
    if (side.ends.has(position + distance)) return position + distance
  return undefined
}
