// Sizes and SHA-256 checksums of inputs, taken from the bytes that a step reads anyway.
import type { Hash } from 'node:crypto'
import { closeSync, fstatSync, openSync, realpathSync, statSync } from 'node:fs'
import { chunksOf, observeReads } from './files.ts'

export interface Checksum {
  path: string
  /** Neither is known of a pipe. */
  bytes?: number
  sha256?: string
}

interface Progress {
  hash: Hash
  bytes: number
}

function identityOf({ dev, ino }: { dev: bigint; ino: bigint }): string {
  return `${dev}:${ino}`
}

function finish(path: string, progress: Progress): void {
  const fd = openSync(path, 'r')
  for (const chunk of chunksOf(fd, progress.bytes)) {
    progress.hash.update(chunk)
    progress.bytes += chunk.length
  }
  closeSync(fd)
}

/** Follows the reads of these files from now on. The function that it gives reads only what they passed over. */
export async function followChecksums(paths: string[]): Promise<() => Checksum[]> {
  const { createHash } = await import('node:crypto')
  const identities = paths.map((path) => {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false })
    return stats?.isFile() ? identityOf(stats) : undefined
  })
  const files = new Map<string | undefined, Progress>()
  for (const identity of identities) if (identity) files.set(identity, { hash: createHash('sha256'), bytes: 0 })
  observeReads((fd, position, bytes) => {
    const progress = files.get(identityOf(fstatSync(fd, { bigint: true })))
    if (!progress || position > progress.bytes || position + bytes.length <= progress.bytes) return
    progress.hash.update(bytes.subarray(progress.bytes - position))
    progress.bytes = position + bytes.length
  })
  return () => {
    observeReads(undefined)
    return paths.map((path, at) => {
      const progress = files.get(identities[at])
      if (!progress) return { path }
      finish(path, progress)
      return { path: realpathSync(path), bytes: progress.bytes, sha256: progress.hash.copy().digest('hex') }
    })
  }
}
