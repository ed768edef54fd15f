import { closeSync } from 'node:fs'
import type { Loan } from '../../collections/columns.ts'
import { remembered } from '../../collections/remembered.ts'
import { listNames, numberOf } from '../../collections/shared-names.ts'
import { InputError } from '../../io/errors.ts'
import { revived } from '../../io/threads.ts'
import type { Profile, Reference } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { joinRanges, overlapsAny } from '../../profile/ranges.ts'
import type { Fasta } from '../fasta.ts'
import { readBasesAt } from '../sequences.ts'
import { readSummary, type Summary } from '../summary.ts'
import { findBlocks, type RowBlock } from './blocks.ts'
import { type Column, columnsOf, REACTIVITY_COLUMNS, type TableKind } from './columns.ts'
import { type Extent, findExtents } from './extents.ts'
import { type Field, openPlainTable, type PlainTable } from './layout.ts'
import { type LeftOutRows, shareLeftOut, withBlankRows } from './left-out.ts'
import { type FileRows, loadRows, splitStrands } from './load.ts'
import {
  type ExtentIndex,
  extentsIn,
  type LengthIndex,
  lengthIn,
  packExtents,
  packLengths,
  referencesIn,
} from './shared-index.ts'
import { decodeIndex } from './stored-index.ts'

/** Fewer are read whole sooner than indexed. */
export const FEW_ROWS = 10_000

const WRONG_KIND: Record<TableKind, string> = {
  count: 'is a reactivity table, and a count table is needed here. Give the output of "modtector count".',
  reactivity: 'is a count table, and a reactivity table is needed here. Run "modtector reactivity" on it first.',
}

/** What grows with the number of references. A clone leaves it behind, and a thread that needs a list makes it anew. */
interface Lists {
  names?: string[]
  references?: Reference[]
  summary?: Summary
}

const lists = new WeakMap<Table, Lists>()

function withoutLists(summary: Summary): Summary {
  const { fragments_by_rna, depth_by_rna, ambiguous_share_by_rna, correlations_by_rna, ...rest } = summary
  return { ...rest, references: [] }
}

/** A count or reactivity table, read one reference at a time in any order. */
export class Table {
  readonly path: string
  readonly kind: TableKind
  private readonly lengths: LengthIndex
  private readonly briefSummary?: Summary
  private readonly blocks = new Map<string, RowBlock[]>()

  private constructor(
    readonly plain: PlainTable,
    references: Reference[],
    summary?: Summary,
    private readonly extents: ExtentIndex = packExtents(findExtents(plain)),
    private readonly leftOut?: LeftOutRows,
  ) {
    this.path = plain.path
    this.kind = plain.kind
    this.lengths = packLengths(references)
    this.briefSummary = summary && withoutLists(summary)
    lists.set(this, { references, summary })
  }

  private get lists(): Lists {
    return remembered(lists, this as Table, () => ({}))
  }

  /** The references that have rows, in the order of the file. */
  get names(): string[] {
    this.lists.names ??= listNames(this.extents.names)
    return this.lists.names
  }

  /** All whose length is known, with or without rows. */
  get references(): Reference[] {
    this.lists.references ??= referencesIn(this.lengths)
    return this.lists.references
  }

  /** In another thread it lacks the references and the figures by RNA. */
  get summary(): Summary | undefined {
    return this.lists.summary ?? this.briefSummary
  }

