// What errors alone would give. Positions differ in their error rates, which are taken as log-normal.
import betainc from '@stdlib/math-base-special-betainc'
import { quantileOf, rankValues } from '../../stats/ranked.ts'
import type { Tally } from './scan.ts'

const STEP = 0.2
const LOG_RATES = Array.from({ length: 64 }, (_, at) => -0.05 - STEP * at)
const LEAST_SPREAD = 0.3
const MAX_POSITIONS = 2000

function binomialTail(events: number, trials: number, rate: number): number {
  return events <= 0 ? 1 : events > trials ? 0 : betainc(rate, events, trials - events + 1)
}

export class ErrorModel {
  /** The median rate's logarithm, and the spread about it. */
  centre = Math.log(0.002)
  spread = 1
  private readonly tails = new Map<string, number>()

  /** By EM, with a second class of positions, the variants and sites, that may have any rate above 1%. */
  constructor(all: Tally[]) {
    const stride = Math.ceil(all.length / MAX_POSITIONS)
    const likelihoods = all
      .filter(([events], at) => at % stride === 0 && events >= 0)
      .map(([events, trials]) => {
        const logs = LOG_RATES.map((log) => events * log + (trials - events) * Math.log1p(-Math.exp(log)))
        const best = Math.max(...logs)
        return Float64Array.from(logs, (log) => Math.exp(log - best))
      })
    const unusual = LOG_RATES.map((log) => Number(log > Math.log(0.01)) / 23)
    for (let [round, odd] = [0, 0.02]; round < 40 && likelihoods.length > 0; round++) {
      const usual = this.weights().map((weight) => (1 - odd) * weight)
      const taken = new Float64Array(usual.length)
      for (const row of likelihoods) {
        let sum = 1e-300
        for (let at = 0; at < row.length; at++) sum += row[at] * (usual[at] + odd * unusual[at])
        for (let at = 0; at < row.length; at++) taken[at] += (row[at] * usual[at]) / sum
      }
      const total = taken.reduce((a, b) => a + b, 1e-9)
      this.centre = taken.reduce((sum, share, at) => sum + share * LOG_RATES[at], 0) / total
      const squares = taken.reduce((sum, share, at) => sum + share * (LOG_RATES[at] - this.centre) ** 2, 0)
      this.spread = Math.max(LEAST_SPREAD, Math.sqrt(squares / total))
      odd = Math.min(0.3, Math.max(1e-3, 1 - total / likelihoods.length))
    }
  }

  /** The chance of at least so many events, from this share of the errors. */
  tail([events, trials]: Tally, share = 1): number {
    if (Number.isNaN(events)) return 1
    const key = `${events} ${trials} ${share}`
    const p =
      this.tails.get(key) ??
      this.weights().reduce(
        (sum, weight, at) => sum + weight * binomialTail(events, trials, share * Math.exp(LOG_RATES[at])),
        0,
      )
    this.tails.set(key, p)
    return Math.min(1, p)
  }

  private weights(): number[] {
    const weights = LOG_RATES.map((log) => Math.exp(-(((log - this.centre) / this.spread) ** 2) / 2))
    const sum = weights.reduce((a, b) => a + b)
    return weights.map((weight) => weight / sum)
  }
}

/** How two libraries' rates differ at a position for no reason but their making. */
export class DifferenceModel {
  readonly spread: number

  constructor(couples: [Tally, Tally][]) {
    const usable = couples.filter(([a, b]) => a[0] + b[0] >= 20)
    const logs = usable.map(([a, b]) => Math.log((a[0] + 0.5) / a[1] / ((b[0] + 0.5) / b[1])))
    const median = (values: number[]): number => quantileOf(rankValues(Float64Array.from(values)), 0.5)
    const centre = median(logs)
    const scatter = (1.4826 * median(logs.map((log) => Math.abs(log - centre)))) ** 2
    const counting = median(usable.map(([a, b]) => 1 / (a[0] + 0.5) + 1 / (b[0] + 0.5)))
    this.spread = Math.sqrt(Math.max(0.04, usable.length >= 30 ? scatter - counting : 0))
  }

  /** Two-sided. Given their sum, the events are shared out binomially, by odds that vary log-normally. */
  tails(high: Tally, low: Tally): number {
    if (!(high[0] / high[1] > low[0] / low[1])) return 1
    let p = 0
    for (let z = -4; z <= 9; z += 0.5) {
      const odds = (high[1] / low[1]) * Math.exp(z * this.spread)
      p +=
        (Math.exp((-z * z) / 2) / Math.sqrt(8 * Math.PI)) * binomialTail(high[0], high[0] + low[0], odds / (1 + odds))
    }
    return Math.min(1, 2 * p)
  }
}
