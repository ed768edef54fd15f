// Each step's summary, declared once. A field that a released summary lacks is optional.
import * as v from 'valibot'
import { FIGURE, NUMBERS_BY_NAME, optionals } from '../io/shapes.ts'
import { NORM_SETTINGS } from '../normalise/settings.ts'
import type { Reference } from '../profile/profile.ts'
import { SIGNALS } from '../profile/signals.ts'
import { STORED_WARNINGS } from '../warnings/warning.ts'
import { ALIGNMENT_RECORD } from './alignments/provenance.ts'
import { CHANGE_FINDINGS } from './changes.ts'
import { LIBRARY, LIBRARY_FIGURES } from './libraries.ts'
import { LOOKS, QUALITY } from './quality.ts'
import { SETTINGS } from './settings.ts'

/** By hand, since they can be hundreds of thousands. */
const REFERENCES = v.custom<Reference[]>(
  (list) =>
    Array.isArray(list) && list.every((each) => typeof each?.name === 'string' && Number.isInteger(each.length)),
)

const COMMON = {
  ...optionals({ format: v.number(), version: v.string() }),
  settings: v.optional(SETTINGS, {}),
  ...STORED_WARNINGS,
}

function summaryOf<const Step extends string, const Entries extends v.ObjectEntries>(step: Step, entries: Entries) {
  return v.object({ ...COMMON, step: v.literal(step), ...entries, references: REFERENCES })
}

const ANY_TABLE = optionals({
  /** Why a signal has no values. */
  causes: v.object(optionals({ stop: v.string(), mutation: v.string() })),
  /** Of cells. */
  group: v.string(),
  /** The settings of the normalisation that the table has had. */
  norm: NORM_SETTINGS,
  /** Says what `norm` cannot: whether an averaged or converted table was normalised. */
  normalised: v.boolean(),
  fragments_by_rna: NUMBERS_BY_NAME,
  /** Of counts on a genome: see junctions.ts. */
  junctions: v.record(v.string(), v.string()),
  /** Of a compact table: see tables/stored-index.ts and tables/left-out.ts. */
  index: v.string(),
  rows_by_rna: v.custom<Record<string, string>>((rows) => v.is(v.array(v.string()), Object.values(rows ?? 0))),
})

const COUNTED = {
  ...LIBRARY_FIGURES,
  ...optionals({
    runs: v.number(),
    cells: v.number(),
    part: v.number(),
    likely_variants: v.array(v.object({ name: v.string(), position: v.number(), change: v.string(), share: FIGURE })),
    ambiguous_share_by_rna: NUMBERS_BY_NAME,
  }),
}
const SUMMED = { ...LIBRARY_FIGURES, tables: v.optional(v.number()) }
const GENE = v.object({
  ...v.entriesFromList(['id', 'reference'], v.string()),
  ...optionals({ name: v.string(), strand: v.string() }),
  ...v.entriesFromList(['start', 'end'], v.number()),
})
const EXTRACTED = { ...LIBRARY_FIGURES, gene: v.optional(GENE) }

/** By role. */
const INPUTS = v.optional(v.record(v.string(), LIBRARY))
const SCORED = {
  inputs: INPUTS,
  ...optionals({
    pooled_replicates: v.number(),
    looks: LOOKS,
    k: v.object(optionals({ stop: FIGURE, mutation: FIGURE })),
    weights: v.record(v.string(), FIGURE),
    quality: QUALITY,
    depth_by_rna: NUMBERS_BY_NAME,
  }),
}

/** Of two replicates. */
const COUPLE = {
  first: v.string(),
  second: v.string(),
  signal: v.picklist(SIGNALS),
  positions: v.number(),
  pearson: FIGURE,
}
const AVERAGED = {
  replicates: v.array(v.string()),
  correlations: v.array(v.object(COUPLE)),
  correlations_by_rna: v.optional(v.array(v.object({ rna: v.string(), ...COUPLE }))),
}
const OF_STATE = optionals({ state: v.number(), share: FIGURE, unmarked_share: FIGURE })

