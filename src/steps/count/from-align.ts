// What a library's BAMs say of how align made them.
import { closeSync, statSync } from 'node:fs'
import { BamSource } from '../../formats/alignments/bam.ts'
import { isBgzf } from '../../formats/alignments/bgzf.ts'
import { ByteStream } from '../../formats/alignments/byte-stream.ts'
import type { AlignmentRecord } from '../../formats/alignments/provenance.ts'
import { openInput } from '../../io/files.ts'

function recordIn(path: string): AlignmentRecord[] {
  if (!path.endsWith('.bam') || !statSync(path, { throwIfNoEntry: false })?.isFile()) return []
  const stream = new ByteStream(openInput(path))
  try {
    const record = isBgzf(stream.peek(1024)) && new BamSource(path, stream).provenance
    return record ? [record] : []
  } catch {
    // Counting words the fault.
    return []
  } finally {
    closeSync(stream.fd)
  }
}

/** Summed over the files that have one. */
export function alignmentOf(paths: string[]): AlignmentRecord | undefined {
  const records = paths.flatMap(recordIn)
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
      warnings: records.flatMap(({ warnings }) => warnings),
    }
  )
}
