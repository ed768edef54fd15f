// The chance of a count of reads, when the molecules behind them are Poisson and each was copied some number of times.
import type { Copies } from '../../molecules/copies.ts'
import { normalTails } from '../../stats/distributions.ts'

/** Nearer the mean the saddlepoint's formula divides by almost 0, and the normal is good enough. */
const LEAST_SADDLE_Z = 1.5
/** Of Newton's method, whose steps must not make an exponential overflow. */
const [MOST_ROUNDS, TOLERANCE, MOST_EXPONENT_STEP] = [200, 1e-9, 5]

/** Two-sided, by the saddlepoint approximation of Lugannani and Rice. */
export function copiedPoissonTails(seen: number, expected: number, copies: Copies): number {
  const derivative = (order: number, t: number): number => {
    let sum = 0
    for (const [number, share] of copies) sum += share * number ** order * Math.exp(t * number)
    return sum
  }
  const molecules = expected / derivative(1, 0)
  const z = (seen - expected) / Math.sqrt(molecules * derivative(2, 0))
  if (seen <= 1 / 2) return Math.min(1, 2 * Math.exp(-molecules))
  if (Math.abs(seen - expected) <= 1) return 1
  if (Math.abs(z) < LEAST_SADDLE_Z) return normalTails(z)
  const edge = seen - Math.sign(z) / 2
  let t = 0
  for (let round = 0, step = 1; round < MOST_ROUNDS && Math.abs(step) > TOLERANCE; round++) {
    step = (Math.log(edge / (molecules * derivative(1, t))) * derivative(1, t)) / derivative(2, t)
    t += Math.min(step, MOST_EXPONENT_STEP / copies[copies.length - 1][0])
  }
  const root = Math.sqrt(2 * (t * edge - molecules * (derivative(0, t) - 1)))
  const spread = Math.abs(2 * Math.sinh(t / 2)) * Math.sqrt(molecules * derivative(2, t))
  return normalTails(Math.max(0, root + Math.log(spread / root) / root))
}
