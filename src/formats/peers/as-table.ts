import { appendScratch, openScratch } from '../../io/scratch.ts'
import type { Reference } from '../../profile/profile.ts'
import { COUNT_COLUMNS } from '../tables/columns.ts'
import { Table } from '../tables/table.ts'
import { TableWriter } from '../tables/writer.ts'
import { type CollectOptions, collect } from './collect.ts'
import type { PeerFile } from './peer.ts'

/** Another tool's counts as a count table in a scratch file. */
export async function asCountTable(path: string, file: PeerFile, options: CollectOptions): Promise<Table> {
  const fd = openScratch()
  const writer = new TableWriter({ write: (bytes) => appendScratch(fd, bytes) }, 'count', COUNT_COLUMNS)
  const references: Reference[] = []
  for await (const { name, length, profiles } of collect(path, file, options)) {
    writer.write(profiles)
    if (length !== undefined) references.push({ name, length })
  }
  return Table.ofScratch(fd, path, references)
}
