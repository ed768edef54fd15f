// What align records in a BAM's header, so that it reaches count and the report wherever the file goes.

import * as v from 'valibot'
import { CONVERSIONS } from '../../declared/chemistries.ts'
import { optionals } from '../../io/shapes.ts'
import { STORED_WARNINGS } from '../../warnings/warning.ts'

/** A local aligner clips a mismatch or a deletion that lies among this many bases at a read's end. */
export const BLIND_END_BASES = 4

/** A lower mapping quality says that the read fits another place about as well: STAR gives 3 for two places. */
export const LEAST_UNIQUE_QUALITY = 4

export const PLATE_TAG = 'CB'

const PREFIX = '@CO\tmodtector-align '

export const ALIGNMENT_RECORD = v.object({
  /** Each mate is one read. */
  ...v.entriesFromList(['reads_in', 'reads_trimmed', 'reads_kept', 'reads_aligned'], v.number()),
  programs: v.record(v.string(), v.string()),
  /** The aligner, with the flags of its first pass. */
  command: v.optional(v.string()),
  umi_in_name: v.boolean(),
  ...optionals({
    /** A longer 5' clip is no untemplated base, so the read's true start is unknown. */
    max_stop_clip: v.number(),
    /** Defaults for count's flags of these names. */
    mask_read_ends: v.number(),
    min_base_qual: v.number(),
    read_length: v.number(),
    conversion: v.picklist(CONVERSIONS),
    /** Of a plate: the cells in its PLATE_TAG, and by label why others are left out. */
    cells: v.number(),
    bad_wells: v.record(v.string(), v.string()),
  }),
  ...STORED_WARNINGS,
})
export type AlignmentRecord = v.InferOutput<typeof ALIGNMENT_RECORD>

export function provenanceLine(record: AlignmentRecord): string {
  return `${PREFIX}${JSON.stringify(record)}\n`
}

export function provenanceIn(headerText: string): AlignmentRecord | undefined {
  const start = headerText.lastIndexOf(PREFIX)
  if (start < 0) return undefined
  try {
    return v.parse(ALIGNMENT_RECORD, JSON.parse(headerText.slice(start + PREFIX.length).split('\n')[0]))
  } catch {
    return undefined
  }
}
