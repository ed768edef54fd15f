// A finer index of one reference's rows, so that a part of a chromosome can be read without the rest.

import { BATCH_ROWS } from '../../kernel/table/layout.ts'
import { type Extent, extend } from './extents.ts'
import type { PlainTable } from './layout.ts'
import { requirePositions } from './load.ts'
import { readBatches } from './rows.ts'

/** The rows may be in any order; in a sorted table the blocks hardly overlap. */
export interface RowBlock extends Extent {
  lowest: number
  highest: number
}

export function findBlocks(table: PlainTable, extents: Extent[], length: number | undefined): RowBlock[] {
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
