// Why a table has no usable values. The first step that knows records it, and later steps repeat it instead of guessing.
import type { Signal } from '../profile/signals.ts'

export type Causes = Partial<Record<Signal, string>>

interface WithSummary {
  summary?: { causes?: Causes }
}

export function causeOfBoth(cause: string): Causes {
  return { stop: cause, mutation: cause }
}

/** The first cause that any of the tables gives for any of the signals; mutations, the commoner signal, first. */
export function knownCause(tables: (WithSummary | undefined)[], signals: readonly Signal[]): string | undefined {
  return signals
    .toSorted()
    .flatMap((signal) => tables.map((table) => table?.summary?.causes?.[signal]))
    .find(Boolean)
}

/** For a table made from several: a signal is lost only if it is lost in all of them. */
export function sharedCauses(all: (Causes | undefined)[]): Causes {
  const of = (signal: Signal): string | undefined =>
    all.every((each) => each?.[signal]) ? all[0]?.[signal] : undefined
  return { stop: of('stop'), mutation: of('mutation') }
}
