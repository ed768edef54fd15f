// What is missing from a run's results, and what the jobs' logs say of it.

import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { causeIn } from '../../io/errors.ts'
import { isFolder } from '../../io/files.ts'
import { besideTable, byCodePoint } from '../../io/names.ts'
import { type Warning, warning } from '../../warnings/warning.ts'

export type Failure = [name: string, warning: Warning]

/** A stack trace or an aligner's last words can be long, and the log has them whole. */
const MAX_CAUSE = 600
const LIBRARY_ENDING = /\.(treated|untreated|denatured)(\.\d+|\.uncollapsed)?$/
/** Jobs that several samples can need, whichever of them they are named after. */
const SHARED_JOB = /(^index|\.(untreated|denatured))$/

interface FailedJob {
  name: string
  cause: string
  log: string
}

export class FailedJobs {
  private found?: FailedJob[]

  constructor(private readonly root: string) {}

  ofSample(sample: string): Warning {
    const job =
      this.all.find(({ name }) => name === sample || name.replace(LIBRARY_ENDING, '') === sample) ??
      this.all.find(({ name }) => SHARED_JOB.test(name))
    return warning('failed_sample', { cause: job?.cause, log: job?.log })
  }

  /** Of the results that were asked for, leaving out those of a failed sample or condition. */
  missing(expected: string[], known: Failure[]): Failure[] {
    const isExplained = (path: string): boolean =>
      known.some(([name]) =>
        basename(path)
          .split('_vs_')
          .some((part) => part === name || part.startsWith(`${name}.`)),
      )
    return expected
      .toSorted(byCodePoint)
      .filter((path) => !existsSync(join(this.root, path)) && !isExplained(path))
      .map((path) => {
        const stem = besideTable(path, '')
        // Nextflow's logs lie by process, so there only the name can tell.
        const namesakes = this.all.filter(({ name }) => name === basename(stem))
        const job = namesakes.length === 1 ? namesakes[0] : namesakes.find(({ log }) => log === `logs/${stem}.log`)
        return [path, warning('failed_job', { cause: job?.cause, log: job?.log })]
      })
  }

  /** The newest first, since an earlier run's logs may still be there. */
  private get all(): FailedJob[] {
    const folder = join(this.root, 'logs')
    this.found ??= (isFolder(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [])
      .filter((path) => path.endsWith('.log'))
      .flatMap((path) => {
        const cause = causeIn(readFileSync(join(folder, path), 'utf8'))
        return cause ? [{ path, cause, time: statSync(join(folder, path)).mtimeMs }] : []
      })
      .sort((a, b) => b.time - a.time)
      .map(({ path, cause }) => ({
        name: basename(path, '.log'),
        cause: cause.replace(/\s+/g, ' ').slice(0, MAX_CAUSE),
        log: `logs/${path}`,
      }))
    return this.found
  }
}
