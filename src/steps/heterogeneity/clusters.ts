// Splits cells in two for as long as a principal component shows two kinds, and not merely a gradient.
import { quantileSorted } from 'simple-statistics'
import type { Random } from '../../stats/random.ts'
import { type Component, principalComponents, varianceOfNoise } from './components.ts'
import { type CellCounts, type CellResiduals, residualsOf } from './residuals.ts'

const MOST_CLUSTERS = 12
const TRIED_COMPONENTS = 3
/** By chance, the leading variance hardly passes that of noise by this much. */
const OVER_NOISE = 1.1
/** The kinds' means must be this many of their spreads apart. An even gradient, cut in two, gives 3.5. */
const LEAST_SEPARATION = 4
/** Fewer cells than this are outliers, and no kind. */
const SMALLEST = { cells: 5, fraction: 0.02 }
/** Twice the log-likelihood that two kinds must gain beyond the BIC's penalty: Kass and Raftery's "very strong". */
const STRONG_EVIDENCE = 10
const STARTS = [0.03, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97]
const EM_ROUNDS = 40

/** A cell's place along a component, in units of rate and so free of its depth, with its variance from noise. */
interface Place {
  value: number
  variance: number
}

function placesAlong(cells: CellResiduals[], { loadings, scores }: Component): Place[] {
  const [sums, counts] = [0, 1].map(() => new Float64Array(loadings.length))
  for (const { windows, gains } of cells)
    for (let at = 0; at < windows.length; at++) {
      sums[windows[at]] += gains[at]
      counts[windows[at]]++
    }
  return cells.map(({ windows, gains }, cell) => {
    let [gain, squares] = [1e-9, 1e-9]
    for (let at = 0; at < windows.length; at++) {
      const window = windows[at]
      gain += (loadings[window] ** 2 * gains[at] * counts[window]) / sums[window] || 0
      squares += loadings[window] ** 2
    }
    return { value: scores[cell] / gain, variance: squares / gain ** 2 }
  })
}

interface Mixture {
  logLikelihood: number
  means: number[]
  /** Beyond each cell's own noise, and the same for both kinds. */
  spread: number
  /** By cell, the chance of the second kind. */
  chances: Float64Array
}

/** By expectation maximisation. Chances that are all 0 give one kind. */
function fitMixture(places: Place[], start: Float64Array): Mixture {
  const fit: Mixture = { logLikelihood: 0, means: [0, 0], spread: 1, chances: start }
  for (let round = 0; round < EM_ROUNDS; round++) {
    const { chances } = fit
    const weightOf = (at: number, kind: number): number =>
      (kind === 1 ? chances[at] : 1 - chances[at]) / (places[at].variance + fit.spread ** 2)
    fit.means = [0, 1].map(
      (kind) =>
        places.reduce((sum, { value }, at) => sum + weightOf(at, kind) * value, 0) /
          places.reduce((sum, _, at) => sum + weightOf(at, kind), 0) || 0,
    )
    let [excess, weights] = [0, 0]
    places.forEach(({ value, variance }, at) => {
      const square = chances[at] * (value - fit.means[1]) ** 2 + (1 - chances[at]) * (value - fit.means[0]) ** 2
      const weight = (variance + fit.spread ** 2) ** -2
      excess += weight * (square - variance)
      weights += weight
    })
    fit.spread = Math.sqrt(Math.max(0, excess / weights))
    const share = chances.reduce((sum, chance) => sum + chance) / chances.length
    fit.logLikelihood = 0
    fit.chances = chances.map((_, at) => {
      const total = places[at].variance + fit.spread ** 2
      const [first, second] = [1 - share, share].map(
        (prior, kind) => Math.log(prior) - (places[at].value - fit.means[kind]) ** 2 / (2 * total),
      )
      const most = Math.max(first, second)
      fit.logLikelihood += most + Math.log(Math.exp(first - most) + Math.exp(second - most)) - Math.log(total) / 2
      return 1 / (1 + Math.exp(first - second))
    })
  }
  return fit
}

/** Whether each cell is of the second kind, if there are two. */
function twoKinds(places: Place[]): boolean[] | undefined {
  const sorted = places.map(({ value }) => value).sort((a, b) => a - b)
  const one = fitMixture(places, new Float64Array(places.length))
  const [two] = STARTS.map((share) => quantileSorted(sorted, share))
    .map((cut) =>
      fitMixture(
        places,
        Float64Array.from(places, ({ value }) => Number(value > cut)),
      ),
    )
    .sort((a, b) => b.logLikelihood - a.logLikelihood)
  const kinds = Array.from(two.chances, (chance) => chance > 0.5)
  const second = kinds.filter(Boolean).length
  const holds =
    2 * (two.logLikelihood - one.logLikelihood) > 2 * Math.log(places.length) + STRONG_EVIDENCE &&
    Math.abs(two.means[0] - two.means[1]) > LEAST_SEPARATION * two.spread &&
    Math.min(second, places.length - second) >= Math.max(SMALLEST.cells, SMALLEST.fraction * places.length)
  return holds ? kinds : undefined
}

function splitOf(
  cells: CellResiduals[],
  windowCount: number,
  random: Random,
  known?: Component[],
): boolean[] | undefined {
  if (cells.length < 2 * SMALLEST.cells) return undefined
  const limit = OVER_NOISE * varianceOfNoise(cells, windowCount, random)
  for (const component of (known ?? principalComponents(cells, windowCount, TRIED_COMPONENTS, random)).slice(
    0,
    TRIED_COMPONENTS,
  )) {
    const kinds = component.variance > limit && twoKinds(placesAlong(cells, component))
    if (kinds) return kinds
  }
  return undefined
}

/** The cells of each cluster, the largest first. `residuals` and `components` are those of all cells. */
export function findClusters(
  cells: CellCounts[],
  residuals: CellResiduals[],
  components: Component[],
  windowCount: number,
  random: Random,
): number[][] {
  const [open, settled]: number[][][] = [[[...cells.keys()]], []]
  for (let members = open.shift(); members; members = open.shift()) {
    const isAll = members.length === cells.length
    const own = isAll
      ? residuals
      : residualsOf(
          members.map((at) => cells[at]),
          windowCount,
        )
    const kinds =
      open.length + settled.length + 1 < MOST_CLUSTERS &&
      splitOf(own, windowCount, random, isAll ? components : undefined)
    if (kinds)
      open.push(
        members.filter((_, at) => !kinds[at]),
        members.filter((_, at) => kinds[at]),
      )
    else settled.push(members)
  }
  return settled.sort((a, b) => b.length - a.length || a[0] - b[0])
}
