// Positions that give no evidence in one fragment: its primers, and the shadows of its mutations.

import { COUNTER_BITS, DIFFERENCE_BYTES, Difference, HAS_INSERTION, putDifference } from './differences'
import { ReferenceField, Report, Setting } from './layout'
import { referenceField, setting } from './memory'
import { Counter } from './pages'
import { Read } from './read'
import { baseAt, isDefinite } from './record'
import { isMasked } from './reference'
import { SPAN_BYTES, Span } from './spans'
import { ThreadState } from './thread-state'

/** A fragment may start this many bases outside its primer, where an adapter happens to match. */
const PRIMER_SLACK = 5

// @inline
export function isMutation(counter: Counter): bool {
  return counter <= Counter.T || counter === Counter.Deletion
}

// @inline
export function isEvent(thread: ThreadState, difference: Difference): bool {
  const counter = difference.kind & COUNTER_BITS
  const hasInsertion = (difference.kind & HAS_INSERTION) !== 0 && setting(Setting.CountInsertions) !== 0
  return (
    counter !== Counter.Silent &&
    (isMutation(counter) || hasInsertion) &&
    isDefinite(baseAt(referenceField(thread.reference, ReferenceField.Bases), difference.position)) &&
    !isMasked(referenceField(thread.reference, ReferenceField.Mask), difference.position)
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

/** Sets the thread's `low` and `high`, between which the fragment may give evidence. */
export function trimEnds(thread: ThreadState, spans: usize, spansEnd: usize, minus: bool): void {
  const start = changetype<Span>(spans).start
  const end = changetype<Span>(spansEnd - SPAN_BYTES).end
  thread.low = start
  thread.high = end
  const lowPrimers = referenceField(thread.reference, ReferenceField.LowPrimers)
  if (lowPrimers !== 0) {
    thread.low = pastPrimer(lowPrimers, start, end - 1, 1)
    thread.high = pastPrimer(referenceField(thread.reference, ReferenceField.HighPrimers), end - 1, start, -1) + 1
    thread.add(Report.Primed, i32(thread.low > start || thread.high < end))
  }
  let left = setting(Setting.Mask3p)
  for (let offset: usize = 0; offset < spansEnd - spans && left > 0; offset += SPAN_BYTES) {
    const span = changetype<Span>(minus ? spans + offset : spansEnd - SPAN_BYTES - offset)
    const taken = min(left, span.end - span.start)
    if (minus) thread.low = max(thread.low, span.start + taken)
    else thread.high = min(thread.high, span.end - taken)
    left -= taken
  }
  thread.high = max(thread.low, thread.high)
}

/** A gap inside a read is an intron, and adds no distance along the RNA; one between mates does. */
// @inline
function gapLength(start: i32, end: i32, first: Read, second: Read): i32 {
  return (start >= first.start && end <= first.end) || (start >= second.start && end <= second.end) ? 0 : end - start
}

/**
 * Silences every position with an event at most Setting.Collapse bases 3' of it, mutated or not: a mutation there
 * would have been absorbed, so its absence says nothing. Leaves the new differences in the thread.
 */
export function collapse(
  thread: ThreadState,
  spans: usize,
  spansEnd: usize,
  first: Read,
  second: Read,
  minus: bool,
): void {
  const bytes = (first.covered + second.covered + 2) * DIFFERENCE_BYTES
  const room = thread.collapsed.reserve(bytes)
  // From 3' to 5', which on the plus strand is downward.
  const step = minus ? 1 : -1
  const firstOut = minus ? room : room + bytes - DIFFERENCE_BYTES
  const lastSpan = minus ? spansEnd - SPAN_BYTES : spans
  const stop = minus ? thread.keptEnd : thread.kept - DIFFERENCE_BYTES
  let out = firstOut
  let span = minus ? spans : spansEnd - SPAN_BYTES
  let at = minus ? thread.kept : thread.keptEnd - DIFFERENCE_BYTES
  while (at !== stop) {
    let position = changetype<Difference>(at).position
    let left = isEvent(thread, changetype<Difference>(at)) ? setting(Setting.Collapse) : 0
    store<u64>(out, load<u64>(at))
    out += step * DIFFERENCE_BYTES
    at += step * DIFFERENCE_BYTES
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
      if (left <= 0 || position < thread.low || position >= thread.high) break
      if (at !== stop && changetype<Difference>(at).position === position) {
        if (isEvent(thread, changetype<Difference>(at))) {
          left = setting(Setting.Collapse) + 1
          thread.differing++
        }
        at += step * DIFFERENCE_BYTES
      }
      putDifference(out, position, Counter.Silent)
      out += step * DIFFERENCE_BYTES
    }
  }
  thread.kept = minus ? firstOut : out + DIFFERENCE_BYTES
  thread.keptEnd = minus ? out : firstOut + DIFFERENCE_BYTES
}
