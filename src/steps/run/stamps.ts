// A finished job leaves a stamp of its command, inputs and outputs. It is redone when any of them changes.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { version } from '../../../package.json'
import type { Job } from './jobs.ts'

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

function stampOf({ words, inputs, outputs }: Job): string {
  // A file that the user's own flags name is an input too.
  const named = words
    .map((word) => word.replace(/^--[^=]*=/, ''))
    .filter((word) => word.length < 4096 && existsSync(word) && statSync(word).isFile())
  const state = [
    version,
    words,
    [...inputs, ...named].map((path) => fingerprint(path, 1)),
    outputs.map((path) => fingerprint(path, 4)),
  ]
  return createHash('sha256').update(JSON.stringify(state)).digest('hex')
}

export class Stamps {
  constructor(private readonly folder: string) {}

  isCurrent(job: Job): boolean {
    return existsSync(this.pathOf(job)) && readFileSync(this.pathOf(job), 'utf8') === stampOf(job)
  }

  clear(job: Job): void {
    rmSync(this.pathOf(job), { force: true })
  }

  set(job: Job): void {
    mkdirSync(dirname(this.pathOf(job)), { recursive: true })
    writeFileSync(this.pathOf(job), stampOf(job))
  }

  private pathOf({ name }: Job): string {
    return join(this.folder, `${name}.done`)
  }
}
