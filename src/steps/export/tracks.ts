// Genome browser tracks. A track holds one strand, and leaves out positions without a value.
import { sixDecimals } from '../../formats/numbers.ts'
import { inTableOrder } from '../../profile/rows.ts'
import type { Reactivities, Signal } from '../../profile/signals.ts'

export const TRACK_ENDINGS = { bedgraph: 'bedGraph', wig: 'wig' }
export type TrackFormat = keyof typeof TRACK_ENDINGS

/** A genome browser takes a custom track only under this line. */
export function trackLine(format: TrackFormat, name: string): string {
  return `track type=${format === 'wig' ? 'wiggle_0' : 'bedGraph'} name="${name}"\n`
}

export function trackText(format: TrackFormat, profile: Reactivities, signal: Signal): string {
  const { name } = profile.reference
  const values = profile[signal]
  let text = format === 'wig' ? `variableStep chrom=${name}\n` : ''
  inTableOrder([profile], ({ positions }, row) => {
    if (Number.isNaN(values[row])) return
    text += `${format === 'wig' ? '' : `${name}\t${positions[row] - 1}\t`}${positions[row]}\t${sixDecimals(values[row])}\n`
  })
  return text
}
