// A warning is a code with values. It is worded here, and nothing else reads its words.
import * as v from 'valibot'
import { ALIGNING } from './aligning.ts'
import { CELLS } from './cells.ts'
import { COMPARING } from './comparing.ts'
import { COUNTING } from './counting.ts'
import { EXPERIMENT } from './experiment.ts'
import { CONVERTING, FIGURES } from './files.ts'
import { GENES } from './genes.ts'
import type { Remedy, WarningKind, WarningKinds } from './kind.ts'
import { PROFILES } from './profiles.ts'
import { RUNNING } from './running.ts'
import { SITES } from './sites.ts'
import { STRUCTURES } from './structures.ts'

/** By the headings of the troubleshooting page. */
export const WARNING_GROUPS = {
  'The experiment': EXPERIMENT,
  Aligning: ALIGNING,
  Counting: COUNTING,
  'Genes on a genome': GENES,
  Cells: CELLS,
  Profiles: PROFILES,
  Comparisons: COMPARING,
  'Structures, folds and states': STRUCTURES,
  'Natural modifications': SITES,
  'Figures and exports': FIGURES,
  "Other tools' files": CONVERTING,
  Running: RUNNING,
}

type Together<Each> = (Each extends unknown ? (each: Each) => void : never) extends (all: infer All) => void
  ? All
  : never
type Kinds = Together<(typeof WARNING_GROUPS)[keyof typeof WARNING_GROUPS]>
export type WarningCode = keyof Kinds
type TakenBy<Use> = Use extends (values: infer Values) => unknown ? Values : unknown
type ValuesOf<Kind> = TakenBy<Kind[keyof Kind & 'text']> & (Kind extends { remedy: infer Use } ? TakenBy<Use> : unknown)

const KINDS: WarningKinds = Object.assign({}, ...Object.values(WARNING_GROUPS))

export interface Warning {
  /** None for words that were only passed on: an earlier release's warning, or the cause in an earlier step's summary. */
  code?: WarningCode
  values?: object
  text: string
}

/** As files hold them. Format 1 has the texts alone. */
export const STORED_WARNINGS = {
  warnings: v.optional(v.array(v.string()), []),
  warning_codes: v.optional(
    v.array(v.custom<Omit<Warning, 'text'>>((each) => v.is(v.object({ code: v.optional(v.string()) }), each))),
  ),
}
export type StoredWarnings = v.InferOutput<v.ObjectSchema<typeof STORED_WARNINGS, undefined>>

export function warning<Code extends WarningCode>(
  code: Code,
  ...[values]: unknown extends ValuesOf<Kinds[Code]> ? [] : [ValuesOf<Kinds[Code]>]
): Warning {
  return { code, values: values as object | undefined, text: KINDS[code].text(values as never) }
}

export function kindOf({ code }: Warning): WarningKind | undefined {
  return code && Object.hasOwn(KINDS, code) ? KINDS[code] : undefined
}

export function remedyOf(given: Warning): Remedy | undefined {
  return kindOf(given)?.remedy?.(given.values as never)
}

/** Says whose it is, or what follows from it. */
export function prefixed(prefix: string, given: Warning): Warning {
  return { ...given, text: prefix + given.text }
}

/** Each once, and without the gaps that `condition && warning(…)` leaves. */
export function those(candidates: (Warning | false | undefined)[]): Warning[] {
  return [...new Map(candidates.flatMap((each) => (each ? [[each.text, each]] : []))).values()]
}

export function stored(warnings: Warning[]): StoredWarnings {
  return {
    warnings: warnings.map(({ text }) => text),
    warning_codes: warnings.length > 0 ? warnings.map(({ code, values }) => ({ code, values })) : undefined,
  }
}

export function warningsIn(holder: Partial<StoredWarnings> | undefined): Warning[] {
  return (holder?.warnings ?? []).map((text, at) => ({ ...holder?.warning_codes?.[at], text }))
}
