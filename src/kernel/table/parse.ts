// Reads rows in our own plain form. Anything else is left for the host, which is slower and says why.
import { BATCH_ROWS, COLUMNS, CURSOR, FieldKind, KINDS, LINE_ENDS, NAME } from './layout'

const COMMA: u32 = 0x2c
const NEWLINE: u32 = 0x0a
/** Lines are listed for so much text at a time. A short RNA then wastes little. */
const STRETCH_BYTES: usize = 1024
const NAN_TEXT: u32 = 0x4e614e

// @inline
export function startsWithName(line: usize, length: usize): bool {
  for (let at: usize = 0; at < length; at += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(line + at), v128.load(at, NAME)))
    if (differing !== 0) return at + ctz(differing) >= length
  }
  return true
}

// @inline
function find64(at: usize, byte: u32): u64 {
  const wanted = i8x16.splat(i8(byte))
  return (
    (u64(i8x16.bitmask(i8x16.eq(v128.load(at), wanted)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 16), wanted)) << 16)) &
      0xffffffff) |
    (u64(
      i8x16.bitmask(i8x16.eq(v128.load(at, 32), wanted)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 48), wanted)) << 16),
    ) <<
      32)
  )
}

/** Lists where the lines that end between two addresses end, and returns the end of the list. */
// @inline
function listLineEnds(from: usize, to: usize): usize {
  let out: usize = LINE_ENDS
  for (let chunk = from; chunk < to; chunk += 64) {
    let newlines = find64(chunk, NEWLINE)
    const end = out + (usize(popcnt(newlines)) << 2)
    // Three are written whether or not there are so many, since a branch on their number cannot be predicted.
    do {
      store<usize>(out, chunk + usize(ctz(newlines)))
      newlines &= newlines - 1
      store<usize>(out, chunk + usize(ctz(newlines)), 4)
      newlines &= newlines - 1
      store<usize>(out, chunk + usize(ctz(newlines)), 8)
      newlines &= newlines - 1
      out += 12
    } while (newlines !== 0)
    out = end
  }
  return out
}

/** Passes the lines that start with the text at NAME. The text must end with a newline at `to - 1`. */
export function skipLinesOfName(from: usize, to: usize, nameLength: usize): void {
  // ",NaN" four times.
  const blank = i32x4.splat(0x4e614e2c)
  const name = v128.load(NAME)
  const inName = nameLength < 16 ? (1 << i32(nameLength)) - 1 : 0xffff
  let notBlank = i32x4.splat(0)
  let line = from
  let lines = 0
  let isOwn = true
  for (let stretch = from; isOwn && line < to; stretch += STRETCH_BYTES) {
    const listEnd = listLineEnds(stretch, min(to, stretch + STRETCH_BYTES))
    for (let at: usize = LINE_ENDS; at < listEnd && line < to; at += 4) {
      const isShortOwn = (~i8x16.bitmask(i8x16.eq(v128.load(line), name)) & inName) === 0
      if (!isShortOwn || (nameLength > 16 && !startsWithName(line, nameLength))) {
        isOwn = false
        break
      }
      line = load<usize>(at) + 1
      lines++
      notBlank = v128.or(notBlank, v128.xor(v128.load(line - 17), blank))
    }
  }
  store<usize>(CURSOR, line)
  store<i32>(CURSOR, lines, 4)
  store<i32>(CURSOR, i32(v128.any_true(notBlank)), 8)
}

/**
 * Finds the lowest and highest position of some lines of one name whose fields start with the strand and the position.
 * Leaves them at CURSOR, and returns how many lines there are, or 0 if one is not plain.
 */
export function spanOfLines(from: usize, to: usize, nameLength: usize): i32 {
  let lowest = u32.MAX_VALUE
  let highest: u32 = 0
  let lines = 0
  let line = from
  for (let chunk = from; line < to; chunk += 64) {
    for (let newlines = find64(chunk, NEWLINE); newlines !== 0 && line < to; newlines &= newlines - 1) {
      const start = line + nameLength + 2
      let at = start
      let position: u32 = 0
      for (let digit = u32(load<u8>(at)) - 0x30; digit <= 9; digit = u32(load<u8>(++at)) - 0x30)
        position = position * 10 + digit
      if (load<u8>(start - 1) !== COMMA || load<u8>(at) !== COMMA || at - start - 1 > 8) return 0
      lowest = min(lowest, position)
      highest = max(highest, position)
      line = chunk + usize(ctz(newlines)) + 1
      lines++
    }
  }
  store<u32>(CURSOR, lowest)
  store<u32>(CURSOR, highest, 4)
  return lines
}

/** Returns the start of the next line, or 0 if this one is not plain. */
// @inline
function parseRow(from: usize, fields: i32, row: i32): usize {
  let at = from
  let cell: usize = row << 3
  let character: u32 = COMMA
  for (let field = 0; field < fields; field++) {
    if (character !== COMMA) return 0
    const kind: i32 = load<u8>(field, KINDS)
    // Most counts are one digit, which with its comma is recognised in one step.
    const digit = u32(load<u16>(at)) - 0x2c30
    if (kind === FieldKind.Whole && digit <= 9) {
      store<f64>(cell, f64(i32(digit)), COLUMNS)
      cell += BATCH_ROWS << 3
      at += 2
      continue
    }
    character = load<u8>(at++)
    if (kind === FieldKind.Skipped) {
      while (character !== COMMA && character !== NEWLINE) {
        if (character === 0x22) return 0
        character = load<u8>(at++)
      }
      continue
    }
    let value: f64
    if (kind < FieldKind.Whole) {
      if (
        kind === FieldKind.Strand
          ? character !== 0x2b && character !== 0x2d
          : character - 0x41 > 25 || character === 0x55
      )
        return 0
      value = character
      character = load<u8>(at++)
    } else if (character === 0x4e) {
      if ((load<u32>(at - 1) & 0xffffff) !== NAN_TEXT) return 0
      value = f64.NaN
      character = load<u8>(at, 2)
      at += 3
    } else {
      const negative = character === 0x2d && kind === FieldKind.Decimal
      if (negative) character = load<u8>(at++)
      const start = at
      let digits: i64 = character - 0x30
      if (character - 0x30 > 9) return 0
      for (character = load<u8>(at++); character - 0x30 <= 9; character = load<u8>(at++))
        digits = digits * 10 + (character - 0x30)
      value = f64(digits)
      if (character === 0x2e && kind === FieldKind.Decimal) {
        let scale: i64 = 1
        for (character = load<u8>(at++); character - 0x30 <= 9; character = load<u8>(at++)) {
          digits = digits * 10 + (character - 0x30)
          scale *= 10
        }
        value = f64(digits) / f64(scale)
      }
      // Up to fifteen digits are exact in a double, so the one division rounds correctly.
      if (at - start > 15) return 0
      if (negative) value = -value
    }
    store<f64>(cell, value, COLUMNS)
    cell += BATCH_ROWS << 3
  }
  if (character === 0x0d) character = load<u8>(at++)
  return character === NEWLINE ? at : 0
}

/** Parses lines whose name and comma take `nameLength` bytes, until the batch is full or a line is not plain. */
export function parseRows(from: usize, to: usize, nameLength: usize, fields: i32): void {
  let line = from
  let rows = 0
  while (line < to && rows < BATCH_ROWS) {
    const next = parseRow(line + nameLength, fields, rows)
    if (next === 0) break
    line = next
    rows++
  }
  store<usize>(CURSOR, line)
  store<i32>(CURSOR, rows, 4)
}
