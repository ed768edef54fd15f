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

/** More than a reference's length, to either side of 0. */
const SIDE_SPAN = 2 ** 32

/**
 * A place is one number: a reference, a side of the alignments, and a position, which is negated on the high side so that
 * outward is downward. Maps for each reference would take most of the memory on a transcriptome.
 */
export class Spacers {
  private readonly references = new Map<string, number>()
  private readonly clipped = new Map<number, number>()
  private readonly whole = new Map<number, number>()
  /** For each place just outside an amplicon's end, how far that is. */
  private readonly overshoots = new Map<number, number>()
  private readonly candidates = new Set<number>()

  /** Notes where a read's 5' end lies. */
  observe(hit: Hit): void {
    const place = this.lowSideOf(hit) + (isReverse(hit) ? SIDE_SPAN - hit.end : hit.start)
    const tally = (isReverse(hit) ? hit.highClip : hit.lowClip) >= LEAST_SPACER ? this.clipped : this.whole
    const count = (tally.get(place) ?? 0) + 1
    tally.set(place, count)
    if (tally === this.clipped && count >= LEAST_CLIPPED_READS) this.candidates.add(place)
  }

  /** Takes in what was observed. */
  learn(): void {
    for (const place of this.candidates) {
      if (!this.isAmpliconEnd(place)) continue
      for (let distance = 1; distance <= MOST_OVERSHOOT; distance++)
        this.overshoots.set(place - distance, Math.min(distance, this.overshoots.get(place - distance) ?? distance))
    }
    this.candidates.clear()
    if (this.clipped.size + this.whole.size < MOST_PLACES) return
    this.clipped.clear()
    this.whole.clear()
  }

  /** At either end, since a read also runs into its mate's spacer. */
  clip(hit: Hit): void {
    const { overshoots } = this
    if (overshoots.size === 0) return
    const side = this.lowSideOf(hit)
    const [low, high] = [overshoots.get(side + hit.start), overshoots.get(side + SIDE_SPAN - hit.end)]
    if (low !== undefined) clipAt(hit, 'low', hit.start + low)
    if (high !== undefined) clipAt(hit, 'high', hit.end - high)
  }

  private lowSideOf({ reference }: Hit): number {
    const { references } = this
    return 2 * SIDE_SPAN * (references.get(reference) ?? references.set(detached(reference), references.size).size - 1)
  }

  private isAmpliconEnd(place: number): boolean {
    const { clipped, whole } = this
    const here = clipped.get(place) ?? 0
    let outside = 0
    for (let distance = 1; distance <= MOST_OVERSHOOT; distance++) {
      if (Math.max(clipped.get(place - distance) ?? 0, clipped.get(place + distance) ?? 0) > here) return false
      if (distance >= LEAST_SPACER) outside += whole.get(place - distance) ?? 0
    }
    return here > LEAST_MAJORITY * outside
  }
}
