// What is refused before any job starts.
import { existsSync } from 'node:fs'
import type { Flags } from '../../cli/flags.ts'
import { splitWords } from '../../cli/parse.ts'
import { remembered } from '../../collections/remembered.ts'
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

async function checkStepFlags(samples: Sample[], options: RunOptions): Promise<void> {
  const checked = new Set<string>()
  for (const step of PIPELINE_STEPS) {
    const lists: [place: string, words: string[] | undefined][] = [
      [`--${step}-args`, options[`${step}-args`]],
      ...samples.map(({ name, own }): [string, string[]] => [
        `the ${step}_args of ${name}`,
        splitWords(own[`${step}_args`] ?? ''),
      ]),
    ]
    for (const [place, words = []] of lists) {
      const key = JSON.stringify([step, words])
      if (words.length === 0 || checked.has(key)) continue
      checked.add(key)
      const { failure } = await runStep(step, [...words, '--version'])
      if (failure) throw new UsageError(`In ${place}: ${failure.replace(/ See "modtector.*$/, '')}`)
    }
  }
}

/** What the switches and the sheet need of each other. */
export function checkNeeds(samples: Sample[], options: RunOptions): void {
  if (options['cell-output'].includes('groups') && !samples.some(({ barcodes }) => barcodes))
    throw new InputError('Groups of cells need a barcodes column, whose file has a group column.')
  if (options.sites && !samples.some(({ untreated, singleCell }) => untreated.length > 0 && !singleCell))
    throw new InputError('Sites are looked for in untreated reads, and no bulk sample has any.')
}

/** Each step knows best which programs its flags need. */
async function checkPrograms(jobs: Job[]): Promise<void> {
  const kinds = new Map<string, Job>()
  for (const job of jobs.filter(({ kind }) => JOBS[kind].programs))
    remembered(kinds, JSON.stringify([job.step, job.subject[`${job.step}_args`]]), () => job)
  for (const { step, words } of kinds.values()) {
    const { failure } = await runStep(step, [...words, '--check-programs'])
    if (failure) throw new InputError(failure)
  }
}

/** Side by side, since each starts processes. A mistyped flag is named first. */
export async function checkSteps(jobs: Job[], samples: Sample[], options: RunOptions): Promise<void> {
  const programs = checkPrograms(jobs)
  programs.catch(() => {})
  await checkStepFlags(samples, options)
  await programs
}
