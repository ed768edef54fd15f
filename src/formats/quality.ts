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

export interface Quality {
  positions: number
  mean_depth: number
  share_deep_enough: number
  /** By signal, and by RNA base or "all". Over the positions that are deep enough, without the likely variants. */
  rates_by_base?: Record<Signal, Record<string, { treated: number; untreated: number }>>
  /** These need a control. */
  share_high_background?: number
  response?: Record<Signal, Response>
}
