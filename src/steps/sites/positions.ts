// Walks the tested positions of a sample's tables and its control's.
import type { Chemistry } from '../../declared/chemistries.ts'
import { COUNT_COLUMNS } from '../../formats/tables/columns.ts'
import { allNames, inParts, piecesOf, readSideBySide } from '../../formats/tables/join.ts'
import type { Table } from '../../formats/tables/table.ts'
import { MAX_POSITION, rnaBase } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { alignTo, unionRows, withColumns } from '../../profile/rows.ts'
import { ThinnedSample } from '../../stats/thinned.ts'
import { type Counts, observe, type Reading } from './events.ts'
import type { Position } from './models.ts'

/** Rows read beyond a piece's ends, for its positions' neighbours. */
const CONTEXT = 40
/** A piece of a chromosome has about so many rows. */
const PIECE_ROWS = 20_000
/** Enough for each base's model of errors. */
const SAMPLED_POSITIONS = 16_000
/** The parts are sampled in so many rounds over the whole, until there are enough positions. */
const SAMPLED_PARTS = 8

export interface Experiment {
  /** The sample's replicates, and perhaps the control's. */
  sides: Table[][]
  chemistry: Chemistry
  minDepth: number
}

export type Piece = [name: string, range: Range | undefined]

/** One strand of one piece, with all tables on the same rows. */
export interface Stretch {
  sample: Counts
  control?: Counts
  replicates: Counts[][]
  /** Those of the piece itself that are deep enough, whatever their base. */
  deepRows: number[]
}

export function partsOf({ sides }: Experiment): Piece[][] {
  const tables = sides.flat()
  const pieces = allNames(tables).flatMap((name) => piecesOf(tables, name).map((within): Piece => [name, within?.[0]]))
  return inParts(pieces, ([name, range]) => (range ? PIECE_ROWS : tables[0].rowCount(name)))
}

function summed([first, ...others]: Counts[]): Counts {
  if (others.length === 0) return first
  return withColumns(first, COUNT_COLUMNS, (column) =>
    first[column].map((value, row) => others.reduce((sum, other) => sum + other[column][row], value)),
  )
}

export function stretchesOf({ sides, minDepth }: Experiment, [name, range]: Piece): Stretch[] {
  const [start, end] = range ?? [1, MAX_POSITION]
  const within: Range[] | undefined = range && [[start - CONTEXT, Math.min(MAX_POSITION, end + CONTEXT)]]
  return readSideBySide(sides.flat(), name, COUNT_COLUMNS, within).map((profiles) => {
    const rows = unionRows(profiles)
    const aligned = profiles.map((profile) =>
      profile && profile === rows ? profile : alignTo(rows, profile, COUNT_COLUMNS, 0),
    )
    const replicates = sides.map((side) => aligned.splice(0, side.length))
    const sums = replicates.map(summed)
    const deepRows: number[] = []
    for (const [row, position] of rows.positions.entries())
      if (position >= start && position <= end && sums.every(({ effective }) => effective[row] >= minDepth))
        deepRows.push(row)
    return { sample: sums[0], control: sums[1], replicates, deepRows }
  })
}

/** Undefined where the chemistry says nothing of the base. */
export function positionAt(
  { sample, control }: Stretch,
  row: number,
  chemistry: Chemistry,
  readings?: Reading[],
): Position | undefined {
  const base = rnaBase(sample, row)
  if (!(base in chemistry.modifications) && Object.keys(chemistry.modifications).length === 1) return undefined
  const own = observe(sample, row, chemistry, readings)
  const isKnown = chemistry.events.some((event) => (own[event]?.[0] ?? Number.NaN) >= 0 && own[event]?.[1])
  return isKnown ? { base, sample: own, control: control && observe(control, row, chemistry, readings) } : undefined
}

export function samplePositions(experiment: Experiment, parts: Piece[][]): Position[] {
  const sample = new ThinnedSample<Position>(SAMPLED_POSITIONS)
  const stride = Math.ceil(parts.length / SAMPLED_PARTS)
  for (let [first, seen] = [0, 0]; first < stride && seen < SAMPLED_POSITIONS / 2; first++) {
    for (const piece of parts.filter((_, at) => at % stride === first).flat()) {
      for (const stretch of stretchesOf(experiment, piece)) {
        const positions = stretch.deepRows.flatMap((row) => positionAt(stretch, row, experiment.chemistry) ?? [])
        for (const position of positions) sample.add(position)
        seen += positions.length
      }
    }
  }
  return sample.items
}
