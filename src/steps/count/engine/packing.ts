// Packs a compact table on all threads. Its text is gathered first and then cut, so the blocks do not depend on the threads.
import type { Run } from '../../../formats/tables/pack.ts'
import type { TableFile } from '../../../formats/tables/table-file.ts'
import { BLOCK_TEXT_BYTES, blockEnd } from '../../../io/gzip-kernel.ts'
import { Control, Job, MAX_TASKS, mostTextOfTask, SLOT_BYTES, SLOT_HEAD_BYTES } from './tasks.ts'
import type { ThreadPool } from './thread-pool.ts'

/** For each thread: enough that threads seldom wait for each other, and little enough to stay in the cache. */
const WRITING_TASKS = 6
const BLOCKS = 16

export class RowPacker {
  /** The most that may write between two calls of `pack`. */
  readonly mostTasks: number
  private readonly mostBlocks: number
  private readonly slots: number
  private text = 0
  private capacity = 0

  constructor(private readonly pool: ThreadPool) {
    this.mostTasks = WRITING_TASKS * pool.threads
    this.mostBlocks = Math.min(MAX_TASKS, 2 * BLOCKS * pool.threads)
    this.slots = pool.allocate(this.mostBlocks * SLOT_BYTES)
    pool.control[Control.Slots] = this.slots
  }

  private get length(): number {
    return this.pool.control[Control.GatheredBytes]
  }

  drop(): void {
    this.pool.control[Control.GatheredBytes] = 0
  }

  /** Before tasks write. */
  makeRoom(): void {
    const { pool } = this
    const needed = this.length + this.mostTasks * mostTextOfTask(pool.control)
    if (needed <= this.capacity) return
    const earlier = this.text
    this.capacity = needed + BLOCKS * pool.threads * BLOCK_TEXT_BYTES
    this.text = pool.allocate(this.capacity)
    pool.bytes.copyWithin(this.text, earlier, earlier + this.length)
    pool.control[Control.Gathered] = this.text
  }

  pack(file: TableFile, isLast: boolean): void {
    const { pool } = this
    if (!isLast && this.length < BLOCKS * pool.threads * BLOCK_TEXT_BYTES) return
    const text = pool.bytes.subarray(this.text, this.text + this.length)
    const mostLeft = isLast ? 0 : BLOCK_TEXT_BYTES
    let from = 0
    while (text.length - from > mostLeft) {
      const bounds = [from]
      while (text.length - from > mostLeft && bounds.length <= this.mostBlocks) {
        from = blockEnd(text, from)
        bounds.push(from)
      }
      pool.run(Job.Pack, bounds)
      for (let task = 0; task < bounds.length - 1; task++) this.take(this.slots + task * SLOT_BYTES, file)
    }
    text.copyWithin(0, from)
    pool.control[Control.GatheredBytes] = text.length - from
  }

  private take(slot: number, file: TableFile): void {
    const { bytes, view } = this.pool
    const blockEnd = slot + SLOT_HEAD_BYTES + view.getUint32(slot, true)
    const runs: Run[] = JSON.parse(bytes.toString('utf8', blockEnd, blockEnd + view.getUint32(slot + 4, true)))
    file.addRows({ block: bytes.subarray(slot + SLOT_HEAD_BYTES, blockEnd), runs })
  }
}
