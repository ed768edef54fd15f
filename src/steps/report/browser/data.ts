// What the page's script is given.

export const EXTRAS = { depth: 'Depth', rates: 'Raw rates', arcs: 'Base pairs' }
export type Extra = keyof typeof EXTRAS

export interface RnaRow {
  rna: string
  reads?: number
  depth?: number
  correlation?: number
  auc?: number
  /** Orders the RNAs where their own depth is unknown. */
  rank?: number
  /** Absent for an RNA that the page has no room for. */
  track?: Track
}

/** From 5' to 3', in whole hundredths; null is no value. */
export interface Track {
  first: number
  direction: 1 | -1
  letters: string
  values: (number | null)[]
  errors: (number | null)[]
  /** Into `drawings`. */
  drawings: number[]
  /** The positions that the trusted test found, by comparison. */
  marks?: Record<string, number[]>
  counts?: CountTrack
}

/** By role, as lists in the form of plots.json. */
export interface CountTrack {
  first: number
  roles: Record<string, { depth: string; rate: string }>
}

export interface BrowsedProfile {
  name: string
  signal: string
  table: string
  rnas: RnaRow[]
  /** Those too thinly covered to be listed. */
  unlisted: number
}

/** One entry for each base. */
export interface Drawn {
  title: string
  partners: number[]
  positions: number[]
}

export interface BrowserData {
  profiles: BrowsedProfile[]
  drawings: Drawn[]
}