/** norm keeps all that the step before it recorded, so this is also what a reader of any table may look for. */
const TABLE_FIELDS = {
  ...ANY_TABLE,
  ...COUNTED,
  ...SUMMED,
  ...EXTRACTED,
  ...SCORED,
  ...optionals(AVERAGED),
  ...OF_STATE,
}
export const TABLE_SUMMARY = v.object({
  ...COMMON,
  step: v.optional(v.string()),
  ...TABLE_FIELDS,
  references: REFERENCES,
})

const SEARCHED_RNA = {
  rna: v.string(),
  strand: v.string(),
  fragments: v.number(),
  duplication: FIGURE,
  masked: v.array(v.object({ position: v.number(), reason: v.string() })),
}
const TESTED = { tested: v.number(), significant: v.number() }

export const SUMMARIES = {
  align: v.object({
    ...COMMON,
    step: v.literal('align'),
    ...ALIGNMENT_RECORD.entries,
    ...optionals({
      runs: v.array(v.record(v.string(), v.string())),
      reads: NUMBERS_BY_NAME,
      bases: NUMBERS_BY_NAME,
      ambiguous_share_by_rna: NUMBERS_BY_NAME,
    }),
  }),
  count: summaryOf('count', { ...ANY_TABLE, ...COUNTED }),
  merge: summaryOf('merge', { ...ANY_TABLE, ...SUMMED }),
  extract: summaryOf('extract', { ...ANY_TABLE, ...EXTRACTED }),
  convert: summaryOf('convert', ANY_TABLE),
  reactivity: summaryOf('reactivity', { ...ANY_TABLE, ...SCORED }),
  norm: summaryOf('norm', TABLE_FIELDS),
  combine: summaryOf('combine', { ...ANY_TABLE, ...AVERAGED }),
  /** Of a state's table, from ensembles or from fold. */
  state: summaryOf('ensembles', OF_STATE),
  fold: summaryOf('fold', { ...ANY_TABLE, ...OF_STATE }),
  ensembles: summaryOf('ensembles', { regions: NUMBERS_BY_NAME, rnas: v.array(v.object(SEARCHED_RNA)) }),
  pairs: summaryOf('pairs', {
    ...TESTED,
    rnas: v.array(
      v.object({
        ...SEARCHED_RNA,
        ...v.entriesFromList(['tested', 'pairs', 'also_in_control', 'helices'], v.number()),
      }),
    ),
  }),
  compare: summaryOf('compare', {
    ...TESTED,
    regions: v.optional(v.number()),
    /** With an annotation, `significant` counts bases of the genome, and this the rows of all isoforms. */
    significant_rows: v.optional(v.number()),
    signals: v.optional(v.object(optionals({ stop: CHANGE_FINDINGS, mutation: CHANGE_FINDINGS }))),
  }),
  sites: summaryOf('sites', {
    replicates: v.optional(v.number(), 1),
    /** Those of its replicates. */
    samples: v.optional(v.array(v.string())),
    has_control: v.optional(v.boolean(), false),
    inputs: INPUTS,
    tested: v.number(),
    calls: v.object(v.entriesFromList(['modification', 'variant', 'unclear'], v.number())),
    errors: v.optional(v.record(v.string(), v.object({ median_rate: FIGURE, spread: FIGURE }))),
  }),
  features: summaryOf('features', {
    of: v.picklist(['reactivities', 'sites']),
    ...v.entriesFromList(['transcripts', 'genes', 'coding_genes'], v.number()),
  }),
  heterogeneity: summaryOf('heterogeneity', {
    ...TESTED,
    cells: v.number(),
    /** The cells in each. */
    clusters: v.array(v.number()),
    /** For want of memory; they are the shallowest. */
    windows_left_out: v.number(),
  }),
  levelChanges: summaryOf('sites', { ...TESTED, too_shallow: v.number(), replicated: v.boolean(), spread: FIGURE }),
}

export type SummaryKind = keyof typeof SUMMARIES
export type TableSummaryKind = 'count' | 'merge' | 'extract' | 'convert' | 'reactivity' | 'norm' | 'combine'
export type SummaryOf<Kind extends SummaryKind> = v.InferOutput<(typeof SUMMARIES)[Kind]>
/** Of a count table or a reactivity table. */
export type Summary = v.InferOutput<typeof TABLE_SUMMARY>
