// Each fragment's evidence after all rules, for the matrix of cells and for the file of molecules.
import { copyBytes, putWhole } from '../digits'
import { COUNTER_BITS, DIFFERENCE_BYTES, Difference } from './differences'
import { EvidenceField, ReferenceField, Setting } from './layout'
import { isEvent } from './masks'
import { newPile, newScratch, Pile, referenceField, Scratch, setting } from './memory'
import { Counter } from './pages'
import { BamRecord } from './record'
import { isMasked } from './reference'
import { SPAN_BYTES, Span } from './spans'
import { ThreadState, threadAt } from './thread-state'

/** By counter: ".ACGT+-", where "+" stands for any position whose only event is an insertion. */
const LETTERS: u64 = 0x2b2d2b544743412e
/** No reference has this number, so it marks a record that bears a claim. */
const HAS_EVIDENCE = -0x45564944

/** Says where a fragment's evidence lies. It is written over the record that ended the fragment, whose mate's fields are spent by then. */
@unmanaged
class Claim {
  /** The record's own up to its bin, and left alone. */
  size: u32 = 0
  reference: i32 = 0
  position: i32 = 0
  nameLengthAndQuality: u16 = 0
  /** The thread whose pile has the evidence. */
  thread: u16 = 0
  cigarCountAndFlags: u32 = 0
  baseCount: u32 = 0
  mark: i32 = 0
  /** In that pile. */
  end: i32 = 0
  start: i32 = 0
}

function claimOn(record: BamRecord): Claim {
  return changetype<Claim>(record)
}

/** Adds a stretch to the list from `first`, as far as it lies in the region. */
// @inline
function putStretch(first: usize, at: usize, from: i32, to: i32): usize {
  const start = max(from, setting(Setting.RegionStart))
  const end = min(to, setting(Setting.RegionEnd))
  if (start >= end) return at
  if (at > first && load<i32>(at - 4) >= start) {
    store<i32>(at - 4, end)
    return at
  }
  store<i32>(at, start)
  store<i32>(at, end, 4)
  return at + 8
}

function putBlind(thread: ThreadState, spans: usize, spansEnd: usize, first: usize): usize {
  const mask = referenceField(thread.reference, ReferenceField.Mask)
  let at = first
  let difference = thread.kept
  for (let next = spans; next < spansEnd; next += SPAN_BYTES) {
    const span = changetype<Span>(next)
    const end = min(span.end, thread.high)
    let position = max(span.start, thread.low)
    at = putStretch(first, at, span.start, min(span.end, thread.low))
    for (
      ;
      difference < thread.keptEnd && changetype<Difference>(difference).position < end;
      difference += DIFFERENCE_BYTES
    ) {
      const here = changetype<Difference>(difference).position
      for (; mask !== 0 && position < here; position++)
        if (isMasked(mask, position)) at = putStretch(first, at, position, position + 1)
      if ((changetype<Difference>(difference).kind & COUNTER_BITS) === Counter.Silent)
        at = putStretch(first, at, here, here + 1)
    }
    for (; mask !== 0 && position < end; position++)
      if (isMasked(mask, position)) at = putStretch(first, at, position, position + 1)
    at = putStretch(first, at, max(span.start, thread.high), span.end)
  }
  return at
}

function isInRegion(position: i32): bool {
  return position >= setting(Setting.RegionStart) && position < setting(Setting.RegionEnd)
}

function field(evidence: usize, name: EvidenceField): i32 {
  return load<i32>(evidence + (name << 2))
}

function setField(evidence: usize, name: EvidenceField, value: i32): void {
  store<i32>(evidence + (name << 2), value)
}

