// Both groups' tables, one RNA at a time, on the same rows.

import type { Loan } from '../../collections/columns.ts'
import { columnLike } from '../../collections/columns.ts'
import { RATE_COLUMNS, REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { readSideBySide } from '../../formats/tables/join.ts'
import type { Rows } from '../../profile/profile.ts'
import { alignTo, unionRows } from '../../profile/rows.ts'
import {
  bySignal,
  type Counts,
  type Observations,
  observe,
  ratesOf,
  rateVariance,
  type Signal,
} from '../../profile/signals.ts'
import type { Design } from './design.ts'

/** One signal in one table. Values are rates or reactivities, and NaN where there is none. */
export interface Track {
  values: Float64Array
  errors: Float64Array
  counts?: Observations & { depth: Float64Array }
}

export type Pair<Item> = [Item, Item]

export interface Sides {
  rows: Rows
  tracks: Record<Signal, Pair<Track[]>>
}

function sidesOf(rows: Rows, firstCount: number, tracksOf: (signal: Signal) => Track[]): Sides {
  const split = (tracks: Track[]): Pair<Track[]> => [tracks.slice(0, firstCount), tracks.slice(firstCount)]
  return { rows, tracks: bySignal((signal) => split(tracksOf(signal))) }
}

function countTrack(profile: Counts, signal: Signal, minDepth: number): Track {
  const { events, trials } = observe(profile, signal)
  const errors = columnLike(events)
  for (let row = 0; row < errors.length; row++) errors[row] = Math.sqrt(rateVariance(events[row], trials[row]))
  return { values: ratesOf({ events, trials }, minDepth), errors, counts: { events, trials, depth: profile.depth } }
}

/** One entry for each strand of the reference. */
export function readSides({ groups, hasCounts }: Design, name: string, minDepth: number, loan?: Loan): Sides[] {
  const columns = hasCounts ? RATE_COLUMNS : REACTIVITY_COLUMNS
  return readSideBySide(groups.flat(), name, columns, undefined, loan).map((profiles) => {
    const rows = unionRows(profiles)
    const aligned = profiles.map((profile) => alignTo(rows, profile, columns, hasCounts ? 0 : Number.NaN))
    return sidesOf(rows, groups[0].length, (signal) =>
      aligned.map((profile) =>
        hasCounts
          ? countTrack(profile, signal, minDepth)
          : { values: profile[signal], errors: profile[`${signal}Error`] },
      ),
    )
  })
}

export function present(tracks: Track[], row: number): Track[] {
  return tracks.filter(({ values }) => !Number.isNaN(values[row]))
}

export function replicatesAt(tracks: Track[], row: number): { events: number; trials: number }[] {
  return present(tracks, row).map(({ counts }) => ({
    events: counts?.events[row] ?? 0,
    trials: counts?.trials[row] ?? 0,
  }))
}
