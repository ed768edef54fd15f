// Whether a signal responds to the treatment.
import { roundAsWritten } from '../../formats/numbers.ts'
import type { Response } from '../../formats/quality.ts'
import type { Signal } from '../../profile/signals.ts'

/** A base is clearly higher at three standard errors, which chance gives one base in 700, and by half again. */
const CLEAR = { z: 3, fold: 1.5 }
/** So that a variant counts for no more than a reactive base. */
const MOST_DIFFERENCE = 0.05
/** Fewer bases may all be paired. */
const LEAST_COMPARED = 20
/** Chance gives one or two clear bases in most RNAs. */
const LEAST_CLEAR = 3
/** One direction dominates with this share of the bases, this many times the other's, and this many standard errors. */
const DOMINANT = { share: 0.005, fold: 3, z: 2 }
/** The mean rate has shifted at this many standard errors, and by more than two libraries of one sample usually differ. */
const SHIFTED = { z: 5, fold: 1.25 }
/** A noisier control lowers many bases a little, while the reagent still raises this share of them a lot. */
const RAISED_DESPITE_CONTROL = 0.1
/** Stops that move to reactive bases leave others, so this share is clear in both directions. */
const MOVED_STOPS = 0.02
/** Yates's, for whole counts. */
const CONTINUITY = 0.5

export class ResponseTally {
  compared = 0
  private higher = 0
  private lower = 0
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
    if (Math.max(0, Math.abs(excess) - CONTINUITY) ** 2 < CLEAR.z ** 2 * variance) return
    const difference = Math.min(MOST_DIFFERENCE, Math.abs(rate - controlRate))
    if (rate > CLEAR.fold * controlRate) {
      this.higher++
      this.rise += difference
    } else if (controlRate > CLEAR.fold * rate) {
      this.lower++
      this.fall += difference
    }
  }

  merge(other: ResponseTally): void {
    for (const sum of Object.keys(this) as (keyof this)[]) (this[sum] as number) += (other as this)[sum] as number
  }

  /** Every read has a start, so stops can show a response only in where they fall; mutations also in how many there are. */
  private verdict(signal: Signal): Response['verdict'] {
    const { compared, higher, lower } = this
    const isMany = (bases: number, share: number): boolean => bases >= Math.max(LEAST_CLEAR, share * compared)
    const dominates = (a: number, b: number): boolean =>
      isMany(a, DOMINANT.share) && a >= DOMINANT.fold * b && a - b >= DOMINANT.z * Math.sqrt(a + b)
    const isShifted = signal === 'mutation' && this.excess ** 2 > SHIFTED.z ** 2 * this.variance
    const shift = isShifted ? this.treatedRates / this.controlRates : 1
    if (compared < LEAST_COMPARED) return 'too shallow'
    if (shift > SHIFTED.fold || dominates(higher, lower)) return 'responds'
    if (isMany(higher, RAISED_DESPITE_CONTROL) && this.rise > this.fall / 2) return 'responds'
    if (shift < 1 / SHIFTED.fold || dominates(lower, higher)) return 'reversed'
    return signal === 'stop' && isMany(Math.min(higher, lower), MOVED_STOPS) ? 'responds' : 'flat'
  }

  result(signal: Signal): Response {
    const { compared, higher, lower } = this
    return {
      compared,
      higher,
      lower,
      treated_rate: roundAsWritten(this.treatedRates / compared),
      untreated_rate: roundAsWritten(this.controlRates / compared),
      verdict: this.verdict(signal),
    }
  }
}
