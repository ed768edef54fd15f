// Records that wait for their mate: a hash table by name, threaded on a list in order of arrival.
import { copyBytes } from '../digits'
import { countPair, countSingle } from './fragment'
import { MAX_MATE_DISTANCE, Report } from './layout'
import { allocate } from './memory'
import { BamRecord, Flag } from './record'
import { ThreadState } from './thread-state'

const HEADER_BYTES: usize = 24
const SMALL_CLASSES: u32 = 128
/** Keeps the time linear when many records share one name. */
const MAX_NAMESAKES = 64
const FIRST_BUCKETS: u32 = 1 << 12

@unmanaged
class Waiting {
  nextInBucket: usize = 0
  /** Where the pointer to this one lies, so that leaving a long bucket needs no search. */
  linkedFrom: usize = 0
  hash: u32 = 0
  older: usize = 0
  newer: usize = 0
  sizeClass: u32 = 0

  get record(): BamRecord {
    return changetype<BamRecord>(changetype<usize>(this) + HEADER_BYTES)
  }
}

export function prepareMates(thread: ThreadState): void {
  thread.waitingBuckets = allocate(FIRST_BUCKETS << 2)
  thread.waitingMask = FIRST_BUCKETS - 1
  thread.freeWaiting = allocate((SMALL_CLASSES + 32) << 2)
}

function bucketOf(thread: ThreadState, hash: u32): usize {
  return thread.waitingBuckets + ((hash & thread.waitingMask) << 2)
}

function point(slot: usize, target: usize): void {
  store<usize>(slot, target)
  if (target !== 0) changetype<Waiting>(target).linkedFrom = slot
}

function link(thread: ThreadState, waiting: Waiting): void {
  const bucket = bucketOf(thread, waiting.hash)
  point(changetype<usize>(waiting), load<usize>(bucket))
  point(bucket, changetype<usize>(waiting))
}

function growTable(thread: ThreadState): void {
  thread.waitingMask = thread.waitingMask * 8 + 7
  thread.waitingBuckets = allocate((thread.waitingMask + 1) << 2)
  for (let at = thread.oldestWaiting; at !== 0; at = changetype<Waiting>(at).newer)
    link(thread, changetype<Waiting>(at))
}

/** Sizes go in steps of 64 bytes, then in powers of two. Slots are cut from larger pieces to save on slack. */
function takeSlot(thread: ThreadState, bytes: usize): Waiting {
  const isSmall = bytes < SMALL_CLASSES * 64
  const sizeClass: u32 = isSmall ? bytes >> 6 : SMALL_CLASSES + 32 - clz<u32>(bytes)
  const list = thread.freeWaiting + (sizeClass << 2)
  if (load<usize>(list) === 0) {
    const size: usize = slotBytes(sizeClass)
    const slots: usize = max<usize>(1, 0x10000 / size)
    const piece = allocate(size * slots)
    for (let slot: usize = 1; slot < slots; slot++) store<usize>(piece + (slot - 1) * size, piece + slot * size)
    store<usize>(list, piece)
  }
  const waiting = changetype<Waiting>(load<usize>(list))
  store<usize>(list, waiting.nextInBucket)
  waiting.sizeClass = sizeClass
  thread.waitingBytes += slotBytes(sizeClass)
  return waiting
}

/** Tags are needed only for a long CIGAR. */
// @inline
function keptBytes(record: BamRecord): usize {
  return (record.mayHaveLongCigar ? record.end : record.tags) - changetype<usize>(record)
}

// @inline
function slotBytes(sizeClass: u32): u32 {
  return sizeClass < SMALL_CLASSES ? (sizeClass + 1) << 6 : 1 << (sizeClass - SMALL_CLASSES)
}

function keep(thread: ThreadState, record: BamRecord, hash: u32): void {
  if (thread.waitingCount++ > thread.waitingMask >> 1) growTable(thread)
  const bytes = keptBytes(record)
  const waiting = takeSlot(thread, HEADER_BYTES + bytes + 15)
  const address = changetype<usize>(waiting)
  copyBytes(address + HEADER_BYTES, changetype<usize>(record), bytes)
  waiting.hash = hash
  waiting.older = thread.newestWaiting
  waiting.newer = 0
  if (thread.newestWaiting !== 0) changetype<Waiting>(thread.newestWaiting).newer = address
  else thread.oldestWaiting = address
  thread.newestWaiting = address
  link(thread, waiting)
}

function release(thread: ThreadState, waiting: Waiting): void {
  point(waiting.linkedFrom, waiting.nextInBucket)
  if (waiting.older !== 0) changetype<Waiting>(waiting.older).newer = waiting.newer
  else thread.oldestWaiting = waiting.newer
  if (waiting.newer !== 0) changetype<Waiting>(waiting.newer).older = waiting.older
  else thread.newestWaiting = waiting.older
  const list = thread.freeWaiting + (waiting.sizeClass << 2)
  waiting.nextInBucket = load<usize>(list)
  store<usize>(list, changetype<usize>(waiting))
  thread.waitingCount--
  thread.waitingBytes -= slotBytes(waiting.sizeClass)
}

/** A template has one primary read 1 and one read 2, so a second of either comes from another with the same name. */
function areSameEnd(a: BamRecord, b: BamRecord): bool {
  const end = a.flags & (Flag.First | Flag.Last)
  return end === (b.flags & (Flag.First | Flag.Last)) && (end === Flag.First || end === Flag.Last)
}

