// Counts one fragment: move deletions, join the mates, mask, collapse, add up.
import { findBlindEnds } from './blind-ends'
import { hasEscaped, isConvertedOnMinus, tallyConversions } from './conversion'
import { moveDeletionsDown, moveDeletionsUp } from './deletions'
import {
  COUNTER_BITS,
  DIFFERENCE_BYTES,
  Difference,
  HAS_INSERTION,
  joinDifferences,
  listDifferences,
} from './differences'
import { keepEvidence } from './evidence'
import { Deletions, JOINED_HIGH, JOINED_LOW, Library, ReferenceField, ReferenceSum, Report, Setting } from './layout'
import { collapse, isMutation, trimEnds } from './masks'
import { referenceEntry, referenceField, setting } from './memory'
import { addDepth, bump, bumpOn, Counter, PAGE_POSITIONS, pageAt } from './pages'
import { samplePattern, scrambled } from './patterns'
import { loadRead, Read } from './read'
import { BamRecord, Flag } from './record'
import { isMasked } from './reference'
import { listSpans, SPAN_BYTES, Span } from './spans'
import { ThreadState } from './thread-state'

// @inline
function isOnMinusStrand(record: BamRecord): bool {
  const library = setting(Setting.Library)
  if (library === Library.Transcript) return false
  const minus =
    (i32((record.flags & Flag.Reverse) !== 0) ^ i32(record.isSecondRead) ^ i32(library === Library.Reverse)) !== 0
  return library === Library.Converted ? isConvertedOnMinus(minus) : minus
}

/** The position of the read's stop, or -1. */
// @inline
function stopOf(thread: ThreadState, read: Read, minus: bool): i32 {
  if (((read.record.flags & Flag.Reverse) !== 0) !== minus) return -1
  thread.add(Report.InSense, 1)
  if ((minus ? read.rightClip : read.leftClip) > setting(Setting.MaxStopClip)) return -1
  if (read.isJoined(minus ? JOINED_HIGH : JOINED_LOW)) return -1
  const position = minus ? read.end : read.start - 1
  return position < referenceField(thread.reference, ReferenceField.Length) ? position : -1
}

/** The base just 5' of the cut at one end of a read, or -1 if that end is no fragment's, or is not known exactly. */
function cutAt(thread: ThreadState, read: Read, isHigh: bool, minus: bool): i32 {
  const flags = read.record.flags
  const isReadsStart = isHigh === ((flags & Flag.Reverse) !== 0)
  const isWhole = (flags & Flag.Paired) === 0 && i32(read.record.baseCount) < setting(Setting.ReadLength)
  if (!(isReadsStart || isWhole) || (isHigh ? read.rightClip : read.leftClip) > setting(Setting.MaxStopClip)) return -1
  const position = (isHigh ? read.end : read.start) - i32(!minus)
  return position < referenceField(thread.reference, ReferenceField.Length) ? position : -1
}

function findStops(thread: ThreadState, first: Read, second: Read, minus: bool): void {
  if (setting(Setting.FragmentEnds)) {
    const isFirstLow = (first.record.flags & Flag.Reverse) === 0
    thread.add(Report.InSense, 1)
    thread.firstStop = cutAt(thread, isFirstLow ? first : second, false, minus)
    thread.secondStop = cutAt(thread, isFirstLow ? second : first, true, minus)
    return
  }
  thread.firstStop = stopOf(thread, first, minus)
  thread.secondStop = first === second ? -1 : stopOf(thread, second, minus)
}

// @inline
function examine(thread: ThreadState, read: Read, minus: bool): void {
  const reference = referenceField(thread.reference, ReferenceField.Bases)
  if (read.hasDeletion && setting(Setting.Deletions) !== Deletions.Ignore) {
    if ((setting(Setting.Deletions) === Deletions.Left) === minus) moveDeletionsUp(read, reference)
    else moveDeletionsDown(read, reference)
  }
  findBlindEnds(read)
  listDifferences(thread, read, reference, minus)
}

