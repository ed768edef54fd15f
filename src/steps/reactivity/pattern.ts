// Parts the variation between an RNA's bases into counting noise, the control's pattern, and what is left: the reagent's.
import type { Pattern } from '../../formats/quality.ts'
import { observe, type Signal } from '../../profile/signals.ts'
import { HIGHEST_RATE } from './base-rates.ts'
import type { Samples, Trio } from './samples.ts'

/** Fewer bases give no usable variance. */
const LEAST_BASES = 10
const DIGITS = 4

export interface PatternSettings {
  minDepth: number
  copyFactors: Trio<number>
}

/** Means over one RNA's bases. */
export interface Moments {
  treated: number
  control: number
  treatedSquared: number
  controlSquared: number
  product: number
  treatedNoise: number
  controlNoise: number
}

/** The variance of treated − slope × control, beyond counting noise. */
function unexplained(means: Moments, slope: number): number {
  const square = means.treatedSquared - 2 * slope * means.product + slope ** 2 * means.controlSquared
  return square - (means.treated - slope * means.control) ** 2 - means.treatedNoise - slope ** 2 * means.controlNoise
}

/** A library that merely errs more often has its control's pattern, scaled up. That is no signal either. */
export function signalVariance(means: Moments): number {
  const scale = means.control > 0 ? means.treated / means.control : 1
  const isScaleKnown = scale ** 2 * means.controlNoise < unexplained(means, 1) + means.treatedNoise
  return Math.min(unexplained(means, 1), unexplained(means, isScaleKnown ? scale : 1))
}

export class PatternTally {
  private positions = 0
  /** The rest are sums over the RNAs, each weighted by its fragments. */
  private weight = 0
  private treated = 0
  private control = 0
  private signal = 0
  private noise = 0

  add(samples: Samples, signal: Signal, isScored: (row: number) => boolean, settings: PatternSettings): void {
    const { minDepth, copyFactors } = settings
    const ours = observe(samples.treated, signal)
    const theirs = samples.untreated && observe(samples.untreated, signal)
    const sums = {
      treated: 0,
      control: 0,
      treatedSquared: 0,
      controlSquared: 0,
      product: 0,
      treatedNoise: 0,
      controlNoise: 0,
    }
    let [bases, weight] = [0, 0]
    for (let row = 0; row < ours.trials.length; row++) {
      if (!(ours.trials[row] >= minDepth) || (theirs && !(theirs.trials[row] >= minDepth)) || !isScored(row)) continue
      const rate = ours.events[row] / ours.trials[row]
      const controlRate = theirs ? theirs.events[row] / theirs.trials[row] : 0
      if (!(Math.max(rate, controlRate) <= HIGHEST_RATE)) continue
      bases++
      weight += ours.trials[row]
      sums.treated += rate
      sums.control += controlRate
      sums.treatedSquared += rate * rate
      sums.controlSquared += controlRate * controlRate
      sums.product += rate * controlRate
      sums.treatedNoise += (copyFactors.treated * rate * (1 - rate)) / Math.max(1, ours.trials[row] - 1)
      if (theirs)
        sums.controlNoise +=
          ((copyFactors.untreated ?? 1) * controlRate * (1 - controlRate)) / Math.max(1, theirs.trials[row] - 1)
    }
    if (bases < LEAST_BASES) return
    for (const key of Object.keys(sums) as (keyof Moments)[]) sums[key] /= bases
    this.positions += bases
    this.weight += weight
    this.treated += weight * sums.treated
    this.control += weight * sums.control
    this.signal += weight * signalVariance(sums)
    this.noise += weight * (sums.treatedNoise + sums.controlNoise)
  }

  merge(other: PatternTally): void {
    for (const sum of Object.keys(this) as (keyof this)[]) (this[sum] as number) += (other as this)[sum] as number
  }

  result(hasControl: boolean): Pattern | undefined {
    const { positions, weight } = this
    if (positions === 0) return undefined
    const rounded = (value: number): number => Number(value.toPrecision(DIGITS))
    return {
      positions,
      treated_rate: rounded(this.treated / weight),
      untreated_rate: hasControl ? rounded(this.control / weight) : undefined,
      signal: rounded(Math.sqrt(Math.max(0, this.signal / weight))),
      noise: rounded(Math.sqrt(this.noise / weight)),
    }
  }
}
