// A finished job leaves a stamp of its program, command, inputs and outputs. It is redone when any of them changes.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { isCountTable } from '../../formats/sample-sheet.ts'
import { summaryPath } from '../../formats/summary.ts'
import type { Job } from './jobs.ts'

/** Of an input that is a folder, its own files count. Of an output, all that a step can make. */
const [INPUT_DEPTH, OUTPUT_DEPTH] = [1, 4]

function fingerprint(path: string, depth: number): unknown {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats?.isDirectory()) return stats && [stats.size, stats.mtimeMs]
  return depth === 0
    ? []
    : readdirSync(path)
        .sort()
        .filter((name) => !name.startsWith('.'))
        .map((name) => [name, fingerprint(join(path, name), depth - 1)])
}

function digestOf(state: unknown): string {
  return createHash('sha256').update(JSON.stringify(state)).digest('hex')
}

export class Stamps {
  /** `programOf` tells one build of a step from another. */
  constructor(
    private readonly folder: string,
    private readonly programOf: (step: string) => string,
  ) {}

  /** To be taken before the job starts, so that an input that changes under it is not taken for the one that it read. */
  causeOf({ step, words, inputs, given }: Job): string {
    const files = [...inputs, ...given, ...given.filter(isCountTable).map(summaryPath)]
    return digestOf([this.programOf(step), words, files.map((path) => fingerprint(path, INPUT_DEPTH))])
  }

  isCurrent(job: Job): boolean {
    return (
      existsSync(this.pathOf(job)) && readFileSync(this.pathOf(job), 'utf8') === this.stampOf(job, this.causeOf(job))
    )
  }

  clear(job: Job): void {
    rmSync(this.pathOf(job), { force: true })
  }

  set(job: Job, cause: string): void {
    mkdirSync(dirname(this.pathOf(job)), { recursive: true })
    writeFileSync(this.pathOf(job), this.stampOf(job, cause))
  }

  private stampOf({ outputs }: Job, cause: string): string {
    return digestOf([cause, outputs.map((path) => fingerprint(path, OUTPUT_DEPTH))])
  }

  private pathOf({ name }: Job): string {
    return join(this.folder, `${name}.done`)
  }
}
