// In a deep sorted amplicon, every first mate comes before any second. Those that memory cannot hold wait on disk,
// in buckets by name, and are joined one bucket at a time when their reference has ended.
import { Buckets } from '../../../io/buckets.ts'
import { copyBytes } from '../../../io/copy-bytes.ts'
import { MAX_RECORD_BYTES } from '../../../kernel/count/layout.ts'
import { MAX_SLAB_BYTES } from './rounds.ts'
import type { ThreadPool } from './thread-pool.ts'

/** Half of what a job may take. It holds about 1.5 million mates. */
export const MOST_WAITING_BYTES = 1 << 29
/** A bucket of 400 million pairs still fits into that. */
const BUCKET_BITS = 8
/** Takes, in their order, the records of the reference that is still being read. */
const UNFINISHED = 1 << BUCKET_BITS

/** Counts the records between two addresses, and with `isLast` those that then still wait. */
type Count = (start: number, stop: number, isLast: boolean) => void

export class SpilledMates {
  /** The reference at which mates were last set aside, while any are. */
  reference: number | undefined
  private buckets: Buckets | undefined
  private slab = 0

  constructor(
    private readonly pool: ThreadPool,
    private readonly mostBytes: number,
  ) {}

  spillIfFull(reference: number): void {
    const { kernel, threads } = this.pool
    let bytes = 0
    for (let thread = 0; thread < threads; thread++) bytes += kernel.waitingBytes(thread) >>> 0
    if (bytes <= this.mostBytes) return
    this.reference = reference
    this.evict(-1)
  }

  /** The records on `unfinished` go back to waiting. */
  join(unfinished: number, count: Count): void {
    const buckets = this.evict(unfinished)
    buckets.seal()
    const { bytes } = this.pool
    for (let bucket = 0; bucket <= UNFINISHED; bucket++) {
      let end = this.slab
      for (const chunk of buckets.read(bucket)) {
        if (end - this.slab + chunk.length > MAX_SLAB_BYTES) {
          count(this.slab, end, false)
          end = this.slab
        }
        copyBytes(chunk, bytes, end)
        end += chunk.length
      }
      if (end > this.slab) count(this.slab, end, bucket < UNFINISHED)
    }
    this.drop()
  }

  drop(): void {
    this.buckets?.close()
    this.buckets = this.reference = undefined
  }

  private evict(unfinished: number): Buckets {
    const { pool } = this
    this.slab ||= pool.allocate(2 * MAX_SLAB_BYTES + MAX_RECORD_BYTES)
    this.buckets ??= new Buckets()
    const { slab, buckets } = this
    for (let thread = 0; thread < pool.threads; thread++) {
      while (pool.kernel.waitingBytes(thread) !== 0) {
        const end = pool.kernel.evictMates(thread, slab, slab + MAX_SLAB_BYTES) >>> 0
        const shift = buckets.hold(pool.bytes.subarray(slab, end)) - slab
        for (let at = slab; at < end; ) {
          const size = pool.view.getUint32(at + 4, true) + 4
          // The hash's own high bits choose the thread, and its low bits the slot in memory.
          const byName = Math.imul(pool.view.getInt32(at, true), 0x9e3779b1) >>> (32 - BUCKET_BITS)
          buckets.mark(pool.view.getInt32(at + 8, true) === unfinished ? UNFINISHED : byName, shift + at + 4, size)
          at += 4 + size
        }
      }
    }
    return buckets
  }
}
