// Counts one fragment: move deletions, join the mates, mask, collapse, add up.
import { moveDeletionsDown, moveDeletionsUp } from './deletions'
import { keepEvidence } from './evidence'
import { Lane } from './lane'
import { Deletions, Library, ReferenceField, ReferenceSum, Report, Setting } from './layout'
import { collapse, isMutation, trimEnds } from './masks'
import { referenceEntry, referenceField, setting } from './memory'
import { COUNTER_BITS, HAS_INSERTION, joinNotes, NOTE_BYTES, Note, takeNotes } from './notes'
import { addDepth, bump, Counter } from './pages'
import { loadRead, Read } from './read'
import { BamRecord, Flag } from './record'
import { isMasked } from './reference'
import { listSpans, SPAN_BYTES, Span } from './spans'

function isOnMinusStrand(record: BamRecord): bool {
  const library = setting(Setting.Library)
  if (library === Library.Transcript) return false
  return (i32((record.flags & Flag.Reverse) !== 0) ^ i32(record.isSecondRead) ^ i32(library === Library.Reverse)) !== 0
}

/** The position of the read's stop, or -1. */
function stopOf(lane: Lane, read: Read, minus: bool): i32 {
  if (((read.record.flags & Flag.Reverse) !== 0) !== minus) return -1
  lane.add(Report.InSense, 1)
  if ((minus ? read.rightClip : read.leftClip) > setting(Setting.MaxStopClip)) return -1
  const position = minus ? read.end : read.start - 1
  return position < referenceField(lane.reference, ReferenceField.Length) ? position : -1
}

function examine(lane: Lane, read: Read, minus: bool): void {
  const reference = referenceField(lane.reference, ReferenceField.Bases)
  if (read.hasDeletion && setting(Setting.Deletions) !== Deletions.Ignore) {
    if ((setting(Setting.Deletions) === Deletions.Left) === minus) moveDeletionsUp(read, reference)
    else moveDeletionsDown(read, reference)
  }
  takeNotes(lane, read, reference, minus)
}

function addSpan(lane: Lane, span: Span): void {
  addDepth(lane, span.start, span.end)
  lane.covered += span.end - span.start
  for (let position = span.start; position < min(span.end, lane.low); position++)
    bump(lane, position, Counter.Silent, 1)
  for (let position = max(span.start, lane.high); position < span.end; position++)
    bump(lane, position, Counter.Silent, 1)
}

/** Returns the number of mutations. */
function addNotes(lane: Lane): i32 {
  const mask = referenceField(lane.reference, ReferenceField.Mask)
  let mutations = 0
  for (let at = lane.kept; at < lane.keptEnd; at += NOTE_BYTES) {
    const note = changetype<Note>(at)
    const counter = note.kind & COUNTER_BITS
    // Arithmetic in place of a branch that cannot be predicted.
    let isCounted = i32(counter <= Counter.T) | i32(counter === Counter.Deletion)
    bump(lane, note.position, counter, 1)
    if (note.kind & HAS_INSERTION && counter !== Counter.Silent) {
      bump(lane, note.position, Counter.Insertion, 1)
      if (!isMutation(counter)) bump(lane, note.position, Counter.LoneInsertion, 1)
      isCounted |= setting(Setting.CountInsertions)
    }
    mutations += isCounted & i32(!isMasked(mask, note.position))
  }
  return mutations
}

/** Hands the lane's sums to the reference that they belong to. */
export function addUpReference(lane: Lane): void {
  if (lane.fragments === 0) return
  const sums = referenceEntry(lane.reference) + (ReferenceField.Sums << 2)
  atomic.add<u64>(sums, lane.fragments, ReferenceSum.Fragments << 3)
  atomic.add<u64>(sums, lane.mutatedFragments, ReferenceSum.MutatedFragments << 3)
  atomic.add<u64>(sums, lane.covered, ReferenceSum.Covered << 3)
  atomic.add<u64>(sums, lane.differing, ReferenceSum.Differing << 3)
  lane.fragments = lane.mutatedFragments = 0
  lane.covered = lane.differing = 0
}

