// Whether a reactivity table is raw or normalised, so that the two are never set side by side unnoticed.

import { InputError } from '../io/errors.ts'
import { tableStem } from '../io/names.ts'
import { SIGNALS, type Signal } from '../profile/signals.ts'
import { quantileOf, rankValues } from '../stats/ranked.ts'
import { type Warning, warning } from '../warnings/warning.ts'
import type { Table } from './tables/table.ts'

const SAMPLED_VALUES = 20_000
/** Raw rates are some tens of times smaller than normalised values; replicates differ by far less. */
const SUSPICIOUS_RATIO = 8

/** Undefined if nothing says. */
export function isNormalised({ summary }: Table): boolean | undefined {
  if (summary?.norm) return true
  return summary?.step === 'reactivity' ? false : summary?.normalised
}

/** From "reactivity --pool": the replicates scored together, and no further replicate. */
export function isPool({ summary }: Table): boolean {
  return summary?.pooled_replicates !== undefined
}

/** The state that all of them are known to have. */
export function commonState(tables: Table[]): boolean | undefined {
  const states = new Set(tables.map(isNormalised))
  return states.size === 1 ? [...states][0] : undefined
}

/** The first raw and the first normalised table, if there are both. */
export function mixedScales(tables: Table[]): [raw: Table, normalised: Table] | undefined {
  const [raw, normalised] = [false, true].map((state) => tables.find((table) => isNormalised(table) === state))
  return raw && normalised && [raw, normalised]
}

export function requireOneScale(tables: Table[]): void {
  const [raw, normalised] = mixedScales(tables) ?? []
  if (raw && normalised)
    throw new InputError(
      `${normalised.path} is normalised and ${raw.path} is raw, so their values are on different scales. Give raw tables only, or run "modtector norm" on all.`,
    )
}

function highValue(table: Table, signal: Signal): number {
  let values: number[] = []
  for (const profile of table.profiles([signal])) {
    values = values.concat(Array.from(profile[signal].filter(Number.isFinite).subarray(0, SAMPLED_VALUES)))
    if (values.length >= SAMPLED_VALUES) break
  }
  return quantileOf(rankValues(Float64Array.from(values)), 0.95)
}

/** What the summaries hint at, or where one is missing the values themselves. */
export function scaleWarnings(tables: Table[]): Warning[] {
  const methods = new Set(tables.flatMap(({ summary }) => summary?.norm?.method ?? []))
  if (methods.size > 1) return [warning('mixed_methods', { methods: [...methods] })]
  if (commonState(tables) !== undefined) return []
  for (const signal of SIGNALS) {
    const levels = tables
      .map((table) => ({ name: tableStem(table.path), level: highValue(table, signal) }))
      .filter(({ level }) => level > 0)
      .sort((a, b) => a.level - b.level)
    const [low, high] = [levels[0], levels[levels.length - 1]]
    if (low && high.level > SUSPICIOUS_RATIO * low.level)
      return [
        warning('unlike_scales', { signal, high: high.name, low: low.name, times: Math.round(high.level / low.level) }),
      ]
  }
  return []
}
