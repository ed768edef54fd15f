// Passes over rows of the plus strand that are written exactly as we write them, without making columns of them.
// It can leave the same rows of a reactivity table, without values, at BLANK_TEXT. Any other row makes it give up.
import { copyBytes } from '../digits'
import { BLANK_TEXT, CURSOR, NAME, SKIMMED, Skim } from './layout'
import { startsWithName } from './parse'

/** "+," */
const PLUS: u32 = 0x2c2b
/** ",NaN" */
const BLANK_FIELD: u32 = 0x4e614e2c
const MAX_DIGITS: usize = 8

function total(name: Skim): i64 {
  return i64(load<f64>(name << 3, SKIMMED))
}

function setTotal(name: Skim, value: i64): void {
  store<f64>(name << 3, f64(value), SKIMMED)
}

/** Bit n is set where byte n of the 48 in three vectors is this one. */
// @inline
function findByte(a: v128, b: v128, c: v128, byte: v128): u64 {
  return joinMasks(i8x16.eq(a, byte), i8x16.eq(b, byte), i8x16.eq(c, byte))
}

/** The same for digits, which `shift` moves to the bottom of the signed bytes, below `past`. */
// @inline
function findDigits(a: v128, b: v128, c: v128, shift: v128, past: v128): u64 {
  return joinMasks(
    i8x16.lt_s(i8x16.add(a, shift), past),
    i8x16.lt_s(i8x16.add(b, shift), past),
    i8x16.lt_s(i8x16.add(c, shift), past),
  )
}

// @inline
function joinMasks(a: v128, b: v128, c: v128): u64 {
  return u64(u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16))) | (u64(u32(i8x16.bitmask(c))) << 32)
}

/** The value of up to eight digits that end at `end`, without a branch on their number. */
// @inline
function wholeBefore(end: usize, digits: u64): i64 {
  let value = load<u64>(end - 8) & (0x0f0f0f0f0f0f0f0f << (64 - 8 * digits))
  value = ((value * 2561) >> 8) & 0x00ff00ff00ff00ff
  value = ((value * 6553601) >> 16) & 0x0000ffff0000ffff
  return (value * 42949672960001) >> 32
}

/** For a position, a comma and a base at `at`. Returns the position, or 0. */
// @inline
function positionOfKey(at: usize, digits: usize): i64 {
  const base: u32 = load<u8>(at + digits, 1)
  const isPlain =
    load<u16>(at - 2) === PLUS &&
    digits - 1 < MAX_DIGITS &&
    load<u8>(at) !== 0x30 &&
    load<u8>(at + digits) === 0x2c &&
    base - 0x41 < 26 &&
    base !== 0x55
  return isPlain ? wholeBefore(at + digits, digits) : 0
}

// @inline
function putBlank(from: usize, nameLength: usize, position: usize, digits: usize): usize {
  copyBytes(from, NAME, nameLength)
  v128.store(from + nameLength, v128.load(position - 2))
  const out = from + nameLength + digits + 4
  v128.store(out, i32x4.splat(BLANK_FIELD))
  store<u8>(out, 0x0a, 16)
  return out + 17
}

/**
 * Measures the count rows that start with the text at NAME, and leaves at CURSOR where they end and how many they are.
 * It also gives up at a row with `minDepth` trials of either signal.
 */
export function skimCounts(from: usize, to: usize, nameLength: usize, minDepth: f64, writesBlanks: bool): bool {
  const limit = i64(ceil(min(minDepth, 1e15)))
  let last = total(Skim.LastPosition)
  let covered = total(Skim.CoveredRows)
  let depthSum = total(Skim.Depth)
  let stopTrials = total(Skim.MostStopTrials)
  let mutationTrials = total(Skim.MostMutationTrials)
  let out = BLANK_TEXT + usize(total(Skim.BlankBytes))
  const newline = i8x16.splat(0x0a)
  const comma = i8x16.splat(0x2c)
  const digitShift = i8x16.splat(i8(0x80 - 0x30))
  const pastDigits = i8x16.splat(i8(0x80 + 10))
  let line = from
  let rows = 0
  for (; line < to && startsWithName(line, nameLength); rows++) {
    const at = line + nameLength + 2
    const a = v128.load(at)
    const b = v128.load(at, 16)
    const c = v128.load(at, 32)
    const length = ctz(findByte(a, b, c, newline))
    if (length === 64) return false
    const inLine = (u64(1) << length) - 1
    const commas = findByte(a, b, c, comma) & inLine
    const digits = ctz(commas)
    const others = ~(findDigits(a, b, c, digitShift, pastDigits) | commas) & inLine
    const ends = commas | (inLine + 1)
    if (popcnt(commas) !== 11 || others !== u64(2) << digits || !(commas & (others << 1)) || ends & (ends << 1))
      return false
    let rest = commas & (commas - 1)
    rest &= rest - 1
    const beforeStops = ctz(rest)
    rest &= rest - 1
    const beforeDepth = ctz(rest)
    const afterDepth = ctz(rest & (rest - 1))
    const stopDigits = beforeDepth - beforeStops - 1
    const depthDigits = afterDepth - beforeDepth - 1
    const effectiveDigits = length - (64 - clz(commas))
    const depth = wholeBefore(at + usize(afterDepth), depthDigits)
    const position = positionOfKey(at, usize(digits))
    stopTrials = max(stopTrials, depth + wholeBefore(at + usize(beforeDepth), stopDigits))
    mutationTrials = max(mutationTrials, wholeBefore(at + usize(length), effectiveDigits))
    if (position <= last || (stopDigits | depthDigits | effectiveDigits) > 7) return false
    if (stopTrials >= limit || mutationTrials >= limit) return false
    if (last === 0) setTotal(Skim.FirstPosition, position)
    last = position
    covered += i64(depth > 0)
    depthSum += depth
    if (writesBlanks) out = putBlank(out, nameLength, at, usize(digits))
    line = at + usize(length) + 1
  }
  store<usize>(CURSOR, line)
  store<i32>(CURSOR, rows, 4)
  setTotal(Skim.LastPosition, last)
  setTotal(Skim.CoveredRows, covered)
  setTotal(Skim.Depth, depthSum)
  setTotal(Skim.MostStopTrials, stopTrials)
  setTotal(Skim.MostMutationTrials, mutationTrials)
  setTotal(Skim.BlankBytes, out - BLANK_TEXT)
  return true
}

/** For reactivity rows without any value. */
export function skimBlanks(from: usize, to: usize, nameLength: usize): bool {
  let last = total(Skim.LastPosition)
  let out = BLANK_TEXT + usize(total(Skim.BlankBytes))
  for (let line = from; line < to; ) {
    const at = line + nameLength + 2
    const digits = usize(ctz(~i8x16.bitmask(i8x16.le_u(i8x16.sub(v128.load(at), i8x16.splat(0x30)), i8x16.splat(9)))))
    const position = positionOfKey(at, digits)
    const values = at + digits + 2
    if (position <= last || load<u8>(values, 16) !== 0x0a) return false
    if (v128.any_true(v128.xor(v128.load(values), i32x4.splat(BLANK_FIELD)))) return false
    last = position
    out = putBlank(out, nameLength, at, digits)
    line = values + 17
  }
  setTotal(Skim.LastPosition, last)
  setTotal(Skim.BlankBytes, out - BLANK_TEXT)
  return true
}