/** Returns the number of mutations. */
function countOnStrand(lane: Lane, first: Read, second: Read, minus: bool): i32 {
  lane.pageKey = (referenceField(lane.reference, ReferenceField.FirstPage) << 1) | i32(minus)
  examine(lane, first, minus)
  let notes = first.notes.address
  let notesEnd = first.notesEnd
  if (first !== second) {
    examine(lane, second, minus)
    notes = lane.notes.reserve((first.covered + second.covered + 4) * NOTE_BYTES)
    notesEnd = joinNotes(first, second, notes)
  }
  const spans = lane.spans.reserve(
    first.operationsEnd - first.operations.address + second.operationsEnd - second.operations.address,
  )
  const spansEnd = listSpans(first, second, spans)
  trimEnds(lane, spans, spansEnd, minus)
  while (notes < notesEnd && changetype<Note>(notes).position < lane.low) notes += NOTE_BYTES
  while (notes < notesEnd && changetype<Note>(notesEnd - NOTE_BYTES).position >= lane.high) notesEnd -= NOTE_BYTES
  lane.kept = notes
  lane.keptEnd = notesEnd
  if (setting(Setting.Collapse) > 0) collapse(lane, spans, spansEnd, first, second, minus)
  lane.firstStop = stopOf(lane, first, minus)
  lane.secondStop = first === second ? -1 : stopOf(lane, second, minus)
  if (setting(Setting.KeepsEvidence)) keepEvidence(lane, spans, spansEnd, first.covered + second.covered, minus)
  if (!setting(Setting.FillsPages)) return 0
  for (let at = spans; at < spansEnd; at += SPAN_BYTES) addSpan(lane, changetype<Span>(at))
  if (lane.firstStop >= 0) bump(lane, lane.firstStop, Counter.Stop, 1)
  if (lane.secondStop >= 0) bump(lane, lane.secondStop, Counter.Stop, 1)
  const mutations = addNotes(lane)
  lane.differing += mutations
  return mutations
}

/** For a single read, `second` is `first`. */
function countReads(lane: Lane, first: Read, second: Read): void {
  const records = first === second ? 1 : 2
  const own = setting(Setting.Library) === Library.Unstranded ? 3 : 1 << i32(isOnMinusStrand(first.record))
  const strands = own & setting(Setting.Strands)
  if (strands === 0) {
    lane.add(Report.OtherStrand, records)
    return
  }
  lane.add(Report.Counted, records)
  lane.add(Report.Fragments, 1)
  lane.add(Report.Overhanging, i32(first.overhangs) + i32(first !== second && second.overhangs))
  if (lane.reference !== first.record.reference) addUpReference(lane)
  lane.reference = first.record.reference
  lane.cell = setting(Setting.Cell) < 0 ? first.record.templateLength : setting(Setting.Cell)
  const mutations = countOnStrand(lane, first, second, strands === 2)
  lane.fragments++
  lane.mutatedFragments += u32(mutations > 0)
  if (strands !== 3) return
  // The deletions have been moved for the plus strand.
  loadRead(first, first.record, referenceField(lane.reference, ReferenceField.Length))
  loadRead(second, second.record, referenceField(lane.reference, ReferenceField.Length))
  countOnStrand(lane, first, second, true)
}

function loadAligned(lane: Lane, read: Read, record: BamRecord): bool {
  loadRead(read, record, referenceField(record.reference, ReferenceField.Length))
  if (read.covered === 0) lane.add(Report.NotAligned, 1)
  return read.covered > 0
}

/** `hasWaited` is for a record whose mate never came. */
export function countSingle(lane: Lane, record: BamRecord, hasWaited: bool): void {
  lane.ending = hasWaited ? changetype<BamRecord>(0) : record
  if (loadAligned(lane, lane.first, record)) countReads(lane, lane.first, lane.first)
}

export function countPair(lane: Lane, earlier: BamRecord, later: BamRecord): void {
  lane.ending = later
  const swap = earlier.isSecondRead && !later.isSecondRead
  const hasFirst = loadAligned(lane, lane.first, swap ? later : earlier)
  const hasSecond = loadAligned(lane, lane.second, swap ? earlier : later)
  if (hasFirst || hasSecond) countReads(lane, hasFirst ? lane.first : lane.second, hasSecond ? lane.second : lane.first)
}
