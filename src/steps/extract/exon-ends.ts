// The genome's bases at the ends of exons, read once for a whole batch of tables.

import { firstIndex } from '../../collections/search.ts'
import type { Transcript } from '../../formats/annotation/features.ts'
import type { Fasta } from '../../formats/fasta.ts'
import { readBasesAt, requireLength } from '../../formats/sequences.ts'
import type { Table } from '../../formats/tables/table.ts'

/** A shorter sequence is quickly read again. */
const WORTH_KEEPING = 100_000

export class ExonEnds {
  private readonly known = new Map<string, { positions: Int32Array; bases: Uint8Array; length: number }>()

  constructor(private readonly fasta: Fasta) {}

  /** For the transcripts of one reference, which must be the same in every call. */
  async lookup(table: Table, name: string, transcripts: Transcript[]): Promise<(position: number) => number> {
    let ends = this.known.get(name)
    if (!ends) {
      const positions = Int32Array.from(transcripts.flatMap(({ exons }) => exons.flat())).sort()
      ends = { positions, ...(await readBasesAt(this.fasta, name, positions, table.path)) }
      if (ends.length > WORTH_KEEPING) this.known.set(name, ends)
    }
    const { positions, bases, length } = ends
    requireLength(this.fasta, { name, length: table.lengthOf(name) ?? length }, length, table.path)
    return (position) => bases[firstIndex(positions.length, (at) => positions[at] >= position)]
  }
}
