import type { Signal } from '../profile/signals.ts'
import type { Factor, Method } from './factors.ts'

/** One factor and where it applies. */
export interface Scale extends Factor {
  signal: Signal
  /** RNA bases, with T for U. */
  bases: string
  /** Offsets from the 5' end, half-open; absent for the whole RNA. */
  window?: [number, number]
  /** The table that a shared scale was fitted to. */
  from?: string
}

/** Scales by "reference strand", or under POOLED for all RNAs. */
export type ScaleBook = Record<string, Scale[]>
export const POOLED = '*'

export interface NormSettings {
  method: Method
  bases: string
  window?: number
  offset?: number
  /** Window and offset count bases with a value, not positions. */
  dynamic: boolean
  linear: boolean
  pool: boolean
  perBase: boolean
  /** Scales given beforehand, in place of fitting any. */
  scales?: ScaleBook
}
