import { mkdtempSync, openSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { explain } from './errors.ts'
import { writeFully } from './files.ts'

/** A file without a name, which the system removes however the process ends. */
export function openScratch(): number {
  const folder = mkdtempSync(join(tmpdir(), 'modtector-'))
  const fd = openSync(join(folder, 'scratch'), 'a+')
  rmSync(folder, { recursive: true })
  return fd
}

export function appendScratch(fd: number, bytes: Uint8Array): void {
  try {
    writeFully(fd, bytes)
  } catch (error) {
    throw explain(error, `The temporary folder ${tmpdir()} (TMPDIR)`)
  }
}

export async function spool(chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<number> {
  const fd = openScratch()
  for await (const chunk of chunks) appendScratch(fd, chunk)
  return fd
}
