// Genome browser tracks. A track holds one strand, and leaves out positions without a value.
import { TextBuffer } from '../../io/text-buffer.ts'
import { inTableOrder } from '../../profile/rows.ts'
import type { Reactivities, Signal } from '../../profile/signals.ts'

export const TRACK_ENDINGS = { bedgraph: 'bedGraph', wig: 'wig' }
export type TrackFormat = keyof typeof TRACK_ENDINGS

/** A genome browser takes a custom track only under this line. */
export function trackLine(format: TrackFormat, name: string): string {
  return `track type=${format === 'wig' ? 'wiggle_0' : 'bedGraph'} name="${name}"\n`
}

const text = new TextBuffer()

export function trackText(format: TrackFormat, profile: Reactivities, signal: Signal): Uint8Array {
  const { name } = profile.reference
  const [values, field] = [profile[signal], Buffer.from(`${name}\t`)]
  if (format === 'wig') text.raw(Buffer.from(`variableStep chrom=${name}\n`))
  inTableOrder([profile], ({ positions }, row) => {
    if (Number.isNaN(values[row])) return
    if (format === 'bedgraph')
      text
        .raw(field)
        .whole(positions[row] - 1)
        .ascii('\t')
    text.whole(positions[row]).ascii('\t').decimal(values[row]).ascii('\n')
  })
  return text.take()
}
