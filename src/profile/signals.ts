// The two signals, and how each is read off the counts.

import { columnLike } from '../collections/columns.ts'
import { HALF_COUNT } from '../stats/counts.ts'
import type { Profile, Rows } from './profile.ts'

export const SIGNALS = ['stop', 'mutation'] as const
export const SIGNAL_CHOICES = ['stop', 'mutation', 'both'] as const
export type Signal = (typeof SIGNALS)[number]

export type Counts = Profile<'mutations' | 'stops' | 'depth' | 'effective'>
export type Reactivities = Profile<Signal | `${Signal}Error`>

export function chosenSignals(choice: Signal | 'both'): readonly Signal[] {
  return choice === 'both' ? SIGNALS : [choice]
}

/** Each fragment that could show the signal at a position is one trial. */
export interface Observations {
  events: Float64Array
  trials: Float64Array
}

export function observe(counts: Counts, signal: Signal): Observations {
  if (signal === 'mutation') return { events: counts.mutations, trials: counts.effective }
  const trials = columnLike(counts.depth)
  for (let row = 0; row < trials.length; row++) trials[row] = counts.depth[row] + counts.stops[row]
  return { events: counts.stops, trials }
}

export function rateOf(events: number, trials: number, minDepth: number): number {
  return trials >= minDepth && trials > 0 ? events / trials : Number.NaN
}

export function ratesOf({ events, trials }: Observations, minDepth: number): Float64Array {
  const rates = columnLike(events)
  for (let row = 0; row < rates.length; row++) rates[row] = rateOf(events[row], trials[row], minDepth)
  return rates
}

/** Half an event is added so that a rate of 0 is not taken as certain. */
export function rateVariance(events: number, trials: number): number {
  const p = (events + HALF_COUNT) / (trials + 1)
  return (p * (1 - p)) / trials
}

export function bySignal<Item>(make: (signal: Signal) => Item): Record<Signal, Item> {
  return { stop: make('stop'), mutation: make('mutation') }
}

export function withReactivities(
  rows: Rows,
  make: (signal: Signal) => [values: Float64Array, errors: Float64Array],
): Reactivities {
  const [stop, stopError] = make('stop')
  const [mutation, mutationError] = make('mutation')
  const { reference, strand, positions, bases } = rows
  return { reference, strand, positions, bases, stop, stopError, mutation, mutationError }
}
