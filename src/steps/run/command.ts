import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { version } from '../../../package.json'
import { usableCores } from '../../cli/cores.ts'
import { showLine } from '../../cli/help.ts'
import { defineStep } from '../../cli/step.ts'
import { readSampleSheet } from '../../formats/sample-sheet.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { plural } from '../../io/words.ts'
import { executeJobs, runStep } from './execute.ts'
import { PIPELINE_STEPS, RUN_FLAGS, type RunOptions } from './flags.ts'
import { type Job, planJobs } from './plan.ts'

async function checkOptions(options: RunOptions): Promise<void> {
  for (const name of ['fasta', 'structure', 'annotation', 'mask'] as const) {
    const path = options[name]
    if (path !== undefined && !existsSync(path))
      throw new InputError(`--${name} ${path} does not exist. Check the path.`)
  }
  for (const step of PIPELINE_STEPS) {
    const words = options[`${step}-args`]
    const failure = words && (await runStep(step, [...words, '--version'])).failure
    if (failure) throw new UsageError(`In --${step}-args: ${failure.replace(/ See "modtector.*$/, '')}`)
  }
}

/** A job's output is cleared before it runs, so no file of the user's may lie in one. */
function refuseInputsAmongOutputs(jobs: Job[], sheet: string): void {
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

export const run = defineStep({
  name: 'run',
  flags: RUN_FLAGS,
  async run(options, { log, outputs }) {
    await checkOptions(options)
    const { samples, ignoredColumns } = await readSampleSheet(options.input)
    if (ignoredColumns.length > 0)
      log.warn(`${options.input}: these columns are not used: ${ignoredColumns.join(', ')}.`)
    const jobs = planJobs(samples, options)
    refuseInputsAmongOutputs(jobs, options.input)
    const ran = await executeJobs(jobs, options.outdir, options.threads ?? usableCores(), log)
    outputs.write(
      join(options.outdir, 'pipeline_info', 'versions.yml'),
      `modtector: ${version}\nnode: ${process.versions.node}\n`,
    )
    log.info(`Ran ${plural(ran, 'job')}; ${jobs.length - ran} were up to date. The report is`)
    await showLine(resolve(options.outdir, 'report.html'))
  },
})
