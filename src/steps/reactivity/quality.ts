// Advisory checks on a sample and its control.

import type { Quality, Response } from '../../formats/quality.ts'
import type { ShallowRna } from '../../formats/tables/skim.ts'
import { bySignal, SIGNALS, type Signal } from '../../profile/signals.ts'
import { addBaseRates, BASE_SUMS, baseRates } from './base-rates.ts'
import type { Samples } from './samples.ts'

export const HIGH_BACKGROUND = 0.05
const CLEAR_Z = 3
const CLEAR_FOLD = 1.5
const MIN_COMPARED = 20

class ResponseTally {
  compared = 0
  higher = 0
  lower = 0
  private treatedRates = 0
  private controlRates = 0
  private excess = 0
  private variance = 0
  /** The clear differences added up, in each direction. */
  private rise = 0
  private fall = 0

  add(events: number, trials: number, controlEvents: number, controlTrials: number): void {
    const all = events + controlEvents
    if (Number.isNaN(all)) return
    this.compared++
    if (all === 0) return
    const rate = events / trials
    const controlRate = controlEvents / controlTrials
    const share = trials / (trials + controlTrials)
    const excess = events - all * share
    const variance = all * share * (1 - share)
    this.treatedRates += rate
    this.controlRates += controlRate
    this.excess += excess
    this.variance += variance
    if (Math.max(0, Math.abs(excess) - 0.5) ** 2 < CLEAR_Z ** 2 * variance) return
    // Capped, so that a variant counts for no more than a reactive base.
    const difference = Math.min(HIGH_BACKGROUND, Math.abs(rate - controlRate))
    if (rate > CLEAR_FOLD * controlRate) {
      this.higher++
      this.rise += difference
    } else if (controlRate > CLEAR_FOLD * rate) {
      this.lower++
      this.fall += difference
    }
  }

  merge(other: ResponseTally): void {
    for (const sum of Object.keys(this) as (keyof this)[]) (this[sum] as number) += (other as this)[sum] as number
  }

  /** Every read has a start, so stops can show a response only in where they fall; mutations also in how many there are. */
  result(signal: Signal): Response {
    const { compared, higher, lower } = this
    const dominates = (a: number, b: number): boolean =>
      a >= Math.max(3, 0.005 * compared) && a >= 3 * b && a - b >= 2 * Math.sqrt(a + b)
    const shift =
      signal === 'mutation' && this.excess ** 2 > 25 * this.variance ? this.treatedRates / this.controlRates : 1
    let verdict: Response['verdict'] = 'flat'
    if (compared < MIN_COMPARED) verdict = 'too shallow'
    else if (shift > 1.25 || dominates(higher, lower)) verdict = 'responds'
    // A noisier control lowers many bases a little, while the reagent still raises some a lot.
    else if (higher >= Math.max(3, 0.1 * compared) && this.rise > this.fall / 2) verdict = 'responds'
    else if (shift < 0.8 || dominates(lower, higher)) verdict = 'reversed'
    else if (signal === 'stop' && Math.min(higher, lower) >= Math.max(3, 0.02 * compared)) verdict = 'responds'
    return {
      compared,
      higher,
      lower,
      treated_rate: rounded(this.treatedRates / compared),
      untreated_rate: rounded(this.controlRates / compared),
      verdict,
    }
  }
}

function rounded(value: number): number {
  return Number(value.toFixed(6))
}

export class QualityCheck {
  private positions = 0
  private depth = 0
  private deepEnough = 0
  private highBackground = 0
  private readonly tallies = bySignal(() => new ResponseTally())
  private readonly baseSums = [new Float64Array(BASE_SUMS), new Float64Array(BASE_SUMS)]
  /** Each RNA's mean depth, over both strands. */
  readonly depths = new Map<string, number>()
  private readonly minDepth: number

  constructor(
    minDepth: number,
    private readonly hasControl: boolean,
  ) {
    this.minDepth = Math.max(1, minDepth)
  }

  add({ treated, untreated }: Samples): void {
    const { minDepth, tallies } = this
    const before = this.depth
    this.positions += treated.depth.length
    for (let row = 0; row < treated.depth.length; row++) {
      this.depth += treated.depth[row]
      if (treated.depth[row] < minDepth || (untreated && untreated.depth[row] < minDepth)) continue
      this.deepEnough++
      addBaseRates(this.baseSums[0], treated, row)
      if (!untreated) continue
      addBaseRates(this.baseSums[1], untreated, row)
      tallies.stop.add(
        treated.stops[row],
        treated.depth[row] + treated.stops[row],
        untreated.stops[row],
        untreated.depth[row] + untreated.stops[row],
      )
      if (treated.effective[row] < minDepth || untreated.effective[row] < minDepth) continue
      tallies.mutation.add(
        treated.mutations[row],
        treated.effective[row],
        untreated.mutations[row],
        untreated.effective[row],
      )
      // Two errors or fewer are no evidence of a high rate.
      if (untreated.mutations[row] > Math.max(2, HIGH_BACKGROUND * untreated.effective[row])) this.highBackground++
    }
    this.addDepth(treated.reference.name, (this.depth - before) / treated.reference.length)
  }

  addShallow({ reference, rows, summedDepth }: ShallowRna): void {
    this.positions += rows
    this.depth += summedDepth
    this.addDepth(reference.name, summedDepth / reference.length)
  }

  private addDepth(name: string, depth: number): void {
    this.depths.set(name, (this.depths.get(name) ?? 0) + depth)
  }

  merge(other: QualityCheck): void {
    for (const [name, depth] of other.depths) this.addDepth(name, depth)
    this.baseSums.forEach((sums, side) => {
      for (let at = 0; at < BASE_SUMS; at++) sums[at] += other.baseSums[side][at]
    })
    this.positions += other.positions
    this.depth += other.depth
    this.deepEnough += other.deepEnough
    this.highBackground += other.highBackground
    for (const signal of SIGNALS) this.tallies[signal].merge(other.tallies[signal])
  }

  result(): Quality {
    const { positions, tallies } = this
    const overall = {
      positions,
      mean_depth: rounded(this.depth / positions),
      share_deep_enough: rounded(this.deepEnough / positions),
      rates_by_base: baseRates(this.baseSums[0], this.baseSums[1]),
    }
    if (!this.hasControl) return overall
    const response = bySignal((signal) => tallies[signal].result(signal))
    return { ...overall, share_high_background: rounded(this.highBackground / tallies.mutation.compared), response }
  }
}
