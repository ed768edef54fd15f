// Genome browser tracks. A track holds one strand, and leaves out positions without a value.
import { tsvField } from '../../formats/csv-field.ts'
import { batchColumns, bytes, kernel, setKinds, setName } from '../../formats/tables/kernel.ts'
import type { Sink } from '../../io/threads.ts'
import { BATCH_ROWS, FieldKind, TEXT } from '../../kernel/table/layout.ts'
import type { Reactivities, Signal } from '../../profile/signals.ts'

export const TRACK_ENDINGS = { bedgraph: 'bedGraph', wig: 'wig' }
export type TrackFormat = keyof typeof TRACK_ENDINGS

/** A genome browser takes a custom track only under this line. */
export function trackLine(format: TrackFormat, name: string): string {
  return `track type=${format === 'wig' ? 'wiggle_0' : 'bedGraph'} name="${name}"\n`
}

const TAB = 0x09

/** Adds one RNA's lines. A bedGraph line has the name, the start, the end and the value; a wig line only the last two. */
export function writeTrack(sink: Sink, format: TrackFormat, profile: Reactivities, signal: Signal): void {
  const { reference, positions, strand } = profile
  const isWig = format === 'wig'
  if (isWig) sink.write(Buffer.from(`variableStep chrom=${reference.name}\n`))
  const name = Buffer.from(isWig ? '' : `${tsvField(reference.name)}\t`)
  const kinds = [FieldKind.Whole, FieldKind.Whole, FieldKind.Decimal].slice(isWig ? 1 : 0)
  const [ends, values] = batchColumns.slice(kinds.length - 2)
  const own = profile[signal]
  setName(name)
  setKinds(kinds)
  for (let done = 0; done < own.length; ) {
    let rows = 0
    for (; done < own.length && rows < BATCH_ROWS; done++) {
      const row = strand === '+' ? done : own.length - 1 - done
      if (Number.isNaN(own[row])) continue
      batchColumns[0][rows] = positions[row] - 1
      ends[rows] = positions[row]
      values[rows++] = own[row]
    }
    sink.write(bytes.subarray(TEXT, TEXT + kernel.formatRows(rows, name.length, kinds.length, TAB)))
  }
}
