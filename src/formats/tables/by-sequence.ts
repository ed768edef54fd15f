// Moves a table's rows onto another table's RNAs and positions, by sequence: a mutant or a renamed RNA onto its wild type.

import { appendTo } from '../../collections/lists.ts'
import { InputError } from '../../io/errors.ts'
import { tableStem } from '../../io/names.ts'
import { someOf } from '../../io/phrases.ts'
import { appendScratch, openScratch } from '../../io/scratch.ts'
import { bestProfiles, MIN_IDENTITY } from '../../profile/placement.ts'
import {
  CHROMOSOME_LENGTH,
  onStrand,
  type Profile,
  positionAtOffset,
  type Rows,
  rnaName,
  rnaOffset,
  UNKNOWN_BASE,
} from '../../profile/profile.ts'
import { pickRows, rowsWhere } from '../../profile/rows.ts'
import { pairBases } from '../../sequences/homology.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import { type Column, type CountColumn, columnOnStrand, columnsOf } from './columns.ts'
import { Table } from './table.ts'
import { TableWriter } from './writer.ts'

const MIN_SHARED = 20

/** Which rows of `source` lie on an equal base of `target`, and at which positions there. */
interface Overlay {
  source: Rows
  target: Rows
  rows: Int32Array
  positions: Int32Array
}

function wholeSequence(rows: Rows, path: string): Uint8Array {
  if (rows.reference.length > CHROMOSOME_LENGTH)
    throw new InputError(
      `${path}: "${rows.reference.name}" is a chromosome, and --match sequence is for RNAs. Run "modtector extract --transcripts" first.`,
    )
  const bases = new Uint8Array(rows.reference.length).fill(UNKNOWN_BASE)
  rows.bases.forEach((base, row) => {
    bases[rnaOffset(rows, row)] = onStrand(base, rows.strand)
  })
  return bases
}

function overlay(source: Rows, target: Rows, paths: string[]): Overlay | undefined {
  const [ours, theirs] = [source, target].map((rows, index) => wholeSequence(rows, paths[index]))
  const partners = pairBases(ours, theirs)
  const partnerOf = (row: number): number => partners[rnaOffset(source, row)]
  const isPaired = (row: number): boolean => partnerOf(row) >= 0 && theirs[partnerOf(row)] !== UNKNOWN_BASE
  const paired = rowsWhere(source.positions.length, isPaired)
  const rows = paired.filter((row) => ours[rnaOffset(source, row)] === theirs[partnerOf(row)])
  // Unrelated sequences align too, in scraps, so each gap counts against the match.
  const gaps = paired.filter(
    (row, at) =>
      at > 0 &&
      partnerOf(row) - partnerOf(paired[at - 1]) !== rnaOffset(source, row) - rnaOffset(source, paired[at - 1]),
  ).length
  const isSameRna =
    rows.length >= Math.min(MIN_SHARED, 0.8 * source.positions.length, 0.8 * target.positions.length) &&
    rows.length >= MIN_IDENTITY * (paired.length + 2 * gaps)
  return isSameRna
    ? { source, target, rows, positions: rows.map((row) => positionAtOffset(target, partnerOf(row))) }
    : undefined
}

function moved(table: Table, { source, target, rows, positions }: Overlay): Profile<Column> {
  const columns = columnsOf(table.kind)
  const [whole] = table.read(source.reference.name, columns).filter(({ strand }) => strand === source.strand)
  const picked = pickRows(whole, columns, rows)
  const turn = source.strand === target.strand ? '+' : '-'
  return {
    ...picked,
    ...Object.fromEntries(columns.map((column) => [column, picked[columnOnStrand(column as CountColumn, turn)]])),
    reference: target.reference,
    strand: target.strand,
    positions,
    bases: picked.bases.map((base) => onStrand(base, turn)),
  }
}

/** An RNA goes to its namesake if that fits, and else to the one that shares the most words with it. */
function overlaysOf(table: Table, first: Table): { overlays: Overlay[]; unmatched: string[] } {
  const paths = [table.path, first.path]
  const sources = [...table.profiles([])]
  const byName = sources.map((source) => {
    const namesake = first.read(source.reference.name, []).find(({ strand }) => strand === source.strand)
    return namesake && overlay(source, namesake, paths)
  })
  const left = sources.filter((_, index) => !byName[index])
  const bySequence = bestProfiles(
    left.map((source) => Buffer.from(wholeSequence(source, table.path)).toString('latin1')),
    first.profiles([]),
  ).flatMap((target, index) => (target && overlay(left[index], target, paths)) ?? [])
  const taken = new Map<string, Overlay>()
  for (const each of [...byName, ...bySequence.sort((a, b) => b.rows.length - a.rows.length)])
    if (each && !taken.has(rnaName(each.target))) taken.set(rnaName(each.target), each)
  const used = new Set(Array.from(taken.values(), ({ source }) => source))
  return { overlays: [...taken.values()], unmatched: sources.filter((source) => !used.has(source)).map(rnaName) }
}

/** All tables on the first one's names and positions. Bases that differ from the first's, or that it lacks, are left out. */
export function matchBySequence([first, ...others]: Table[], warnings: Warning[]): Table[] {
  const matched = others.map((table) => {
    const { overlays, unmatched } = overlaysOf(table, first)
    if (overlays.length === 0 && table.names.length > 0 && first.names.length > 0)
      throw new InputError(
        `No RNA of ${table.path} (${someOf(table.names)}) has the sequence of one in ${first.path} (${someOf(first.names)}), at ${100 * MIN_IDENTITY}% identity or more. Check that these are the right tables.`,
      )
    if (unmatched.length > 0)
      warnings.push(
        warning('no_counterpart', {
          count: unmatched.length,
          rnas: someOf(unmatched),
          table: tableStem(table.path),
          first: tableStem(first.path),
        }),
      )
    const byTarget = new Map<string, Overlay[]>()
    for (const each of overlays) appendTo(byTarget, each.target.reference.name, each)
    const fd = openScratch()
    const writer = new TableWriter({ write: (bytes) => appendScratch(fd, bytes) }, table.kind, columnsOf(table.kind))
    for (const strands of byTarget.values()) writer.write(strands.map((each) => moved(table, each)))
    return Table.ofScratch(fd, table.path, first.references, table.kind, table.summary)
  })
  return [first, ...matched]
}
