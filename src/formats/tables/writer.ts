import { BATCH_ROWS, FieldKind, TEXT } from '../../kernel/table/layout.ts'
import type { Profile } from '../../profile/profile.ts'
import { inTableOrder } from '../../profile/rows.ts'
import { csvField } from '../csv-field.ts'
import { COLUMNS, type Column, headerLine, type TableKind } from './columns.ts'
import { batchColumns, bytes, kernel, setKinds, setName } from './kernel.ts'

export interface Sink {
  write(data: Uint8Array): void
}

export class TableWriter<C extends Column> {
  rows = 0
  private readonly kinds: FieldKind[]

  constructor(
    private readonly sink: Sink,
    kind: TableKind,
    private readonly columns: readonly C[],
  ) {
    this.kinds = [FieldKind.Strand, FieldKind.Whole, FieldKind.Base, ...columns.map((column) => COLUMNS[column].kind)]
    sink.write(Buffer.from(headerLine(kind, columns)))
  }

  /** Writes one reference: its profile on either strand, or on both. */
  write(profiles: Profile<C>[]): void {
    if (profiles.length === 0) return
    const name = Buffer.from(`${csvField(profiles[0].reference.name)},`)
    setName(name)
    setKinds(this.kinds)
    const flush = (rows: number): void => {
      this.sink.write(bytes.subarray(TEXT, TEXT + kernel.formatRows(rows, name.length, this.kinds.length)))
      this.rows += rows
    }
    if (profiles.length === 1 && profiles[0].strand === '+') this.writeInBulk(profiles[0], flush)
    else this.writeInterleaved(profiles, flush)
  }

  private sourcesOf(profile: Profile<C>): (Int32Array | Uint8Array | Float64Array)[] {
    return [profile.positions, profile.bases, ...this.columns.map((column): Float64Array => profile[column])]
  }

  private writeInBulk(profile: Profile<C>, flush: (rows: number) => void): void {
    const sources = this.sourcesOf(profile)
    for (let from = 0; from < profile.positions.length; from += BATCH_ROWS) {
      const rows = Math.min(BATCH_ROWS, profile.positions.length - from)
      batchColumns[0].fill(0x2b, 0, rows)
      for (const [index, source] of sources.entries()) batchColumns[index + 1].set(source.subarray(from, from + rows))
      flush(rows)
    }
  }

  private writeInterleaved(profiles: Profile<C>[], flush: (rows: number) => void): void {
    const sources = profiles.map((profile) => this.sourcesOf(profile))
    let rows = 0
    inTableOrder(profiles, (profile, row) => {
      const from = sources[profile === profiles[0] ? 0 : 1]
      batchColumns[0][rows] = profile.strand.charCodeAt(0)
      for (let index = 0; index < from.length; index++) batchColumns[index + 1][rows] = from[index][row]
      if (++rows < BATCH_ROWS) return
      flush(rows)
      rows = 0
    })
    flush(rows)
  }
}
