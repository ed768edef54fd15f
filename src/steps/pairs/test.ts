// Tests every two sites of one RNA.
import { evidenceOf } from '../../molecules/evidence.ts'
import { countPairs, expectedPairs } from '../../molecules/pair-counts.ts'
import { type Rna, type Screened, screen } from '../../molecules/screen.ts'
import { absorbBroadPattern } from './broad-pattern.ts'
import { copiedPoissonTails } from './tails.ts'

/** A pair with fewer expected molecules is not tested. */
const LEAST_EXPECTED = 0.2
/** A larger p-value is never listed, and counts only as a test. */
const LARGEST_LISTED = 0.01
/** Under this many standard errors no p-value comes near that, and none is worked out. */
const LEAST_TESTED_Z = 2
/** A link in the control is clear at so many standard errors, and so many reads more, since its expected counts are tiny. */
const CLEAR_IN_CONTROL = { z: 3, reads: 2 }

export interface Pair {
  /** Places, 5' first. */
  left: number
  right: number
  reads: number
  both: number
  expected: number
  p: number
  /** The control has the same link, so the reagent did not make it. */
  isInControl: boolean
}

export interface Tested extends Pick<Screened, 'masked' | 'duplication'> {
  tests: number
  pairs: Pair[]
}

/** The control's reads that are mutated at both of two sites, beyond what chance gives. */
function controlExcess({ reads, control }: Rna, { evidence }: Screened): (left: number, right: number) => number {
  if (!control) return () => 0
  const wanted = new Set(Array.from(evidence.places, (place) => reads.positions[place]))
  const own = evidenceOf(
    control,
    Uint8Array.from(control.positions, (position) => Number(wanted.has(position))),
    evidence.gap,
  )
  const counts = countPairs(own)
  const expected = expectedPairs(counts, own)
  const sites = new Map(Array.from(own.places, (place, site) => [control.positions[place], site]))
  return (left, right) => {
    const [a, b] = [left, right].map((place) => sites.get(reads.positions[place]) ?? Number.NaN)
    const at = a * counts.reach + b - a
    const isClear =
      b - a < counts.reach &&
      counts.both[at] > expected[at] + CLEAR_IN_CONTROL.z * Math.sqrt(expected[at]) + CLEAR_IN_CONTROL.reads
    return isClear ? (counts.both[at] - expected[at]) / counts.shown[at] : 0
  }
}

export function testPairs(rna: Rna, bases: string): Tested {
  const screened = screen(rna, bases)
  const { counts, expected, evidence, copies, scatter, duplication, masked } = screened
  const inControl = controlExcess(rna, screened)
  absorbBroadPattern(counts, expected, duplication * scatter)
  const pairs: Pair[] = []
  let tests = 0
  for (let at = 0; at < expected.length; at++) {
    if (expected[at] < LEAST_EXPECTED * duplication) continue
    const site = Math.floor(at / counts.reach)
    const [left, right] = [evidence.places[site], evidence.places[site + (at % counts.reach)]]
    // A mark between two so near can hide one of them, and links them.
    if (right - left <= 2 * evidence.gap) continue
    tests++
    const [both, reads] = [counts.both[at], counts.shown[at]]
    if ((both - expected[at]) ** 2 < LEAST_TESTED_Z ** 2 * expected[at] * duplication) continue
    const p = copiedPoissonTails(both / scatter, expected[at] / scatter, copies)
    if (!(p <= LARGEST_LISTED)) continue
    const excess = (both - expected[at]) / reads
    pairs.push({
      left,
      right,
      reads,
      both,
      expected: expected[at],
      p,
      isInControl: excess > 0 && inControl(left, right) > excess / 2,
    })
  }
  return { tests, pairs, masked, duplication: duplication * scatter }
}
