// One file's tallies as the figures for its summary.

import type { Ambiguity } from '../../formats/ambiguity.ts'
import type { Library, RecordCounts } from '../../formats/libraries.ts'
import { roundAsWritten } from '../../formats/numbers.ts'
import { grouped, plural } from '../../io/phrases.ts'
import { ReferenceSum, Report, RowTotal } from '../../kernel/count/layout.ts'
import type { Tallies } from './engine/counter.ts'

const SKIP_REASONS = {
  unmapped: Report.Unmapped,
  secondary: Report.Secondary,
  supplementary: Report.Supplementary,
  qc_failed: Report.QcFailed,
  duplicate: Report.Duplicate,
  umi_duplicate: Report.UmiDuplicate,
  no_sequence: Report.NoSequence,
  low_map_quality: Report.LowMapQuality,
  no_aligned_base: Report.NotAligned,
  other_strand: Report.OtherStrand,
  outside_region: Report.OutsideRegion,
}

export interface Figures {
  records: RecordCounts
  totals: Record<
    'fragments' | 'mutated_fragments' | 'rows' | 'depth' | 'effective_depth' | 'mutations' | 'stops',
    number
  >
}

export function describeRecords({ seen, counted, skipped }: RecordCounts): string {
  const reasons = Object.entries(skipped)
    .filter(([, count]) => count > 0)
    .map(([reason, count]) => `${grouped(count)} ${reason.replaceAll('_', ' ')}`)
  return `${plural(seen, 'record')}: ${grouped(counted)} counted${reasons.length > 0 ? `; skipped ${reasons.join(', ')}` : ''}`
}

export function ambiguitiesOf({ references }: Tallies): Ambiguity[] {
  return references
    .filter(({ sums }) => sums[ReferenceSum.AmbiguousFragments] > 0)
    .map(({ name, sums }) => ({
      name,
      reads: sums[ReferenceSum.Fragments],
      ambiguous: sums[ReferenceSum.AmbiguousFragments],
    }))
}

/** For the report's diagnosis and histograms. */
export function fragmentFigures({ records }: Tallies): Pick<Library, 'sense_share' | 'fragments_by_mutations'> {
  const fragments = records[Report.Fragments]
  return {
    sense_share: fragments > 0 ? roundAsWritten(Math.min(1, records[Report.InSense] / fragments)) : undefined,
    fragments_by_mutations: records.slice(Report.ByMutations, Report.Totals),
  }
}

/** Among the fragments that were kept. */
export function conversionRateOf({ records }: Tallies): number {
  return roundAsWritten(
    records[Report.ConvertedBases] / (records[Report.ConvertedBases] + records[Report.UnconvertedBases]),
  )
}

export function figuresOf({ records: tally, rows, references }: Tallies): Figures {
  const skipped = Object.fromEntries(Object.entries(SKIP_REASONS).map(([reason, field]) => [reason, tally[field]]))
  if (tally[Report.Escaped] > 0) skipped.escaped_conversion = tally[Report.Escaped]
  const records = { seen: tally[Report.Seen], counted: tally[Report.Counted], skipped }
  const totals = {
    fragments: tally[Report.Fragments],
    mutated_fragments: references.reduce((sum, { sums }) => sum + sums[ReferenceSum.MutatedFragments], 0),
    rows: rows[RowTotal.Rows],
    depth: rows[RowTotal.Depth],
    effective_depth: rows[RowTotal.EffectiveDepth],
    mutations: rows[RowTotal.Mutations],
    stops: rows[RowTotal.Stops],
  }
  return { records, totals }
}
