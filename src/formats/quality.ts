// The quality figures in a reactivity table's summary.
import * as v from 'valibot'
import { FIGURE, optionals } from '../io/shapes.ts'

function bySignal<Schema extends v.GenericSchema>(schema: Schema) {
  return v.object({ stop: schema, mutation: schema })
}

const RESPONSE = v.object({
  /** Positions deep enough in both samples. */
  compared: v.number(),
  /** Of those, the ones clearly higher, or lower, in the treated sample. */
  higher: v.number(),
  lower: v.number(),
  treated_rate: FIGURE,
  untreated_rate: FIGURE,
  verdict: v.picklist(['responds', 'reversed', 'flat', 'too shallow']),
})
export type Response = v.InferOutput<typeof RESPONSE>

/** How the rates of the scored bases vary along an RNA. Each RNA weighs as its reads do. */
const PATTERN = v.object({
  positions: v.number(),
  treated_rate: FIGURE,
  untreated_rate: v.optional(FIGURE),
  /** Standard deviations between bases: what neither counting nor the control explains, and what counting does. */
  signal: FIGURE,
  noise: FIGURE,
})
export type Pattern = v.InferOutput<typeof PATTERN>

/** The best covered of the RNAs whose reads share both ends. */
const AMPLICON = v.object({
  rna: v.string(),
  start: v.number(),
  end: v.number(),
  /** The letters at each end. */
  ends: v.array(v.string()),
  others: v.number(),
  /** It mutates far less than the rest, as the bases under a primer do. */
  has_quiet_end: v.boolean(),
  is_masked: v.boolean(),
})
export type Amplicon = v.InferOutput<typeof AMPLICON>

/** The first bin holds the rates under the least, and each further one is a step wider on a log scale. */
export const RATE_BINS = { least: 1e-4, perDecade: 4, count: 17 }

/** Positions by the bin of their mutation rate. */
const RATE_HISTOGRAMS = v.object(v.entriesFromList(['treated_ac', 'treated_gu', 'untreated'], v.array(v.number())))
export type RateHistograms = v.InferOutput<typeof RATE_HISTOGRAMS>

export const QUALITY = v.object({
  positions: v.number(),
  mean_depth: FIGURE,
  share_deep_enough: FIGURE,
  ...optionals({
    /** By signal, and by RNA base or "all". Over the positions that are deep enough, without the likely variants. */
    rates_by_base: bySignal(v.record(v.string(), v.object({ treated: FIGURE, untreated: FIGURE }))),
    /** These need a control. */
    share_high_background: FIGURE,
    response: bySignal(RESPONSE),
    /** Format 1 lacks these. */
    pattern: v.partial(bySignal(PATTERN)),
    mutation_rates: RATE_HISTOGRAMS,
    amplicon: v.nullable(AMPLICON),
    minus_strand_share: FIGURE,
  }),
})
export type Quality = v.InferOutput<typeof QUALITY>

/** What kind of experiment the counts look like. Undefined is "cannot tell". */
export const LOOKS = v.object({
  /** Those that respond to the treatment. Mutations come first, since their rates tell the reagent best. */
  signals: v.array(v.picklist(['stop', 'mutation'])),
  ...optionals({
    /** By the bases that respond. */
    marked: v.picklist(['AC', 'GU', 'all']),
    isAmplicon: v.boolean(),
    /** Whether the fragments have a read in the RNA's sense, as they were counted. */
    strand: v.picklist(['sense', 'antisense', 'mixed']),
  }),
})
export type Looks = v.InferOutput<typeof LOOKS>
