// Weights each kind of error by how much of it the reagent causes. It learns from the counts and sees no structure.

import { columnLike } from '../../collections/columns.ts'
import type { CountColumn } from '../../formats/tables/columns.ts'
import { columnOnStrand } from '../../formats/tables/columns.ts'
import { onStrand, type Profile, type Strand } from '../../profile/profile.ts'
import { rateOf } from '../../profile/signals.ts'
import type { Scores } from './methods.ts'
import type { Samples } from './samples.ts'

const BASES = 'ACGT'
const EVENTS = ['A', 'C', 'G', 'T', 'deletions', 'insertions'] as const
/** A position whose control is noisier than this teaches nothing about the reagent. */
const MAX_CONTROL_RATE = 0.05

/** So that no events is not taken as certain. A sample and its control come to half a count in all. */
const ADDED_COUNT = 0.25

/** Entry 6·base + event, both as read on the RNA. A base's own entry is 0. */
export interface Weights {
  values: Float64Array
  /** Whether count took insertions for mutations. */
  withInsertions: boolean
}

function slotOf(base: number, event: number): number {
  return base * EVENTS.length + event
}

const SLOTS = slotOf(BASES.length, 0)

/** Without insertions, the last kind is whatever else the table counts as a mutation: in ours, nothing. */
function eventColumns(counts: Profile<CountColumn>, withInsertions: boolean): Float64Array[] {
  const columns = EVENTS.map((event) => counts[columnOnStrand(event, counts.strand)])
  if (withInsertions) return columns
  const { A, C, G, T, deletions, mutations, bases } = counts
  const others = columnLike(mutations)
  for (let row = 0; row < others.length; row++) {
    const base = BASE_INDEXES[counts.strand][bases[row]]
    if (base >= 0 && mutations[row] > 0)
      others[row] = Math.max(
        0,
        mutations[row] - deletions[row] - A[row] - C[row] - G[row] - T[row] + columns[base][row],
      )
  }
  return columns.with(EVENTS.length - 1, others)
}

function baseIndexes(strand: Strand): Int8Array {
  const indexes = new Int8Array(256).fill(-1)
  for (const [index, base] of [...BASES].entries()) indexes[onStrand(base.charCodeAt(0), strand)] = index
  return indexes
}

const BASE_INDEXES = { '+': baseIndexes('+'), '-': baseIndexes('-') }

/** The treated sample's summed rates by slot, and then the control's. */
export function sumRates(all: Iterable<Samples>, minDepth: number, withInsertions: boolean, sums: Float64Array): void {
  const [treatedSums, controlSums] = [sums.subarray(0, SLOTS), sums.subarray(SLOTS)]
  for (const { treated, untreated } of all) {
    if (!untreated) continue
    const [ours, theirs] = [treated, untreated].map((counts) => eventColumns(counts, withInsertions))
    for (let row = 0; row < treated.bases.length; row++) {
      const base = BASE_INDEXES[treated.strand][treated.bases[row]]
      const isUsable =
        rateOf(untreated.mutations[row], untreated.effective[row], minDepth) < MAX_CONTROL_RATE &&
        treated.effective[row] >= Math.max(1, minDepth)
      for (let event = 0; base >= 0 && isUsable && event < EVENTS.length; event++) {
        if (event === base) continue
        treatedSums[slotOf(base, event)] += ours[event][row] / treated.effective[row]
        controlSums[slotOf(base, event)] += theirs[event][row] / untreated.effective[row]
      }
    }
  }
}

export function noSums(): Float64Array {
  return new Float64Array(2 * SLOTS)
}

/** Undefined if the treated sample is not above its control overall. */
export function learnWeights(sums: Float64Array, withInsertions: boolean): Weights | undefined {
  const [treatedSums, controlSums] = [sums.slice(0, SLOTS), sums.subarray(SLOTS)]
  if (!(treatedSums.reduce((excess, sum, slot) => excess + sum - controlSums[slot], 0) > 0)) return undefined
  return {
    values: treatedSums.map((sum, slot) => (sum > 0 ? Math.max(0, 1 - controlSums[slot] / sum) : 0)),
    withInsertions,
  }
}

export function weightedScores(
  counts: Profile<CountColumn>,
  bases: Uint8Array,
  weights: Weights,
  minDepth: number,
): Scores {
  const columns = eventColumns(counts, weights.withInsertions)
  const values = columnLike(counts.depth)
  const variances = columnLike(counts.depth)
  for (let row = 0; row < bases.length; row++) {
    const base = BASE_INDEXES[counts.strand][bases[row]]
    const trials = counts.effective[row]
    values[row] = base < 0 ? Number.NaN : rateOf(0, trials, minDepth)
    if (Number.isNaN(values[row])) continue
    let [squares, heaviest] = [0, 0]
    for (let event = 0; event < EVENTS.length; event++) {
      const weight = weights.values[slotOf(base, event)]
      values[row] += (weight * columns[event][row]) / trials
      squares += weight * weight * columns[event][row]
      heaviest = Math.max(heaviest, weight)
    }
    // A fragment has at most one kind of event, so the counts are multinomial.
    variances[row] = (Math.max(0, squares - trials * values[row] ** 2) + ADDED_COUNT * heaviest ** 2) / trials ** 2
  }
  return { values, variances }
}

/** For the summary, as "A>G", "A deletions" and so on. */
export function describeWeights(weights: Weights): Record<string, number> {
  const entries = [...BASES].flatMap((base, index) =>
    EVENTS.map(
      (event, at) =>
        [`${base}${at < 4 ? '>' : ' '}${event}`, Number(weights.values[slotOf(index, at)].toFixed(4))] as const,
    ),
  )
  return Object.fromEntries(entries.filter((_, slot) => slot % EVENTS.length !== Math.floor(slot / EVENTS.length)))
}