// @inline
function addSpan(thread: ThreadState, span: Span): void {
  addDepth(thread, span.start, span.end)
  thread.covered += span.end - span.start
  for (let position = span.start; position < min(span.end, thread.low); position++)
    bump(thread, position, Counter.Silent, 1)
  for (let position = max(span.start, thread.high); position < span.end; position++)
    bump(thread, position, Counter.Silent, 1)
}

/** A bit for each kind of difference that may count as a mutation: another base, a deletion, or any with an insertion. */
const MAY_COUNT: u32 = (0b1111 << Counter.A) | (1 << Counter.Deletion) | (0xffff << HAS_INSERTION)

/** Adds the thread's differences to its counters. Most are silent; the others are moved to the front, and their end returned. */
// @inline
function bumpDifferences(thread: ThreadState): usize {
  const end = thread.keptEnd
  let out = thread.kept
  let at = out
  while (at < end) {
    const first = changetype<Difference>(at).position
    const page = pageAt(thread, first)
    const lastOfPage = first | (PAGE_POSITIONS - 1)
    do {
      const kind = changetype<Difference>(at).kind
      bumpOn(page, changetype<Difference>(at).position, kind & COUNTER_BITS, 1)
      // Arithmetic in place of a branch that cannot be predicted.
      store<u64>(out, load<u64>(at))
      out += ((MAY_COUNT >> kind) & 1) * DIFFERENCE_BYTES
      at += DIFFERENCE_BYTES
    } while (at < end && changetype<Difference>(at).position <= lastOfPage)
  }
  return out
}

/** Returns the number of mutations. It uses up the thread's differences. */
function addDifferences(thread: ThreadState, start: i32): i32 {
  const mask = referenceField(thread.reference, ReferenceField.Mask)
  const end = bumpDifferences(thread)
  let mutations = 0
  let pattern = scrambled((u64(thread.reference + 1) << 40) | u64(start))
  for (let at = thread.kept; at < end; at += DIFFERENCE_BYTES) {
    const difference = changetype<Difference>(at)
    const counter = difference.kind & COUNTER_BITS
    if (difference.kind & HAS_INSERTION) {
      if (counter === Counter.Silent) continue
      bump(thread, difference.position, Counter.Insertion, 1)
      if (!isMutation(counter)) {
        bump(thread, difference.position, Counter.LoneInsertion, 1)
        if (!setting(Setting.CountInsertions)) continue
      }
    }
    if (isMasked(mask, difference.position)) continue
    mutations++
    pattern += scrambled((u64(difference.position) << 8) | u64(counter))
  }
  samplePattern(thread, pattern, mutations)
  return mutations
}

/** Hands the thread's sums to the reference that they belong to. */
export function addUpReference(thread: ThreadState): void {
  if (thread.fragments === 0) return
  const sums = referenceEntry(thread.reference) + (ReferenceField.Sums << 2)
  atomic.add<u64>(sums, thread.fragments, ReferenceSum.Fragments << 3)
  atomic.add<u64>(sums, thread.mutatedFragments, ReferenceSum.MutatedFragments << 3)
  atomic.add<u64>(sums, thread.covered, ReferenceSum.Covered << 3)
  atomic.add<u64>(sums, thread.differing, ReferenceSum.Differing << 3)
  atomic.add<u64>(sums, thread.ambiguousFragments, ReferenceSum.AmbiguousFragments << 3)
  thread.fragments = thread.mutatedFragments = thread.ambiguousFragments = 0
  thread.covered = thread.differing = 0
}

