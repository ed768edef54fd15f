// What a library's headers say of how align made it, and the defaults that follow.

import type { AlignmentRecord } from '../../formats/alignments/provenance.ts'
import { stored, warningsIn } from '../../warnings/warning.ts'
import { type CountFlags, type CountOptions, LEAST_BASE_QUALITY } from './flags.ts'

/** Summed over the library's files. */
export function joinedRecord(records: AlignmentRecord[]): AlignmentRecord | undefined {
  const sum = (key: `reads_${'in' | 'trimmed' | 'kept' | 'aligned'}`): number =>
    records.reduce((total, record) => total + record[key], 0)
  return (
    records[0] && {
      ...records[0],
      reads_in: sum('reads_in'),
      reads_trimmed: sum('reads_trimmed'),
      reads_kept: sum('reads_kept'),
      reads_aligned: sum('reads_aligned'),
      umi_in_name: records.some((record) => record.umi_in_name),
      ...stored(records.flatMap(warningsIn)),
    }
  )
}

export function withDefaults(flags: CountFlags, alignment?: AlignmentRecord): CountOptions {
  return {
    ...flags,
    'umi-in-name': flags['umi-in-name'] ?? (flags['umi-tag'] === undefined && alignment?.umi_in_name === true),
    'max-stop-clip': flags['max-stop-clip'] ?? alignment?.max_stop_clip,
    'read-length': flags['fragment-ends'] ? (flags['read-length'] ?? alignment?.read_length) : undefined,
    conversion: flags.conversion ?? alignment?.conversion,
    'mask-read-ends': flags['mask-read-ends'] ?? alignment?.mask_read_ends ?? 0,
    'min-base-qual': flags['min-base-qual'] ?? alignment?.min_base_qual ?? LEAST_BASE_QUALITY,
  }
}
