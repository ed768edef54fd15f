// What the page's script is given.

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

/** From 5' to 3', in hundredths; null is no value. */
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
  x: number[]
  y: number[]
  partners: number[]
  positions: number[]
}

export interface BrowserData {
  profiles: BrowsedProfile[]
  drawings: Drawn[]
}
