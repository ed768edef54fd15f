// A plate's cells go through one aligner together. Each read's name carries its cell's number there, and its record gets the label.
import { statSync } from 'node:fs'
import type { BadWells } from '../../formats/bad-wells.ts'
import { distinguishingLabels } from '../../formats/labels.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import type { Account } from './account.ts'
import { cleanFragments } from './reads/clean.ts'
import type { Fragment, RunFiles } from './reads/fragments.ts'
import type { Run } from './reads/survey.ts'
import type { Trimming } from './reads/trimming.ts'

export class Plate {
  /** One for each file. A cell's lanes have the same. */
  readonly labels: string[]
  readonly badWells: BadWells = new Map()
  private readonly numbers: Map<RunFiles, number>
  private readonly withReads = new Set<string>()

  constructor(
    private readonly files: RunFiles[],
    given: string[] | undefined,
  ) {
    this.labels = given ?? distinguishingLabels(files.map(({ reads }) => reads))
    if (this.labels.length !== files.length)
      throw new UsageError(`--cell-labels has ${this.labels.length} labels for ${files.length} files.`)
    if (this.labels.some((label) => !/^[!-~]+$/.test(label)))
      throw new UsageError('--cell-labels takes only printable ASCII, without spaces.')
    this.numbers = new Map(files.map((each, at) => [each, at]))
  }

  /** All wells are of one kit, and the largest shows its adapters best. */
  async survey(surveyOne: (files: RunFiles) => Promise<Run>): Promise<Run[]> {
    const sizes = new Map(this.files.map((each) => [each, statSync(each.reads).size]))
    let failure: unknown
    for (const each of this.files.toSorted((a, b) => Number(sizes.get(b)) - Number(sizes.get(a)))) {
      try {
        const run = await surveyOne(each)
        return this.files.map((files) => ({ ...run, files }))
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        failure ??= error
      }
    }
    throw failure
  }

  /** A file that proves damaged is given up, and count leaves out what its cell had by then. */
  async *cleanFragments(runs: Run[], trimming: Trimming, account: Account): AsyncGenerator<Fragment[]> {
    for (const run of runs) {
      const number = Number(this.numbers.get(run.files))
      try {
        for await (const fragments of cleanFragments([run], trimming, account)) {
          for (const fragment of fragments) for (const read of fragment) read.name = `${number}~${read.name}`
          if (fragments.length > 0) this.withReads.add(this.labels[number])
          yield fragments
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        this.badWells.set(
          this.labels[number],
          `${run.files.reads.split('/').pop()} is damaged: ${error.message.replaceAll(/\S*\//g, '')}`,
        )
      }
    }
  }

  /** Once all reads have been taken. */
  close(): { cells: number; bad_wells: Record<string, string> } {
    for (const label of this.labels)
      if (!this.withReads.has(label) && !this.badWells.has(label))
        this.badWells.set(label, 'Its files have no usable reads.')
    return { cells: new Set(this.labels).size - this.badWells.size, bad_wells: Object.fromEntries(this.badWells) }
  }
}
