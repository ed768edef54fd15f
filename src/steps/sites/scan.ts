// One pass over the tables: the positions worth testing, and a sample of all positions to learn the errors from.
import { COUNT_COLUMNS, type CountColumn, columnOnStrand } from '../../formats/tables/columns.ts'
import { readSideBySide } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import { defineTask } from '../../io/threads.ts'
import { MAX_POSITION, type Profile, type Rows, rnaBase, rnaOffset, type Strand } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { alignTo, keysOf, unionRows } from '../../profile/rows.ts'
import type { SitesOptions } from './flags.ts'

/** Rows read beyond a piece's ends, for its positions' neighbours. */
const CONTEXT = 4
const LEAST_EVENTS = 3
/** Reads start at a transcript's 5' end without being stopped. */
const START_ZONE = 30
const HOMOPOLYMER = 3
export const KINDS = ['A', 'C', 'G', 'T', 'deletions'] as const

type Counts = Profile<CountColumn>

export type Tally = [events: number, trials: number]

export interface Observed {
  mutation: Tally
  stop: Tally
}

export interface Side extends Observed {
  /** By KINDS, as read on the RNA; 0 for the reference's own base. */
  spectrum: number[]
  /** A run of one base, or a longer deletion, lets the aligner put deletions here that belong elsewhere. */
  isDeletionAmbiguous: boolean
  replicates: Observed[]
}

export interface Candidate {
  name: string
  strand: Strand
  position: number
  /** The RNA's, with T for U, and the forward strand's. */
  base: string
  forwardBase: string
  isNearStart: boolean
  sample: Side
  control?: Side
}

export interface Sampled {
  base: string
  sample: Observed
  control?: Observed
}

export interface Scanned {
  candidates: Candidate[]
  sampled: Sampled[]
  tested: number
  /** The tested stretches, as BED. */
  covered: string
}

export interface Setup {
  sides: Table[][]
  options: SitesOptions
  /** Every so manyth position is sampled. */
  stride: number
}

function observed({ mutations, effective, stops, depth }: Counts, row: number): Observed {
  return { mutation: [mutations[row], effective[row]], stop: [stops[row], stops[row] + depth[row]] }
}

function summed([first, ...others]: Counts[]): Counts {
  if (others.length === 0) return first
  const columns = COUNT_COLUMNS.map((column) => [
    column,
    first[column].map((value, row) => others.reduce((sum, other) => sum + other[column][row], value)),
  ])
  return { ...keysOf(first), ...Object.fromEntries(columns) }
}

function sideAt(all: Counts, replicates: Counts[], row: number): Side {
  const { bases, positions, deletions } = all
  const isSame = (other: number): boolean =>
    bases[other] === bases[row] && Math.abs(positions[other] - positions[row]) === Math.abs(other - row)
  let [first, last] = [row, row]
  while (isSame(first - 1)) first--
  while (isSame(last + 1)) last++
  const isShared = [row - 1, row + 1].some((other) => deletions[other] > deletions[row] / 2)
  return {
    ...observed(all, row),
    spectrum: KINDS.map((kind) => (kind === rnaBase(all, row) ? 0 : all[columnOnStrand(kind, all.strand)][row])),
    isDeletionAmbiguous: last - first + 1 >= HOMOPOLYMER || isShared,
    replicates: replicates.map((each) => observed(each, row)),
  }
}

function scanStrand(
  rows: Rows,
  sides: Counts[][],
  [start, end]: Range,
  { options, stride }: Setup,
  found: Scanned,
): void {
  const [sample, control] = sides.map(summed) as [Counts, Counts | undefined]
  const { 'min-depth': minDepth, 'min-rate': minRate, 'min-stop-rate': minStops } = options
  const { reference, strand, positions } = rows
  const standsOut = (counts: Counts | undefined, row: number): boolean =>
    counts !== undefined &&
    (counts.mutations[row] >= Math.max(LEAST_EVENTS, minRate * counts.effective[row]) ||
      counts.stops[row] >= Math.max(LEAST_EVENTS, minStops * (counts.stops[row] + counts.depth[row])))
  let [from, to] = [0, Number.NaN]
  const closeRun = (): void => {
    if (to > 0)
      found.covered += `${reference.name}\t${Math.min(from, to) - 1}\t${Math.max(from, to)}\ttested\t0\t${strand}\n`
  }
  for (let row = 0; row < positions.length; row++) {
    const position = positions[row]
    if (
      position < start ||
      position > end ||
      !(sample.effective[row] >= minDepth) ||
      (control && control.effective[row] < minDepth)
    )
      continue
    if (Math.abs(position - to) !== 1) {
      closeRun()
      from = position
    }
    to = position
    if (found.tested++ % stride === 0)
      found.sampled.push({
        base: rnaBase(rows, row),
        sample: observed(sample, row),
        control: control && observed(control, row),
      })
    if (!standsOut(sample, row) && !standsOut(control, row)) continue
    found.candidates.push({
      name: reference.name,
      strand,
      position,
      base: rnaBase(rows, row),
      forwardBase: String.fromCharCode(rows.bases[row]),
      isNearStart:
        Math.min(
          rnaOffset(rows, row),
          Math.abs(position - from) + (from === start || from === end ? rnaOffset(rows, row) : 0),
        ) < START_ZONE,
      sample: sideAt(sample, sides[0], row),
      control: control && sideAt(control, sides[1], row),
    })
  }
  closeRun()
}

export const SCAN = defineTask('sites', (setup: Setup) => {
  const tables = setup.sides.flat().map(Table.revive)
  return (pieces: [name: string, range: Range | undefined][]): Scanned => {
    const found: Scanned = { candidates: [], sampled: [], tested: 0, covered: '' }
    for (const [name, range] of pieces) {
      const within: Range[] | undefined = range && [[range[0] - CONTEXT, Math.min(MAX_POSITION, range[1] + CONTEXT)]]
      for (const profiles of readSideBySide(tables, name, COUNT_COLUMNS, within)) {
        const rows = unionRows(profiles)
        const aligned = profiles.map((profile) =>
          profile && profile === rows ? profile : alignTo(rows, profile, COUNT_COLUMNS, 0),
        )
        scanStrand(
          rows,
          setup.sides.map((side) => aligned.splice(0, side.length)),
          range ?? [1, MAX_POSITION],
          setup,
          found,
        )
      }
    }
    return found
  }
})
