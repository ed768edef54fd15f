// A finer index of one reference's rows, so that a part of a chromosome can be read without the rest.

import { BATCH_ROWS, TEXT } from '../../kernel/table/layout.ts'
import { MAX_POSITION } from '../../profile/profile.ts'
import { type Extent, extend, loadLines } from './extents.ts'
import { cursor, kernel } from './kernel.ts'
import type { PlainTable } from './layout.ts'
import { requirePositions } from './load.ts'
import { readBatches } from './rows.ts'

/** The rows may be in any order; in a sorted table the blocks hardly overlap. */
export interface RowBlock extends Extent {
  lowest: number
  highest: number
}

/** Reads only the positions, if every row has its own plainly in the usual place. */
function findBlocksQuickly(table: PlainTable, extents: Extent[], limit: number): RowBlock[] | undefined {
  const blocks: RowBlock[] = []
  for (const { start: first, end, line: firstLine, nameBytes } of extents) {
    for (let start = first, line = firstLine; start < end; ) {
      const length = loadLines(table, start, end, line)
      const rows = kernel.spanOfLines(TEXT, TEXT + length, nameBytes)
      if (rows === 0 || cursor[0] < 1 || cursor[1] > limit) return undefined
      blocks.push({ start, end: start + length, line, rows, nameBytes, lowest: cursor[0], highest: cursor[1] })
      start += length
      line += rows
    }
  }
  return blocks
}

export function findBlocks(table: PlainTable, extents: Extent[], length: number | undefined): RowBlock[] {
  const isUsual = table.fields[0] === 'strand' && table.fields[1] === 'position'
  const quick = isUsual && findBlocksQuickly(table, extents, length ?? MAX_POSITION)
  if (quick) return quick
  const blocks: RowBlock[] = []
  readBatches(table, extents, ['position'], ([positions], part) => {
    requirePositions(table, positions, part, length)
    const last = blocks.at(-1)
    if (!last || last.rows + part.rows > BATCH_ROWS || !extend(last, part))
      blocks.push({ ...part, lowest: positions[0], highest: positions[0] })
    const block = blocks[blocks.length - 1]
    for (let row = 0; row < part.rows; row++) {
      block.lowest = Math.min(block.lowest, positions[row])
      block.highest = Math.max(block.highest, positions[row])
    }
  })
  return blocks
}
