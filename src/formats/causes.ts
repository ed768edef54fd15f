// Why a table has no usable values. The first step that knows records it, and later steps repeat it instead of guessing.

import { SIGNALS, type Signal } from '../profile/signals.ts'
import { warning } from '../warnings/warning.ts'

export type Causes = Partial<Record<Signal, string>>

interface WithSummary {
  summary?: { causes?: Causes }
}

/** That a signal was not asked for explains least. */
const UNSCORED = SIGNALS.map((scored) => warning('unscored_signal', { scored }).text)

export function causeOfBoth(cause: string): Causes {
  return { stop: cause, mutation: cause }
}

/** Why a table has no values for any of these signals, if its summary says. */
export function totalCause(table: WithSummary | undefined, signals: readonly Signal[]): string | undefined {
  const causes = signals.toSorted().map((signal) => table?.summary?.causes?.[signal])
  return causes.every(Boolean) ? (causes.find((cause) => !UNSCORED.includes(cause ?? '')) ?? causes[0]) : undefined
}

/** That of the first table that has one. */
export function knownCause(tables: (WithSummary | undefined)[], signals: readonly Signal[]): string | undefined {
  return tables.map((table) => totalCause(table, signals)).find(Boolean)
}

/** For a table made from several: a signal is lost only if it is lost in all of them. */
export function sharedCauses(all: (Causes | undefined)[]): Causes {
  const of = (signal: Signal): string | undefined =>
    all.every((each) => each?.[signal]) ? all[0]?.[signal] : undefined
  return { stop: of('stop'), mutation: of('mutation') }
}
