// What fold writes into its folder.

import { closeSync } from 'node:fs'
import { openInput, readAt } from '../io/files.ts'
import type { Strand } from '../profile/profile.ts'
import type { Signal } from '../profile/signals.ts'
import type { StoredWarnings } from '../warnings/warning.ts'

export const FOLD_INDEX = 'folds.json'
/** In the title of a structure that was predicted from reactivities. */
export const PREDICTED_MARK = 'predicted by modtector fold'

export interface PairAccuracy {
  sensitivity: number
  ppv: number
}

export interface FoldEntry {
  rna: string
  strand: Strand
  /** The start of its files' names. */
  stem: string
  signal: Signal
  length: number
  /** On the reference, if only a part of it was folded. */
  stretch?: [number, number]
  pairs: number
  mean_entropy: number | null
  /** 1-based from the 5' end, inclusive. */
  regions: [number, number][]
  with_data?: PairAccuracy
  without_data?: PairAccuracy
  /** If it has any, this fold is that of their average. */
  states?: StateFold[]
}

export interface StateFold extends FoldEntry {
  state: number
  share: number
  /** The region that has the states, on the reference. */
  mixed: [number, number]
}

export interface FoldIndex extends StoredWarnings {
  format: number
  settings: object
  folds: FoldEntry[]
}

export function isOwnPrediction(path: string): boolean {
  const fd = openInput(path)
  try {
    return readAt(fd, 0, 5000).includes(PREDICTED_MARK)
  } catch {
    // A pipe cannot be read twice.
    return false
  } finally {
    closeSync(fd)
  }
}
