// Where to start a fit with one more state: one state is split along the strongest pattern of mutating together.

import { Random } from '../../stats/random.ts'
import { sumOf } from '../../stats/ranked.ts'
import type { Fit, Mixture, Parameters } from './mixture.ts'

const ROUNDS = 25
/** Keeps the iteration from a pattern of mutating apart. */
const LAZINESS = 0.08
/** Added to each site's pairs, so that one with few cannot lead the pattern by chance. */
const PRIOR_PAIRS = 20
/** In the logarithm of a weight, each way. The two halves then start at most tenfold apart, as an open and a paired base are. */
const MOST_SHIFT = 1.2

/** By power iteration, with its eigenvalue in units of noise. The mixture's posteriors must be those of `fit`. */
function strongestContrast(mixture: Mixture, fit: Fit, state: number): { contrast: Float64Array; strength: number } {
  const {
    views,
    viewOf,
    counts,
    mutated: { starts, values },
  } = mixture.patterns
  const { posteriors } = mixture
  const states = fit.shares.length
  const weights = mixture.weightsOf(fit.parameters)[state]
  const random = new Random(state + 1)
  let contrast = weights.map(() => random.normal())
  let strength = 0
  for (let round = 0; round < ROUNDS; round++) {
    const now = contrast
    const means = views.map(
      ({ sites }) =>
        sites.reduce((sum, site) => sum + weights[site] * now[site], 0) /
        sites.reduce((sum, site) => sum + weights[site], Number.EPSILON),
    )
    const [sums, pairs] = [new Float64Array(weights.length), new Float64Array(weights.length)]
    for (let at = 0; at < counts.length; at++) {
      const others = starts[at + 1] - starts[at] - 1
      if (others < 1) continue
      const reads = counts[at] * posteriors[at * states + state]
      let score = -others * means[viewOf[at]]
      for (let item = starts[at]; item < starts[at + 1]; item++) score += now[values[item]]
      for (let item = starts[at]; item < starts[at + 1]; item++) {
        sums[values[item]] += reads * (score - now[values[item]])
        pairs[values[item]] += reads * others
      }
    }
    const next = sums.map((sum, site) => sum / (pairs[site] + PRIOR_PAIRS) + LAZINESS * now[site])
    const mean = next.reduce((sum, value, site) => sum + weights[site] * value, 0)
    const size = Math.sqrt(
      next.reduce((sum, value, site) => sum + weights[site] * (value - mean) ** 2, Number.EPSILON ** 2),
    )
    contrast = next.map((value) => (value - mean) / size)
    strength = (size - LAZINESS) * Math.sqrt(sumOf(pairs))
  }
  return { contrast, strength }
}

export function withOneMoreState(mixture: Mixture, fit: Fit): Parameters {
  mixture.step(fit.parameters)
  const contrasts = fit.shares.map((_, state) => ({ state, ...strongestContrast(mixture, fit, state) }))
  const { state, contrast } = contrasts.reduce((a, b) => (b.strength > a.strength ? b : a))
  const size = mixture.sites + 2
  const parameters = new Float64Array(fit.parameters.length + size)
  parameters.set(fit.parameters)
  parameters[(state + 1) * size - 2] -= Math.LN2
  parameters.copyWithin(fit.parameters.length, state * size, (state + 1) * size)
  contrast.forEach((value, site) => {
    const shift = Math.max(-MOST_SHIFT, Math.min(MOST_SHIFT, value / 2))
    parameters[state * size + site] += shift
    parameters[fit.parameters.length + site] -= shift
  })
  return parameters
}
