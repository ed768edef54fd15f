// What counting recorded of a library, as later summaries pass it on to the report.
import type { AlignmentRecord } from './alignments/provenance.ts'
import type { RecordCounts, Summary } from './summary.ts'

export interface Library {
  settings?: object
  records?: RecordCounts
  totals?: Record<string, number>
  alignment?: AlignmentRecord
  duplication_rate?: number
  conversion_rate?: number
  copy_factor?: number
  wrong_strand_share?: number
  warnings: string[]
}

export function describeLibrary(summary: Summary | undefined): Library {
  const {
    settings,
    records,
    totals,
    alignment,
    duplication_rate,
    conversion_rate,
    copy_factor,
    wrong_strand_share,
    warnings = [],
  } = (summary ?? {}) as Partial<Library>
  return {
    settings,
    records,
    totals,
    alignment,
    duplication_rate,
    conversion_rate,
    copy_factor,
    wrong_strand_share,
    warnings,
  }
}
