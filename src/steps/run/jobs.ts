// From the declared kinds of job and a run's subjects to command lines.
import { existsSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { COMPACT_STEPS, JOB_KINDS, JOBS, type JobKind, nameTemplate, outputOf } from '../../declared/jobs.ts'
import type { PipelineStep } from '../../declared/steps.ts'
import { fill, holds, type Scope, type Subject, valuesOf } from '../../declared/subjects.ts'
import type { RunOptions } from './flags.ts'

export interface Job {
  kind: JobKind
  step: PipelineStep
  subject: Subject
  /** Says which sample, in messages and as the log's name. */
  name: string
  words: string[]
  inputs: string[]
  /** The user's files among those, and those that the user's own flags name. */
  given: string[]
  /** Files and folders. */
  outputs: string[]
}

export type Subjects = [Scope, Subject][]

function withFlag(flag: string, values: string[]): string[] {
  return values.length > 0 ? [`--${flag}`, ...values] : []
}

function filesNamedIn(words: string[]): string[] {
  return words
    .map((word) => word.replace(/^--[^=]*=/, ''))
    .filter((word) => existsSync(word) && statSync(word).isFile())
    .map((word) => resolve(word))
}

function jobOf(kind: JobKind, subject: Subject, options: RunOptions): Job {
  const { inputs, flags = {}, outputs, outputFlags = {} } = JOBS[kind]
  const step = JOBS[kind].step as PipelineStep
  const at = (path: string): string => join(resolve(options.outdir), path)
  const filesOf = (source: string): string[] =>
    source.startsWith('$')
      ? valuesOf(subject, source.slice(1)).map((path) => resolve(path))
      : fill(source, subject).map(at)
  const usersFlags = (subject[`${step}_args`] as string[] | undefined) ?? options[`${step}-args`] ?? []
  const given = Object.entries(inputs).map(([flag, sources]) => ({ flag, paths: [sources].flat().flatMap(filesOf) }))
  const words = [
    withFlag('preset', valuesOf(subject, 'preset')),
    holds(subject, 'compact') && COMPACT_STEPS.includes(step) ? ['--compact'] : [],
    usersFlags,
    ...given.map(({ flag, paths }) => withFlag(flag, paths)),
    ...Object.entries(flags).map(([flag, value]) =>
      value === true
        ? [`--${flag}`]
        : withFlag(
            flag,
            [value].flat().flatMap((each) => fill(each, subject)),
          ),
    ),
    ...Object.entries(outputFlags).map(([flag, key]) => withFlag(flag, [at(outputOf(kind, subject, key))])),
    withFlag('output', [at(outputOf(kind, subject))]),
  ]
  return {
    kind,
    step,
    subject,
    name: fill(nameTemplate(JOBS[kind]), subject)[0],
    words: words.flat(),
    inputs: given.flatMap(({ paths }) => paths),
    given: [
      ...Object.values(inputs)
        .flat()
        .filter((source) => source.startsWith('$'))
        .flatMap(filesOf),
      ...filesNamedIn(usersFlags),
    ],
    outputs: Object.keys(outputs).map((key) => at(outputOf(kind, subject, key))),
  }
}

/** In the subjects' order, and the report last. The first subject is the run. */
export function planJobs(subjects: Subjects, options: RunOptions): Job[] {
  const jobs = subjects.flatMap(([scope, subject]) =>
    JOB_KINDS.filter((kind) => {
      const { only = [], when = [] } = JOBS[kind]
      return kind !== 'report' && JOBS[kind].scope === scope && [...only, ...when].every((fact) => holds(subject, fact))
    }).map((kind) => jobOf(kind, subject, options)),
  )
  const reported = jobs
    .filter(({ kind }) => !JOBS[kind].isIntermediate)
    .map(({ kind, subject }) => outputOf(kind, subject))
  const lists = jobs
    .filter(({ kind }) => JOBS[kind].outputs.checksums)
    .map(({ kind, subject }) => outputOf(kind, subject, 'checksums'))
  const report = jobOf('report', { ...subjects[0][1], reported, checksum_lists: lists }, options)
  return [...jobs, { ...report, inputs: [...report.inputs, ...jobs.flatMap(({ outputs }) => outputs)] }]
}
