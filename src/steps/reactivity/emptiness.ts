// Why a signal got no value anywhere.

import { knownCause, onlyScored } from '../../formats/causes.ts'
import type { ShallowRna } from '../../formats/tables/skim.ts'
import type { Table } from '../../formats/tables/table.ts'
import { grouped } from '../../io/phrases.ts'
import { hasValues } from '../../profile/rows.ts'
import { bySignal, chosenSignals, observe, type Reactivities, SIGNALS, type Signal } from '../../profile/signals.ts'
import type { ReactivityOptions } from './flags.ts'
import { givenTables, type Samples, type Trio } from './samples.ts'

const ROLES = ['treated', 'untreated', 'denatured'] as const

export class EmptinessCheck {
  private readonly hasValues = bySignal(() => false)
  /** By role; -1 while no count of the signal has been seen. */
  private readonly deepest = bySignal(() => ({ treated: -1, untreated: -1, denatured: -1 }))

  merge(other: EmptinessCheck): void {
    for (const signal of SIGNALS) {
      this.hasValues[signal] ||= other.hasValues[signal]
      for (const role of ROLES)
        this.deepest[signal][role] = Math.max(this.deepest[signal][role], other.deepest[signal][role])
    }
  }

  add(samples: Samples, scores: Reactivities, options: ReactivityOptions): void {
    for (const signal of chosenSignals(options.signal)) {
      this.hasValues[signal] ||= hasValues(scores[signal])
      for (const role of this.hasValues[signal] ? [] : ROLES) {
        const counts = samples[role]
        if (!counts) continue
        const { events, trials } = observe(counts, signal)
        const deepest = this.deepest[signal]
        for (let row = 0; row < trials.length; row++)
          if (trials[row] > deepest[role] && !Number.isNaN(events[row])) deepest[role] = trials[row]
      }
    }
  }

  addShallow({ mostTrials }: ShallowRna): void {
    for (const signal of SIGNALS)
      this.deepest[signal].treated = Math.max(this.deepest[signal].treated, mostTrials[signal])
  }

  causeOf(signal: Signal, tables: Trio<Table>, options: ReactivityOptions): string | undefined {
    if (!chosenSignals(options.signal).includes(signal)) return onlyScored(options.signal)
    if (this.hasValues[signal]) return undefined
    const inherited = knownCause([tables.treated], [signal])
    if (inherited) return inherited
    if (tables.treated.names.length === 0) return 'The treated table has no rows.'
    const ofControl = knownCause(givenTables(tables), [signal])
    if (ofControl) return `In the control: ${ofControl}`
    const deepest = this.deepest[signal]
    const short = ROLES.find((role) => tables[role] && deepest[role] < Math.max(1, options['min-depth']))
    if (short === undefined)
      return `No position with ${signal}s is deep enough in all samples at once, is one of --bases ${options.bases}, and is no variant. Check that the sample and its control cover the same region.`
    if (deepest[short] < 0) return `The ${short} table has no counts of ${signal}s. Score the other signal.`
    return `The ${short} sample is too shallow: its deepest position has ${grouped(deepest[short])} fragments that can show ${signal}s, and --min-depth is ${options['min-depth']}. Sequence deeper, or lower --min-depth.`
  }
}