/** Returns the number of mutations. */
function countOnStrand(thread: ThreadState, first: Read, second: Read, minus: bool): i32 {
  thread.pageKey = (referenceField(thread.reference, ReferenceField.FirstPage) << 1) | i32(minus)
  examine(thread, first, minus)
  let differences = first.differences.address
  let differencesEnd = first.differencesEnd
  if (first !== second) {
    examine(thread, second, minus)
    differences = thread.differences.reserve((first.covered + second.covered + 4) * DIFFERENCE_BYTES)
    differencesEnd = joinDifferences(first, second, differences)
  }
  const spans = thread.spans.reserve(
    first.operationsEnd - first.operations.address + second.operationsEnd - second.operations.address,
  )
  const spansEnd = listSpans(first, second, spans)
  trimEnds(thread, spans, spansEnd, minus)
  while (differences < differencesEnd && changetype<Difference>(differences).position < thread.low)
    differences += DIFFERENCE_BYTES
  while (
    differences < differencesEnd &&
    changetype<Difference>(differencesEnd - DIFFERENCE_BYTES).position >= thread.high
  )
    differencesEnd -= DIFFERENCE_BYTES
  thread.kept = differences
  thread.keptEnd = differencesEnd
  if (setting(Setting.Collapse) > 0) collapse(thread, spans, spansEnd, first, second, minus)
  findStops(thread, first, second, minus)
  if (setting(Setting.KeepsEvidence)) keepEvidence(thread, spans, spansEnd, first.covered + second.covered, minus)
  if (!setting(Setting.FillsPages)) return 0
  for (let at = spans; at < spansEnd; at += SPAN_BYTES) addSpan(thread, changetype<Span>(at))
  if (thread.firstStop >= 0) bump(thread, thread.firstStop, Counter.Stop, 1)
  if (thread.secondStop >= 0) bump(thread, thread.secondStop, Counter.Stop, 1)
  const mutations = addDifferences(thread, changetype<Span>(spans).start)
  thread.differing += mutations
  return mutations
}

/** For a single read, `second` is `first`. */
function countReads(thread: ThreadState, first: Read, second: Read): void {
  const records = first === second ? 1 : 2
  const isConverted = setting(Setting.ConvertedFrom) !== 0
  if (isConverted) tallyConversions(first, second, referenceField(first.record.reference, ReferenceField.Bases))
  const own = setting(Setting.Library) === Library.Unstranded ? 3 : 1 << i32(isOnMinusStrand(first.record))
  const strands = own & setting(Setting.Strands)
  if (strands === 0) {
    thread.add(Report.OtherStrand, records)
    return
  }
  if (isConverted && hasEscaped(thread, strands === 2)) {
    thread.add(Report.Escaped, records)
    return
  }
  thread.add(Report.Counted, records)
  thread.add(Report.Fragments, 1)
  thread.add(Report.Overhanging, i32(first.overhangs) + i32(first !== second && second.overhangs))
  if (thread.reference !== first.record.reference) addUpReference(thread)
  thread.reference = first.record.reference
  thread.cell = setting(Setting.Cell) < 0 ? first.record.cell : setting(Setting.Cell)
  const mutations = countOnStrand(thread, first, second, strands === 2)
  thread.fragments++
  thread.add(min(Report.ByMutations + mutations, Report.Totals - 1), 1)
  thread.mutatedFragments += u32(mutations > 0)
  const mapQuality = max<i32>(first.record.mapQuality, second.record.mapQuality)
  thread.ambiguousFragments += u32(mapQuality < setting(Setting.LeastUniqueQuality))
  if (strands !== 3) return
  // The deletions have been moved for the plus strand.
  loadRead(first, first.record, referenceField(thread.reference, ReferenceField.Length))
  loadRead(second, second.record, referenceField(thread.reference, ReferenceField.Length))
  countOnStrand(thread, first, second, true)
}

// @inline
function loadAligned(thread: ThreadState, read: Read, record: BamRecord): bool {
  loadRead(read, record, referenceField(record.reference, ReferenceField.Length))
  if (read.covered === 0) thread.add(Report.NotAligned, 1)
  return read.covered > 0
}

/** `hasWaited` is for a record whose mate never came. */
export function countSingle(thread: ThreadState, record: BamRecord, hasWaited: bool): void {
  thread.ending = hasWaited ? changetype<BamRecord>(0) : record
  if (loadAligned(thread, thread.first, record)) countReads(thread, thread.first, thread.first)
}

export function countPair(thread: ThreadState, earlier: BamRecord, later: BamRecord): void {
  thread.ending = later
  const swap = earlier.isSecondRead && !later.isSecondRead
  const hasFirst = loadAligned(thread, thread.first, swap ? later : earlier)
  const hasSecond = loadAligned(thread, thread.second, swap ? earlier : later)
  if (hasFirst || hasSecond)
    countReads(thread, hasFirst ? thread.first : thread.second, hasSecond ? thread.second : thread.first)
}
