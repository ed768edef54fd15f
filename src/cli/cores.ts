import { usableCores } from '../io/cores.ts'

/** Each thread has a heap of its own, and a table's step gains little from more than this many. */
const USUAL_MOST = 8

export function threadsOf(options: { threads?: number }): number {
  return options.threads ?? Math.min(USUAL_MOST, usableCores())
}
