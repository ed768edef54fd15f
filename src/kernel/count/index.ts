// The counting kernel's exports. Every thread has its own instance over one shared memory.
import { addUpReference, countSingle } from './fragment'
import { inflate, newDecoder } from './inflate'
import { Lane, laneAt } from './lane'
import { Report, Setting } from './layout'
import { countOrKeep, expireMates, forgetMates, oldestRecord, prefetchMates, prepareMates } from './mates'
import { allocate, newPile, newScratch, setting } from './memory'
import { BUCKET_COUNT } from './pages'
import { newRead } from './read'
import { BamRecord, findTag } from './record'
import { skipReason } from './walk'

export { prepareDigits } from '../digits'
export { evidenceText, formatEvidence, gatherEvidence, gatherLateEvidence } from './evidence'
export { allocate } from './memory'
export { finishPages, recyclePages } from './pages'
export { packBases } from './reference'
export { formatPages } from './rows'
export { keepVariants } from './variants'
export { walk } from './walk'

export function prepareLane(index: i32): void {
  const lane = laneAt(index)
  lane.index = index
  lane.evidence = newPile()
  lane.lateEvidence = newPile()
  lane.decoder = newDecoder()
  lane.singles = newScratch()
  lane.mates = newScratch()
  lane.wanted = newScratch()
  lane.ownMates = newScratch()
  lane.notes = newScratch()
  lane.collapsed = newScratch()
  lane.spans = newScratch()
  lane.first = newRead()
  lane.second = newRead()
  lane.pageBuckets = allocate(BUCKET_COUNT << 2)
  prepareMates(lane)
}

export function inflateBlock(index: i32, input: usize, inputEnd: usize, output: usize, outputEnd: usize): bool {
  return inflate(laneAt(index).decoder, input, inputEnd, output, outputEnd)
}

const PREFETCH_BYTES: usize = 32 << 3

function countMates(lane: Lane, slab: Lane, index: i32, counting: i32): void {
  const own = lane.ownMates.reserve((slab.mateCount + 1) << 3)
  let end = own
  for (let at = 0; at < slab.mateCount; at++) {
    const entry = load<u64>(slab.mates.address + (at << 3))
    store<u64>(end, entry)
    end += usize(i32(((entry >> 32) * u64(counting)) >> 32) === index) << 3
  }
  for (let at = own; at < end; at += 8) {
    if ((at - own) % PREFETCH_BYTES === 0) prefetchMates(lane, at, min(end, at + PREFETCH_BYTES))
    countOrKeep(lane, load<BamRecord>(at), load<u32>(at, 4))
  }
}

/** A lane takes the single reads of its own slab, and from every slab, in file order, the names that hash to it. */
export function countLane(index: i32): void {
  const lane = laneAt(index)
  const counting = setting(Setting.CountingLanes)
  for (let source = 0; source < setting(Setting.Lanes); source++) {
    const slab = laneAt(source)
    if (source % counting === index) {
      for (let at = 0; at < slab.singleCount; at++)
        countSingle(lane, load<BamRecord>(slab.singles.address + (at << 2)), false)
    }
    countMates(lane, slab, index, counting)
  }
  expireMates(lane, setting(Setting.ExpiryReference), setting(Setting.ExpiryPosition))
  addUpReference(lane)
}

export function oldestWaitingRecord(index: i32): usize {
  return oldestRecord(laneAt(index))
}

export function abandonLane(index: i32): void {
  forgetMates(laneAt(index))
}

export function locateTag(record: BamRecord, name: u32): usize {
  return findTag(record, name)
}

export function passesFilters(record: BamRecord): bool {
  return skipReason(record) === Report.Counted
}
