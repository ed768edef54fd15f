// Reads several tables side by side, one reference at a time.

import type { Loan } from '../../collections/columns.ts'
import { InputError } from '../../io/errors.ts'
import { someOf } from '../../io/phrases.ts'
import { MAX_POSITION, type Profile, type Reference, type Rows, STRANDS, UNKNOWN_BASE } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { matchRows } from '../../profile/rows.ts'
import type { Column } from './columns.ts'
import type { Table } from './table.ts'

const REMEDY =
  'They were made on different references; count all samples against the same FASTA. To set a mutant or a renamed RNA against its wild type, give compare or combine --match sequence.'
/** Of each table, in one piece of a long reference. */
const PIECE_ROWS = 20_000
const PART_ROWS = 60_000

export function requireSameReferences(tables: Table[]): void {
  const [first, ...others] = tables
  for (const other of others) {
    if (other.references === first.references) continue
    const differing = first.references.find(({ name, length }) => (other.lengthOf(name) ?? length) !== length)
    if (differing) {
      throw new InputError(
        `"${differing.name}" has ${differing.length} bases in ${first.path} and ${other.lengthOf(differing.name)} in ${other.path}. ${REMEDY}`,
      )
    }
    const overlap = first.names.some((name) => other.knows(name)) || other.names.some((name) => first.knows(name))
    if (!overlap && !first.isSparse && !other.isSparse && first.names.length > 0 && other.names.length > 0) {
      throw new InputError(
        `${first.path} (${someOf(first.names)}) and ${other.path} (${someOf(other.names)}) have no reference in common. ${REMEDY}`,
      )
    }
  }
}

export function basesDisagree(a: number, b: number): boolean {
  return a !== b && a !== UNKNOWN_BASE && b !== UNKNOWN_BASE
}

export function otherBase(name: string, position: number, bases: number[], paths: string[]): InputError {
  const [first, second] = bases.map((base, at) => `${String.fromCharCode(base)} in ${paths[at]}`)
  return new InputError(`${name}:${position} is ${first} and ${second}. ${REMEDY}`)
}

function requireSameBases(a: Rows, b: Rows, paths: string[]): void {
  const matches = matchRows(a, b)
  for (let row = 0; row < matches.length; row++)
    if (matches[row] >= 0 && basesDisagree(a.bases[row], b.bases[matches[row]]))
      throw otherBase(a.reference.name, a.positions[row], [a.bases[row], b.bases[matches[row]]], paths)
}

export function allReferences(tables: Table[]): Reference[] {
  if (new Set(tables.map(({ references }) => references)).size === 1) return tables[0].references
  const all = new Map<string, Reference>()
  for (const table of tables) for (const reference of table.references) all.set(reference.name, reference)
  return inHeaderOrder([...all.values()])
}

/** Lists that each have only some of a header's references say where they stand in it. */
export function inHeaderOrder(references: Reference[]): Reference[] {
  return references.every(({ index }) => index !== undefined)
    ? references.sort((a, b) => (a.index ?? 0) - (b.index ?? 0))
    : references.map(({ name, length }) => ({ name, length }))
}

/** The references with rows in any table: in header order as far as summaries give it, then as they come. */
export function allNames(tables: Table[]): string[] {
  const withRows = new Set<string>()
  for (const table of tables) for (const name of table.names) withRows.add(name)
  const listed = allReferences(tables).filter(({ name }) => withRows.delete(name))
  return [...listed.map(({ name }) => name), ...withRows]
}

/** Cuts a list into the parts that threads take, each of about the same number of rows. The cuts do not depend on the threads. */
export function inParts<Item>(items: Item[], rowsOf: (item: Item) => number): Item[][] {
  const parts: Item[][] = []
  let rows = PART_ROWS
  for (const item of items) {
    if (rows >= PART_ROWS) {
      parts.push([])
      rows = 0
    }
    parts[parts.length - 1].push(item)
    rows += rowsOf(item)
  }
  return parts
}

export function namesInParts(tables: Table[], names: string[]): string[][] {
  return inParts(names, (name) => tables.reduce((sum, table) => sum + table.rowCount(name), 0))
}

/** Cuts a reference into ranges that can be read side by side in little memory. Undefined stands for all of it. */
export function piecesOf(tables: Table[], name: string): (Range[] | undefined)[] {
  if (tables.reduce((sum, table) => sum + table.rowCount(name), 0) <= PIECE_ROWS * tables.length) return [undefined]
  const starts = [1]
  let held = 0
  for (const { lowest, rows } of tables.flatMap((table) => table.blocksOf(name)).sort((a, b) => a.lowest - b.lowest)) {
    if (held > PIECE_ROWS * tables.length && lowest > starts[starts.length - 1]) {
      starts.push(lowest)
      held = 0
    }
    held += rows
  }
  return starts.map((start, index) => [[start, index + 1 < starts.length ? starts[index + 1] - 1 : MAX_POSITION]])
}

/** For each strand with rows in any table, that strand's profile from each table. */
export function readSideBySide<C extends Column>(
  tables: Table[],
  name: string,
  columns: readonly C[],
  within?: Range[],
  loan?: Loan,
): (Profile<C> | undefined)[][] {
  return pairStrands(
    tables,
    tables.map((table) => table.read(name, columns, within, loan)),
  )
}

/** The same, from what each table gave for one reference. */
export function pairStrands<P extends Rows>(tables: Table[], read: P[][]): (P | undefined)[][] {
  const length = Math.max(...read.map((profiles) => profiles[0]?.reference.length ?? 0))
  return STRANDS.flatMap((strand) => {
    const profiles = read.map((both) => both.find((profile) => profile.strand === strand))
    const first = profiles.findIndex(Boolean)
    profiles.forEach((profile, index) => {
      if (!profile) return
      profile.reference.length = length
      if (index > first) requireSameBases(profiles[first] as Rows, profile, [tables[first].path, tables[index].path])
    })
    return first < 0 ? [] : [profiles]
  })
}
