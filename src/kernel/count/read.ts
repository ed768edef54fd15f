// One record's alignment as a list of operations with absolute coordinates.
import { fail } from './host'
import { MAX_COVERED_BASES, Problem, Setting } from './layout'
import { allocate, newScratch, Scratch, setting } from './memory'
import { BamRecord, findTag } from './record'

export enum OperationKind {
  Aligned,
  Deleted,
  Inserted,
}

export const OPERATION_BYTES: usize = 16

// In place of a quality, and under any.
const BLIND_BASE = -1
const NO_BASE = -2

/** Every deletion has an aligned operation on each side, perhaps empty, so that it can move. */
@unmanaged
export class Operation {
  kind: OperationKind = OperationKind.Aligned
  /** In reference bases, so 0 for an insertion. */
  length: i32 = 0
  start: i32 = 0
  readStart: i32 = 0

  get end(): i32 {
    return this.start + this.length
  }

  neighbour(steps: i32): Operation {
    return changetype<Operation>(changetype<usize>(this) + steps * OPERATION_BYTES)
  }
}

@unmanaged
export class Read {
  record: BamRecord = changetype<BamRecord>(0)
  bases: usize = 0
  qualities: usize = 0
  start: i32 = 0
  end: i32 = 0
  /** Outside these positions, half-open, the aligner would have clipped a mutation. */
  seenStart: i32 = 0
  seenEnd: i32 = 0
  covered: i32 = 0
  leftClip: i32 = 0
  rightClip: i32 = 0
  hasDeletion: bool = false
  overhangs: bool = false
  operations: Scratch = changetype<Scratch>(0)
  operationsEnd: usize = 0
  /** Where `qualityAt` last stopped. */
  cursor: usize = 0
  differences: Scratch = changetype<Scratch>(0)
  differencesEnd: usize = 0

  /** The lower quality of the read bases on either side of a deletion. */
  deletionQuality(deletion: Operation): i32 {
    const before = max(deletion.readStart - 1, 0)
    const after = min(deletion.readStart, i32(this.record.baseCount) - 1)
    return min<i32>(load<u8>(this.qualities + before), load<u8>(this.qualities + after))
  }

  /** `end` is JOINED_LOW or JOINED_HIGH. */
  isJoined(end: i32): bool {
    return (this.record.flags & end) !== 0 && setting(Setting.UsesUmis) !== 0
  }

  /** Positions must be asked in ascending order. */
  // @inline
  qualityAt(position: i32): i32 {
    let at = this.cursor
    while (at < this.operationsEnd && changetype<Operation>(at).end <= position) at += OPERATION_BYTES
    this.cursor = at
    const operation = changetype<Operation>(at)
    if (at === this.operationsEnd || position < operation.start) return NO_BASE
    if (position < this.seenStart || position >= this.seenEnd) return BLIND_BASE
    if (operation.kind === OperationKind.Deleted) return this.deletionQuality(operation)
    return load<u8>(this.qualities + operation.readStart + position - operation.start)
  }
}

export function newRead(): Read {
  const read = changetype<Read>(allocate(offsetof<Read>()))
  read.operations = newScratch()
  read.differences = newScratch()
  return read
}

function put(at: usize, kind: OperationKind, length: i32, start: i32, readStart: i32): usize {
  const operation = changetype<Operation>(at)
  operation.kind = kind
  operation.length = length
  operation.start = start
  operation.readStart = readStart
  return at + OPERATION_BYTES
}

/** Adds aligned bases, joining them to the operation before when nothing lies between. */
// @inline
function putAligned(first: usize, at: usize, length: i32, start: i32, readStart: i32): usize {
  const last = changetype<Operation>(at - OPERATION_BYTES)
  if (
    at > first &&
    last.kind === OperationKind.Aligned &&
    last.end === start &&
    last.readStart + last.length === readStart
  ) {
    last.length += length
    return at
  }
  return put(at, OperationKind.Aligned, length, start, readStart)
}

function putDeleted(first: usize, from: usize, length: i32, start: i32, readStart: i32): usize {
  const at = putAligned(first, from, 0, start, readStart)
  const last = changetype<Operation>(at - OPERATION_BYTES)
  if (last.length === 0 && at > first + OPERATION_BYTES && last.neighbour(-1).kind === OperationKind.Deleted) {
    last.neighbour(-1).length += length
    last.start += length
    return at
  }
  return put(
    put(at, OperationKind.Deleted, length, start, readStart),
    OperationKind.Aligned,
    0,
    start + length,
    readStart,
  )
}

const CG_TAG: u32 = 0x4743
// A bit for each CIGAR operation, in the order of their codes.
const MATCH: u32 = 1 << 0
const INSERTION: u32 = 1 << 1
const DELETION: u32 = 1 << 2
const SKIP: u32 = 1 << 3
const SOFT_CLIP: u32 = 1 << 4
const HARD_CLIP: u32 = 1 << 5
const EQUAL: u32 = 1 << 7
const MISMATCH: u32 = 1 << 8
const ALIGNS: u32 = MATCH | EQUAL | MISMATCH
const USES_READ: u32 = ALIGNS | INSERTION | SOFT_CLIP
const USES_REFERENCE: u32 = ALIGNS | DELETION | SKIP
const CLIPS: u32 = SOFT_CLIP | HARD_CLIP

/** Whatever lies past the end of the reference is dropped. */
export function loadRead(read: Read, record: BamRecord, referenceLength: i32): void {
  let cigar = record.cigar
  let count: u32 = record.cigarCount
  if (record.mayHaveLongCigar) {
    const tag = findTag(record, CG_TAG)
    if (tag !== 0 && load<u8>(tag) === 0x42 && (load<u8>(tag, 1) | 0x20) === 0x69) {
      count = load<u32>(tag, 2)
      cigar = tag + 6
    }
  }
  const first = read.operations.reserve((count * 2 + 2) * OPERATION_BYTES * 2)
  let at = first
  let position = min(record.position, referenceLength)
  let offset: u32 = 0
  let covered = 0
  let leftClip = 0
  let rightClip = 0
  read.hasDeletion = false
  read.overhangs = false
  for (const end = cigar + (count << 2); cigar < end; cigar += 4) {
    const code = load<u32>(cigar) & 15
    const length = i32(load<u32>(cigar) >> 4)
    const bit: u32 = 1 << code
    if (code > 8) fail(Problem.BadCigar, changetype<usize>(record))
    const inside = bit & USES_REFERENCE ? min(length, referenceLength - position) : 0
    if (bit & USES_REFERENCE && inside < length) read.overhangs = true
    if (bit & ALIGNS) {
      if (inside > 0) at = putAligned(first, at, inside, position, offset)
      covered += inside
    } else if (code === 2 && inside > 0) {
      at = putDeleted(first, at, inside, position, offset)
      covered += inside
      read.hasDeletion = true
    } else if (code === 1 && length > 0 && !read.overhangs) {
      at = put(at, OperationKind.Inserted, 0, position, offset)
    } else if (bit & CLIPS) {
      if (covered === 0) leftClip += length
      else rightClip += length
    }
    position += inside
    if (bit & USES_READ) offset += length
    if (offset > record.baseCount) break
  }
  if (offset !== record.baseCount) fail(Problem.BadCigar, changetype<usize>(record))
  if (covered > MAX_COVERED_BASES) fail(Problem.RecordTooLarge, changetype<usize>(record))
  read.record = record
  read.bases = record.bases
  read.qualities = record.qualities
  read.start = record.position
  read.end = position
  read.covered = covered
  read.leftClip = leftClip
  read.rightClip = rightClip
  read.operationsEnd = at
  read.cursor = first
}
