// A flag is declared once; parsing, help and the reference page all come from the declaration.

import { closest, distance } from 'fastest-levenshtein'
import { asDna } from '../profile/profile.ts'

export interface Flag<Value = unknown> {
  description: string
  short?: string
  /** Stands for the value in help; absent for a switch. */
  hint?: string
  default?: Value
  required?: boolean
  /** Takes several words, and may be repeated. */
  many?: boolean
  /** Names files that are read, which no output may replace. */
  input?: boolean
  /** The value is itself flags, so it may start with a dash. */
  raw?: boolean
  /** Every spelling that a choice accepts. */
  choices?: string[]
  /** Tells apart two flags that share a short name. */
  claims?: (text: string) => boolean
  /** Throws an Error that says what is expected. */
  parse: (text: string) => Value
}

export type Flags = Record<string, Flag>

/** Keyed by flag name. Only a required flag, or one with a default, is sure to have a value. */
export type Values<F extends Flags> = {
  [Name in keyof F]:
    | ReturnType<F[Name]['parse']>
    | (F[Name] extends { required: true } | { default: unknown } ? never : undefined)
}

interface Extras<Value> {
  short?: string
  default?: Value
  required?: true
  claims?: (text: string) => boolean
}

interface Range {
  min?: number
  max?: number
}

type Declared<Value, E> = Omit<Flag<Value>, keyof E> & E

export function flag<Value, const E extends Extras<Value>>(
  hint: string,
  description: string,
  parse: (text: string) => Value,
  extras?: E,
): Declared<Value, E> {
  return { hint, description, parse, ...extras } as unknown as Declared<Value, E>
}

export function suggestion(given: string, known: readonly string[]): string {
  if (known.length === 0) return ''
  const nearest = known.find((name) => given.length > 2 && name.startsWith(given)) ?? closest(given, known as string[])
  return distance(given, nearest) <= Math.max(2, nearest.length / 2) || nearest.startsWith(given)
    ? ` Did you mean ${nearest}?`
    : ''
}

function nonEmpty(value: string): string {
  if (value === '') throw new Error('needs a value.')
  return value
}

export function text<const E extends Extras<string>>(
  hint: string,
  description: string,
  extras?: E,
): Declared<string, E> {
  return flag(hint, description, nonEmpty, extras)
}

export function inputFile<const E extends Extras<string>>(description: string, extras?: E): Declared<string, E> {
  return { ...text('FILE', description, extras), input: true }
}

export function inputFiles<const E extends Extras<string[]>>(description: string, extras?: E): Declared<string[], E> {
  return { ...flag('FILES', description, (value) => [nonEmpty(value)], extras), input: true, many: true }
}

/** Names, as several words. A name may itself hold a comma, so commas do not split. */
export function names(hint: string, description: string): Flag<string[]> {
  return { hint, description, parse: (value) => [nonEmpty(value)], many: true }
}

function parseNumber(
  value: string,
  whole: boolean,
  { min = 0, max = whole ? 2 ** 31 - 1 : Number.POSITIVE_INFINITY }: Range,
): number {
  const parsed = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(value) ? Number(value) : Number.NaN
  if (parsed >= min && parsed <= max && Number.isFinite(parsed) && (!whole || Number.isInteger(parsed))) return parsed
  const range = max < 2 ** 31 - 1 ? ` from ${min} to ${max}` : Number.isFinite(min) ? ` of at least ${min}` : ''
  throw new Error(`needs a ${whole ? 'whole ' : ''}number${range}, not "${value}".`)
}

export function integer<const E extends Extras<number> & Range>(description: string, extras?: E): Declared<number, E> {
  return flag('N', description, (value) => parseNumber(value, true, extras ?? {}), extras)
}

export function decimal<const E extends Extras<number> & Range>(description: string, extras?: E): Declared<number, E> {
  return flag('X', description, (value) => parseNumber(value, false, extras ?? {}), extras)
}

export function choice<
  const Option extends string,
  const E extends Extras<Option> & { aliases?: Record<string, Option> },
>(options: readonly Option[], description: string, extras?: E): Declared<Option, E> {
  const aliases = new Map(Object.entries(extras?.aliases ?? {}))
  const parse = (value: string): Option => {
    const option =
      options.find((name) => name.toLowerCase() === value.toLowerCase()) ?? aliases.get(value.toLowerCase())
    if (option === undefined)
      throw new Error(`cannot be "${value}".${suggestion(value, options)} The choices are ${options.join(', ')}.`)
    return option
  }
  return { ...flag(options.join('|'), description, parse, extras), choices: [...options, ...aliases.keys()] }
}

/** Also offered as --no-NAME. */
export function toggle(
  description: string,
  extras?: { short?: string; default?: boolean },
): Flag<boolean> & { default: boolean } {
  const parse = (value: string): boolean => {
    if (!/^(true|false)$/i.test(value)) throw new Error(`takes no value, or true or false, not "${value}".`)
    return value.toLowerCase() === 'true'
  }
  return { description, parse, ...extras, default: extras?.default ?? false }
}

/** A set of RNA bases, held as sorted DNA letters. */
export function baseSet(description: string): Flag<string> & { default: string } {
  const parse = (value: string): string => {
    if (!/^[ACGTU][ACGTU,]*$/i.test(value))
      throw new Error(`needs letters out of A, C, G, T and U, such as AC, not "${value}".`)
    return [...'ACGT'].filter((base) => asDna(value).includes(base)).join('')
  }
  return { hint: 'ACGT', description, parse, default: 'ACGT' }
}
