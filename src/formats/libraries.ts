// What counting recorded of a library, as later summaries pass it on to the report.
import { prefixed, type StoredWarnings, stored, type Warning, warningsIn } from '../warnings/warning.ts'
import type { AlignmentRecord } from './alignments/provenance.ts'
import type { RecordCounts, Summary } from './summary.ts'

export interface Library extends StoredWarnings {
  settings?: object
  records?: RecordCounts
  totals?: Record<string, number>
  alignment?: AlignmentRecord
  duplication_rate?: number
  conversion_rate?: number
  copy_factor?: number
  /** A mask was given, and all its intervals are too short to be primers. */
  masks_no_primer?: boolean
  wrong_strand_share?: number
  /** The share of the fragments with a read in the RNA's sense. */
  sense_share?: number
  /** How many have no mutation, one, and so on. The last also holds all with more. */
  fragments_by_mutations?: number[]
}

const PASSED_ON = [
  'settings',
  'records',
  'totals',
  'alignment',
  'duplication_rate',
  'conversion_rate',
  'copy_factor',
  'masks_no_primer',
  'wrong_strand_share',
  'sense_share',
  'fragments_by_mutations',
] satisfies (keyof Library)[]

export function describeLibrary(summary: Summary | undefined): Library {
  return { ...Object.fromEntries(PASSED_ON.map((key) => [key, summary?.[key]])), ...stored(warningsIn(summary)) }
}

/** `inputs` has the libraries by role. */
export function countingWarnings(inputs: Record<string, Library> = {}): Warning[] {
  return Object.entries(inputs).flatMap(([role, library]) =>
    warningsIn(library).map((each) => prefixed(`Counting ${role}: `, each)),
  )
}
