// The pipeline as a list of jobs, each after those that it needs. docs/outputs.md shows the layout.
import { join, relative, resolve } from 'node:path'
import { ROLES, type Role, type Sample } from '../../formats/sample-sheet.ts'
import type { PipelineStep, RunOptions } from './flags.ts'

export interface Job {
  step: PipelineStep
  /** Says which sample, in messages and as the log's name. */
  name: string
  words: string[]
  inputs: string[]
  /** A file or a folder; the first is the step's --output. */
  outputs: string[]
}

/** Input flags by name; one without a value is left out. */
type Inputs = Record<string, string | string[] | undefined>

class Planner {
  readonly jobs: Job[] = []
  /** Each sample's treated count table, as scored. */
  private readonly treatedCounts = new Map<string, string>()
  private readonly controls = new Map<string, string>()

  constructor(private readonly options: RunOptions) {}

  at(path: string): string {
    return join(resolve(this.options.outdir), path)
  }

  /** `fixed` flags come last, so that the user's cannot undo them. Returns the output's path. */
  add(step: PipelineStep, output: string, inputs: Inputs, fixed: string[] = []): string {
    const given = Object.entries(inputs).flatMap(([flag, value]) =>
      value?.length ? [{ flag, paths: [value].flat().map((path) => resolve(path)) }] : [],
    )
    const { preset, [`${step}-args` as const]: extra = [] } = this.options
    const words = [
      ...(preset ? ['--preset', preset] : []),
      ...extra,
      ...given.flatMap(({ flag, paths }) => [`--${flag}`, ...paths]),
      ...fixed,
      '--output',
      this.at(output),
    ]
    this.jobs.push({
      step,
      name: output.replace(/\.(csv|html)$/, ''),
      words,
      inputs: given.flatMap(({ paths }) => paths),
      outputs: [this.at(output)],
    })
    return this.at(output)
  }

  private countChunks(sample: Sample, role: Role): string[] {
    const { fasta, mask, 'cells-per-job': size, 'cell-tag': tag } = this.options
    // Barcodes get their file's label only when a job has several files, so pooled files stay together.
    const perJob = tag === undefined ? size : sample[role].length
    return Array.from({ length: Math.ceil(sample[role].length / perJob) }, (_, index) => {
      const bam = sample[role].slice(index * perJob, (index + 1) * perJob)
      return this.add(
        'count',
        `cells/${sample.name}.${role}.${String(index + 1).padStart(4, '0')}`,
        { bam, fasta, mask },
        ['--single-cell', ...(tag ? ['--cell-tag', tag] : [])],
      )
    })
  }

  private transcripts(input: string, output: string, ...fixed: string[]): string {
    const { annotation: gtf, fasta } = this.options
    return gtf === undefined ? input : this.add('extract', output, { input, gtf, fasta }, ['--transcripts', ...fixed])
  }

  private library(sample: Sample, role: Role): { table: string; chunks: string[] } {
    const name = `${sample.name}.${role}.csv`
    const chunks = sample.singleCell ? this.countChunks(sample, role) : []
    const counts = sample.singleCell
      ? this.add('merge', `counts/${name}`, { input: chunks })
      : this.add('count', `counts/${name}`, { bam: sample[role], fasta: this.options.fasta, mask: this.options.mask })
    return { table: this.transcripts(counts, `transcripts/${name}`), chunks }
  }

  /** A control that rows share is counted once, under the name of the first. */
  private control(sample: Sample, role: Role): string | undefined {
    const key = [sample.singleCell, ...sample[role]].join('\n')
    if (sample[role].length > 0 && !this.controls.has(key)) this.controls.set(key, this.library(sample, role).table)
    return this.controls.get(key)
  }

  sample(sample: Sample): void {
    const { name } = sample
    const { structure } = this.options
    const { table: mod, chunks } = this.library(sample, 'treated')
    const [unmod, denatured] = ROLES.slice(1).map((role) => this.control(sample, role))
    this.treatedCounts.set(name, mod)
    const reactivity = this.add('norm', `normalized/${name}.csv`, {
      input: this.add('reactivity', `reactivity/${name}.csv`, { mod, unmod, denatured }),
    })
    if (structure !== undefined)
      this.add('evaluate', `evaluation/${name}`, { reactivity, structure }, ['--allow-unscored'])
    this.add('export', `export/${name}`, { input: reactivity })
    this.add('plot', `plots/${name}`, { mod, unmod, reactivity, structure }, ['--allow-unmatched'])
    const profiles = chunks.map((chunk) => {
      const folder = (stage: string): string => `cells/${name}.${stage}.${chunk.slice(chunk.lastIndexOf('.') + 1)}`
      const scored = this.add(
        'reactivity',
        folder('reactivity'),
        { mod: this.transcripts(chunk, folder('transcripts'), '--batch'), unmod, denatured },
        ['--batch'],
      )
      return this.add('norm', folder('normalized'), { input: scored }, ['--batch'])
    })
    if (profiles.length > 0) this.add('export', `cells/${name}.matrix`, { input: profiles }, ['--format', 'matrix'])
  }

  conditions(samples: Sample[], conditions: string[]): void {
    const replicates = (condition: string): string[] =>
      samples.filter((sample) => sample.condition === condition).map(({ name }) => name)
    const scale = this.at('conditions/shared.scale.json')
    const profiles = conditions.map((condition, index) => {
      const input = this.add('combine', `conditions/${condition}.combined.csv`, {
        input: replicates(condition).map((name) => this.at(`reactivity/${name}.csv`)),
      })
      const profile = this.add(
        'norm',
        `conditions/${condition}.normalized.csv`,
        { input, 'use-scale': index > 0 ? scale : undefined },
        index > 0 ? [] : ['--save-scale', scale],
      )
      if (index === 0) this.jobs[this.jobs.length - 1].outputs.push(scale)
      return profile
    })
    conditions.forEach((first, a) => {
      conditions.forEach((second, b) => {
        if (b <= a) return
        const stem = `comparisons/${first}_vs_${second}`
        const comparison = this.add('compare', `${stem}.csv`, { reactivity1: profiles[a], reactivity2: profiles[b] })
        this.add('plot', `${stem}.plots`, { reactivity: profiles[a], reactivity2: profiles[b], comparison }, [
          '--labels',
          first,
          second,
        ])
        const [group1, group2] = [first, second].map((condition) =>
          replicates(condition).map((name) => this.treatedCounts.get(name) as string),
        )
        if (group1.length > 1 && group2.length > 1)
          this.add('compare', `${stem}.replicates.csv`, { group1, group2 }, ['--test', 'beta-binomial'])
      })
    })
  }
}

export function planJobs(samples: Sample[], options: RunOptions): Job[] {
  const planner = new Planner(options)
  const conditions = [...new Set(samples.map(({ condition }) => condition).filter(Boolean))]
  for (const sample of samples) planner.sample(sample)
  planner.conditions(samples, conditions)
  const everything = planner.jobs.flatMap(({ outputs }) => outputs)
  const shown = everything
    .map((path) => relative(planner.at(''), path))
    .filter((path) => /^(normalized|evaluation|cells|comparisons)\//.test(path))
  planner.add('report', 'report.html', {}, [
    '--input',
    planner.at(''),
    '--only',
    ...shown,
    '--samples',
    ...samples.map(({ name }) => name),
    ...(conditions.length > 0 ? ['--conditions', ...conditions] : []),
  ])
  Object.assign(planner.jobs[planner.jobs.length - 1], { inputs: everything }).outputs.push(
    planner.at('modtector_mqc.json'),
  )
  return planner.jobs
}
