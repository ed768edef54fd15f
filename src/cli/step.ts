import type { StepName } from '../declared/steps.ts'
import type { Settings } from '../formats/settings.ts'
import { UsageError } from '../io/errors.ts'
import type { Outputs } from '../io/outputs.ts'
import { choice, type Flags, text, toggle, type Values } from './flags.ts'
import type { Log } from './log.ts'
import { parseWords } from './parse.ts'
import { PRESETS } from './presets.ts'

export interface Context {
  log: Log
  outputs: Outputs
}

export const COMMON_FLAGS = {
  preset: choice(Object.keys(PRESETS), 'Defaults for one kind of experiment; other flags override them'),
  log: text('FILE', 'Copy the messages to this file', { short: 'l' }),
  help: toggle('Show this help', { short: 'h' }),
  version: toggle('Show the version', { short: 'V' }),
}

export type Options<F extends Flags> = Values<F & typeof COMMON_FLAGS>

export interface Step<F extends Flags = Flags> {
  name: StepName
  flags: F
  run(options: Options<F>, context: Context): Promise<void>
  /** Fails unless other people's programs that these flags need are installed. Required flags may be missing. */
  checkPrograms?(options: Options<F>): void
}

export function defineStep<F extends Flags>(step: Step<F>): Step<F> {
  return step
}

const CHECK_FLAG = { 'check-programs': toggle('Only check that the programs which these flags need are installed') }

export function ownFlags(step: Step): Flags {
  return { ...step.flags, ...(step.checkPrograms && CHECK_FLAG) }
}

export function allFlags(step: Step): Flags {
  return { ...ownFlags(step), ...COMMON_FLAGS }
}

/** For a summary: the options less those that name files or cannot change a number. */
export function settingsAmong<Given extends object>(options: Given, others: (keyof Given)[]): Settings {
  const left: PropertyKey[] = ['log', 'help', 'version', 'check-programs', 'checksums', ...others]
  return Object.fromEntries(Object.entries(options).filter(([name]) => !left.includes(name)))
}

/** The command line, over the preset, over the defaults. */
export function resolveOptions<F extends Flags>(step: Step<F>, words: string[]): Options<F> {
  const flags = allFlags(step)
  const given = parseWords(flags, words)
  const preset = PRESETS[given.preset as string]?.[step.name] ?? {}
  const options = Object.fromEntries(
    Object.entries(flags).map(([name, flag]) => [name, given[name] ?? preset[name] ?? flag.default]),
  )
  const missing = Object.keys(flags).filter((name) => flags[name].required && options[name] === undefined)
  if (missing.length > 0 && !options.help && !options.version && !options['check-programs']) {
    throw new UsageError(
      `Missing ${missing.map((name) => `--${name}${flags[name].short ? ` (-${flags[name].short[0]})` : ''}`).join(', ')}.`,
    )
  }
  return options as Options<F>
}
