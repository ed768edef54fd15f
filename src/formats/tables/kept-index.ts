// During one `run`, the first step that indexes a large table leaves the index for the steps after it.
import { existsSync, fstatSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { threadId } from 'node:worker_threads'
import { SHARED_SCRATCH } from '../../io/scratch.ts'
import { type Extent, findExtents } from './extents.ts'
import type { PlainTable } from './layout.ts'

/** A smaller table is indexed in a hundredth of a second. */
const LARGE_BYTES = 1 << 25

/** An index is found by its file's identity, size and times, so that a table that has changed finds none. */
export function extentsOfTable(
  table: PlainTable,
  folder = process.env[SHARED_SCRATCH],
  leastBytes = LARGE_BYTES,
): Map<string, Extent[]> {
  const { dev, ino, size, mtimeNs, ctimeNs } = fstatSync(table.fd, { bigint: true })
  if (!folder || size < leastBytes) return findExtents(table)
  const path = join(folder, [dev, ino, size, mtimeNs, ctimeNs, 'index'].join('.'))
  if (existsSync(path)) return new Map(JSON.parse(readFileSync(path, 'utf8')))
  const extents = findExtents(table)
  try {
    const partial = `${path}.${process.pid}.${threadId}`
    writeFileSync(partial, JSON.stringify([...extents]))
    renameSync(partial, path)
  } catch {
    // Where there is no room for it, the next step indexes the table again.
  }
  return extents
}
