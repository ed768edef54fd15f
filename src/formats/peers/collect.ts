// From another tool's rows to our profiles, with bases and lengths checked against a FASTA.

import { InputError } from '../../io/errors.ts'
import type { Profile, Strand } from '../../profile/profile.ts'
import { MAX_NAME_BYTES, UNKNOWN_BASE } from '../../profile/profile.ts'
import type { Fasta } from '../fasta.ts'
import { readSequence } from '../sequences.ts'
import { ProfileBuilder } from '../tables/builder.ts'
import { type Column, columnsOf } from '../tables/columns.ts'
import { type BaseCounts, DNA, mismatches, type PeerFile, type PeerRow, type PeerRun } from './peer.ts'

export interface CollectOptions {
  /** For rows that give none. */
  name: string
  strand: Strand
  keptStrand?: Strand
  fasta?: Fasta
}

export interface Collected {
  name: string
  /** Undefined where only the last row hints at it. */
  length: number | undefined
  profiles: Profile<Column>[]
  rowsOnOtherStrand: number
}

/** Fills in what had to wait for the reference's base. */
function completed({ values, matches }: PeerRow, base: string): PeerRow['values'] {
  const own = DNA.find((letter) => letter === base)
  if (!own) return values
  if (matches !== undefined) return { ...values, [own]: matches }
  if (!Number.isNaN(values.mutations) || values.A === undefined) return values
  return { ...values, mutations: mismatches(values as BaseCounts, base) + (values.deletions ?? 0) }
}

function addRun(
  builder: ProfileBuilder<Column>,
  { positions, columns }: PeerRun,
  strand: Strand,
  sequence?: Buffer,
): void {
  const { depth, stops } = columns
  const rows = positions.map((position, at) =>
    depth && !depth[at] && !stops?.[at]
      ? -1
      : builder.addKey(strand, position, sequence?.[position - 1] ?? UNKNOWN_BASE),
  )
  for (const [name, values] of Object.entries(columns)) {
    const column = builder.column(name)
    for (let at = 0; at < rows.length; at++) if (rows[at] >= 0) column[rows[at]] = values[at]
  }
}

/** Yields each reference when its rows end. */
export async function* collect(
  path: string,
  { kind, rows }: PeerFile,
  options: CollectOptions,
): AsyncGenerator<Collected> {
  const { fasta, keptStrand } = options
  const done = new Set<string>()
  let open:
    | {
        name: string
        builder: ProfileBuilder<Column>
        sequence?: Buffer
        length?: number
        last: number
        rowsOnOtherStrand: number
      }
    | undefined
  const close = ({ name, builder, length, last, rowsOnOtherStrand }: NonNullable<typeof open>): Collected => ({
    name,
    length,
    rowsOnOtherStrand,
    profiles: builder.build({ name, length: length ?? last }, path),
  })
  for (const row of rows) {
    const { name = options.name, strand = options.strand, position, base, length, mayOverhang, values } = row
    if (open?.name !== name) {
      if (open) yield close(open)
      if (done.has(name))
        throw new InputError(`${path}: the rows of "${name}" are in several places. Sort the file by reference.`)
      if (name === '' || name.length > MAX_NAME_BYTES)
        throw new InputError(`${path}: a reference's name is empty or longer than ${MAX_NAME_BYTES} characters.`)
      done.add(name)
      const sequence = fasta && (await readSequence(fasta, { name }, path))
      open = {
        name,
        builder: new ProfileBuilder(columnsOf(kind)),
        sequence,
        length: sequence?.length,
        last: 0,
        rowsOnOtherStrand: 0,
      }
    }
    const { sequence } = open
    const given = base?.charCodeAt(0) ?? UNKNOWN_BASE
    if (sequence && position > sequence.length && mayOverhang) continue
    if (
      sequence &&
      (position > sequence.length ||
        (given !== UNKNOWN_BASE && sequence[position - 1] !== UNKNOWN_BASE && given !== sequence[position - 1]))
    ) {
      throw new InputError(
        `${path} and ${fasta?.path} disagree at ${name}:${position}. Give the FASTA that the file was made with.`,
      )
    }
    if (sequence && length !== undefined && length !== position && length !== sequence.length)
      throw new InputError(
        `${path} gives "${name}" ${length} bases, and ${fasta?.path} ${sequence.length}. Give the FASTA that the file was made with.`,
      )
    if ((values.mutations ?? 0) > (values.effective ?? Number.POSITIVE_INFINITY))
      throw new InputError(
        `${path}: ${name}:${position} has ${values.mutations} mutations in only ${values.effective} reads. The file may be corrupt.`,
      )
    if (row.run) {
      open.last = Math.max(open.last, position)
      if (keptStrand && strand !== keptStrand) open.rowsOnOtherStrand += row.run.positions.length
      else addRun(open.builder, row.run, strand, sequence)
      continue
    }
    const letter = sequence && sequence[position - 1] !== UNKNOWN_BASE ? sequence[position - 1] : given
    open.last = Math.max(open.last, position)
    if (length !== undefined) open.length = Math.max(open.length ?? 0, length)
    if (keptStrand && strand !== keptStrand) open.rowsOnOtherStrand++
    else if (kind === 'reactivity' || values.depth || values.stops)
      open.builder.add(strand, position, letter, completed(row, String.fromCharCode(letter)))
  }
  if (open) yield close(open)
}
