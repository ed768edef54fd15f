// Collects jobs, each after those that it needs.
import { join, resolve } from 'node:path'
import type { PipelineStep } from '../../declared/steps.ts'
import type { RunOptions } from './flags.ts'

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

export class Planner {
  readonly jobs: Job[] = []

  constructor(readonly options: RunOptions) {}

  at(path: string): string {
    return join(resolve(this.options.outdir), path)
  }

  /** `fixed` flags come last, so that the user's cannot undo them. `further` are more outputs by flag. Returns the output's path. */
  add(
    step: PipelineStep,
    output: string,
    inputs: Inputs,
    fixed: string[] = [],
    further: Record<string, string> = {},
  ): string {
    const given = Object.entries(inputs).flatMap(([flag, value]) =>
      value?.length ? [{ flag, paths: [value].flat().map((path) => resolve(path)) }] : [],
    )
    const { preset, [`${step}-args` as const]: extra = [] } = this.options
    const outputs = Object.entries({ output, ...further }).map(([flag, path]) => [`--${flag}`, this.at(path)])
    this.jobs.push({
      step,
      name: output.replace(/\.(csv|html|bam)$/, ''),
      words: [
        ...(preset ? ['--preset', preset] : []),
        ...extra,
        ...given.flatMap(({ flag, paths }) => [`--${flag}`, ...paths]),
        ...fixed,
        ...outputs.flat(),
      ],
      inputs: given.flatMap(({ paths }) => paths),
      outputs: outputs.map(([, path]) => path),
    })
    return this.at(output)
  }

  /** Without an annotation the counts are those of the transcripts already. */
  addTranscripts(input: string, output: string, ...fixed: string[]): string {
    const { annotation: gtf, fasta } = this.options
    return gtf === undefined ? input : this.add('extract', output, { input, gtf, fasta }, ['--transcripts', ...fixed])
  }

  /** What every profile gets. `place` names each kind's folder. */
  addResults(reactivity: string, place: (kind: string) => string, counts: Inputs = {}): void {
    const { structure, fold, fasta, annotation } = this.options
    if (fold)
      this.add('fold', place('folds'), { reactivity, structure, fasta: annotation === undefined ? fasta : undefined }, [
        '--allow-empty',
      ])
    if (structure !== undefined)
      this.add('evaluate', place('evaluation'), { reactivity, structure }, ['--allow-unscored'])
    this.add('export', place('export'), { input: reactivity })
    this.add('plot', place('plots'), { ...counts, reactivity, structure }, ['--allow-unmatched'])
  }
}
