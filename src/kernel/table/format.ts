import { copyBytes, fourDigits, putLarge, putWhole } from '../digits'
import { BATCH_ROWS, COLUMNS, FieldKind, KINDS, NAME, TEXT } from './layout'

/** "NaN," */
const NAN_TEXT: u32 = 0x2c4e614e

/** For whole values under 2^51. Adding 1.5 × 2^52 leaves them in the low bits, without a conversion's range checks. */
// @inline
function toInteger(value: f64): i64 {
  return reinterpret<i64>(value + 6755399441055744.0) - 0x4338000000000000
}

// @inline
function putDecimal(from: usize, value: f64): usize {
  const signed = toInteger(floor(value * 1e6 + 0.5))
  store<u8>(from, 0x2d)
  const millionths = u64(abs(signed))
  const whole = millionths / 1000000
  const fraction = u32(millionths - whole * 1000000)
  const start = from + usize(signed < 0)
  const out = whole < 10000 ? putWhole(start, u32(whole)) : putLarge(start, whole)
  const high = fraction / 10000
  store<u64>(
    out - 1,
    0x2c0000000000002e | (u64(fourDigits(high) >> 16) << 8) | (u64(fourDigits(fraction - high * 10000)) << 24),
  )
  return out + 7
}

/** Writes the batch's rows at TEXT, each after the text at NAME, and returns the bytes written. */
export function formatRows(rows: i32, nameLength: usize, fields: i32, separator: u8): usize {
  let out: usize = TEXT
  for (let row = 0; row < rows; row++) {
    copyBytes(out, NAME, nameLength)
    out += nameLength
    for (let field = 0; field < fields; field++) {
      const value = load<f64>((field * BATCH_ROWS + row) << 3, COLUMNS)
      const kind: i32 = load<u8>(field, KINDS)
      if (kind === FieldKind.Whole && value < 10000) {
        out = putWhole(out, u32(toInteger(value)))
      } else if (!(abs(value) < 2e9 || (kind === FieldKind.Whole && value < 2e15))) {
        store<u32>(out, NAN_TEXT)
        out += 4
      } else if (kind === FieldKind.Decimal) {
        out = putDecimal(out, value)
      } else if (kind === FieldKind.Whole) {
        out = putLarge(out, toInteger(value))
      } else {
        store<u16>(out, 0x2c00 | i32(toInteger(value)))
        out += 2
      }
      store<u8>(out - 1, separator)
    }
    store<u8>(out - 1, 0x0a)
  }
  return out - TEXT
}
