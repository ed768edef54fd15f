import type { Sink } from '../../io/threads.ts'
import { BATCH_ROWS, FieldKind, TEXT } from '../../kernel/table/layout.ts'
import type { Profile } from '../../profile/profile.ts'
import { inTableOrder } from '../../profile/rows.ts'
import { csvField } from '../csv-field.ts'
import { COLUMNS, type Column, headerLine, type TableKind } from './columns.ts'
import { batchColumns, bytes, kernel, setKinds, setName } from './kernel.ts'
import type { FileRows } from './load.ts'
import type { BlankRna } from './skim.ts'

/** For a writer of rows alone, such as a thread's part of a table. */
export const NO_HEADER = undefined

export function writeHeader(sink: Sink, kind: TableKind, columns: readonly Column[]): void {
  sink.write(Buffer.from(headerLine(kind, columns)))
}

const COMMA = 0x2c

type Source = Int32Array | Uint8Array | Float64Array

export class TableWriter<C extends Column> {
  rows = 0
  private readonly kinds: FieldKind[]

  constructor(
    private readonly sink: Sink,
    kind: TableKind | typeof NO_HEADER,
    private readonly columns: readonly C[],
  ) {
    this.kinds = [FieldKind.Strand, FieldKind.Whole, FieldKind.Base, ...columns.map((column) => COLUMNS[column].kind)]
    if (kind) writeHeader(sink, kind, columns)
  }

  /** Writes one reference: its profile on either strand, or on both. */
  write(profiles: Profile<C>[]): void {
    if (profiles.length === 0) return
    const flush = this.startReference(profiles[0].reference.name)
    if (profiles.length === 1 && profiles[0].strand === '+') this.writeInBulk(profiles[0], undefined, flush)
    else this.writeInterleaved(profiles, flush)
  }

  /** For rows that are already in the order of a table. */
  writeRows(name: string, rows: FileRows<C>): void {
    this.writeInBulk(rows, rows.strands, this.startReference(name))
  }

  writeSkimmed({ text, rows }: BlankRna): void {
    this.sink.write(text)
    this.rows += rows
  }

  /** Returns the function that writes the kernel's batch. */
  private startReference(reference: string): (rows: number) => void {
    const name = Buffer.from(`${csvField(reference)},`)
    setName(name)
    setKinds(this.kinds)
    return (rows) => {
      this.sink.write(bytes.subarray(TEXT, TEXT + kernel.formatRows(rows, name.length, this.kinds.length, COMMA)))
      this.rows += rows
    }
  }

  private sourcesOf(profile: Profile<C> | FileRows<C>): Source[] {
    return [profile.positions, profile.bases, ...this.columns.map((column): Float64Array => profile[column])]
  }

  /** Without `strands`, all rows are on the plus strand. */
  private writeInBulk(
    profile: Profile<C> | FileRows<C>,
    strands: Uint8Array | undefined,
    flush: (rows: number) => void,
  ): void {
    const sources = this.sourcesOf(profile)
    for (let from = 0; from < profile.positions.length; from += BATCH_ROWS) {
      const rows = Math.min(BATCH_ROWS, profile.positions.length - from)
      if (strands) batchColumns[0].set(strands.subarray(from, from + rows))
      else batchColumns[0].fill(0x2b, 0, rows)
      for (const [index, source] of sources.entries()) batchColumns[index + 1].set(source.subarray(from, from + rows))
      flush(rows)
    }
  }

  private writeInterleaved(profiles: Profile<C>[], flush: (rows: number) => void): void {
    const sources = profiles.map((profile) => this.sourcesOf(profile))
    // Each row's place in the batch's sources: the first profile's rows count up from 0, and the second's down from -1.
    const order = new Int32Array(BATCH_ROWS)
    let rows = 0
    const fill = (): void => {
      const [first, second = first] = profiles
      for (let at = 0; at < rows; at++) batchColumns[0][at] = (order[at] < 0 ? second : first).strand.charCodeAt(0)
      sources[0].forEach((source, index) => {
        const copy = index < 2 ? copyKeys : copyValues
        copy(batchColumns[index + 1], order, rows, source, sources[sources.length - 1][index])
      })
      flush(rows)
      rows = 0
    }
    inTableOrder(profiles, (profile, row) => {
      order[rows++] = profile === profiles[0] ? row : ~row
      if (rows === BATCH_ROWS) fill()
    })
    fill()
  }
}

// Two functions with one body, so that each is compiled for its own kinds of array.
function copyKeys(to: Float64Array, order: Int32Array, rows: number, first: Source, second: Source): void {
  for (let at = 0; at < rows; at++) to[at] = order[at] < 0 ? second[~order[at]] : first[order[at]]
}

function copyValues(to: Float64Array, order: Int32Array, rows: number, first: Source, second: Source): void {
  for (let at = 0; at < rows; at++) to[at] = order[at] < 0 ? second[~order[at]] : first[order[at]]
}
