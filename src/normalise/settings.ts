import * as v from 'valibot'
import { intact } from '../io/shapes.ts'
import { SIGNALS } from '../profile/signals.ts'
import { METHODS } from './factors.ts'

/** RNA bases, with T for U. */
const BASES = v.pipe(v.string(), v.regex(/^[ACGT]+$/))
const SIZE = v.optional(v.pipe(v.number(), v.integer(), v.minValue(1)))

/** One factor and where it applies. */
const SCALE = v.object({
  factor: v.pipe(v.number(), v.gtValue(0)),
  floor: v.optional(v.number()),
  signal: v.picklist(SIGNALS),
  bases: BASES,
  /** Offsets from the 5' end, half-open; absent for the whole RNA. */
  window: v.optional(v.strictTuple([v.number(), v.number()])),
  /** The table that a shared scale was fitted to. */
  from: v.optional(v.string()),
})
export type Scale = v.InferOutput<typeof SCALE>

/** Scales by "reference strand", or under POOLED for all RNAs. */
export type ScaleBook = Record<string, Scale[]>
export const POOLED = '*'

/** As a summary or a saved scale holds them. */
export const NORM_SETTINGS = intact(
  v.object({
    method: v.picklist(METHODS),
    bases: BASES,
    window: SIZE,
    offset: SIZE,
    /** Window and offset count bases with a value, not positions. */
    dynamic: v.boolean(),
    linear: v.boolean(),
    pool: v.boolean(),
    perBase: v.boolean(),
    /** Scales given beforehand, in place of fitting any. */
    scales: v.optional(v.record(v.string(), v.array(SCALE))),
  }),
)
export type NormSettings = v.InferOutput<typeof NORM_SETTINGS>
