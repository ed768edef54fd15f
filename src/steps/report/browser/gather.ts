// Reads as much of the profiles as keeps the page small: the best covered RNAs first.

import { join } from 'node:path'
import { bandOf } from '../../../charts/bands.ts'
import { MAX_LAID_OUT } from '../../../charts/structure/own-drawing.ts'
import type { CountTracks, PlacedStructure } from '../../../formats/plot-index.ts'
import { REACTIVITY_COLUMNS } from '../../../formats/tables/columns.ts'
import { Table } from '../../../formats/tables/table.ts'
import { asRna, rnaBase, rnaName } from '../../../profile/profile.ts'
import { type Reactivities, SIGNALS, type Signal } from '../../../profile/signals.ts'
import type { BrowserData, RnaRow, Track } from './data.ts'

const TRACK_BASES = 220_000
const DRAWN_BASES = 32_000
/** Depths and rates take about 17 bytes a base. */
const COUNTED_BASES = 50_000
const LISTED_RNAS = 10_000

export type Figures = (rna: string, signal: Signal) => Omit<RnaRow, 'rna'>

export interface Source {
  name: string
  /** As named inside the run's folder. */
  table: string
  signals: readonly Signal[]
  structures: PlacedStructure[]
  tracks?: CountTracks[]
  readFigures(): Promise<Figures>
  marks?(rna: string): Track['marks']
}

function trackOf(profile: Reactivities, signal: Signal): Track {
  const { positions, strand } = profile
  const length = Math.abs(positions[positions.length - 1] - positions[0]) + 1
  const [letters, values, errors] = [' ', null, null].map((blank) => new Array(length).fill(blank))
  const hundredths = (value: number): number | null => (Number.isNaN(value) ? null : Math.round(100 * value))
  // Rounding must not carry a value over the edge of its colour.
  const inItsBand = (value: number): number | null =>
    bandOf(Math.round(100 * value) / 100, 1) === bandOf(value, 1) ? hundredths(value) : Math.floor(100 * value)
  positions.forEach((position, row) => {
    const at = Math.abs(position - positions[0])
    letters[at] = asRna(rnaBase(profile, row))
    values[at] = inItsBand(profile[signal][row])
    errors[at] = hundredths(profile[`${signal}Error`][row])
  })
  return {
    first: positions[0],
    direction: strand === '+' ? 1 : -1,
    letters: letters.join(''),
    values,
    errors,
    drawings: [],
  }
}

export async function gatherBrowser(root: string, sources: Source[]): Promise<BrowserData> {
  const data: BrowserData = { profiles: [], drawings: [] }
  const numbers = new Map<string, number>()
  let drawingRoom = DRAWN_BASES
  const drawingOf = ({ title, partners: paired, positions: placed }: PlacedStructure): number[] => {
    const key = `${paired} ${placed}`
    const [partners, positions] = [paired, placed].map((list) => list.split(' ').map(Number))
    if (!numbers.has(key) && partners.length <= Math.min(MAX_LAID_OUT, drawingRoom)) {
      drawingRoom -= partners.length
      numbers.set(key, data.drawings.push({ title, partners, positions }) - 1)
    }
    return numbers.has(key) ? [numbers.get(key) ?? 0] : []
  }
  let countRoom = COUNTED_BASES
  const countsOf = (tracks: CountTracks | undefined, signal: Signal, length: number): Track['counts'] => {
    if (!tracks || length > countRoom) return undefined
    countRoom -= length
    const roles = Object.entries(tracks.roles).map(([role, lists]) => [
      role,
      { depth: lists.depth, rate: lists[signal] },
    ])
    return { first: tracks.first, roles: Object.fromEntries(roles) }
  }
  const shares = sources.flatMap(({ signals }) => signals).length
  for (const source of sources) {
    const table = await Table.open(join(root, source.table), 'reactivity')
    const figures = await source.readFigures()
    const withValues = table.names.filter((name) => table.mayHaveValues(name))
    for (const signal of SIGNALS.toReversed().filter((each) => source.signals.includes(each))) {
      const structured = new Set(source.structures.filter(({ isKnown }) => isKnown).map(({ rna }) => rna))
      const listed = withValues
        .map((rna): RnaRow => ({ rna, ...figures(rna, signal) }))
        .sort(
          (a, b) =>
            Number(structured.has(b.rna)) - Number(structured.has(a.rna)) ||
            (b.depth ?? b.rank ?? 0) - (a.depth ?? a.rank ?? 0),
        )
        .slice(0, Math.ceil(LISTED_RNAS / shares))
      let room = Math.max(TRACK_BASES / shares, data.profiles.length === 0 ? 35_000 : 0)
      const rnas = listed.flatMap((row): RnaRow[] => {
        const length = table.lengthOf(row.rna) ?? table.rowCount(row.rna)
        if (length > room) return [row]
        room -= length
        const profiles = table
          .read(row.rna, REACTIVITY_COLUMNS)
          .filter((profile) => profile[signal].some(Number.isFinite))
        return profiles.map((profile) => {
          const own = source.structures.filter(({ rna, strand }) => rna === row.rna && strand === profile.strand)
          const counts = countsOf(
            source.tracks?.find(({ rna }) => rna === rnaName(profile)),
            signal,
            length,
          )
          return {
            ...row,
            rna: rnaName(profile),
            track: {
              ...trackOf(profile, signal),
              drawings: own.flatMap(drawingOf),
              marks: source.marks?.(row.rna),
              counts,
            },
          }
        })
      })
      const name = source.signals.length > 1 ? `${source.name}, ${signal}s` : source.name
      if (rnas.length > 0)
        data.profiles.push({ name, signal, table: source.table, rnas, unlisted: withValues.length - listed.length })
    }
    table.close()
  }
  return data
}
