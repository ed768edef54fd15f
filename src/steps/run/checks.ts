// What is refused before any job starts.
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Flags } from '../../cli/flags.ts'
import { JOBS } from '../../declared/jobs.ts'
import { PIPELINE_STEPS } from '../../declared/steps.ts'
import type { Sample } from '../../formats/sample-sheet.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { RUN_FLAGS, type RunOptions } from './flags.ts'
import type { Job } from './jobs.ts'
import { runStep } from './process.ts'

export function checkInputs(options: RunOptions): void {
  for (const [name, path] of Object.entries(options)) {
    if ((RUN_FLAGS as Flags)[name]?.input && path !== undefined && !existsSync(String(path)))
      throw new InputError(`--${name} ${path} does not exist. Check the path.`)
  }
}

async function checkStepFlags(options: RunOptions): Promise<void> {
  for (const step of PIPELINE_STEPS) {
    const words = options[`${step}-args`]
    const failure = words && (await runStep(step, [...words, '--version'])).failure
    if (failure) throw new UsageError(`In --${step}-args: ${failure.replace(/ See "modtector.*$/, '')}`)
  }
}

/** What the switches and the sheet need of each other. */
export function checkNeeds(samples: Sample[], options: RunOptions): void {
  if (options['cell-output'].includes('groups') && !samples.some(({ barcodes }) => barcodes))
    throw new InputError(`${options.input}: groups of cells need a barcodes column, whose file has a group column.`)
  if (options.sites && !samples.some(({ untreated, singleCell }) => untreated.length > 0 && !singleCell))
    throw new InputError(`${options.input}: sites are looked for in untreated reads, and no bulk sample has any.`)
}

/** Each step knows best which programs its flags need. */
async function checkPrograms(jobs: Job[]): Promise<void> {
  const firsts = jobs.filter(
    ({ kind, step }, at) => JOBS[kind].programs && at === jobs.findIndex((job) => job.step === step),
  )
  for (const { step, words } of firsts) {
    const { failure } = await runStep(step, [...words, '--check-programs'])
    if (failure) throw new InputError(failure)
  }
}

/** Side by side, since each starts processes. A mistyped flag is named first. */
export async function checkSteps(jobs: Job[], options: RunOptions): Promise<void> {
  const programs = checkPrograms(jobs)
  programs.catch(() => {})
  await checkStepFlags(options)
  await programs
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
