import { columnLike } from '../collections/columns.ts'
import { firstIndex } from '../collections/search.ts'
import { baseFilter, rnaOffset } from '../profile/profile.ts'
import { unknowns } from '../profile/rows.ts'
import { type Reactivities, type Signal, withReactivities } from '../profile/signals.ts'
import type { Scale } from './settings.ts'

const LINEAR_FROM = [0, 0.25, 0.3, 0.7]
const LINEAR_TO = [0, 0.35, 0.55, 0.85, 1]

/** The piecewise linear map of Zarringhalam et al. onto 0 to 1. Negative values become 0. */
function mapLinearly(values: Float64Array, errors: Float64Array): void {
  const from = [...LINEAR_FROM, values.reduce((max, value) => Math.max(max, value || 0), 0)]
  values.forEach((value, row) => {
    if (Number.isNaN(value)) return
    const piece = value <= from[1] ? 0 : value <= from[2] ? 1 : value <= from[3] ? 2 : 3
    const slope = (LINEAR_TO[piece + 1] - LINEAR_TO[piece]) / (from[piece + 1] - from[piece])
    values[row] = Math.max(0, LINEAR_TO[piece] + slope * (value - from[piece]))
    errors[row] *= slope
  })
}

function scaleSignal(profile: Reactivities, signal: Signal, scales: Scale[]): [Float64Array, Float64Array] {
  const raw = profile[signal]
  if (scales.length === 0) return [unknowns(raw), unknowns(raw)]
  const rawErrors = profile[`${signal}Error`]
  const values = columnLike(raw)
  const errors = columnLike(raw)
  const uses = columnLike(raw)
  for (const { bases, window, factor, floor } of scales) {
    const wanted = baseFilter(profile, bases)
    const [from, to] = window?.map((edge) => firstIndex(raw.length, (row) => rnaOffset(profile, row) >= edge)) ?? [
      0,
      raw.length,
    ]
    for (let row = from; row < to; row++) {
      if (!wanted(row)) continue
      values[row] += floor === undefined ? raw[row] / factor : Math.min(1, Math.max(raw[row], floor) / factor)
      errors[row] += rawErrors[row] / factor
      uses[row]++
    }
  }
  for (let row = 0; row < raw.length; row++) {
    values[row] /= uses[row]
    errors[row] /= uses[row]
  }
  return [values, errors]
}

/** A position under several scales takes their mean, and one under none becomes NaN. */
export function applyScales(profile: Reactivities, scales: Scale[], linear: boolean): Reactivities {
  return withReactivities(profile, (signal) => {
    const scaled = scaleSignal(
      profile,
      signal,
      scales.filter((scale) => scale.signal === signal),
    )
    if (linear) mapLinearly(...scaled)
    return scaled
  })
}