  /** Lengths that the summary lacks come from `fasta`, or else from each reference's last row. */
  static async open(path: string, kind?: TableKind, fasta?: Fasta): Promise<Table> {
    const plain = await openPlainTable(path)
    if (kind !== undefined && kind !== plain.kind) throw new InputError(`${path} ${WRONG_KIND[kind]}`)
    const found = await readSummary(path)
    const { index, rows_by_rna: rows, references = [] } = found ?? {}
    // They describe this file, and must not pass into a later table's summary.
    const summary = found && { ...found, index: undefined, rows_by_rna: undefined }
    const stored = index && plain.blocks && decodeIndex(index, plain.blocks.digest, references)
    const leftOut = rows && kind !== 'count' ? shareLeftOut(rows) : undefined
    const table = new Table(plain, references, summary, packExtents(stored || findExtents(plain)), leftOut)
    if (!fasta) return table
    const added: Reference[] = []
    for (const name of table.names)
      if (table.lengthOf(name) === undefined)
        added.push({ name, length: (await readBasesAt(fasta, name, [], path)).length })
    return added.length > 0 ? new Table(plain, [...table.references, ...added], summary, table.extents, leftOut) : table
  }

  /** In another thread, from a clone. Both read the same open file, by the same index. */
  static revive<Given extends Table | undefined>(clone: Given): Given {
    return revived(clone, Table)
  }

  /** A table that this process has just written to a scratch file. */
  static ofScratch(
    fd: number,
    path: string,
    references: Reference[],
    kind: TableKind = 'count',
    summary?: Summary,
  ): Table {
    const fields: Field[] = ['strand', 'position', 'base', ...columnsOf(kind)]
    return new Table(
      { path, fd, start: 0, kind, fields, foreignTitles: [], isNormalised: false, firstLine: 1 },
      references,
      summary,
    )
  }

  /** A cell's summary lists only the references that the cell has reads on. */
  get isSparse(): boolean {
    return this.lengths.places[0] >= 0
  }

  hasRows(name: string): boolean {
    return numberOf(this.extents.names, name) >= 0
  }

  /** False if it is plain from the text that all of a reference's reactivities are NaN, so that its rows need not be read. */
  mayHaveValues(name: string): boolean {
    const isUsual = this.plain.fields.slice(3).join() === REACTIVITY_COLUMNS.join()
    return this.extentsOf(name).some(({ isBlank }) => !isUsual || !isBlank)
  }

  /** By its rows or by its summary. */
  knows(name: string): boolean {
    return this.hasRows(name) || this.lengthOf(name) !== undefined
  }

  extentsOf(name: string): Extent[] {
    return extentsIn(this.extents, name)
  }

  rowCount(name: string): number {
    return this.extentsOf(name).reduce((sum, { rows }) => sum + rows, 0)
  }

  lengthOf(name: string): number | undefined {
    return lengthIn(this.lengths, name)
  }

  /** Costs one pass over the reference's rows, the first time. */
  blocksOf(name: string): RowBlock[] {
    const blocks = this.blocks.get(name) ?? findBlocks(this.plain, this.extentsOf(name), this.lengthOf(name))
    this.blocks.set(name, blocks)
    return blocks
  }

  close(): void {
    closeSync(this.plain.fd)
  }

  *profiles<C extends Column>(columns: readonly C[]): Generator<Profile<C>> {
    for (const name of this.names) yield* this.read(name, columns)
  }

  /**
   * One profile for each strand that has rows, in these ranges if any are given.
   * A column that the table lacks is NaN; effective depth is then depth.
   */
  read<C extends Column>(name: string, columns: readonly C[], within?: Range[], loan?: Loan): Profile<C>[] {
    const rows = this.readRows(name, columns, within, loan)
    const strands = rows ? splitStrands(rows, columns, { name, length: this.lengthOf(name) }, this.path) : []
    return this.leftOut ? withBlankRows(strands, columns, this.leftOut, within && joinRanges(within)) : strands
  }

  /** The same rows, left in the order of the file. */
  readRows<C extends Column>(
    name: string,
    columns: readonly C[],
    within?: Range[],
    loan?: Loan,
  ): FileRows<C> | undefined {
    const ranges = within && joinRanges(within)
    const extents =
      ranges && this.rowCount(name) > FEW_ROWS
        ? this.blocksOf(name).filter(({ lowest, highest }) => overlapsAny(ranges, lowest, highest))
        : this.extentsOf(name)
    return loadRows(this.plain, this.lengthOf(name), extents, columns, ranges, loan)
  }
}
