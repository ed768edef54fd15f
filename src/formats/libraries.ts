// What counting recorded of a library, as later summaries pass it on to the report.
import * as v from 'valibot'
import { FIGURE, NUMBERS_BY_NAME, optionals } from '../io/shapes.ts'
import { prefixed, STORED_WARNINGS, stored, type Warning, warningsIn } from '../warnings/warning.ts'
import { ALIGNMENT_RECORD } from './alignments/provenance.ts'
import { SETTINGS } from './settings.ts'

const RECORD_COUNTS = v.object({ seen: v.number(), counted: v.number(), skipped: NUMBERS_BY_NAME })
export type RecordCounts = v.InferOutput<typeof RECORD_COUNTS>

export const LIBRARY_FIGURES = optionals({
  records: RECORD_COUNTS,
  totals: v.record(v.string(), FIGURE),
  alignment: ALIGNMENT_RECORD,
  duplication_rate: FIGURE,
  conversion_rate: FIGURE,
  /** By how much PCR copies that were counted multiply every variance. */
  copy_factor: v.number(),
  /** A mask was given, and all its intervals are too short to be primers. */
  masks_no_primer: v.boolean(),
  wrong_strand_share: FIGURE,
  /** Of the reads in annotated exons, the fractions whose read 1 has the gene's sense and the opposite one. */
  strandedness: v.object({ sense: FIGURE, antisense: FIGURE, reads: v.number() }),
  /** Isoforms that got no counts, since no read supports them. */
  unsupported_isoforms: v.number(),
  /** The share of the fragments with a read in the RNA's sense. */
  sense_share: FIGURE,
  /** How many have no mutation, one, and so on. The last also holds all with more. */
  fragments_by_mutations: v.array(v.number()),
})

export const LIBRARY = v.object({ settings: v.optional(SETTINGS), ...LIBRARY_FIGURES, ...STORED_WARNINGS })
export type Library = v.InferOutput<typeof LIBRARY>

/** The share of the usable records that were copies. */
export function duplicationRate({ counted, skipped }: RecordCounts): number {
  const copies = (skipped.duplicate ?? 0) + (skipped.umi_duplicate ?? 0)
  return Number((copies / (copies + counted)).toFixed(6))
}

export function describeLibrary(summary: Library | undefined): Library {
  const keys = ['settings', ...Object.keys(LIBRARY_FIGURES)] as (keyof Library)[]
  return { ...Object.fromEntries(keys.map((key) => [key, summary?.[key]])), ...stored(warningsIn(summary)) }
}

/** `inputs` has the libraries by role. */
export function countingWarnings(inputs: Record<string, Library> = {}): Warning[] {
  return Object.entries(inputs).flatMap(([role, library]) =>
    warningsIn(library).map((each) => prefixed(`Counting ${role}: `, each)),
  )
}