/** To the thread's pile for this round or, for a record that found no mate, to that of the latecomers. */
export function keepEvidence(thread: ThreadState, spans: usize, spansEnd: usize, covered: i32, minus: bool): void {
  const pile = changetype<usize>(thread.ending) === 0 ? thread.lateEvidence : thread.evidence
  const evidence = pile.room((EvidenceField.Lists << 2) + 2 * (spansEnd - spans) + (covered + 2) * 16)
  let first = evidence + (EvidenceField.Lists << 2)
  let at = first
  for (let span = spans; span < spansEnd; span += SPAN_BYTES)
    at = putStretch(first, at, changetype<Span>(span).start, changetype<Span>(span).end)
  setField(evidence, EvidenceField.Spans, (at - first) >> 3)
  first = at
  at = putBlind(thread, spans, spansEnd, first)
  setField(evidence, EvidenceField.Blind, (at - first) >> 3)
  first = at
  for (let next = thread.kept; next < thread.keptEnd; next += DIFFERENCE_BYTES) {
    const difference = changetype<Difference>(next)
    if (!isEvent(thread, difference) || !isInRegion(difference.position)) continue
    store<i32>(at, difference.position)
    store<u32>(at, u32(LETTERS >> u64(min(difference.kind & COUNTER_BITS, 7) << 3)) & 0xff, 4)
    at += 8
  }
  setField(evidence, EvidenceField.Mutations, (at - first) >> 3)
  first = at
  for (let index = 0; index < 2; index++) {
    const stop = index === 0 ? min(thread.firstStop, thread.secondStop) : max(thread.firstStop, thread.secondStop)
    if (!isInRegion(stop)) continue
    store<i32>(at, stop)
    at += 4
  }
  setField(evidence, EvidenceField.Stops, (at - first) >> 2)
  if (at === evidence + (EvidenceField.Lists << 2)) return
  setField(evidence, EvidenceField.Words, (at - evidence) >> 2)
  setField(evidence, EvidenceField.Cell, thread.cell)
  setField(evidence, EvidenceField.Reference, thread.reference)
  setField(evidence, EvidenceField.IsMinus, i32(minus))
  if (changetype<usize>(thread.ending) !== 0) {
    const claim = claimOn(thread.ending)
    // On an unstranded library a fragment comes here twice in a row.
    if (claim.mark !== HAS_EVIDENCE) {
      claim.mark = HAS_EVIDENCE
      claim.start = pile.bytes
      claim.thread = u16(thread.index)
    }
    claim.end = pile.bytes + (at - evidence)
  }
  pile.bytes += at - evidence
}

// The main thread's.
let gathered = changetype<Pile>(0)
let text = changetype<Scratch>(0)

function emptyGathered(): Pile {
  if (changetype<usize>(gathered) === 0) gathered = newPile()
  gathered.bytes = 0
  return gathered
}

/** The round's evidence in the order of the records that ended its fragments, which no number of threads changes. */
export function gatherEvidence(from: usize, to: usize): Pile {
  const pile = emptyGathered()
  for (let at = from; at < to; at = changetype<BamRecord>(at).end) {
    const claim = claimOn(changetype<BamRecord>(at))
    if (claim.mark !== HAS_EVIDENCE) continue
    const bytes = usize(claim.end - claim.start)
    copyBytes(pile.room(bytes), threadAt(claim.thread).evidence.address + claim.start, bytes)
    pile.bytes += bytes
  }
  for (let index = 0; index < setting(Setting.Threads); index++) threadAt(index).evidence.bytes = 0
  return pile
}

/** In no fixed order. */
export function gatherLateEvidence(): Pile {
  const pile = emptyGathered()
  for (let index = 0; index < setting(Setting.Threads); index++) {
    const late = threadAt(index).lateEvidence
    memory.copy(pile.room(late.bytes), late.address, late.bytes)
    pile.bytes += late.bytes
    late.bytes = 0
  }
  return pile
}

/** Ends a list, whose entries each end in a comma, with this character. An empty one is a dot. */
// @inline
function endList(at: usize, entries: i32, character: u8): usize {
  if (entries > 0) {
    store<u8>(at - 1, character)
    return at
  }
  store<u16>(at, 0x2e | (u32(character) << 8))
  return at + 2
}

/** Lines of the file of molecules for the gathered evidence. Returns their end; `evidenceText` gives their start. */
export function formatEvidence(nameBytes: usize): usize {
  if (changetype<usize>(text) === 0) text = newScratch()
  let out = text.reserve(gathered.bytes * 4 + (gathered.bytes / (EvidenceField.Lists << 2) + 1) * nameBytes)
  for (let evidence = gathered.address; evidence < gathered.address + gathered.bytes; ) {
    const reference = field(evidence, EvidenceField.Reference)
    copyBytes(out, referenceField(reference, ReferenceField.Name), referenceField(reference, ReferenceField.NameLength))
    out += referenceField(reference, ReferenceField.NameLength)
    store<u32>(out, field(evidence, EvidenceField.IsMinus) ? 0x092d09 : 0x092b09)
    out += 3
    let at = evidence + (EvidenceField.Lists << 2)
    for (let list = EvidenceField.Spans; list <= EvidenceField.Stops; list++) {
      for (let left = field(evidence, list); left > 0; left--, at += list === EvidenceField.Stops ? 4 : 8) {
        out = putWhole(out, load<i32>(at) + 1)
        if (list === EvidenceField.Mutations) {
          store<u16>(out++ - 1, load<u32>(at, 4) | 0x2c00)
        } else if (list !== EvidenceField.Stops && load<i32>(at, 4) > load<i32>(at) + 1) {
          store<u8>(out - 1, 0x2d)
          out = putWhole(out, load<i32>(at, 4))
        }
      }
      out = endList(out, field(evidence, list), list === EvidenceField.Stops ? 0x0a : 0x09)
    }
    evidence = at
  }
  return out
}

export function evidenceText(): usize {
  return text.address
}
