// A read is its span plus differences, in ascending order, for the few positions that are not a good match.
import { copyBytes } from '../digits'
import { Deletions, Report, Setting } from './layout'
import { setting } from './memory'
import { Counter } from './pages'
import { OPERATION_BYTES, Operation, OperationKind, Read } from './read'
import { baseAt } from './record'
import { ThreadState } from './thread-state'

export const DIFFERENCE_BYTES: usize = 8
export const COUNTER_BITS = 15
export const HAS_INSERTION = 16

@unmanaged
export class Difference {
  position: i32 = 0
  /** The counter that this position adds to, and HAS_INSERTION. */
  kind: i32 = 0
}

// @inline
export function putDifference(at: usize, position: i32, kind: i32): usize {
  changetype<Difference>(at).position = position
  changetype<Difference>(at).kind = kind
  return at + DIFFERENCE_BYTES
}

/** Nibble n is the counter for BAM base code n: A, C, G, T, or silent for any other. */
const COUNTER_OF_CODE: u64 = 0x7777777477737217

/** The 32 codes of the reference from `position` on, two to a byte as a read holds them from an even index on. */
// @inline
function codesAt(reference: usize, position: i32): v128 {
  const shift = (position & 1) << 2
  const high = i16x8.shl(v128.load(reference + (position >> 1)), shift)
  const low = i16x8.shr_u(v128.load(reference + ((position + 1) >> 1)), shift)
  return v128.bitselect(high, low, i8x16.splat(i8(0xf0)))
}

/** Bit n is set when base n of these 32 is a definite match of good quality. */
// @inline
function goodMatches(bases: usize, qualities: usize, codes: v128, threshold: v128): u32 {
  // A code is definite when it has one bit. Setting each code's top bit keeps the subtraction from borrowing.
  const ambiguous = v128.and(codes, i8x16.sub(v128.or(codes, i8x16.splat(i8(0x88))), i8x16.splat(0x11)))
  const faults = v128.or(v128.xor(v128.load(bases), codes), ambiguous)
  const ownCode = i16x8.splat(0x0ff0)
  const first = v128.and(i8x16.shuffle(faults, faults, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7), ownCode)
  const last = v128.and(
    i8x16.shuffle(faults, faults, 8, 8, 9, 9, 10, 10, 11, 11, 12, 12, 13, 13, 14, 14, 15, 15),
    ownCode,
  )
  const none = i8x16.splat(0)
  const low = i8x16.eq(v128.or(first, i8x16.sub_sat_u(threshold, v128.load(qualities))), none)
  const high = i8x16.eq(v128.or(last, i8x16.sub_sat_u(threshold, v128.load(qualities, 16))), none)
  return i8x16.bitmask(low) | (i8x16.bitmask(high) << 16)
}

// @inline
function putSilent(from: usize, start: i32, end: i32): usize {
  let at = from
  for (let position = start; position < end; position++) at = putDifference(at, position, Counter.Silent)
  return at
}

function listAligned(thread: ThreadState, read: Read, operation: Operation, reference: usize, from: usize): usize {
  const minimum = setting(Setting.MinBaseQuality)
  const threshold = i8x16.splat(i8(minimum))
  const toReference = operation.start - operation.readStart
  const seenStart = min(max(operation.start, read.seenStart), operation.end)
  const seenEnd = max(min(operation.end, read.seenEnd), seenStart)
  const end = seenEnd - toReference
  let at = putSilent(from, operation.start, seenStart)
  let poor = 0
  const start = seenStart - toReference
  const bases = read.bases
  const qualities = read.qualities
  // A chunk starts on a byte, which may be one base early.
  let wanted = u64.MAX_VALUE << u64(start & 1)
  for (let chunk = start & ~1; chunk < end; chunk += 64) {
    const packed = bases + (chunk >> 1)
    const position = chunk + toReference
    let good = u64(goodMatches(packed, qualities + chunk, codesAt(reference, position), threshold))
    good |= u64(goodMatches(packed + 16, qualities + chunk + 32, codesAt(reference + 16, position), threshold)) << 32
    let others = ~good & wanted & (u64.MAX_VALUE >> u64(max(0, chunk + 64 - end)))
    wanted = u64.MAX_VALUE
    while (others !== 0) {
      const index = chunk + i32(ctz(others))
      others &= others - 1
      const isPoor = i32(load<u8>(qualities + index)) < minimum
      const code = baseAt(bases, index)
      let kind = i32(COUNTER_OF_CODE >> (u64(code) << 2)) & 15
      if (code === 0) {
        // "=" stands for the reference's base.
        kind = i32(COUNTER_OF_CODE >> (u64(baseAt(reference, index + toReference)) << 2)) & 15
        if (kind !== Counter.Silent) kind = Counter.Match
      }
      poor += i32(isPoor)
      // Arithmetic in place of a branch that cannot be predicted.
      at = putDifference(at, index + toReference, kind ^ ((kind ^ Counter.Silent) & -i32(isPoor)))
    }
  }
  thread.add(Report.AlignedBases, seenEnd - seenStart)
  thread.add(Report.LowQualityBases, poor)
  return putSilent(at, seenEnd, operation.end)
}

