// Decides which structure belongs to which RNA of a table.

import { fileNamer } from '../../io/names.ts'
import { percent } from '../../io/words.ts'
import { bestProfiles, isGoodMatch, MIN_IDENTITY, placeOnProfile } from '../../profile/placement.ts'
import { type Profile, type Rows, rnaName, type Strand } from '../../profile/profile.ts'
import type { Placement } from '../../stats/alignment.ts'
import type { Column } from '../tables/columns.ts'
import { readGene } from '../tables/gene.ts'
import type { Table } from '../tables/table.ts'
import { structureFileStem } from './read.ts'
import type { Structure } from './structure.ts'

/** Which RNA a structure belongs to. It holds no values, so that thousands take little memory. */
export interface Match {
  structure: Structure
  name: string
  strand: Strand
  placement: Placement
}

export interface Assignment<C extends Column> extends Pick<Match, 'structure' | 'placement'> {
  profile: Profile<C>
}

export interface AssignOptions {
  gene?: string
  strand?: Strand
  autoShift?: boolean
}

export function withValues<C extends Column>(
  { structure, name, strand, placement }: Match,
  table: Table,
  columns: readonly C[],
): Assignment<C> {
  return { structure, placement, profile: readGene(table, name, columns, strand)[0] }
}

/** Names each match's files: by its RNA, and by its structure too where the RNA has several. */
export function labelsOf(matches: Match[]): string[] {
  const counts = new Map<string, number>()
  for (const { name } of matches) counts.set(name, (counts.get(name) ?? 0) + 1)
  return matches
    .map(({ name, structure }) => (counts.get(name) === 1 ? name : `${name}_${structure.name}`))
    .map(fileNamer())
}

/** The best fit among the pairings, or why there is none. */
function bestFit(table: Table, structures: Structure[], profiles: Rows[], autoShift: boolean): Match | string {
  const fits = structures.flatMap((structure) =>
    profiles.map((profile) => ({
      structure,
      profile,
      placement: placeOnProfile(structure.sequence, profile, autoShift),
    })),
  )
  const merit = ({ placement }: { placement: Placement }): number => placement.compared * placement.identity ** 4 || 0
  const { structure, profile, placement } = fits.reduce((a, b) => (merit(b) > merit(a) ? b : a))
  const best = { structure, name: profile.reference.name, strand: profile.strand, placement }
  if (isGoodMatch(placement, profile)) return best
  if (/^N+$/.test(structure.sequence)) {
    return structure.sequence.length === profile.reference.length || !autoShift
      ? best
      : `${structure.path} gives no sequence, and its length is not that of ${rnaName(profile)}. Add the sequence above the brackets.`
  }
  const found =
    placement.compared > 0
      ? `${percent(placement.identity)} identity over ${placement.compared} bases`
      : 'no base in common'
  const advice = autoShift
    ? 'Check that it is the structure of this RNA, and the strand (--library in count).'
    : 'Try --auto-shift.'
  return `The structure "${structure.name}" in ${structure.path} does not match ${rnaName(profile)} in ${table.path}: ${found}, where ${percent(MIN_IDENTITY)} is needed. ${advice}`
}

/** By name where a structure's title or file names a reference, and otherwise by sequence. Strings say what did not match. */
export function assignStructures(
  table: Table,
  structures: Structure[],
  { gene, strand, autoShift = true }: AssignOptions,
): (Match | string)[] {
  const namesOf = (structure: Structure): string[] => [structure.name, structureFileStem(structure.path)]
  if (gene !== undefined) {
    const named = structures.filter((structure) => namesOf(structure).includes(gene))
    return [bestFit(table, named.length > 0 ? named : structures, readGene(table, gene, [], strand), autoShift)]
  }
  const onStrand = (name: string): Rows[] =>
    table.read(name, []).filter((rows) => strand === undefined || rows.strand === strand)
  const nameOf = (structure: Structure): string | undefined =>
    namesOf(structure).find((name) => table.knows(name)) ?? (table.names.length === 1 ? table.names[0] : undefined)
  const unnamed = structures.filter((structure) => nameOf(structure) === undefined)
  const everyRna = (function* (): Generator<Rows> {
    for (const name of table.names) yield* onStrand(name)
  })()
  const found = new Map(
    bestProfiles(
      unnamed.map(({ sequence }) => sequence),
      everyRna,
    ).map((rows, index) => [unnamed[index], rows]),
  )
  return structures.map((structure) => {
    const name = nameOf(structure)
    const candidates = name === undefined ? [found.get(structure) ?? []].flat() : onStrand(name)
    return candidates.length > 0
      ? bestFit(table, [structure], candidates, autoShift)
      : `${table.path} has no rows that match the structure "${structure.name}" in ${structure.path}.`
  })
}
