// Why a signal got no value anywhere.

import { knownCause } from '../../formats/causes.ts'
import type { ShallowRna } from '../../formats/tables/skim.ts'
import type { Table } from '../../formats/tables/table.ts'
import { hasValues } from '../../profile/rows.ts'
import { bySignal, chosenSignals, observe, type Reactivities, SIGNALS, type Signal } from '../../profile/signals.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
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

  causeOf(signal: Signal, tables: Trio<Table>, options: ReactivityOptions): Warning | undefined {
    if (!chosenSignals(options.signal).includes(signal)) return warning('unscored_signal', { scored: options.signal })
    if (this.hasValues[signal]) return undefined
    const inherited = knownCause([tables.treated], [signal])
    if (inherited) return { text: inherited }
    if (tables.treated.names.length === 0) return warning('no_rows')
    const ofControl = knownCause(givenTables(tables), [signal])
    if (ofControl) return { text: `In the control: ${ofControl}` }
    const [deepest, minDepth] = [this.deepest[signal], options['min-depth']]
    const role = ROLES.find((each) => tables[each] && deepest[each] < Math.max(1, minDepth))
    if (role === undefined) return warning('no_common_position', { signal, bases: options.bases })
    if (deepest[role] < 0) return warning('no_counts', { role, signal })
    return warning('too_shallow', { role, signal, deepest: deepest[role], minDepth })
  }
}
