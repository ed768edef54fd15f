// What is refused before any job starts.
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Flags } from '../../cli/flags.ts'
import { PIPELINE_STEPS } from '../../declared/steps.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { RUN_FLAGS, type RunOptions } from './flags.ts'
import type { Job } from './planner.ts'
import { runStep } from './process.ts'

export async function checkOptions(options: RunOptions): Promise<void> {
  for (const [name, path] of Object.entries(options)) {
    if ((RUN_FLAGS as Flags)[name]?.input && path !== undefined && !existsSync(String(path)))
      throw new InputError(`--${name} ${path} does not exist. Check the path.`)
  }
  for (const step of PIPELINE_STEPS) {
    const words = options[`${step}-args`]
    const failure = words && (await runStep(step, [...words, '--version'])).failure
    if (failure) throw new UsageError(`In --${step}-args: ${failure.replace(/ See "modtector.*$/, '')}`)
  }
}

/** A job's output is cleared before it runs, so no file of the user's may lie in one. */
export function refuseInputsAmongOutputs(jobs: Job[], sheet: string): void {
  const outputs = new Set(jobs.flatMap((job) => job.outputs))
  for (const input of new Set([
    resolve(sheet),
    ...jobs.flatMap((job) => job.inputs).filter((path) => !outputs.has(path)),
  ])) {
    for (let path = input; path !== resolve(path, '..'); path = resolve(path, '..')) {
      if (outputs.has(path))
        throw new UsageError(`${input} is an input, and lies where this run writes. Choose another --outdir.`)
    }
  }
}
