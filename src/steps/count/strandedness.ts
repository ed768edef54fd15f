// Which strand a library's reads lie on, from a sample of them. docs/methods.md gives the reasoning.
import { remembered } from '../../collections/remembered.ts'
import { firstIndex } from '../../collections/search.ts'
import { type Annotation, groupByReference } from '../../formats/annotation/features.ts'
import type { Library } from '../../formats/libraries.ts'
import { STRANDS } from '../../profile/profile.ts'
import { joinRanges, type Range } from '../../profile/ranges.ts'

/** A place has no more say than this many reads, so that one deep gene with a wrong strand cannot decide. */
const MOST_WEIGHT = 100
/** With fewer reads, chance could make an unstranded library look stranded. */
const LEAST_READS = 20
/** Stranded kits reach over 0.9, and unstranded libraries lie near 0.5. */
const STRANDED_FRACTION = 0.75
/** Without an annotation, reads are tallied in bins about as long as a gene. */
const BIN_SHIFT = 10
/** In a bin with so many reads, a stranded library hardly has a quarter on each strand. */
const DEEP_BIN = 20
/** At least this much of a genome's reads come from genes on each strand. */
const LEAST_STRAND_FRACTION = 0.1

export type Strandedness = 'forward' | 'reverse' | 'unstranded'
type Place = { forward: number; reverse: number }

/** By reference, the joined exons of each strand. */
export type Exons = Map<string, Range[][]>

export function exonsByStrand({ transcripts }: Annotation): Exons {
  return new Map(
    Array.from(groupByReference(transcripts), ([name, own]) => [
      name,
      STRANDS.map((strand) => joinRanges(own.flatMap((each) => (each.strand === strand ? each.exons : [])))),
    ]),
  )
}

function rangeAt(ranges: Range[], position: number): Range | undefined {
  const range = ranges[firstIndex(ranges.length, (at) => ranges[at][1] >= position)]
  return range?.[0] <= position ? range : undefined
}

export class StrandTally {
  reads = 0
  /** In genes on the minus strand. */
  minusReads = 0
  /** In exons, forward means in the gene's sense. */
  private readonly places = new Map<Range | string, Place>()

  constructor(private readonly exons?: Exons) {}

  /** `isReverse` is of read 1. A read where both strands have exons says nothing. */
  add(reference: string, position: number, isReverse: boolean): void {
    const [plus, minus] = this.exons?.get(reference)?.map((ranges) => rangeAt(ranges, position)) ?? []
    if (this.exons && Boolean(plus) === Boolean(minus)) return
    const key = plus ?? minus ?? `${position >> BIN_SHIFT} ${reference}`
    remembered(this.places, key, () => ({ forward: 0, reverse: 0 }))[
      isReverse === Boolean(minus) ? 'forward' : 'reverse'
    ]++
    this.reads++
    this.minusReads += Number(Boolean(minus))
  }

  get placeCount(): number {
    return this.places.size
  }

  /** The weighted mean of a measure of each place's forward fraction. */
  private meanOf(measure: (fraction: number) => number, leastReads = 1): number {
    let [sum, weights] = [0, 0]
    for (const { forward, reverse } of this.places.values()) {
      const weight = forward + reverse < leastReads ? 0 : Math.min(MOST_WEIGHT, forward + reverse)
      sum += weight * measure(forward / (forward + reverse))
      weights += weight
    }
    return sum / weights
  }

  /** Against the annotation. */
  get fractions(): Library['strandedness'] {
    if (!this.exons || this.reads < LEAST_READS) return undefined
    const sense = this.meanOf((fraction) => fraction)
    return { sense: Number(sense.toFixed(4)), antisense: Number((1 - sense).toFixed(4)), reads: this.reads }
  }

  /** Without an annotation, only an unstranded library can be told. */
  get strandedness(): Strandedness | undefined {
    const isMixed = (fraction: number): number => Number(Math.max(fraction, 1 - fraction) < STRANDED_FRACTION)
    if (!this.exons) return this.meanOf(isMixed, DEEP_BIN) > 0.5 ? 'unstranded' : undefined
    const sense = this.fractions?.sense
    return sense === undefined ? undefined : isMixed(sense) ? 'unstranded' : sense > 0.5 ? 'forward' : 'reverse'
  }

  /** Some regions have their reads one way and others the opposite way, as a genome's genes do. */
  get hasOpposedRegions(): boolean {
    const oneWay = [
      (fraction: number) => fraction >= STRANDED_FRACTION,
      (fraction: number) => 1 - fraction >= STRANDED_FRACTION,
    ]
    return oneWay.every(
      (holds) => this.meanOf((fraction) => Number(holds(fraction)), DEEP_BIN) >= LEAST_STRAND_FRACTION,
    )
  }
}
