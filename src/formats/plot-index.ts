import type { Signal } from '../profile/signals.ts'
import type { StoredWarnings } from '../warnings/warning.ts'

/** Lists a folder's figures, so that a report need not guess from file names. */
export const PLOT_INDEX = 'plots.json'

export interface PlotEntry {
  kind:
    | 'profile'
    | 'detail'
    | 'scatter'
    | 'difference'
    | 'structure'
    | 'arcs'
    | 'map'
    | 'states'
    | 'sites'
    | 'metagene'
    | 'features'
    | 'cells'
  title: string
  /** Relative to the folder. */
  files: string[]
}

/** A structure on its RNA, for the report's browser. */
export interface PlacedStructure {
  rna: string
  strand: string
  title: string
  isKnown: boolean
  /** Format 1 lacks it. */
  sequence?: string
  /** For each base, with spaces between: its partner's index or -1, and its position on the reference or 0. */
  partners: string
  positions: string
}

/** An RNA's counts for the report's browser, by role. Each list runs from `first` towards the 3' end. */
export interface CountTracks {
  rna: string
  first: number
  /** With spaces between. The rates are in hundredths of a percent, and an unknown one is empty. */
  roles: Partial<Record<'treated' | 'untreated', Record<'depth' | Signal, string>>>
}

export interface PlotIndex extends StoredWarnings {
  tracks?: CountTracks[]
  structures?: PlacedStructure[]
  format: number
  plots: PlotEntry[]
}
