// A short cut past the RNAs that get no value, which in a transcriptome hold nearly all rows.
// Where it gives undefined, the RNA is read in the ordinary way.

import { BLANK_TEXT, Skim, TEXT } from '../../kernel/table/layout.ts'
import type { Reference } from '../../profile/profile.ts'
import type { Signal } from '../../profile/signals.ts'
import { csvField } from '../csv-field.ts'
import { columnsOf } from './columns.ts'
import { joinDepths, loadLines } from './extents.ts'
import { bytes, kernel, setName, skimmed } from './kernel.ts'
import type { Table } from './table.ts'

const MAX_BLANK_BYTES = 1 << 24
/** The most that a row without values takes after its name. */
const BLANK_ROW_BYTES = 32
const NO_TEXT = new Uint8Array()

export interface BlankRna {
  reference: Reference
  rows: number
  /** Its rows for a reactivity table. Valid until any table is next read or written. */
  text: Uint8Array
}

/** All on the plus strand. */
export interface ShallowRna extends BlankRna {
  coveredRows: number
  summedDepth: number
  mostTrials: Record<Signal, number>
}

type Pass = (from: number, to: number, nameLength: number) => number

function skim(table: Table, name: string, pass: Pass): BlankRna | undefined {
  const [length, rows, columns] = [table.lengthOf(name), table.rowCount(name), columnsOf(table.kind)]
  const { fields } = table.plain
  const field = Buffer.from(`${csvField(name)},`)
  const isUsual =
    fields.length === 3 + columns.length &&
    ['strand', 'position', 'base', ...columns].every((column, at) => fields[at] === column)
  if (!isUsual || length === undefined || rows === 0 || rows * (field.length + BLANK_ROW_BYTES) > MAX_BLANK_BYTES)
    return undefined
  setName(field)
  skimmed.fill(0)
  for (const { start, end, line, nameBytes } of table.extentsOf(name)) {
    for (let offset = start; offset < end; ) {
      const loaded = loadLines(table.plain, offset, end, line)
      if (loaded === 0 || nameBytes !== field.length || !pass(TEXT, TEXT + loaded, nameBytes)) return undefined
      offset += loaded
    }
  }
  if (skimmed[Skim.LastPosition] > length) return undefined
  return { reference: { name, length }, rows, text: bytes.subarray(BLANK_TEXT, BLANK_TEXT + skimmed[Skim.BlankBytes]) }
}

function shallowRna(rna: BlankRna, figures: ArrayLike<number>): ShallowRna {
  return {
    ...rna,
    coveredRows: figures[Skim.CoveredRows],
    summedDepth: figures[Skim.Depth],
    mostTrials: { stop: figures[Skim.MostStopTrials], mutation: figures[Skim.MostMutationTrials] },
  }
}

/** Of a count table, if no position has `minDepth` trials of either signal. Without `needsText`, an index may tell, and nothing is read. */
export function skimShallow(table: Table, name: string, minDepth: number, needsText = false): ShallowRna | undefined {
  const [first, ...others] = table.extentsOf(name).map(({ depths }) => depths)
  const known = others.reduce(joinDepths, first)
  if (known && Math.max(known[Skim.MostStopTrials], known[Skim.MostMutationTrials]) >= minDepth) return undefined
  const length = table.lengthOf(name)
  if (known && !needsText && length !== undefined && known[Skim.LastPosition] <= length)
    return shallowRna({ reference: { name, length }, rows: table.rowCount(name), text: NO_TEXT }, known)
  const rna = skim(table, name, (from, to, nameLength) => kernel.skimCounts(from, to, nameLength, minDepth, needsText))
  return rna && shallowRna(rna, skimmed)
}

/** Of a reactivity table, if all its values are NaN. */
export function skimBlank(table: Table, name: string): BlankRna | undefined {
  return table.mayHaveValues(name) ? undefined : skim(table, name, kernel.skimBlanks)
}
