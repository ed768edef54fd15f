import { columnLike } from '../../collections/columns.ts'
import { type Reactivities, SIGNALS, type Signal } from '../../profile/signals.ts'

/** Replicates usually differ by this share of the value. It only weighs the bases, so that a few deep ones do not decide. */
const USUAL_VARIATION = 0.2
const [FIRST_LETTER, LAST_LETTER] = Buffer.from('AZ')

/** By base letter, how many replicates have a say. One with values on other bases or signals alone used another reagent. */
function votersByBase(replicates: Reactivities[], signal: Signal): Uint32Array {
  const voters = new Uint32Array(256)
  for (const replicate of replicates) {
    const scored = new Uint8Array(256)
    const values = replicate[signal]
    let count = 0
    for (let row = 0; row < values.length; row++) {
      if (Number.isNaN(values[row])) continue
      scored[replicate.bases[row]] = 1
      count++
    }
    const isEmpty = count === 0 && SIGNALS.every((each) => !replicate[each].some(Number.isFinite))
    for (let base = FIRST_LETTER; base <= LAST_LETTER; base++) voters[base] += isEmpty ? 1 : scored[base]
  }
  return voters
}

/**
 * The mean, where at least half of the replicates that score the base have a value. Its error is what counting gives, plus the
 * variation between replicates beyond that: a share of the value, pooled over the RNA, since one position has too few.
 */
export function average(replicates: Reactivities[], signal: Signal): [values: Float64Array, errors: Float64Array] {
  const { length } = replicates[0].positions
  const values = replicates.map((replicate) => replicate[signal])
  const errors = replicates.map((replicate) => replicate[`${signal}Error`])
  const [counts, means, counting, spreads] = [0, 1, 2, 3].map(() => columnLike(values[0]))
  const voters = votersByBase(replicates, signal)
  let [excess, scale] = [0, 0]
  for (let row = 0; row < length; row++) {
    for (let index = 0; index < values.length; index++) {
      if (Number.isNaN(values[index][row])) continue
      counts[row]++
      means[row] += values[index][row]
      counting[row] += errors[index][row] ** 2
    }
    const n = 2 * counts[row] >= voters[replicates[0].bases[row]] ? counts[row] : Number.NaN
    means[row] /= n
    counting[row] /= n
    for (const column of values) if (!Number.isNaN(column[row])) spreads[row] += (column[row] - means[row]) ** 2
    spreads[row] /= n - 1
    if (!(spreads[row] >= 0 && counting[row] > 0)) continue
    const weight = 1 / (counting[row] + (USUAL_VARIATION * means[row]) ** 2)
    excess += weight * (spreads[row] - counting[row])
    scale += weight * Math.max(0, means[row] ** 2 - spreads[row] / n)
  }
  const variation = scale > 0 ? Math.max(0, excess / scale) : 0
  const meanErrors = columnLike(means)
  for (let row = 0; row < length; row++)
    meanErrors[row] = Math.sqrt(
      (Number.isNaN(counting[row]) ? spreads[row] : counting[row] + variation * means[row] ** 2) / counts[row],
    )
  return [means, meanErrors]
}

/** A ratio of sums over fewer bases is noisier than the doses that it would correct. */
const LEAST_SHARED_BASES = 30

/** Gives the mean the pool's value where it has none. The pool leans to its deepest replicate's dose, and is scaled to the mean's. */
export function fillFromPool(mean: Reactivities, pool: Reactivities, signal: Signal): void {
  const [values, errors] = [mean[signal], mean[`${signal}Error`]]
  let [shared, ours, theirs] = [0, 0, 0]
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row] + pool[signal][row])) continue
    shared++
    ours += values[row]
    theirs += pool[signal][row]
  }
  const factor = shared >= LEAST_SHARED_BASES && ours > 0 && theirs > 0 ? ours / theirs : 1
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row])) continue
    values[row] = factor * pool[signal][row]
    errors[row] = factor * pool[`${signal}Error`][row]
  }
}
