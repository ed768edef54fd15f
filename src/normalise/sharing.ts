// One scale for several conditions: for each RNA and signal, that of the first condition that can give a good one.

import { gather } from '../profile/rows.ts'
import { SIGNALS, type Signal } from '../profile/signals.ts'
import { medianOf } from '../stats/ranked.ts'
import { type Fittable, rowsWithValues } from './fit.ts'
import type { NormSettings, Scale } from './settings.ts'

/** A factor within this many median standard errors of zero is that of noise. */
const NOISE_ERRORS = 2

export interface Candidate {
  name: string
  scales: Scale[]
  /** How many values the scales rest on, and their median standard error. */
  support: (signal: Signal) => { values: number; error: number }
}

export function supportOf(
  profiles: Iterable<Fittable>,
  signal: Signal,
  bases: string,
): ReturnType<Candidate['support']> {
  let [values, errors] = [0, 0]
  for (const profile of profiles) {
    const rows = rowsWithValues(profile, signal, bases)
    values += rows.length
    errors += rows.length * (medianOf(gather(profile[`${signal}Error`], rows, Number.NaN)) || 0)
  }
  return { values, error: errors / values }
}

/** Windows and bases for which the chosen condition has no scale take that of the next. */
export function shareScales(candidates: Candidate[], { dynamic }: NormSettings): Scale[] {
  return SIGNALS.flatMap((signal) => {
    const able = candidates.flatMap(({ name, scales, support }) => {
      const own = scales.filter((scale) => scale.signal === signal).map((scale) => ({ ...scale, from: name }))
      return own.length > 0 ? [{ own, ...support(signal) }] : []
    })
    const most = Math.max(...able.map(({ values }) => values))
    const faults = ({ own, values, error }: (typeof able)[number]): number =>
      2 * Number(values < most / 2) + Number(own.every(({ factor }) => factor < NOISE_ERRORS * error))
    const ranked = able.toSorted((a, b) => faults(a) - faults(b)).slice(0, dynamic ? 1 : undefined)
    const chosen = new Map<string, Scale>()
    for (const scale of ranked.flatMap(({ own }) => own)) {
      const place = `${scale.bases} ${scale.window}`
      if (!chosen.has(place)) chosen.set(place, scale)
    }
    return [...chosen.values()]
  })
}
