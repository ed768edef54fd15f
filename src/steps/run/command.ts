import { existsSync, readFileSync } from 'node:fs'
import { basename, join, relative, resolve } from 'node:path'
import { version } from '../../../package.json'
import { usableCores } from '../../cli/cores.ts'
import { showLine } from '../../cli/help.ts'
import { defineStep } from '../../cli/step.ts'
import { appendTo } from '../../collections/lists.ts'
import { ROLES } from '../../declared/sheet.ts'
import { toJson } from '../../formats/json.ts'
import { readSampleSheet } from '../../formats/sample-sheet.ts'
import { InputError } from '../../io/errors.ts'
import { plural, someOf } from '../../io/phrases.ts'
import { checkNeeds, checkOptions, refuseInputsAmongOutputs } from './checks.ts'
import { Executor } from './execute.ts'
import { RUN_FLAGS } from './flags.ts'
import { planConditions } from './plan-conditions.ts'
import { planSamples, type Replicate } from './plan-samples.ts'
import { Planner } from './planner.ts'

const WARNINGS = 'pipeline_info/warnings.txt'
const MAX_SHOWN_WARNINGS = 30

function byCondition(replicates: Replicate[]): Map<string, Replicate[]> {
  const conditions = new Map<string, Replicate[]>()
  for (const replicate of replicates)
    if (replicate.sample.condition) appendTo(conditions, replicate.sample.condition, replicate)
  return conditions
}

/** It runs whatever else has failed. */
function planReport(planner: Planner, replicates: Replicate[]): void {
  const results = planner.jobs.flatMap(({ outputs }) => outputs)
  const expected = results
    .map((path) => relative(planner.at(''), path))
    .filter((path) => !/^(aligned|counts|transcripts|reactivity)\//.test(path))
  const conditions = [...byCondition(replicates).keys()]
  planner.add(
    'report',
    'report.html',
    {},
    [
      ...['--input', planner.at(''), '--allow-missing', '--only', ...expected],
      ...['--samples', ...replicates.map(({ sample }) => sample.name)],
      '--input-names',
      ...replicates.flatMap(({ sample }) =>
        ROLES.filter((role) => sample[role].length > 0).map((role) =>
          [sample.name, role, sample[role].length, basename(sample[role][0])].join(':'),
        ),
      ),
      ...(conditions.length > 0 ? ['--conditions', ...conditions] : []),
    ],
    { warnings: WARNINGS },
  )
  const job = planner.jobs[planner.jobs.length - 1]
  job.inputs = results
  job.outputs.push(planner.at('modtector_mqc.json'))
}

export default defineStep({
  name: 'run',
  flags: RUN_FLAGS,
  async run(options, { log, outputs }) {
    await checkOptions(options)
    const { samples, ignoredColumns } = await readSampleSheet(options.input)
    checkNeeds(samples, options)
    if (ignoredColumns.length > 0)
      log.warn(`${options.input}: these columns are not used: ${ignoredColumns.join(', ')}.`)
    const plan = (isSound: (replicate: Replicate) => boolean): Planner => {
      const planner = new Planner(options)
      const replicates = planSamples(planner, samples)
      planConditions(planner, new Map([...byCondition(replicates)].filter(([, members]) => members.every(isSound))))
      planReport(planner, replicates)
      return planner
    }
    const { jobs } = plan(() => true)
    refuseInputsAmongOutputs(jobs, options.input)
    const executor = new Executor(options.outdir, options.threads ?? usableCores(), options['keep-going'], log)
    await executor.run(jobs.slice(0, -1))
    // A condition that has lost a replicate is left out, and the others find their scale without it.
    const rest = executor.failures.length > 0 ? plan(({ scores }) => !executor.lost.has(scores)).jobs : jobs
    if (rest !== jobs)
      await executor.run(rest.slice(0, -1).filter(({ name }) => /^(conditions|comparisons)\//.test(name)))
    await executor.run(rest.slice(-1), true)

    const info = (name: string): string => join(options.outdir, 'pipeline_info', name)
    outputs.write(info('versions.yml'), `modtector: ${version}\nnode: ${process.versions.node}\n`)
    outputs.write(info('params.json'), toJson({ ...options, help: undefined, version: undefined }))
    outputs.write(info('trace.txt'), executor.trace)
    outputs.commit()
    const warnings = existsSync(join(options.outdir, WARNINGS))
      ? readFileSync(join(options.outdir, WARNINGS), 'utf8').split('\n').filter(Boolean)
      : []
    log.warn(...warnings.slice(0, MAX_SHOWN_WARNINGS))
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
