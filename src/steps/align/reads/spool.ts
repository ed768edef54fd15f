// Reads that wait in scratch files, for a program that cannot take them from a pipe.
import { closeSync, openSync } from 'node:fs'
import { fastqRecord } from '../../../formats/reads/fastq.ts'
import { appendScratch } from '../../../io/scratch.ts'
import type { Fragment } from './fragments.ts'

export function fastqOf(fragments: Fragment[]): string {
  let text = ''
  for (const fragment of fragments) for (const read of fragment) text += fastqRecord(read)
  return text
}

/** One file takes mates in turn, and two files take one each. */
export async function spoolReads(batches: AsyncIterable<Fragment[]>, paths: string[]): Promise<void> {
  const fds = paths.map((path) => openSync(path, 'w'))
  for await (const fragments of batches) {
    for (const [mate, fd] of fds.entries()) {
      const text = fastqOf(fds.length === 1 ? fragments : fragments.map((fragment) => [fragment[mate]]))
      appendScratch(fd, Buffer.from(text, 'latin1'))
    }
  }
  for (const fd of fds) closeSync(fd)
}
