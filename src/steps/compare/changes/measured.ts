// A replicate's values with their counting noise, and what that noise would be at another value.
import type { Track } from '../sides.ts'

/** Depth changes little over this many rows each way, and some base among them has almost no background. */
const DEPTH_REACH = 10
/** Stands in for an error that six decimals have rounded to 0. */
const LEAST_VARIANCE = 1e-13

export interface Measured {
  values: Float64Array
  variances: Float64Array
  /** How fast the variance grows with the value: for a rate, one over the depth. */
  perUnit: Float64Array
}

/**
 * A reactivity table holds no depths, but its errors bound them. With k events in n fragments the variance is at least
 * (k + 1/2) / n², so neither variance / value nor √(2 · variance) is much under 1 / n.
 */
export function measured({ values, errors }: Track): Measured {
  const variances = errors.map((error) => Math.max(LEAST_VARIANCE, error ** 2))
  const bounds = variances.map((variance, row) =>
    Math.min(Math.sqrt(2 * variance), values[row] > 0 ? variance / values[row] : Number.POSITIVE_INFINITY),
  )
  const perUnit = bounds.slice()
  for (let row = 0; row < bounds.length; row++) {
    const end = Math.min(bounds.length, row + DEPTH_REACH + 1)
    for (let at = Math.max(0, row - DEPTH_REACH); at < end; at++)
      if (bounds[at] < perUnit[row]) perUnit[row] = bounds[at]
  }
  return { values: values.map((value, row) => (Number.isNaN(errors[row]) ? Number.NaN : value)), variances, perUnit }
}

export function scaled({ values, variances, perUnit }: Measured, factor: number): Measured {
  return {
    values: values.map((value) => value * factor),
    variances: variances.map((variance) => variance * factor ** 2),
    perUnit: perUnit.map((slope) => slope * factor),
  }
}

/** A count that fell short by chance also looks too certain. This is its variance if the truth is `level`, or its own if larger. */
export function raisedVariance({ values, variances, perUnit }: Measured, row: number, level: number): number {
  return variances[row] + perUnit[row] * Math.max(0, level - values[row])
}
