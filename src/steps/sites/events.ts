// What the reads show at a position, as tallies in which more always means modified.

import { sumSimple as sum } from 'simple-statistics'
import type { Chemistry, EventName } from '../../declared/chemistries.ts'
import { type CountColumn, columnOnStrand } from '../../formats/tables/columns.ts'
import { type Profile, rnaBase, rnaOffset } from '../../profile/profile.ts'
import { HALF_COUNT } from '../../stats/counts.ts'

export const BASES = ['A', 'C', 'G', 'T'] as const
export const KINDS = [...BASES, 'deletions'] as const
/** From this length on, a run of one base lets the aligner put deletions where they do not belong. */
const HOMOPOLYMER = 3
/** A cut is set against the cuts this far each way, the nearer counting more, as RiboMethSeq's scores have it. */
export const CUT_REACH = 6

export type Counts = Profile<CountColumn>

/** `exposure` multiplies the chance of an error, as a run of U does that of a deletion. */
export type Tally = [events: number, trials: number, exposure?: number]

/**
 * Beside the chemistries' events: each wrong base, all wrong bases, the mutations that are not of the commonest kind,
 * and the wrong bases that a conversion does not give.
 */
export type Reading = EventName | (typeof BASES)[number] | 'substitutions' | 'mixed' | 'otherChanges'

export function rateOf([events, trials]: Tally): number {
  return events / trials
}

/** By KINDS, as read on the RNA; 0 for the reference's own base. */
export function spectrumAt(counts: Counts, row: number): number[] {
  const own = rnaBase(counts, row)
  return KINDS.map((kind) => (kind === own ? 0 : counts[columnOnStrand(kind, counts.strand)][row]))
}

function isNeighbour({ positions }: Counts, row: number, other: number): boolean {
  return Math.abs(positions[other] - positions[row]) === Math.abs(other - row)
}

/** The first and the last row of the run of one base that this row lies in. */
export function runAt(counts: Counts, row: number): [number, number] {
  const isSame = (other: number): boolean =>
    counts.bases[other] === counts.bases[row] && isNeighbour(counts, row, other)
  let [first, last] = [row, row]
  while (isSame(first - 1)) first--
  while (isSame(last + 1)) last++
  return [first, last]
}

/** In a run of one base, or as part of a longer deletion. */
export function isDeletionAmbiguous(counts: Counts, row: number): boolean {
  const [first, last] = runAt(counts, row)
  const { deletions } = counts
  return last - first + 1 >= HOMOPOLYMER || [row - 1, row + 1].some((other) => deletions[other] > deletions[row] / 2)
}

function besideCommonest(spectrum: number[]): number {
  return sum(spectrum) - Math.max(...spectrum)
}

/** The neighbours' cuts, by their geometric mean, stand for the events, and this base's own for the rest of the trials. */
function missingCuts(counts: Counts, row: number): Tally {
  const isInside = (at: number): boolean => rnaOffset(counts, at) < counts.reference.length - 1
  let [logs, weights] = [0, 0]
  for (let at = row - CUT_REACH; at <= row + CUT_REACH; at++) {
    if (at === row || !isNeighbour(counts, row, at) || !isInside(at)) continue
    logs += Math.log(counts.stops[at] + HALF_COUNT) / Math.abs(at - row)
    weights += 1 / Math.abs(at - row)
  }
  const expected = isInside(row) ? Math.exp(logs / weights) : Number.NaN
  return [expected, expected + counts.stops[row] + HALF_COUNT]
}

type Reader = (counts: Counts, row: number, chemistry: Chemistry) => Tally

function wrongBase(base: (typeof BASES)[number]): Reader {
  return (counts, row) => [
    base === rnaBase(counts, row) ? 0 : counts[columnOnStrand(base, counts.strand)][row],
    counts.effective[row],
  ]
}

const READERS: Record<Reading, Reader> = {
  A: wrongBase('A'),
  C: wrongBase('C'),
  G: wrongBase('G'),
  T: wrongBase('T'),
  otherChanges: (counts, row, { conversion }) => [
    sum(spectrumAt(counts, row).filter((_, kind) => kind < BASES.length && BASES[kind] !== conversion?.[1])),
    counts.effective[row],
  ],
  mutations: ({ mutations, effective }, row) => [mutations[row], effective[row]],
  stops: ({ stops, depth }, row) => [stops[row], stops[row] + depth[row]],
  substitutions: (counts, row) => [sum(spectrumAt(counts, row).slice(0, -1)), counts.effective[row]],
  mixed: (counts, row) => [
    besideCommonest(spectrumAt(counts, row).slice(0, isDeletionAmbiguous(counts, row) ? -1 : undefined)),
    counts.effective[row],
  ],
  // No read can say which base of a run it lacks.
  deletions(counts, row) {
    const [first, last] = runAt(counts, row)
    const [deletions, depths] = [counts.deletions, counts.effective].map((column) =>
      Array.from(column.subarray(first, last + 1)),
    )
    return [sum(deletions), Math.max(sum(deletions), ...depths), last - first + 1]
  },
  conversion(counts, row, { conversion = 'AG', response }) {
    const [kept, converted] = Array.from(
      conversion,
      (base) => counts[columnOnStrand(base as CountColumn, counts.strand)][row],
    )
    return [response === 'gains' ? converted : kept, kept + converted]
  },
  ends: missingCuts,
}

export type Observed = Partial<Record<Reading, Tally>> & Record<'mutations' | 'stops', Tally>

/** Only wrong bases of several kinds tell a modification that blocks pairing from a variant. */
export function readsSignature({ modifications, response }: Chemistry): boolean {
  return response === 'gains' && Object.keys(modifications).length > 1
}

export function readsEditing({ conversion, response }: Chemistry): boolean {
  return conversion !== undefined && response === 'gains'
}

/** Those that get a model of their errors. */
export function readingsOf(chemistry: Chemistry): Reading[] {
  if (readsSignature(chemistry)) return [...chemistry.events, ...BASES, 'substitutions', 'mixed']
  return readsEditing(chemistry) ? [...chemistry.events, 'otherChanges'] : chemistry.events
}

/** Mutations and stops are always read. */
export function observe(
  counts: Counts,
  row: number,
  chemistry: Chemistry,
  readings: Reading[] = readingsOf(chemistry),
): Observed {
  const observed: Observed = {
    mutations: READERS.mutations(counts, row, chemistry),
    stops: READERS.stops(counts, row, chemistry),
  }
  for (const reading of readings) observed[reading] ??= READERS[reading](counts, row, chemistry)
  return observed
}
