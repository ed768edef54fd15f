// From the sheet and the parameters to the jobs, with all that can be refused or warned of without starting a step.

import { PLAIN_SIZE } from '../../declared/parameters.ts'
import { readSampleSheet, type Sample } from '../../formats/sample-sheet.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import { checkNeeds } from './checks.ts'
import { refuseClashes } from './clashes.ts'
import { contrastsOf } from './contrasts.ts'
import type { RunOptions } from './flags.ts'
import { type Job, planJobs } from './jobs.ts'
import { plainBytes } from './plain-size.ts'
import { byCondition, subjectsOf, tablesWithoutMolecules } from './subjects.ts'

export interface Plan {
  samples: Sample[]
  jobs: Job[]
  /** The jobs once these samples have failed. */
  without: (failed: string[]) => Job[]
  warnings: Warning[]
}

export async function planRun(options: RunOptions): Promise<Plan> {
  const { samples, warnings } = await readSampleSheet(options.input)
  checkNeeds(samples, options)
  const presets = new Map([...byCondition(samples)].map(([name, [{ own }]]) => [name, own.preset ?? options.preset]))
  const contrasts = contrastsOf(presets, options, (each) => warnings.push(each))
  const subjects = subjectsOf(samples, contrasts, new Set(), options)
  const names = tablesWithoutMolecules(subjects)
  if (names.length > 0) warnings.push(warning('no_molecules', { names }))
  const bytes = options.compact ? 0 : plainBytes(subjects)
  if (bytes > PLAIN_SIZE.mostBytes) warnings.push(warning('large_run', { gigabytes: Math.round(bytes / 1e9) }))
  const jobs = planJobs(subjects, options)
  refuseClashes(jobs)
  const without = (failed: string[]): Job[] =>
    planJobs(subjectsOf(samples, contrasts, new Set(failed), options), options)
  return { samples, jobs, without, warnings }
}
