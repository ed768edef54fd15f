// Turns plain SAM lines into BAM records. Any other line is left for the host, which is slower and says why.
import { findReference } from './host'
import { BASE_CODES, CURSOR, KEPT_TAGS, RECORDS } from './layout'

const TAB: u32 = 9
const NEWLINE: u32 = 10

/** Where the line is being read. */
let at: usize = 0
let isPlain = true
let lastName: usize = 0
let lastLength: usize = 0
let lastReference = -1

/** The next character under "!", such as a tab or a line end. */
// @inline
function fieldEnd(from: usize): usize {
  let next = from
  let found = i8x16.bitmask(i8x16.le_s(v128.load(next), i8x16.splat(0x20)))
  while (found === 0) {
    next += 16
    found = i8x16.bitmask(i8x16.le_s(v128.load(next), i8x16.splat(0x20)))
  }
  return next + ctz(found)
}

// @inline
function passTab(end: usize): void {
  if (load<u8>(end) !== TAB || end === at) isPlain = false
  else at = end + 1
}

function wholeNumber(most: u32): u32 {
  let value: u64 = 0
  let next = at
  for (let digit = u32(load<u8>(next)) - 0x30; digit <= 9; digit = u32(load<u8>(++next)) - 0x30)
    value = value * 10 + digit
  if (next - at > 10 || value > u64(most)) isPlain = false
  passTab(next)
  return u32(value)
}

/** `own` is what "=" stands for. */
function referenceNumber(own: i32): i32 {
  const name = at
  const length = fieldEnd(at) - at
  passTab(name + length)
  if (length === 1 && load<u8>(name) === 0x2a) return -1
  if (length === 1 && load<u8>(name) === 0x3d && own >= 0) return own
  if (length !== lastLength || memory.compare(name, lastName, length) !== 0) {
    lastReference = findReference(name, length)
    lastName = name
    lastLength = length
  }
  if (lastReference < 0) isPlain = false
  return lastReference
}

function operationCode(letter: u32): u32 {
  for (let code: u32 = 0; code < 8; code++)
    if ((u32(0x3d5048534e44494d >> u64(code << 3)) & 0xff) === letter) return code
  if (letter !== 0x58) isPlain = false
  return 8
}

function putCigar(from: usize): usize {
  let out = from
  let next = at + usize(load<u16>(at) === 0x092a)
  while (isPlain && load<u8>(next) !== TAB) {
    const start = next
    let length: u32 = 0
    for (let digit = u32(load<u8>(next)) - 0x30; digit <= 9; digit = u32(load<u8>(++next)) - 0x30)
      length = length * 10 + digit
    if (next - start - 1 > 7) isPlain = false
    store<u32>(out, (length << 4) | operationCode(load<u8>(next++)))
    out += 4
  }
  if (isPlain) passTab(next)
  return out
}

function putBases(out: usize, text: usize, count: usize): void {
  let seen: u32 = 0
  for (let index: usize = 0; index < count; index += 2) {
    const high: u32 = load<u8>(load<u8>(text + index), BASE_CODES)
    const low: u32 = index + 1 < count ? load<u8>(load<u8>(text + index + 1), BASE_CODES) : 0
    seen |= high | low
    store<u8>(out + (index >> 1), (high << 4) | low)
  }
  if (seen > 15) isPlain = false
}

/** Passes the rest of the line. Only text tags are kept here. */
function putTags(from: usize): usize {
  let out = from
  while (load<u8>(at) === TAB) {
    const tag = ++at
    for (at = fieldEnd(at); load<u8>(at) === 0x20; ) at = fieldEnd(at + 1)
    for (let kept: usize = KEPT_TAGS; load<u16>(kept) !== 0; kept += 2) {
      if (load<u16>(kept) !== load<u16>(tag)) continue
      if (load<u16>(tag, 3) !== 0x3a5a || at < tag + 5) {
        isPlain = false
        return out
      }
      store<u32>(out, u32(load<u16>(tag)) | 0x5a0000)
      memory.copy(out + 3, tag + 5, at - tag - 5)
      out += at - tag - 2
      store<u8>(out++, 0)
    }
  }
  at += usize(load<u8>(at) === 0x0d)
  if (load<u8>(at++) !== NEWLINE) isPlain = false
  return out
}

function putRecord(record: usize): usize {
  const nameLength = fieldEnd(at) - at
  if (nameLength > 254) isPlain = false
  for (let done: usize = 0; done < nameLength; done += 16) v128.store(record + done, v128.load(at + done), 36)
  store<u8>(record + nameLength, 0, 36)
  store<u8>(record, nameLength + 1, 12)
  passTab(at + nameLength)
  store<u16>(record, wholeNumber(0xffff), 18)
  const reference = referenceNumber(-1)
  store<i32>(record, reference, 4)
  store<i32>(record, wholeNumber(i32.MAX_VALUE) - 1, 8)
  store<u8>(record, wholeNumber(255), 13)
  const cigar = record + 37 + nameLength
  const bases = putCigar(cigar)
  store<u16>(record, (bases - cigar) >> 2, 16)
  store<i32>(record, referenceNumber(reference), 24)
  store<i32>(record, wholeNumber(i32.MAX_VALUE) - 1, 28)
  passTab(fieldEnd(at))
  const letters = at
  const count: usize = load<u16>(at) === 0x092a ? 0 : fieldEnd(at) - at
  passTab(at + max<usize>(1, count))
  // A CIGAR that clips the whole read may stand for one in a tag.
  if (bases - cigar > 0x3fffc || (bases > cigar && load<u32>(cigar) === ((count << 4) | 4))) isPlain = false
  if (!isPlain) return 0
  store<u32>(record, count, 20)
  putBases(bases, letters, count)
  const qualities = bases + ((count + 1) >> 1)
  const length = fieldEnd(at) - at
  if (length === 1 && load<u8>(at) === 0x2a) memory.fill(qualities, 0xff, count)
  else if (length !== count || count === 0) isPlain = false
  else
    for (let done: usize = 0; done < count; done += 16)
      v128.store(qualities + done, i8x16.sub(v128.load(at + done), i8x16.splat(33)))
  at += length
  const end = putTags(qualities + count)
  store<u32>(record, end - record - 4)
  return end
}

/** The text must end with a line end at `to - 1`. */
export function parseLines(from: usize, to: usize): void {
  let line = from
  let out: usize = RECORDS
  let lines = 0
  lastLength = 0
  lastReference = -1
  isPlain = true
  for (at = from; at < to; lines++) {
    const end = putRecord(out)
    if (!isPlain) break
    out = end
    line = at
  }
  store<usize>(CURSOR, line)
  store<usize>(CURSOR, out, 4)
  store<i32>(CURSOR, lines, 8)
}
