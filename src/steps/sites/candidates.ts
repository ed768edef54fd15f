// A position that may be a site, with all that its call can rest on.
import { median } from 'simple-statistics'
import type { Chemistry } from '../../declared/chemistries.ts'
import { rnaOffset, type Strand } from '../../profile/profile.ts'
import {
  type Counts,
  isDeletionAmbiguous,
  type Observed,
  observe,
  type Reading,
  rateOf,
  readsSignature,
  runAt,
  spectrumAt,
} from './events.ts'
import type { Level } from './levels.ts'
import { type Position, tallyOf } from './models.ts'
import type { Stretch } from './positions.ts'

/** Reads start within this many bases of a transcript's 5' end without being stopped. */
const START_ZONE = 30
/** A position's surroundings: about a hairpin, or the stretch over which reads' ends pile up. */
const LOCAL_REACH = 10
/** A median of fewer says nothing. */
const LEAST_NEIGHBOURS = 4

export interface Side extends Observed {
  spectrum: number[]
  isDeletionAmbiguous: boolean
  replicates: Observed[]
}

export interface Candidate extends Position {
  name: string
  strand: Strand
  position: number
  forwardBase: string
  sample: Side
  control?: Side
  isNearStart: boolean
  /** The bases, from this one toward 3', among which the evidence cannot be placed, and whether an earlier one speaks for them. */
  span: number
  isInRun: boolean
  /** The sample's median rates around it. */
  local: Partial<Record<Reading, number>>
}

export interface Site extends Candidate, Level {
  call: 'modification' | 'variant' | 'unclear' | 'none'
  modification: string
  /** The side that the call rests on, and whether it differs from the other. */
  side: Side
  differs?: boolean
  /** One wrong base, which a probing run should mask whatever its cause. */
  isMaskable?: boolean
  q: number
  score: number
  note: string
}

export function keyOf({ name, strand, position }: Pick<Candidate, 'name' | 'strand' | 'position'>): string {
  return `${position}${strand}${name}`
}

function sideAt(observed: Observed, all: Counts, replicates: Counts[], row: number, chemistry: Chemistry): Side {
  return {
    ...observed,
    spectrum: spectrumAt(all, row),
    isDeletionAmbiguous: isDeletionAmbiguous(all, row),
    replicates: replicates.length > 1 ? replicates.map((each) => observe(each, row, chemistry)) : [observed],
  }
}

function localRates(counts: Counts, row: number, chemistry: Chemistry): Candidate['local'] {
  const isSignature = readsSignature(chemistry)
  const readings: Reading[] = isSignature
    ? ['mutations', 'substitutions']
    : chemistry.events.filter((event) => event === 'conversion')
  // One base in four is the converted one, so its neighbours lie further apart.
  const reach = isSignature ? LOCAL_REACH : 2 * LOCAL_REACH
  const around: Observed[] = []
  for (let at = row - reach; readings.length > 0 && at <= row + reach; at++) {
    const isNear =
      at !== row && Math.abs(counts.positions[at] - counts.positions[row]) <= reach && counts.effective[at] > 0
    if (isNear && (isSignature || counts.bases[at] === counts.bases[row]))
      around.push(observe(counts, at, chemistry, readings))
  }
  const medianOf = (reading: Reading): number => median(around.map((each) => rateOf(tallyOf(each, reading)) || 0))
  return around.length < LEAST_NEIGHBOURS
    ? {}
    : Object.fromEntries(readings.map((reading) => [reading, medianOf(reading)]))
}

export function candidateAt(
  { sample, control, replicates }: Stretch,
  row: number,
  position: Position,
  chemistry: Chemistry,
  minDepth: number,
): Candidate {
  const [first, last] = chemistry.events.includes('deletions') ? runAt(sample, row) : [row, row]
  const before = row - START_ZONE
  const isCoveredBefore =
    Math.abs(sample.positions[before] - sample.positions[row]) === START_ZONE &&
    sample.effective.subarray(before, row).every((depth) => depth >= minDepth)
  return {
    name: sample.reference.name,
    strand: sample.strand,
    position: sample.positions[row],
    base: position.base,
    forwardBase: String.fromCharCode(sample.bases[row]),
    sample: sideAt(position.sample, sample, replicates[0], row, chemistry),
    control: control && position.control && sideAt(position.control, control, replicates[1], row, chemistry),
    isNearStart: rnaOffset(sample, row) < START_ZONE || !isCoveredBefore,
    span: last - row + 1,
    isInRun: row > first,
    local: localRates(sample, row, chemistry),
  }
}