function listDeleted(read: Read, deletion: Operation, minus: bool, from: usize): usize {
  const isGood = read.deletionQuality(deletion) >= setting(Setting.MinBaseQuality)
  let at = from
  for (let position = deletion.start; position < deletion.end; position++) {
    const isSeen = position >= read.seenStart && position < read.seenEnd
    at = putDifference(at, position, isGood && isSeen ? Counter.DeletedBase : Counter.Silent)
  }
  const credited = changetype<Difference>(minus ? from : at - DIFFERENCE_BYTES)
  const isCounted = setting(Setting.Deletions) !== Deletions.Ignore && deletion.length <= setting(Setting.MaxDeletion)
  if (isCounted && credited.kind === Counter.DeletedBase) credited.kind = Counter.Deletion
  return at
}

/** Marks an insertion on the first difference from `from`, making one if that position has none. */
function markFirst(from: usize, end: usize, position: i32): usize {
  const difference = changetype<Difference>(from)
  if (from < end && difference.position === position) {
    difference.kind |= HAS_INSERTION
    return end
  }
  for (let at = end; at > from; at -= DIFFERENCE_BYTES) store<u64>(at, load<u64>(at - DIFFERENCE_BYTES))
  putDifference(from, position, Counter.Match | HAS_INSERTION)
  return end + DIFFERENCE_BYTES
}

function markLast(first: usize, end: usize, position: i32): usize {
  const hasDifference = end > first && changetype<Difference>(end - DIFFERENCE_BYTES).position === position
  return markFirst(hasDifference ? end - DIFFERENCE_BYTES : end, end, position)
}

/** An insertion belongs to the covered base 5' of it, which on the minus strand is the one after. */
// @inline
export function listDifferences(thread: ThreadState, read: Read, reference: usize, minus: bool): void {
  const first = read.differences.reserve((read.covered + 4) * DIFFERENCE_BYTES)
  let at = first
  let lastCovered = -1
  let insertionPending = false
  for (let next = read.operations.address; next < read.operationsEnd; next += OPERATION_BYTES) {
    const operation = changetype<Operation>(next)
    if (operation.kind === OperationKind.Inserted) {
      if (minus) insertionPending = true
      else if (lastCovered >= 0) at = markLast(first, at, lastCovered)
    } else if (operation.length > 0) {
      const from = at
      at =
        operation.kind === OperationKind.Aligned
          ? listAligned(thread, read, operation, reference, at)
          : listDeleted(read, operation, minus, at)
      if (insertionPending) at = markFirst(from, at, operation.start)
      insertionPending = false
      lastCovered = operation.end - 1
    }
  }
  read.differencesEnd = at
}

/** Joins two mates' differences at `out`. Where both cover a position the better one speaks, `first` on a tie. */
export function joinDifferences(first: Read, second: Read, out: usize): usize {
  const overlapStart = max(first.start, second.start)
  const overlapEnd = min(first.end, second.end)
  let a = first.differences.address
  let b = second.differences.address
  let at = out
  if (overlapStart >= overlapEnd) {
    const inOrder = first.start < second.start
    const aBytes = first.differencesEnd - a
    const bBytes = second.differencesEnd - b
    copyBytes(out, inOrder ? a : b, inOrder ? aBytes : bBytes)
    copyBytes(out + (inOrder ? aBytes : bBytes), inOrder ? b : a, inOrder ? bBytes : aBytes)
    return out + aBytes + bBytes
  }
  putDifference(first.differencesEnd, i32.MAX_VALUE, 0)
  putDifference(second.differencesEnd, i32.MAX_VALUE, 0)
  while (true) {
    const position = min(changetype<Difference>(a).position, changetype<Difference>(b).position)
    if (position === i32.MAX_VALUE) return at
    const inFirst = changetype<Difference>(a).position === position
    const inSecond = changetype<Difference>(b).position === position
    let firstSpeaks = inFirst
    if (position >= overlapStart && position < overlapEnd) {
      firstSpeaks = first.qualityAt(position) >= second.qualityAt(position)
    }
    store<u64>(at, load<u64>(select(a, b, firstSpeaks)))
    at += usize(select(inFirst, inSecond, firstSpeaks)) * DIFFERENCE_BYTES
    a += usize(inFirst) * DIFFERENCE_BYTES
    b += usize(inSecond) * DIFFERENCE_BYTES
  }
}
