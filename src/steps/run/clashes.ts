// The one check that planned jobs lose nothing, and can all be run. The workflows make it too.
import { realpathSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { UsageError } from '../../io/errors.ts'
import type { Job } from './jobs.ts'

/** With the links resolved, as far as the path exists. */
function realPath(path: string): string {
  try {
    return realpathSync(path)
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path))
  }
}

/** Of a link itself, and not of what it points to. */
function placeOf(path: string): string {
  return join(realPath(dirname(path)), basename(path))
}

function* withFolders(path: string): Generator<string> {
  for (let each = path; each !== dirname(each); each = dirname(each)) yield each
}

function refuseCycles(jobs: Job[]): void {
  const writers = new Map(jobs.flatMap((job) => job.outputs.map((output) => [output, job])))
  const [open, done] = [new Set<Job>(), new Set<Job>()]
  const visit = (job: Job | undefined): void => {
    if (!job || done.has(job)) return
    if (open.has(job))
      throw new UsageError(`The job ${job.name} would wait for its own result. Rename a sample or condition.`)
    open.add(job)
    for (const input of job.inputs) visit(writers.get(input))
    done.add(job)
  }
  jobs.forEach(visit)
}

/** A job's outputs are cleared before it runs, so no file of the user's, and no other job's output, may be or lie in one. */
export function refuseClashes(jobs: Job[]): void {
  const outputs = new Set<string>()
  for (const output of jobs.flatMap((job) => job.outputs)) {
    const place = placeOf(output)
    if (outputs.has(place)) throw new UsageError(`Two jobs would write ${output}. Rename a sample or condition.`)
    outputs.add(place)
  }
  for (const input of new Set(jobs.flatMap(({ given }) => given)))
    if ([...withFolders(placeOf(input)), ...withFolders(realPath(input))].some((path) => outputs.has(path)))
      throw new UsageError(`${input} is an input, and lies where this run writes. Move it, or choose another outdir.`)
  refuseCycles(jobs)
}
