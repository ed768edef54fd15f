// Positions that give no evidence in one fragment: its primers, and the shadows of its mutations.
import { Lane } from './lane'
import { ReferenceField, Report, Setting } from './layout'
import { referenceField, setting } from './memory'
import { COUNTER_BITS, HAS_INSERTION, NOTE_BYTES, Note, putNote } from './notes'
import { Counter } from './pages'
import { Read } from './read'
import { baseAt, isDefinite } from './record'
import { isMasked } from './reference'
import { SPAN_BYTES, Span } from './spans'

/** A fragment may start this many bases outside its primer, where an adapter happens to match. */
const PRIMER_SLACK = 5

// @inline
export function isMutation(counter: Counter): bool {
  return counter <= Counter.T || counter === Counter.Deletion
}

// @inline
export function isEvent(lane: Lane, note: Note): bool {
  const counter = note.kind & COUNTER_BITS
  const hasInsertion = (note.kind & HAS_INSERTION) !== 0 && setting(Setting.CountInsertions) !== 0
  return (
    counter !== Counter.Silent &&
    (isMutation(counter) || hasInsertion) &&
    isDefinite(baseAt(referenceField(lane.reference, ReferenceField.Bases), note.position)) &&
    !isMasked(referenceField(lane.reference, ReferenceField.Mask), note.position)
  )
}

/** The first position inward from `end` that lies past the primer there, or `end` if there is none. */
function pastPrimer(primers: usize, end: i32, otherEnd: i32, step: i32): i32 {
  let position = end
  while (position !== otherEnd && abs(position - end) < PRIMER_SLACK && !isMasked(primers, position)) position += step
  if (!isMasked(primers, position)) return end
  while (position !== otherEnd + step && isMasked(primers, position)) position += step
  return position
}

/** Sets the lane's `low` and `high`, between which the fragment may give evidence. */
export function trimEnds(lane: Lane, spans: usize, spansEnd: usize, minus: bool): void {
  const start = changetype<Span>(spans).start
  const end = changetype<Span>(spansEnd - SPAN_BYTES).end
  lane.low = start
  lane.high = end
  const lowPrimers = referenceField(lane.reference, ReferenceField.LowPrimers)
  if (lowPrimers !== 0) {
    lane.low = pastPrimer(lowPrimers, start, end - 1, 1)
    lane.high = pastPrimer(referenceField(lane.reference, ReferenceField.HighPrimers), end - 1, start, -1) + 1
    lane.add(Report.Primed, i32(lane.low > start || lane.high < end))
  }
  let left = setting(Setting.Mask3p)
  for (let offset: usize = 0; offset < spansEnd - spans && left > 0; offset += SPAN_BYTES) {
    const span = changetype<Span>(minus ? spans + offset : spansEnd - SPAN_BYTES - offset)
    const taken = min(left, span.end - span.start)
    if (minus) lane.low = max(lane.low, span.start + taken)
    else lane.high = min(lane.high, span.end - taken)
    left -= taken
  }
  lane.high = max(lane.low, lane.high)
}

/** A gap inside a read is an intron, and adds no distance along the RNA; one between mates does. */
// @inline
function gapLength(start: i32, end: i32, first: Read, second: Read): i32 {
  return (start >= first.start && end <= first.end) || (start >= second.start && end <= second.end) ? 0 : end - start
}

/**
 * Silences every position with an event at most Setting.Collapse bases 3' of it, mutated or not: a mutation there
 * would have been absorbed, so its absence says nothing. Leaves the new notes in the lane.
 */
export function collapse(lane: Lane, spans: usize, spansEnd: usize, first: Read, second: Read, minus: bool): void {
  const bytes = (first.covered + second.covered + 2) * NOTE_BYTES
  const room = lane.collapsed.reserve(bytes)
  // From 3' to 5', which on the plus strand is downward.
  const step = minus ? 1 : -1
  const firstOut = minus ? room : room + bytes - NOTE_BYTES
  const lastSpan = minus ? spansEnd - SPAN_BYTES : spans
  const stop = minus ? lane.keptEnd : lane.kept - NOTE_BYTES
  let out = firstOut
  let span = minus ? spans : spansEnd - SPAN_BYTES
  let at = minus ? lane.kept : lane.keptEnd - NOTE_BYTES
  while (at !== stop) {
    let position = changetype<Note>(at).position
    let left = isEvent(lane, changetype<Note>(at)) ? setting(Setting.Collapse) : 0
    store<u64>(out, load<u64>(at))
    out += step * NOTE_BYTES
    at += step * NOTE_BYTES
    while (position < changetype<Span>(span).start || position >= changetype<Span>(span).end) span += step * SPAN_BYTES
    for (; left > 0; left--) {
      position += step
      const here = changetype<Span>(span)
      if (position < here.start || position >= here.end) {
        if (span === lastSpan) break
        span += step * SPAN_BYTES
        const next = changetype<Span>(span)
        left -= minus ? gapLength(here.end, next.start, first, second) : gapLength(next.end, here.start, first, second)
        position = minus ? next.start : next.end - 1
      }
      if (left <= 0 || position < lane.low || position >= lane.high) break
      if (at !== stop && changetype<Note>(at).position === position) {
        if (isEvent(lane, changetype<Note>(at))) {
          left = setting(Setting.Collapse) + 1
          lane.differing++
        }
        at += step * NOTE_BYTES
      }
      putNote(out, position, Counter.Silent)
      out += step * NOTE_BYTES
    }
  }
  lane.kept = minus ? firstOut : out + NOTE_BYTES
  lane.keptEnd = minus ? out : firstOut + NOTE_BYTES
}
