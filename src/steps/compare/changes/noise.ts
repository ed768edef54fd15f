// How far libraries of one structure lie apart, learnt from the bases of many RNAs.
import { MEDIAN_SQUARE } from '../../../stats/distributions.ts'

/** Two values that would be equal without noise. */
export interface Residual {
  /** Of their difference. */
  square: number
  /** What counting explains of that. */
  counting: number
  /** The part of that which the background gives. */
  background: number
  /** What a variation of 100% between libraries would add. */
  varying: number
}

export interface Noise {
  /** The factor on the counting variance. PCR copies raise it. */
  counting: number
  /** The same for the background's part of it, between the sides. Replicates that share a control cannot show that. */
  background: number
  /** The variance between libraries, as a share of the squared value. */
  variation: number
  /** How well all that is known, as degrees of freedom. */
  freedom: number
}

/** A way to judge a fit from the squared z-scores: the mean of `excess` is 0 when they are the right size. */
interface Gauge {
  excess(squaredZ: number): number
  /** The degrees of freedom that one residual is worth. */
  efficiency: number
}

/** Between replicates few bases are off. Squares are cut at 3², which leaves a normal's a mean of 0.995. */
const TRIMMED: Gauge = { excess: (squaredZ) => Math.min(squaredZ, 9) - 0.995, efficiency: 0.5 }
/** Between the sides many bases may really differ. */
const MEDIAN: Gauge = { excess: (squaredZ) => Number(squaredZ > MEDIAN_SQUARE) - 0.5, efficiency: 0.37 }

/** The half counts in the standard errors make those of shallow bases too wide, but not by more than this. */
const LEAST_FACTOR = 0.25
const MOST_FACTOR = 100
const VARIATION_RANGE = [0.001 ** 2, 2 ** 2]
/** Replicates vary by up to 30%. Without any, more than that between the sides is taken for change. */
export const MOST_UNREPLICATED_VARIATION = 0.3 ** 2
/** A test never takes libraries to agree better than 5%, which reagents' slight saturation alone can give. */
const LEAST_TESTED_VARIATION = 0.05 ** 2
/** One share cannot fit every base. It counts as much as this many of a base's own replicates. */
const POOLED_FREEDOM = 20
const HALVINGS = 16
const ROUNDS = 4

export function varianceOf({ counting, background, varying }: Omit<Residual, 'square'>, noise: Noise): number {
  return noise.counting * (counting - background) + noise.background * background + noise.variation * varying
}

function solve(residuals: Residual[], gauge: Gauge, range: number[], noiseAt: (value: number) => Noise): Noise {
  let [low, high] = range
  for (let step = 0; step < HALVINGS; step++) {
    const middle = Math.sqrt(low * high)
    const noise = noiseAt(middle)
    let excess = 0
    for (const residual of residuals) excess += gauge.excess(residual.square / varianceOf(residual, noise))
    if (excess > 0) low = middle
    else high = middle
  }
  return noiseAt(high)
}

/** The quiet half of the bases shows the counting noise, and the reactive third the variation. */
function quietAndReactive(residuals: Residual[]): [quiet: Residual[], reactive: Residual[]] {
  const sorted = residuals.toSorted((a, b) => a.varying / a.counting - b.varying / b.counting)
  return [sorted.slice(0, Math.ceil(sorted.length / 2)), sorted.slice(Math.floor((2 * sorted.length) / 3))]
}

function fitBoth(residuals: Residual[], gauge: Gauge, mostVariation: number): Noise {
  const [quiet, reactive] = quietAndReactive(residuals)
  const freedom = 1 / (1 / POOLED_FREEDOM + 1 / Math.max(1, gauge.efficiency * residuals.length))
  let noise: Noise = { counting: 1, background: 1, variation: 0, freedom }
  for (let round = 0; round < ROUNDS; round++) {
    noise = solve(reactive, gauge, [VARIATION_RANGE[0], mostVariation], (variation) => ({ ...noise, variation }))
    // A base that changed is reactive on one side, so the quiet ones need no median, which few counts make coarse.
    noise = solve(quiet, TRIMMED, [LEAST_FACTOR, MOST_FACTOR], (factor) => ({
      ...noise,
      counting: factor,
      background: factor,
    }))
  }
  return noise
}

export function noiseOfReplicates(residuals: Residual[]): Noise {
  return fitBoth(residuals, TRIMMED, VARIATION_RANGE[1])
}

/** `within` are between replicates, and may be none. `between` are between the sides' means. */
export function fitNoise(within: Residual[], between: Residual[]): Noise {
  if (within.length === 0) return fitBoth(between, MEDIAN, MOST_UNREPLICATED_VARIATION)
  const noise = noiseOfReplicates(within)
  const [quiet] = quietAndReactive(between)
  return solve(quiet, MEDIAN, [LEAST_FACTOR, MOST_FACTOR], (background) => ({ ...noise, background }))
}

/** For tests, which must hold far out in the tails: never less noise than counting and the least variation give. */
export function cautious({ counting, background, variation, freedom }: Noise): Noise {
  return {
    counting: Math.max(1, counting),
    background: Math.max(1, counting, background),
    variation: Math.max(LEAST_TESTED_VARIATION, variation),
    freedom,
  }
}
