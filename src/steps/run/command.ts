import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { showLine } from '../../cli/help.ts'
import { defineStep } from '../../cli/step.ts'
import { JOBS, outputOf } from '../../declared/jobs.ts'
import { JOINING_SCOPES } from '../../declared/subjects.ts'
import { toJson } from '../../formats/json.ts'
import { usableCores } from '../../io/cores.ts'
import { InputError } from '../../io/errors.ts'
import { plural, someOf } from '../../io/phrases.ts'
import { warningsIn } from '../../warnings/warning.ts'
import { checkInputs, checkSteps } from './checks.ts'
import { Executor } from './execute.ts'
import { RUN_FLAGS } from './flags.ts'
import { holdFolder } from './lock.ts'
import { planRun } from './plan.ts'
import { programOf, runStep } from './process.ts'

const WARNINGS = outputOf('report', {}, 'warnings')
const MAX_SHOWN_WARNINGS = 30

export default defineStep({
  name: 'run',
  flags: RUN_FLAGS,
  async run(options, { log, outputs }) {
    checkInputs(options)
    const { samples, jobs, without, warnings: ofPlan } = await planRun(options)
    log.warn(...ofPlan)
    await checkSteps(jobs, samples, options)
    await holdFolder(options.outdir, (error) => {
      throw error
    })
    const executor = new Executor(options.outdir, options.threads ?? usableCores(), options['keep-going'], log, {
      runStep,
      programOf,
    })
    await executor.run(jobs.slice(0, -1))
    const lost = jobs.filter(
      ({ kind, subject, outputs }) =>
        kind === (subject.chemistry ? 'sites' : 'reactivity') && executor.lost.has(outputs[0]),
    )
    const rest = lost.length > 0 ? without(lost.map(({ subject }) => String(subject.sample))) : jobs
    if (rest !== jobs) await executor.run(rest.filter(({ kind }) => JOINING_SCOPES.includes(JOBS[kind].scope)))
    await executor.run(rest.slice(-1), true)

    const info = (name: string): string => join(options.outdir, 'pipeline_info', name)
    outputs.write(info('params.json'), toJson({ ...options, help: undefined, version: undefined }))
    outputs.write(info('trace.txt'), executor.trace)
    outputs.commit()
    const warnings = existsSync(join(options.outdir, WARNINGS))
      ? readFileSync(join(options.outdir, WARNINGS), 'utf8').split('\n').filter(Boolean)
      : []
    log.warn(...warningsIn({ warnings: warnings.slice(0, MAX_SHOWN_WARNINGS) }))
    if (warnings.length > MAX_SHOWN_WARNINGS)
      log.info(`The report has ${plural(warnings.length - MAX_SHOWN_WARNINGS, 'more warning')}.`)
    log.info(`Ran ${plural(executor.ran, 'job')}; ${executor.upToDate} were up to date. The report is`)
    await showLine(resolve(options.outdir, 'report.html'))
    if (executor.failures.length > 0)
      throw new InputError(
        `${plural(executor.failures.length, 'job')} failed: ${someOf(executor.failures, 10)}. Mend the cause, and run the same command again.`,
      )
  },
})
