// The quality figures in a reactivity table's summary.
import type { Signal } from '../profile/signals.ts'

export interface Response {
  /** Positions deep enough in both samples. */
  compared: number
  /** Of those, the ones clearly higher, or lower, in the treated sample. */
  higher: number
  lower: number
  treated_rate: number
  untreated_rate: number
  verdict: 'responds' | 'reversed' | 'flat' | 'too shallow'
}

/** How the rates of the scored bases vary along an RNA. Each RNA weighs as its reads do. */
export interface Pattern {
  positions: number
  treated_rate: number
  untreated_rate?: number
  /** Standard deviations between bases: what neither counting nor the control explains, and what counting does. */
  signal: number
  noise: number
}

/** The best covered of the RNAs whose reads share both ends. */
export interface Amplicon {
  rna: string
  start: number
  end: number
  /** The letters at each end. */
  ends: string[]
  others: number
  /** It mutates far less than the rest, as the bases under a primer do. */
  has_quiet_end: boolean
  is_masked: boolean
}

/** The first bin holds the rates under the least, and each further one is a step wider on a log scale. */
export const RATE_BINS = { least: 1e-4, perDecade: 4, count: 17 }

/** Positions by the bin of their mutation rate. */
export type RateHistograms = Record<'treated_ac' | 'treated_gu' | 'untreated', number[]>

export interface Quality {
  positions: number
  mean_depth: number
  share_deep_enough: number
  /** By signal, and by RNA base or "all". Over the positions that are deep enough, without the likely variants. */
  rates_by_base?: Record<Signal, Record<string, { treated: number; untreated: number }>>
  /** These need a control. */
  share_high_background?: number
  response?: Record<Signal, Response>
  /** Format 1 lacks these. */
  pattern?: Partial<Record<Signal, Pattern>>
  mutation_rates?: RateHistograms
  amplicon?: Amplicon | null
  minus_strand_share?: number
}
