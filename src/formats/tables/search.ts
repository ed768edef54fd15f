// Finds sequences among all the RNAs of a table, a part of them in each thread.
import { defineTask, revived, runTask } from '../../io/threads.ts'
import { prepareSearch, type Search, searchProfiles } from '../../profile/placement.ts'
import type { Strand } from '../../profile/profile.ts'
import { KmerIndex } from '../../sequences/kmers.ts'
import { namesInParts } from './join.ts'
import { Table } from './table.ts'

export interface Found {
  name: string
  strand: Strand
  votes: number
}

const SEARCHING = defineTask('search', ({ table, search, only }: { table: Table; search: Search; only?: Strand }) => {
  Table.revive(table)
  revived(search.index, KmerIndex)
  return (names: string[]): [number, Found][] => {
    const profiles = names.flatMap((name) => table.read(name, []).filter(({ strand }) => strand === (only ?? strand)))
    return Array.from(searchProfiles(search, profiles), ([query, { votes, profile }]) => [
      query,
      { name: profile.reference.name, strand: profile.strand, votes },
    ])
  }
})

/** For each sequence, the first of the RNAs that share the most words with it, if any does. */
export async function searchTable(
  table: Table,
  sequences: string[],
  only: Strand | undefined,
  threads: number,
): Promise<(Found | undefined)[]> {
  const best = sequences.map((): Found | undefined => undefined)
  if (sequences.length === 0) return best
  const setup = { table, search: prepareSearch(sequences), only }
  for await (const part of runTask(SEARCHING, setup, namesInParts([table], table.names), threads))
    for (const [query, found] of part) if (found.votes > (best[query]?.votes ?? 0)) best[query] = found
  return best
}