/** How many bytes their names have in common, from the start. */
function commonLength(a: BamRecord, b: BamRecord): usize {
  if (a.reference !== b.reference || a.nameLength !== b.nameLength) return 0
  const length = usize(a.nameLength)
  for (let at: usize = 0; at < length; at += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a.name + at), v128.load(b.name + at)))
    if (differing !== 0) return min<usize>(length, at + ctz(differing))
  }
  return length
}

function pointsAt(record: BamRecord, mate: BamRecord): bool {
  return (
    record.matePosition < 0 ||
    (record.matePosition === mate.position &&
      ((record.flags & Flag.MateReverse) !== 0) === ((mate.flags & Flag.Reverse) !== 0))
  )
}

/** For names that differ only in a last 1 or 2. RUN.1 and RUN.2 may as well be two templates, so these must name each other's place. */
function areNumberedMates(a: BamRecord, b: BamRecord): bool {
  if (a.isSecondRead === b.isSecondRead || load<u8>(a.cigar - 2) !== 0x31 + u8(a.isSecondRead)) return false
  return load<u8>(a.cigar - 3) === 0x2f || (pointsAt(a, b) && pointsAt(b, a))
}

/** The waiting record of the same name, or else a numbered mate, or 0. */
function findMate(thread: ThreadState, record: BamRecord, hash: u32): usize {
  let numbered: usize = 0
  let namesakes = 0
  for (let at = load<usize>(bucketOf(thread, hash)); at !== 0; at = changetype<Waiting>(at).nextInBucket) {
    if (changetype<Waiting>(at).hash !== hash) continue
    const other = changetype<Waiting>(at).record
    const common = commonLength(other, record)
    // Had a mate been waiting, a record of the same end would have taken it.
    if (common === usize(record.nameLength)) return areSameEnd(other, record) ? numbered : at
    if (common !== record.stemLength + 1) continue
    if (numbered === 0 && areNumberedMates(other, record)) numbered = at
    if (++namesakes === MAX_NAMESAKES) break
  }
  return numbered
}

/**
 * Touches what these records' lookups will need. Waiting mates lie all over memory, and loads that do not depend on
 * each other miss the cache together instead of in turn. Entries are a record's address and its hash.
 */
export function prefetchMates(thread: ThreadState, entries: usize, end: usize): void {
  let sum: usize = 0
  for (let at = entries; at < end; at += 8) sum += load<usize>(bucketOf(thread, load<u32>(at, 4)))
  for (let at = entries; at < end; at += 8) {
    const waiting = load<usize>(bucketOf(thread, load<u32>(at, 4)))
    const record = load<usize>(at)
    sum +=
      load<u8>(waiting) +
      load<u8>(waiting, 64) +
      load<u8>(waiting, 128) +
      load<u8>(waiting, 192) +
      load<u8>(waiting, 256)
    sum +=
      load<u8>(record) + load<u8>(record, 64) + load<u8>(record, 128) + load<u8>(record, 192) + load<u8>(record, 256)
  }
  for (let at = entries; at < end; at += 8) {
    const waiting = changetype<Waiting>(load<usize>(bucketOf(thread, load<u32>(at, 4))))
    sum += load<u8>(waiting.older) + load<u8>(waiting.newer) + load<u8>(waiting.nextInBucket)
  }
  thread.prefetched = sum
}

export function countOrKeep(thread: ThreadState, record: BamRecord, hash: u32): void {
  const mate = findMate(thread, record, hash)
  if (mate !== 0) {
    const waiting = changetype<Waiting>(mate)
    release(thread, waiting)
    if (abs(waiting.record.position - record.position) <= MAX_MATE_DISTANCE) {
      countPair(thread, waiting.record, record)
      return
    }
    countSingle(thread, waiting.record, true)
  }
  keep(thread, record, hash)
}

/** The record that has waited longest, or 0. */
export function oldestRecord(thread: ThreadState): usize {
  return thread.oldestWaiting === 0 ? 0 : thread.oldestWaiting + HEADER_BYTES
}

/** Counts alone the oldest records, as far as they lie before this place. */
export function expireMates(thread: ThreadState, reference: i32, position: i32): void {
  while (thread.oldestWaiting !== 0) {
    const waiting = changetype<Waiting>(thread.oldestWaiting)
    const record = waiting.record
    if (record.reference > reference || (record.reference === reference && record.position >= position)) return
    release(thread, waiting)
    thread.add(Report.Mateless, 1)
    countSingle(thread, record, true)
  }
}

/** Moves the oldest records out, each after its hash, until they pass `enough`. Returns their end. */
export function moveMatesOut(thread: ThreadState, to: usize, enough: usize): usize {
  let end = to
  while (thread.oldestWaiting !== 0 && end < enough) {
    const waiting = changetype<Waiting>(thread.oldestWaiting)
    const bytes = keptBytes(waiting.record)
    store<u32>(end, waiting.hash)
    copyBytes(end + 4, changetype<usize>(waiting.record), bytes)
    store<u32>(end + 4, bytes - 4)
    end += 4 + bytes
    release(thread, waiting)
  }
  return end
}

export function forgetMates(thread: ThreadState): void {
  while (thread.oldestWaiting !== 0) release(thread, changetype<Waiting>(thread.oldestWaiting))
}
