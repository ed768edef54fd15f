import { type Flag, integer, toggle } from '../../cli/flags.ts'
import { splitWords } from '../../cli/parse.ts'
import type { Options } from '../../cli/step.ts'
import { EXPERIMENT, type Parameter, STEP_ARGUMENTS } from '../../declared/parameters.ts'
import type { PipelineStep } from '../../declared/steps.ts'

type Dashed<Name> = Name extends `${infer Head}_${infer Rest}` ? `${Head}-${Dashed<Rest>}` : Name
type ValueOf<P> = P extends { kind: 'integer' } ? number : P extends { kind: 'switch' } ? boolean : string
type FlagsOf<Parameters> = {
  [Name in keyof Parameters as Dashed<Name>]: Flag<ValueOf<Parameters[Name]>> &
    Pick<Parameters[Name], keyof Parameters[Name] & ('required' | 'default')>
}

function flagOf({ kind, description, pattern, hint, ...rest }: Parameter): Flag {
  const common = { description, short: rest.short, default: rest.default, required: rest.required }
  if (kind === 'integer') return { ...integer(description, { min: 1 }), ...common }
  if (kind === 'switch') return toggle(description)
  if (kind === 'flags') return { description, hint: 'FLAGS', parse: splitWords, raw: true }
  const parse = (value: string): string => {
    if (value === '') throw new Error('needs a value.')
    if (pattern && !new RegExp(pattern).test(value)) throw new Error(`cannot be "${value}": it must match ${pattern}.`)
    return value
  }
  return {
    ...common,
    parse,
    hint: hint ?? (kind === 'folder' ? 'FOLDER' : 'FILE'),
    input: kind === 'file' || kind === 'path',
  }
}

function flagsOf<Result>(parameters: Record<string, Parameter>): Result {
  return Object.fromEntries(
    Object.entries(parameters).map(([name, parameter]) => [name.replaceAll('_', '-'), flagOf(parameter)]),
  ) as Result
}

export const RUN_FLAGS = {
  ...flagsOf<FlagsOf<typeof EXPERIMENT>>(EXPERIMENT),
  threads: integer('Cores to use; by default, all that the process may', { short: 't', min: 1 }),
  'keep-going': toggle('After a failure, finish all that does not depend on it, and write the report', { short: 'k' }),
  ...flagsOf<Record<`${PipelineStep}-args`, Flag<string[]>>>(STEP_ARGUMENTS),
}

export type RunOptions = Options<typeof RUN_FLAGS>
