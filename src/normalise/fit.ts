// Finds the scales for one RNA, or for all RNAs pooled.

import { firstIndex } from '../collections/search.ts'
import { baseFilter, type Rows, rnaOffset } from '../profile/profile.ts'
import { gather, rowsWhere } from '../profile/rows.ts'
import { SIGNALS, type Signal } from '../profile/signals.ts'
import { type Ranked, rankValues } from '../stats/ranked.ts'
import { Tally } from '../stats/tally.ts'
import { findFactor } from './factors.ts'
import type { NormSettings, Scale } from './settings.ts'
import { windowsOver } from './windows.ts'

/** With one scale for each base, a base whose factor is under this share of the strongest has no signal. */
const WEAKEST_SHARE = 0.15
/** Nor has one whose factor is within this many median standard errors of zero, which noise alone reaches. */
const NOISE_ERRORS = 2

/** The values that scales are fitted to; errors are NaN where unknown. */
export type Fittable = Rows & Record<Signal | `${Signal}Error`, Float64Array>

interface Sample {
  bases: string
  values: Ranked
  errors: () => Ranked
}

function groupsOf({ bases, perBase }: NormSettings): string[] {
  return perBase ? [...bases] : [bases]
}

function scalesOf(samples: Sample[], signal: Signal, settings: NormSettings): Scale[] {
  const fitted = samples.flatMap((sample) => {
    const found = findFactor(sample.values, settings.method)
    return found ? [{ sample, found }] : []
  })
  const strongest = Math.max(...fitted.map(({ found }) => found.factor))
  return fitted.flatMap(({ sample, found }) => {
    if (settings.perBase) {
      const errors = sample.errors()
      if (found.factor < WEAKEST_SHARE * strongest || found.factor < NOISE_ERRORS * errors.at(errors.length >> 1))
        return []
    }
    return [{ signal, bases: sample.bases, ...found }]
  })
}

export function rowsWithValues(profile: Fittable, signal: Signal, bases: string): Int32Array {
  const wanted = baseFilter(profile, bases)
  const values = profile[signal]
  return rowsWhere(values.length, (row) => !Number.isNaN(values[row]) && wanted(row))
}

export function fitScales(profile: Fittable, settings: NormSettings): Scale[] {
  return SIGNALS.flatMap((signal) => {
    const rows = rowsWithValues(profile, signal, settings.bases)
    if (rows.length === 0) return []
    const offsets = settings.window === undefined ? rows : rows.map((row) => rnaOffset(profile, row))
    return windowsOver(offsets, profile.reference.length, settings).flatMap((window) => {
      const [from, to] = window?.map((edge) => firstIndex(offsets.length, (at) => offsets[at] >= edge)) ?? [
        0,
        rows.length,
      ]
      const samples = groupsOf(settings).map((bases) => {
        const used = settings.perBase
          ? rows.subarray(from, to).filter(baseFilter(profile, bases))
          : rows.subarray(from, to)
        const rank = (values: Float64Array): Ranked => rankValues(gather(values, used, Number.NaN))
        return { bases, values: rank(profile[signal]), errors: () => rank(profile[`${signal}Error`]) }
      })
      return scalesOf(samples, signal, settings).map((scale) => (window ? { ...scale, window } : scale))
    })
  })
}

export function fitPooledScales(profiles: Iterable<Fittable>, settings: NormSettings): Scale[] {
  const pools = SIGNALS.flatMap((signal) =>
    groupsOf(settings).map((bases) => ({ signal, bases, values: new Tally(), errors: new Tally() })),
  )
  for (const profile of profiles) {
    for (const { signal, bases, values, errors } of pools) {
      for (const row of rowsWithValues(profile, signal, bases)) {
        values.add(profile[signal][row])
        if (settings.perBase) errors.add(profile[`${signal}Error`][row])
      }
    }
  }
  return SIGNALS.flatMap((signal) => {
    const samples = pools
      .filter((pool) => pool.signal === signal)
      .map(({ bases, values, errors }) => ({ bases, values: values.histogram(), errors: () => errors.histogram() }))
    return scalesOf(samples, signal, settings)
  })
}
