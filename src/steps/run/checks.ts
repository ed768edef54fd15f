// What is refused before any job starts.
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Flags } from '../../cli/flags.ts'
import { ALIGNER_PROGRAMS, type AlignerName, chooseAligner } from '../../declared/aligners.ts'
import { ROLES } from '../../declared/sheet.ts'
import { PIPELINE_STEPS } from '../../declared/steps.ts'
import { findIndex } from '../../formats/aligner-index.ts'
import { isFastq, type Sample } from '../../formats/sample-sheet.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { isInstalled, requirePrograms } from '../../io/programs.ts'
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
  const words = options['align-args'] ?? []
  const has = (flag: string): boolean => words.some((word) => word.replace('_', '-').split('=')[0] === flag)
  const aligner = chooseAligner({
    named: (/--aligner[ =](minimap2|bowtie2|star)/i.exec(words.join(' '))?.[1].toLowerCase() as AlignerName) ?? 'auto',
    ofIndex: options.index === undefined ? undefined : findIndex(options.index).aligner,
    hasAnnotation: options.annotation !== undefined,
    hasAlignerArgs: has('--aligner-args'),
    isInstalled,
  })
  requirePrograms([ALIGNER_PROGRAMS[aligner], 'samtools'])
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
