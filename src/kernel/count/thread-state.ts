import { Report, THREAD_BYTES, THREAD_STATES } from './layout'
import { Pile, Scratch } from './memory'
import { Read } from './read'
import { BamRecord } from './record'

/** The state of one share of the work. Its worker uses it during a round, and the main thread between rounds, never both at once. */
@unmanaged
export class ThreadState {
  index: i32 = 0
  decoder: usize = 0
  folder: usize = 0

  // The records found in this thread's slab of the round.
  singles: Scratch = changetype<Scratch>(0)
  singleCount: i32 = 0
  mates: Scratch = changetype<Scratch>(0)
  mateCount: i32 = 0
  wanted: Scratch = changetype<Scratch>(0)
  introns: Scratch = changetype<Scratch>(0)

  // The fragment being counted.
  first: Read = changetype<Read>(0)
  second: Read = changetype<Read>(0)
  differences: Scratch = changetype<Scratch>(0)
  spans: Scratch = changetype<Scratch>(0)
  collapsed: Scratch = changetype<Scratch>(0)
  reference: i32 = 0
  pageKey: u32 = 0
  /** Outside these positions, half-open, it gives no evidence. */
  low: i32 = 0
  high: i32 = 0
  /** Its differences between them. */
  kept: usize = 0
  keptEnd: usize = 0

  /** Its stops, or -1. */
  firstStop: i32 = 0
  secondStop: i32 = 0
  cell: i32 = 0
  /** The record of this round that completes it; none for one that waited in vain. */
  ending: BamRecord = changetype<BamRecord>(0)
  evidence: Pile = changetype<Pile>(0)
  lateEvidence: Pile = changetype<Pile>(0)

  // Sums that are still to be added to those of `reference`.
  fragments: u32 = 0
  mutatedFragments: u32 = 0
  ambiguousFragments: u32 = 0
  covered: u64 = 0
  differing: u64 = 0

  /** The slots of its sample of patterns. */
  patterns: usize = 0

  pageBuckets: usize = 0
  livePages: usize = 0
  freePages: usize = 0

  waitingBuckets: usize = 0
  waitingMask: u32 = 0
  waitingCount: u32 = 0
  waitingBytes: u32 = 0
  oldestWaiting: usize = 0
  newestWaiting: usize = 0
  freeWaiting: usize = 0
  ownMates: Scratch = changetype<Scratch>(0)
  /** Never read: it keeps the loads that fill the cache from being optimised away. */
  prefetched: usize = 0

  report(field: Report, value: i32): void {
    store<i32>(changetype<usize>(this) - REPORT_BYTES + (field << 2), value)
  }

  add(field: Report, amount: i32): void {
    const address = changetype<usize>(this) - REPORT_BYTES + (field << 2)
    store<i32>(address, load<i32>(address) + amount)
  }
}

const REPORT_BYTES: usize = 256

export function threadAt(index: i32): ThreadState {
  return changetype<ThreadState>(THREAD_STATES + index * THREAD_BYTES + REPORT_BYTES)
}
