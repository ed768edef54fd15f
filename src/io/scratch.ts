import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads'
import { explain } from './errors.ts'
import { isFolder, writeFully } from './files.ts'

/** Where temporary files go if TMPDIR is missing or read-only, as it often is in a container. */
export function fallBackTo(folder: string): void {
  setEnvironmentData('spareFolder', folder)
}

/** The caller removes it. */
export function makeScratchFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'modtector-'))
  } catch {
    let folder = resolve(String(getEnvironmentData('spareFolder') ?? '.'))
    while (!isFolder(folder)) folder = dirname(folder)
    return mkdtempSync(join(folder, '.modtector-'))
  }
}

/** A file without a name, which the system removes however the process ends. */
export function openScratch(): number {
  const folder = makeScratchFolder()
  const fd = openSync(join(folder, 'scratch'), 'a+')
  // On a network file system an open file keeps its folder until it is closed.
  const remove = (): void => rmSync(folder, { recursive: true, force: true })
  try {
    remove()
  } catch {
    process.once('exit', () => {
      closeSync(fd)
      remove()
    })
  }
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
