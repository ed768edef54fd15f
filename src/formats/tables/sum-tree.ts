// Sums any number of tables with few open at a time. Partial sums are summed in turn, so no row is read often.

import { appendScratch, openScratch } from '../../io/scratch.ts'
import { allReferences } from './join.ts'
import { sumTables } from './sum.ts'
import { Table } from './table.ts'

const MAX_TABLES = 32
/** Each reference with rows has an entry in its table's index. */
const MAX_NAMES = 400_000

export class SumTree {
  /** Level 0 has the user's tables, and each further one sums of the level before. */
  private readonly levels: Table[][] = []

  constructor(private readonly threads = 1) {}

  /** What is left to sum, in the order in which it came. */
  get pending(): Table[] {
    return this.levels.toReversed().flat()
  }

  async add(table: Table, level = 0): Promise<void> {
    const held = this.levels[level] ?? []
    const isFull =
      held.length === MAX_TABLES ||
      (held.length > 1 && held.reduce((sum, { names }) => sum + names.length, 0) > MAX_NAMES)
    this.levels[level] = isFull ? [table] : [...held, table]
    if (!isFull) return
    const fd = openScratch()
    await sumTables(held, { write: (bytes) => appendScratch(fd, bytes) }, this.threads)
    await this.add(
      Table.ofScratch(fd, `the sum of tables up to ${held[held.length - 1].path}`, allReferences(held)),
      level + 1,
    )
  }
}
