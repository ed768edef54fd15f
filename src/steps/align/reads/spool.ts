// Reads for a program that takes them only by file name: through named pipes, or failing that in scratch files.
import { closeSync, constants, openSync, rmSync } from 'node:fs'
import { Socket } from 'node:net'
import { setTimeout } from 'node:timers/promises'
import { fastqRecord } from '../../../formats/reads/fastq.ts'
import { runProgram, type Started } from '../../../io/programs.ts'
import { appendScratch } from '../../../io/scratch.ts'
import type { Fragment } from './fragments.ts'

export function fastqOf(fragments: Fragment[]): string {
  let text = ''
  for (const fragment of fragments) for (const read of fragment) text += fastqRecord(read)
  return text
}

const POLL_MS = 20

/** One file takes mates in turn, and two files take one each. */
function shareOf(fragments: Fragment[], file: number, files: number): Buffer {
  return Buffer.from(fastqOf(files === 1 ? fragments : fragments.map((fragment) => [fragment[file]])), 'latin1')
}

export async function spoolReads(batches: AsyncIterable<Fragment[]>, paths: string[]): Promise<void> {
  const fds = paths.map((path) => openSync(path, 'w'))
  for await (const fragments of batches)
    for (const [file, fd] of fds.entries()) appendScratch(fd, shareOf(fragments, file, fds.length))
  for (const fd of fds) closeSync(fd)
}

/** False on a file system that has none. */
export async function makePipes(paths: string[]): Promise<boolean> {
  try {
    await runProgram('mkfifo', ['--', ...paths])
    return true
  } catch {
    for (const path of paths) rmSync(path, { force: true })
    return false
  }
}

/** Waits for the reader, unless that ends first. */
async function openPipe(path: string, hasEnded: () => boolean): Promise<Socket | undefined> {
  while (!hasEnded()) {
    try {
      const fd = openSync(path, constants.O_WRONLY | constants.O_NONBLOCK)
      // If the reader dies, its own message says why.
      return new Socket({ fd, readable: false }).on('error', () => {})
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENXIO') throw error
      await setTimeout(POLL_MS)
    }
  }
  return undefined
}

export async function streamReads(
  batches: AsyncIterable<Fragment[]>,
  paths: string[],
  { child }: Started,
): Promise<void> {
  const hasEnded = (): boolean => child.exitCode !== null || child.signalCode !== null
  const pipes = (await Promise.all(paths.map((path) => openPipe(path, hasEnded)))).flatMap((pipe) => pipe ?? [])
  let writing: Promise<unknown> | undefined
  for await (const fragments of batches) {
    const shares = pipes.map((_, file) => shareOf(fragments, file, paths.length))
    await writing
    if (hasEnded()) break
    // Both at once, since the reader takes from each in turn.
    writing = Promise.all(pipes.map((pipe, file) => new Promise((done) => pipe.write(shares[file], done))))
  }
  await writing
  for (const pipe of pipes) pipe.destroy()
}
