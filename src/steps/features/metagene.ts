// Averages over transcripts, around anchors and along their scaled regions.
import { remembered } from '../../collections/remembered.ts'
import { BINS_PER_REGION, type MetagenePoint } from '../../formats/metagene.ts'
import { NORMAL_95 } from '../../stats/distributions.ts'
import { RunningMean } from '../../stats/running-mean.ts'
import { anchorsOf, type Model, regionsOf } from './models.ts'

export interface Window {
  /** To either side. */
  reach: number
  /** The offsets that share a point, which is named after its first. */
  step: number
}

interface Point {
  ofTranscripts: RunningMean
  sum: number
  bases: number
}

function wilsonInterval(events: number, trials: number): [number, number] {
  const square = NORMAL_95 ** 2
  const reach = NORMAL_95 * Math.sqrt((events * (trials - events)) / trials + square / 4)
  return [(events + square / 2 - reach) / (trials + square), (events + square / 2 + reach) / (trials + square)]
}

export class Metagene {
  private readonly anchors = new Map<string, Map<number, Point>>()

  constructor(private readonly window: Window) {}

  /** `values` has one for each base of the transcript, and NaN for none. */
  addTranscript(model: Model, values: Float64Array): void {
    for (const [anchor, positions] of Object.entries(anchorsOf(model))) this.addAround(anchor, positions, values)
    const [sums, counts] = [0, 1].map(() => new Float64Array(3 * BINS_PER_REGION))
    regionsOf(model).forEach(([start, end], region) => {
      for (let position = start; position <= end; position++) {
        if (Number.isNaN(values[position - 1] ?? Number.NaN)) continue
        const bin =
          BINS_PER_REGION * region + Math.floor((BINS_PER_REGION * (position - start + 0.5)) / (end - start + 1))
        sums[bin] += values[position - 1]
        counts[bin]++
      }
    })
    this.add('scaled', sums, counts, (bin) => bin)
  }

  /** However many places a transcript has, it counts once. */
  addAround(anchor: string, positions: number[], values: Float64Array): void {
    const { reach, step } = this.window
    const [sums, counts] = [0, 1].map(() => new Float64Array((2 * reach) / step + 1))
    for (const position of positions) {
      const first = position - 1 - reach
      for (let at = Math.max(0, first); at < Math.min(values.length, first + 2 * reach + step); at++) {
        if (Number.isNaN(values[at])) continue
        const bin = Math.floor((at - first) / step)
        sums[bin] += values[at]
        counts[bin]++
      }
    }
    this.add(anchor, sums, counts, (bin) => bin * step - reach)
  }

  private add(anchor: string, sums: Float64Array, counts: Float64Array, offsetOf: (bin: number) => number): void {
    const points = remembered(this.anchors, anchor, () => new Map<number, Point>())
    counts.forEach((count, bin) => {
      if (count === 0) return
      const point = remembered(points, offsetOf(bin), () => ({ ofTranscripts: new RunningMean(), sum: 0, bases: 0 }))
      point.ofTranscripts.add(sums[bin] / count)
      point.sum += sums[bin]
      point.bases += count
    })
  }

  /** Reactivities are averaged over transcripts. Sites, whose values are 0 or 1, are pooled over all tested positions. */
  points(signal: string): MetagenePoint[] {
    return [...this.anchors].flatMap(([anchor, points]) =>
      [...points]
        .sort((a, b) => a[0] - b[0])
        .map(([offset, { ofTranscripts, sum, bases }]) => {
          const [mean, [low, high]] =
            signal === 'sites'
              ? [sum / bases, wilsonInterval(sum, bases)]
              : [ofTranscripts.mean, ofTranscripts.interval]
          return { anchor, offset, mean, low, high, transcripts: ofTranscripts.count, signal }
        }),
    )
  }
}
