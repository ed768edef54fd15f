// The counting kernel's exports. Every thread has its own instance over one shared memory.
import { FOLDER_BYTES, foldBlock } from '../gzip/checksum'
import { DECODER_BYTES, inflate, prepareDecoder } from '../gzip/inflate'
import { addUpReference, countSingle } from './fragment'
import { gatherIntrons } from './junctions'
import { PATTERN_CLASSES, PATTERN_SLOTS, Report, Setting } from './layout'
import { countOrKeep, expireMates, forgetMates, moveMatesOut, oldestRecord, prefetchMates, prepareMates } from './mates'
import { allocate, newPile, newScratch, setting } from './memory'
import { BUCKET_COUNT } from './pages'
import { newRead } from './read'
import { BamRecord, findTag } from './record'
import { ThreadState, threadAt } from './thread-state'
import { skipReason } from './walk'

export { prepareDigits } from '../digits'
export { evidenceText, formatEvidence, gatherEvidence, gatherLateEvidence } from './evidence'
export { allocate } from './memory'
export { finishPages, recyclePages } from './pages'
export { packBases } from './reference'
export { formatPages } from './rows'
export { keepVariants } from './variants'
export { walk } from './walk'

export function prepareThread(index: i32): void {
  const thread = threadAt(index)
  thread.index = index
  thread.evidence = newPile()
  thread.lateEvidence = newPile()
  thread.decoder = prepareDecoder(allocate(DECODER_BYTES))
  thread.folder = allocate(FOLDER_BYTES)
  thread.singles = newScratch()
  thread.mates = newScratch()
  thread.wanted = newScratch()
  thread.introns = newScratch()
  thread.ownMates = newScratch()
  thread.differences = newScratch()
  thread.collapsed = newScratch()
  thread.spans = newScratch()
  thread.first = newRead()
  thread.second = newRead()
  thread.pageBuckets = allocate(BUCKET_COUNT << 2)
  thread.patterns = allocate((PATTERN_CLASSES * PATTERN_SLOTS) << 3)
  prepareMates(thread)
}

export function sampledPatterns(index: i32): usize {
  return threadAt(index).patterns
}

export function inflateBlock(index: i32, input: usize, inputEnd: usize, output: usize, outputEnd: usize): bool {
  return inflate(threadAt(index).decoder, input, inputEnd, output, outputEnd)
}

export function foldForChecksum(index: i32, block: usize, cleared: usize): usize {
  return foldBlock(threadAt(index).folder, block, cleared)
}

const PREFETCH_BYTES: usize = 32 << 3

function countMates(thread: ThreadState, slab: ThreadState, index: i32, counting: i32): void {
  const own = thread.ownMates.reserve((slab.mateCount + 1) << 3)
  let end = own
  for (let at = 0; at < slab.mateCount; at++) {
    const entry = load<u64>(slab.mates.address + (at << 3))
    store<u64>(end, entry)
    end += usize(i32(((entry >> 32) * u64(counting)) >> 32) === index) << 3
  }
  for (let at = own; at < end; at += 8) {
    if ((at - own) % PREFETCH_BYTES === 0) prefetchMates(thread, at, min(end, at + PREFETCH_BYTES))
    countOrKeep(thread, load<BamRecord>(at), load<u32>(at, 4))
  }
}

/** A thread takes the single reads of its own slab, and from every slab, in file order, the names that hash to it. */
export function countShare(index: i32): void {
  const thread = threadAt(index)
  const counting = setting(Setting.CountingThreads)
  for (let source = 0; source < setting(Setting.Threads); source++) {
    const slab = threadAt(source)
    if (source % counting === index) {
      for (let at = 0; at < slab.singleCount; at++)
        countSingle(thread, load<BamRecord>(slab.singles.address + (at << 2)), false)
    }
    countMates(thread, slab, index, counting)
  }
  expireMates(thread, setting(Setting.ExpiryReference), setting(Setting.ExpiryPosition))
  addUpReference(thread)
}

export function oldestWaitingRecord(index: i32): usize {
  return oldestRecord(threadAt(index))
}

export function listIntrons(index: i32, slabBytes: usize): usize {
  return gatherIntrons(threadAt(index), slabBytes)
}

export function waitingBytes(index: i32): u32 {
  return threadAt(index).waitingBytes
}

export function evictMates(index: i32, to: usize, enough: usize): usize {
  return moveMatesOut(threadAt(index), to, enough)
}

export function abandonThread(index: i32): void {
  forgetMates(threadAt(index))
}

export function locateTag(record: BamRecord, name: u32): usize {
  return findTag(record, name)
}

export function nameStemLength(record: BamRecord): usize {
  return record.stemLength
}

export function passesFilters(record: BamRecord): bool {
  return skipReason(record) === Report.Counted
}
