import { InputError } from '../../io/errors.ts'
import { someOf } from '../../io/phrases.ts'
import { otherStrand, type Profile, type Strand } from '../../profile/profile.ts'
import type { Column } from './columns.ts'
import type { Table } from './table.ts'

export function readGene<C extends Column>(
  table: Table,
  gene: string,
  columns: readonly C[],
  strand?: Strand,
): Profile<C>[] {
  const profiles = table.read(gene, columns)
  if (profiles.length === 0)
    throw new InputError(
      `${table.path} has no rows for "${gene}". It has ${someOf(table.names, 5) || 'no rows at all'}.`,
    )
  if (strand && !profiles.some((profile) => profile.strand === strand)) {
    throw new InputError(
      `${table.path} has no rows for "${gene}" on the ${strand} strand; the other strand (${otherStrand(strand)}) has the reads. Check the strand, and --library in count.`,
    )
  }
  return profiles.filter((profile) => strand === undefined || profile.strand === strand)
}
