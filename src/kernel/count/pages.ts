// Counters in pages, made when first touched, so that a chromosome costs only what is covered.
// A page's key is twice its number plus its strand, so keys sort in the order of the table.

import { PAGE_SHIFT, SETTINGS, Setting } from './layout'
import { allocate, newScratch, Scratch, setting } from './memory'
import { ThreadState, threadAt } from './thread-state'

/** The 32-bit words of one position. Matches are whatever is left of the depth. */
export enum Counter {
  /** Change from the position before; each page starts from zero. */
  DepthStep,
  A,
  C,
  G,
  T,
  DeletedBase,
  Deletion,
  /** Gives no evidence on mutation. */
  Silent,
  Insertion,
  /** An insertion at a position that has no other mutation in that fragment. */
  LoneInsertion,
  Stop,
  /** Never read: it lets every difference add to some counter. */
  Match,
}

export const POSITION_BYTES: usize = 48
export const PAGE_POSITIONS = 1 << PAGE_SHIFT
export const HEADER_BYTES: usize = 32
export const BUCKET_COUNT: u32 = 1 << 16

@unmanaged
export class Page {
  key: u32 = 0
  nextInBucket: usize = 0
  next: usize = 0
  reference: i32 = 0
  owner: ThreadState = changetype<ThreadState>(0)
}

function bucketOf(thread: ThreadState, key: u32): usize {
  return thread.pageBuckets + ((key & (BUCKET_COUNT - 1)) << 2)
}

function findPage(thread: ThreadState, key: u32): usize {
  const bucket = bucketOf(thread, key)
  for (let at = load<usize>(bucket); at !== 0; at = changetype<Page>(at).nextInBucket) {
    if (changetype<Page>(at).key === key) return at
  }
  let address = thread.freePages
  if (address !== 0) thread.freePages = changetype<Page>(address).next
  else address = allocate(HEADER_BYTES + PAGE_POSITIONS * POSITION_BYTES)
  const page = changetype<Page>(address)
  page.key = key
  page.reference = thread.reference
  page.owner = thread
  page.nextInBucket = load<usize>(bucket)
  page.next = thread.livePages
  store<usize>(bucket, address)
  thread.livePages = address
  return address
}

/** The page that holds a position of the thread's current reference and strand. */
// @inline
export function pageAt(thread: ThreadState, position: i32): usize {
  const key = thread.pageKey + ((position >> PAGE_SHIFT) << 1)
  // An empty bucket points at address 0, which holds key 0, and no page has that key.
  const page = load<usize>(bucketOf(thread, key))
  return changetype<Page>(page).key === key ? page : findPage(thread, key)
}

// @inline
export function bumpOn(page: usize, position: i32, counter: Counter, amount: i32): void {
  const address = page + (position & (PAGE_POSITIONS - 1)) * POSITION_BYTES + (counter << 2)
  store<i32>(address, load<i32>(address, HEADER_BYTES) + amount, HEADER_BYTES)
}

// @inline
export function bump(thread: ThreadState, position: i32, counter: Counter, amount: i32): void {
  bumpOn(pageAt(thread, position), position, counter, amount)
}

export function addDepth(thread: ThreadState, start: i32, end: i32): void {
  for (let at: u32 = start; at < u32(end); at = (at | (PAGE_POSITIONS - 1)) + 1) bump(thread, at, Counter.DepthStep, 1)
  if (end & (PAGE_POSITIONS - 1)) bump(thread, end, Counter.DepthStep, -1)
}

function unlink(thread: ThreadState, page: Page): void {
  let link = bucketOf(thread, page.key)
  while (load<usize>(link) !== changetype<usize>(page)) link = load<usize>(link) + offsetof<Page>('nextInBucket')
  store<usize>(link, page.nextInBucket)
}

let finished = changetype<Scratch>(0)

/** Moves the pages whose number is under `limit` to the list at Setting.Finished, and returns how many. Main thread only. */
export function finishPages(limit: u32): i32 {
  let live: usize = 1
  for (let index = 0; index < setting(Setting.Threads); index++) {
    for (let at = threadAt(index).livePages; at !== 0; at = changetype<Page>(at).next) live++
  }
  if (changetype<usize>(finished) === 0) finished = newScratch()
  const list = finished.reserve(live << 3)
  let count = 0
  for (let index = 0; index < setting(Setting.Threads); index++) {
    const thread = threadAt(index)
    let link = changetype<usize>(thread) + offsetof<ThreadState>('livePages')
    while (load<usize>(link) !== 0) {
      const page = changetype<Page>(load<usize>(link))
      if (page.key >> 1 < limit) {
        store<usize>(link, page.next)
        unlink(thread, page)
        store<u64>(list + (count++ << 3), (u64(page.key) << 32) | u64(changetype<usize>(page)))
      } else {
        link = changetype<usize>(page) + offsetof<Page>('next')
      }
    }
  }
  store<usize>(Setting.Finished << 2, list, SETTINGS)
  return count
}

export function finishedPage(index: i32): Page {
  return changetype<Page>(load<usize>(setting(Setting.Finished) + (index << 3)))
}

/** Writing rows clears a page's counters; pages that were not written must be cleared here. */
export function recyclePages(count: i32, clear: bool): void {
  for (let index = 0; index < count; index++) {
    const page = finishedPage(index)
    if (clear) memory.fill(changetype<usize>(page) + HEADER_BYTES, 0, PAGE_POSITIONS * POSITION_BYTES)
    page.next = page.owner.freePages
    page.owner.freePages = changetype<usize>(page)
  }
}
