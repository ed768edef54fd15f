// Decides which structure belongs to which RNA of a table.

import { fileNamer } from '../../io/names.ts'
import { percent } from '../../io/phrases.ts'
import { isGoodMatch, MIN_IDENTITY, placeOnProfile } from '../../profile/placement.ts'
import { type Profile, type Rows, rnaName, type Strand } from '../../profile/profile.ts'
import type { Placement } from '../../sequences/placing.ts'
import type { Column } from '../tables/columns.ts'
import { readGene } from '../tables/gene.ts'
import { searchTable } from '../tables/search.ts'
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
  /** For the search by sequence. */
  threads?: number
}

export function withValues<C extends Column>(
  { structure, name, strand, placement }: Match,
  table: Table,
  columns: readonly C[],
): Assignment<C> {
  return { structure, placement, profile: readGene(table, name, columns, strand)[0] }
}

/** Names each match's files: by its RNA, by its title too where the RNA has several, and by its file or a number where those are equal. */
export function labelsOf(matches: Match[]): string[] {
  const titles = new Map<string, Set<string>>()
  for (const { name, structure } of matches) titles.set(name, (titles.get(name) ?? new Set()).add(structure.name))
  const taken = new Set<string>()
  return matches
    .map(({ name, structure }) => {
      const plain = titles.get(name)?.size === 1 ? name : `${name}_${structure.name}`
      let label = taken.has(plain) ? `${plain}_${structureFileStem(structure.path)}` : plain
      for (let number = 2; taken.has(label); number++) label = `${plain}_${number}`
      taken.add(label)
      return label
    })
    .map(fileNamer())
}

function merit({ placement }: { placement: Placement }): number {
  return placement.compared * placement.identity ** 4 || 0
}

/** Leaves of each family the best member for each RNA, or one reason why none fits. */
function bestOfFamilies(structures: Structure[], results: (Match | string)[]): (Match | string)[] {
  const matched = new Set(structures.filter((_, at) => typeof results[at] !== 'string').map(({ family }) => family))
  const kept = new Map<string | number, Match | string>()
  results.forEach((result, at) => {
    const { family } = structures[at]
    if (family === undefined) kept.set(at, result)
    else if (typeof result === 'string') {
      if (!matched.has(family) && !kept.has(family)) kept.set(family, result)
    } else {
      const key = `${family} ${result.strand}${result.name}`
      const rival = kept.get(key) as Match | undefined
      if (!rival || merit(result) > merit(rival)) kept.set(key, result)
    }
  })
  return [...kept.values()]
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
export async function assignStructures(
  table: Table,
  structures: Structure[],
  { gene, strand, autoShift = true, threads = 1 }: AssignOptions,
): Promise<(Match | string)[]> {
  const namesOf = (structure: Structure): string[] => [structure.name, structureFileStem(structure.path)]
  if (gene !== undefined) {
    const named = structures.filter((structure) => namesOf(structure).includes(gene))
    return [bestFit(table, named.length > 0 ? named : structures, readGene(table, gene, [], strand), autoShift)]
  }
  const titleUses = new Map<string, number>()
  for (const { name } of structures) titleUses.set(name, (titleUses.get(name) ?? 0) + 1)
  const onStrand = (name: string): Rows[] =>
    table.read(name, []).filter((rows) => strand === undefined || rows.strand === strand)
  const nameOf = (structure: Structure): string | undefined =>
    // A title that several records share, such as their file's name, cannot tell their RNAs apart.
    namesOf(structure).find((name) => table.knows(name) && (titleUses.get(name) ?? 0) < 2) ??
    (table.names.length === 1 ? table.names[0] : undefined)
  const unnamed = structures.filter((structure) => nameOf(structure) === undefined)
  const sequences = unnamed.map(({ sequence }) => sequence)
  const found = new Map((await searchTable(table, sequences, strand, threads)).map((rna, at) => [unnamed[at], rna]))
  const bySequence = (structure: Structure): Rows[] => {
    const rna = found.get(structure)
    return rna ? readGene(table, rna.name, [], rna.strand) : []
  }
  const results = structures.map((structure) => {
    const name = nameOf(structure)
    const candidates = name === undefined ? [...onStrand(structure.name), ...bySequence(structure)] : onStrand(name)
    return candidates.length > 0
      ? bestFit(table, [structure], candidates, autoShift)
      : `${table.path} has no rows that match the structure "${structure.name}" in ${structure.path}.`
  })
  return bestOfFamilies(structures, results)
}
