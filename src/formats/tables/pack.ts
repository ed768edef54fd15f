// One block of a compact table: its bytes, and what the table's index needs to know of its rows.
import { copyBytes } from '../../io/copy-bytes.ts'
import { packBlock } from '../../io/gzip-kernel.ts'
import { DEPTH_FIGURES, NAME, TEXT } from '../../kernel/table/layout.ts'
import type { TableKind } from './columns.ts'
import { type StartedKernel, startKernel } from './start-kernel.ts'

/** Consecutive rows of one name, whose field has its comma. An array, since it passes between threads as JSON. */
export type Run = [field: string, bytes: number, rows: number, isBlank: number, ...depths: number[]]

export interface PackedRows {
  /** Valid until the next block is packed or read. */
  block: Uint8Array
  runs: Run[]
}

const [QUOTE, COMMA] = Buffer.from('",')

/** Not the one that the rows may be coming from. */
let own: StartedKernel | undefined

function fieldEnd(bytes: Buffer, start: number): number {
  let at = start
  for (let isQuoted = false; isQuoted || bytes[at] !== COMMA; at++) if (bytes[at] === QUOTE) isQuoted = !isQuoted
  return at + 1
}

/** Of whole rows as we write them. */
export function packRows(text: Uint8Array, kind: TableKind): PackedRows {
  own ??= startKernel()
  const { kernel, bytes, cursor, skimmed } = own
  const end = TEXT + text.length
  const runs: Run[] = []
  copyBytes(text, bytes, TEXT)
  for (let at = TEXT; at < end; at = cursor[0]) {
    const field = bytes.subarray(at, fieldEnd(bytes, at))
    bytes.set(field, NAME)
    skimmed.fill(0)
    const hasDepths = kind === 'count' && kernel.skimCounts(at, end, field.length, Number.POSITIVE_INFINITY, false)
    if (!hasDepths) kernel.skipLinesOfName(at, end, field.length)
    const run: Run = [field.toString(), cursor[0] - at, cursor[1], Number(!hasDepths && cursor[2] === 0)]
    for (let figure = 0; hasDepths && figure < DEPTH_FIGURES; figure++) run.push(skimmed[figure])
    runs.push(run)
  }
  return { block: packBlock(bytes.subarray(TEXT, end)), runs }
}
