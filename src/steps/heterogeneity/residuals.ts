// What is left of cells' counts once their depth, their dose and ordinary noise are allowed for. docs/methods.md has the model.
import { median } from 'simple-statistics'

/** A cell's windows in ascending order, with their events and trials. */
export interface CellCounts {
  windows: Int32Array
  events: Float32Array
  trials: Float32Array
}

export interface CellResiduals {
  windows: Int32Array
  dose: number
  expected: Float32Array
  /** With a variance of about 1 where nothing differs. */
  scores: Float32Array
  /** How far a score moves if the rate changes by its own size. */
  gains: Float32Array
}

/** So that a window with hardly any events expected does not give a huge score for its first. */
const LEAST_VARIANCE = 0.25
/** No single count has more say than this. */
const MOST_SCORE = 4
const FITTING_ROUNDS = 3
/** At most this much of a window's mean rate is background, which does not follow the dose. */
const MOST_BACKGROUND = 0.9
/** From pure counting to cells that vary by their own size. */
const TRIED_VARIATIONS = [0, 0.02, 0.04, 0.06, 0.09, 0.13, 0.18, 0.25, 0.35, 0.5, 0.7, 1]

interface Rates {
  background: Float64Array
  slope: Float64Array
}

/** Each window's rate as a line over the cells' doses, by least squares with the weights of counting. */
function fitRates(cells: CellCounts[], doses: number[], windowCount: number): Rates {
  const [ofTrials, ofDoses, ofInverses, ofEvents, ofEventsPerDose] = [0, 1, 2, 3, 4].map(
    () => new Float64Array(windowCount),
  )
  cells.forEach(({ windows, events, trials }, cell) => {
    const dose = doses[cell]
    for (let at = 0; at < windows.length; at++) {
      const window = windows[at]
      ofTrials[window] += trials[at]
      ofDoses[window] += trials[at] * dose
      ofInverses[window] += trials[at] / dose
      ofEvents[window] += events[at]
      ofEventsPerDose[window] += events[at] / dose
    }
  })
  const background = ofTrials.map((trials, at) => {
    const determinant = ofInverses[at] * ofDoses[at] - trials ** 2
    const fitted =
      determinant > 1e-6 * trials ** 2 ? (ofEventsPerDose[at] * ofDoses[at] - ofEvents[at] * trials) / determinant : 0
    return Math.max(0, Math.min((MOST_BACKGROUND * ofEvents[at]) / trials, fitted)) || 0
  })
  return { background, slope: background.map((rate, at) => (ofEvents[at] - rate * ofTrials[at]) / ofDoses[at] || 0) }
}

function expectedOf({ windows, trials }: CellCounts, dose: number, { background, slope }: Rates): Float32Array {
  const expected = new Float32Array(windows.length)
  for (let at = 0; at < windows.length; at++)
    expected[at] = trials[at] * (background[windows[at]] + dose * slope[windows[at]])
  return expected
}

/** A cell's dose is its events over those of a typical cell with its depths. The background's share is then refitted. */
export function fitExpected(cells: CellCounts[], windowCount: number): { doses: number[]; expected: Float32Array[] } {
  let doses = cells.map(() => 1)
  let rates = fitRates(cells, doses, windowCount)
  for (let round = 0; round < FITTING_ROUNDS; round++) {
    const { background, slope } = rates
    doses = cells.map(({ windows, events, trials }) => {
      let [found, fixed, perDose] = [0, 0, 0]
      for (let at = 0; at < windows.length; at++) {
        found += events[at]
        fixed += trials[at] * background[windows[at]]
        perDose += trials[at] * slope[windows[at]]
      }
      return Math.max(found - fixed, (1 - MOST_BACKGROUND) * found, 1) / perDose || 1
    })
    rates = fitRates(cells, doses, windowCount)
  }
  return { doses, expected: cells.map((cell, at) => expectedOf(cell, doses[at], rates)) }
}

/** Counting noise times a factor of each cell's own, plus a variation that is a share of the rate. */
export interface Noise {
  variation: number
  factors: number[]
}

function varianceOf(expected: number, variation: number): number {
  return LEAST_VARIANCE + expected + (variation * expected) ** 2
}

/** The mean of squares, with each held to MOST_SCORE. */
function factorOf(
  events: Float32Array,
  expected: Float32Array,
  variation: number,
): { factor: number; logVariances: number; count: number } {
  const count = events.length
  let [factor, logVariances] = [Number.POSITIVE_INFINITY, 0]
  for (let round = 0; round < 2; round++) {
    let sum = 0
    for (let at = 0; at < events.length; at++) {
      const variance = varianceOf(expected[at], variation)
      sum += Math.min(factor * MOST_SCORE ** 2, (events[at] - expected[at]) ** 2 / variance)
      if (round === 0) logVariances += Math.log(variance)
    }
    factor = Math.max(1e-9, sum / count)
  }
  return { factor, logVariances, count }
}

/** A cell with few windows is drawn toward the typical factor, as if it had this many more. */
const PRIOR_WINDOWS = 20
const SAMPLED_ENTRIES = 100_000

export function fitNoise(cells: CellCounts[], expected: Float32Array[]): Noise {
  const stride = Math.ceil(cells.reduce((sum, { windows }) => sum + windows.length, 0) / SAMPLED_ENTRIES)
  const misfits = TRIED_VARIATIONS.map((variation) => {
    let sum = 0
    for (let at = 0; at < cells.length; at += stride) {
      const { factor, logVariances, count } = factorOf(cells[at].events, expected[at], variation)
      sum += logVariances + count * Math.log(factor)
    }
    return sum
  })
  const variation = TRIED_VARIATIONS[misfits.indexOf(Math.min(...misfits))]
  const own = cells.map(({ events }, at) => factorOf(events, expected[at], variation))
  const typical = median(own.map(({ factor }) => factor))
  return {
    variation,
    factors: own.map(({ factor, count }) => (count * factor + PRIOR_WINDOWS * typical) / (count + PRIOR_WINDOWS)),
  }
}

export function standardise(
  cells: CellCounts[],
  fit: ReturnType<typeof fitExpected>,
  { variation, factors }: Noise,
): CellResiduals[] {
  return cells.map(({ windows, events }, cell) => {
    const expected = fit.expected[cell]
    const [scores, gains] = [new Float32Array(windows.length), new Float32Array(windows.length)]
    for (let at = 0; at < windows.length; at++) {
      const spread = Math.sqrt(factors[cell] * varianceOf(expected[at], variation))
      scores[at] = Math.max(-MOST_SCORE, Math.min(MOST_SCORE, (events[at] - expected[at]) / spread))
      gains[at] = expected[at] / spread
    }
    return { windows, dose: fit.doses[cell], expected, scores, gains }
  })
}

export function residualsOf(cells: CellCounts[], windowCount: number): CellResiduals[] {
  const fit = fitExpected(cells, windowCount)
  return standardise(cells, fit, fitNoise(cells, fit.expected))
}
