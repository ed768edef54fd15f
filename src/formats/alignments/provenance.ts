// What align records in a BAM's header, so that it reaches count and the report wherever the file goes.

import type { Conversion } from '../../declared/chemistries.ts'
import type { StoredWarnings } from '../../warnings/warning.ts'

/** A local aligner clips a mismatch or a deletion that lies among this many bases at a read's end. */
export const BLIND_END_BASES = 4

/** A lower mapping quality says that the read fits another place about as well: STAR gives 3 for two places. */
export const LEAST_UNIQUE_QUALITY = 4

const PREFIX = '@CO\tmodtector-align '

export interface AlignmentRecord extends StoredWarnings {
  /** Each mate is one read. */
  reads_in: number
  reads_trimmed: number
  reads_kept: number
  reads_aligned: number
  programs: Record<string, string>
  /** The aligner, with the flags of its first pass. */
  command?: string
  umi_in_name: boolean
  /** A longer 5' clip is no untemplated base, so the read's true start is unknown. */
  max_stop_clip?: number
  /** Defaults for count's flags of these names. */
  mask_read_ends?: number
  min_base_qual?: number
  read_length?: number
  conversion?: Conversion
}

export function provenanceLine(record: AlignmentRecord): string {
  return `${PREFIX}${JSON.stringify(record)}\n`
}

export function provenanceIn(headerText: string): AlignmentRecord | undefined {
  const start = headerText.lastIndexOf(PREFIX)
  if (start < 0) return undefined
  try {
    const record = JSON.parse(headerText.slice(start + PREFIX.length).split('\n')[0])
    return Array.isArray(record.warnings) ? record : undefined
  } catch {
    return undefined
  }
}
