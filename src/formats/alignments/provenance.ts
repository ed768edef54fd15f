// What align records in a BAM's header, so that it reaches count and the report wherever the file goes.

const PREFIX = '@CO\tmodtector-align '

export interface AlignmentRecord {
  /** Each mate is one read. */
  reads_in: number
  reads_trimmed: number
  reads_kept: number
  reads_aligned: number
  programs: Record<string, string>
  umi_in_name: boolean
  /** A longer 5' clip is no untemplated base, so the read's true start is unknown. */
  max_stop_clip?: number
  warnings: string[]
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
