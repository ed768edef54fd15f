// What is refused before any job starts.
import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Flags } from '../../cli/flags.ts'
import { ROLES } from '../../declared/sheet.ts'
import { PIPELINE_STEPS } from '../../declared/steps.ts'
import { isFastq, type Sample } from '../../formats/sample-sheet.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { versionOf } from '../../io/programs.ts'
import { findVienna } from '../../io/vienna.ts'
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

/** What the switches and the sheet need of each other, and of this machine. */
export function checkNeeds(samples: Sample[], options: RunOptions): void {
  if (options['cell-output'].includes('groups') && !samples.some(({ barcodes }) => barcodes))
    throw new InputError(`${options.input}: groups of cells need a barcodes column, whose file has a group column.`)
  if (options.sites && !samples.some(({ untreated, singleCell }) => untreated.length > 0 && !singleCell))
    throw new InputError(`${options.input}: sites are looked for in untreated reads, and no bulk sample has any.`)
  if (options.fold) findVienna()
  if (!samples.some((sample) => ROLES.some((role) => sample[role].some(isFastq)))) return
  const usual = (
    options.index === undefined
      ? options.annotation !== undefined
      : existsSync(join(options.index, 'SAindex'))
  )
    ? 'star'
    : 'bowtie2'
  const aligner = /--aligner[ =](star|bowtie2)/.exec(options['align-args']?.join(' ') ?? '')?.[1] ?? usual
  for (const program of ['fastp', aligner === 'star' ? 'STAR' : aligner, 'samtools']) versionOf(program)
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
