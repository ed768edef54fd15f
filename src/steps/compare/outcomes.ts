import { sampleStandardDeviation } from 'simple-statistics'
import { present, type Track } from './sides.ts'

export const OUTCOMES = [
  'statistic',
  'p',
  'effect',
  'fold',
  'mean1',
  'mean2',
  'spread1',
  'spread2',
  'error1',
  'error2',
  'events1',
  'events2',
  'depth1',
  'depth2',
] as const
export type Outcomes = Record<(typeof OUTCOMES)[number], Float64Array>

/** Fills in one side's figures. Its counts are shown even where they are too shallow to be tested. */
export function describeSide(outcomes: Outcomes, side: 1 | 2, tracks: Track[], kept: Int32Array): void {
  const [means, spreads, errors, events, depths] = (['mean', 'spread', 'error', 'events', 'depth'] as const).map(
    (name) => outcomes[`${name}${side}`],
  )
  for (const row of kept) {
    const used = tracks.length === 1 && !Number.isNaN(tracks[0].values[row]) ? tracks : present(tracks, row)
    const shown = used.length > 0 ? used : tracks
    let [eventSum, depthSum, valueSum, squares] = [0, 0, 0, 0]
    for (const { counts } of shown) {
      eventSum += counts ? counts.events[row] : Number.NaN
      depthSum += counts ? counts.depth[row] : Number.NaN
    }
    for (const track of used) {
      valueSum += track.values[row]
      squares += track.errors[row] ** 2
    }
    events[row] = eventSum / shown.length
    depths[row] = depthSum / shown.length
    means[row] = valueSum / used.length
    const measured = Math.sqrt(squares / used.length / used.length)
    spreads[row] = used.length > 1 ? sampleStandardDeviation(used.map(({ values }) => values[row])) : measured
    // A few replicates can agree by luck, so their error is never taken as less than counting alone gives.
    errors[row] = used.length > 1 ? Math.max(spreads[row] / Math.sqrt(used.length), measured || 0) : measured
  }
}
