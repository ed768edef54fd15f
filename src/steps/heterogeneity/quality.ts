// Each cell's quality control, against the other cells of its sample.
import { median } from 'simple-statistics'
import { Correlation } from '../../stats/correlation.ts'
import { SPREAD_PER_MAD } from '../../stats/distributions.ts'
import type { Loaded } from './load.ts'

/** An outlier lies this many robust standard deviations out, as is usual in single-cell work, and at least twofold. */
const OUTLIER = { spreads: 3, fold: 2 }
/** Under this many times the control's rate, the reagent hardly reached the cell. */
const LEAST_RESPONSE = 1.2
/** A window's rate from fewer trials is mostly chance. */
const LEAST_TRIALS = 100

export interface CellQuality {
  reads: number
  rnas: number
  rate: number
  overControl: number
  correlation: number
  /** Empty for a sound cell. */
  reasons: string[]
}

/** With the pseudobulk of the other cells. */
function correlationsOf({ counts, places }: Loaded): number[] {
  const [allEvents, allTrials] = [0, 1].map(() => new Float64Array(places.starts.length))
  for (const { windows, events, trials } of counts)
    for (let at = 0; at < windows.length; at++) {
      allEvents[windows[at]] += events[at]
      allTrials[windows[at]] += trials[at]
    }
  return counts.map(({ windows, events, trials }) => {
    const [own, others] = [0, 1].map(() => new Float64Array(windows.length))
    for (let at = 0; at < windows.length; at++) {
      own[at] = trials[at] < LEAST_TRIALS ? Number.NaN : events[at] / trials[at]
      others[at] = (allEvents[windows[at]] - events[at]) / (allTrials[windows[at]] - trials[at])
    }
    const correlation = new Correlation()
    correlation.add(own, others)
    return correlation.pearson
  })
}

/** -1 for a low outlier, 1 for a high one, and otherwise 0. */
function outliersOf(values: number[]): number[] {
  const logs = values.map(Math.log)
  const known = logs.filter(Number.isFinite)
  if (known.length === 0) return values.map(() => 0)
  const centre = median(known)
  const reach = Math.max(
    Math.log(OUTLIER.fold),
    OUTLIER.spreads * SPREAD_PER_MAD * median(known.map((log) => Math.abs(log - centre))),
  )
  return logs.map((log) => Number(log > centre + reach) - Number(log < centre - reach))
}

export function checkCells(loaded: Loaded, controlRate = Number.NaN): CellQuality[] {
  const { totals, matrix } = loaded
  const correlations = correlationsOf(loaded)
  const rates = totals.map(({ events, trials }) => events / trials)
  const [depths, rnas, byRate, byCorrelation] = [
    totals.map(({ trials }) => trials),
    totals.map((own) => own.rnas),
    rates,
    correlations.map((r) => Math.max(0, r)),
  ].map(outliersOf)
  return totals.map((own, at) => {
    const reasons = {
      'few reads': depths[at] < 0,
      'many reads': depths[at] > 0,
      'few RNAs': rnas[at] < 0,
      'low rate': byRate[at] < 0,
      'high rate': byRate[at] > 0,
      'no response over the control': rates[at] < LEAST_RESPONSE * controlRate,
      'unlike the pseudobulk': byCorrelation[at] < 0,
    }
    return {
      reads: Number(matrix.cells[at].fragments),
      rnas: own.rnas,
      rate: rates[at],
      overControl: rates[at] / controlRate,
      correlation: correlations[at],
      reasons: Object.entries(reasons).flatMap(([reason, holds]) => (holds ? reason : [])),
    }
  })
}
