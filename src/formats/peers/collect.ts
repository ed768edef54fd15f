// From another tool's rows to our profiles, with bases and lengths checked against a FASTA.

import { InputError } from '../../io/errors.ts'
import type { Profile, Strand } from '../../profile/profile.ts'
import { MAX_NAME_BYTES, UNKNOWN_BASE } from '../../profile/profile.ts'
import type { Fasta } from '../fasta.ts'
import { readSequence } from '../sequences.ts'
import { ProfileBuilder } from '../tables/builder.ts'
import { COUNT_COLUMNS, type Column, REACTIVITY_COLUMNS, type TableKind } from '../tables/columns.ts'
import type { PeerFile } from './peer.ts'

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

export function columnsOf(kind: TableKind): readonly Column[] {
  return kind === 'count' ? COUNT_COLUMNS : REACTIVITY_COLUMNS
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
  for (const { name = options.name, strand = options.strand, position, base, length, mayOverhang, values } of rows) {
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
    open.last = Math.max(open.last, position)
    if (length !== undefined) open.length = Math.max(open.length ?? 0, length)
    if (keptStrand && strand !== keptStrand) open.rowsOnOtherStrand++
    else if (kind === 'reactivity' || values.depth || values.stops)
      open.builder.add(strand, position, sequence?.[position - 1] ?? given, values)
  }
  if (open) yield close(open)
}
