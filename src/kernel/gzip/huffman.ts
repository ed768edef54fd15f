// Decoding tables for DEFLATE's Huffman codes (RFC 1951, 3.2.2).
// An entry holds: bits 0-7 the bits to consume, 8-11 the code's own length, flags, and 16-31 the value.

export const LITERAL: u32 = 0x8000
export const SUBTABLE: u32 = 0x4000
export const END_OF_BLOCK: u32 = 0x2000
export const INVALID: u32 = 0x1000

export enum Alphabet {
  CodeLengths,
  Literals,
  Distances,
}

/** A symbol's entry before its code length is added. */
// @inline
function meaning(alphabet: Alphabet, symbol: u32): u32 {
  if (alphabet === Alphabet.CodeLengths) return symbol << 16
  if (alphabet === Alphabet.Distances) {
    if (symbol < 4) return (symbol + 1) << 16
    if (symbol > 29) return INVALID
    const extra = (symbol >> 1) - 1
    return ((((2 + (symbol & 1)) << extra) + 1) << 16) | extra
  }
  if (symbol < 256) return (symbol << 16) | LITERAL
  if (symbol === 256) return END_OF_BLOCK
  if (symbol < 265) return (symbol - 254) << 16
  if (symbol === 285) return 258 << 16
  if (symbol > 285) return INVALID
  const extra = (symbol - 261) >> 2
  return ((((4 + ((symbol - 261) & 3)) << extra) + 3) << 16) | extra
}

/** The next canonical code of this length, with its bits reversed as the stream holds them. */
// @inline
function nextCode(code: u32, length: u32): u32 {
  const bit: u32 = 0x80000000 >>> clz<u32>(code ^ ((1 << length) - 1))
  return (code & (bit - 1)) | bit
}

/** Sorts the used symbols by code length into work + 64, and returns how many, or -1 for an oversubscribed code. */
function sortSymbols(lengths: usize, count: u32, work: usize): i32 {
  for (let at: usize = 0; at < 64; at += 16) v128.store(work + at, i32x4.splat(0))
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    const slot = work + (u32(load<u8>(lengths + symbol)) << 2)
    store<u32>(slot, load<u32>(slot) + 1)
  }
  let used: u32 = 0
  let space: u32 = 0
  for (let length: u32 = 1; length < 16; length++) {
    const codes = load<u32>(work + (length << 2))
    store<u32>(work + (length << 2), used)
    used += codes
    space += codes << (15 - length)
  }
  if (space > 1 << 15) return -1
  store<u32>(work, used)
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    const slot = work + (u32(load<u8>(lengths + symbol)) << 2)
    const rank = load<u32>(slot)
    store<u16>(work + (rank << 1), symbol, 64)
    store<u32>(slot, rank + 1)
  }
  return used
}

function doubleTable(table: usize, bits: u32): void {
  const bytes: usize = 4 << bits
  for (let at: usize = 0; at < bytes; at += 16) v128.store(table + bytes + at, v128.load(table + at))
}

/** Codes longer than `bits` go to subtables after the main table. Unassigned codes decode as INVALID. */
export function buildTable(table: usize, bits: u32, alphabet: Alphabet, lengths: usize, count: u32, work: usize): bool {
  const used = sortSymbols(lengths, count, work)
  if (used < 0) return false
  v128.store(table, i32x4.splat(INVALID))
  const longest: u32 = used > 0 ? load<u8>(lengths + load<u16>(work + ((used - 1) << 1), 64)) : 0
  let filledBits: u32 = 2
  let code: u32 = 0
  let prefix: u32 = u32.MAX_VALUE
  let subtable: u32 = 0
  let free: u32 = 1 << bits
  for (let rank = 0; rank < used; rank++) {
    const symbol: u32 = load<u16>(work + (rank << 1), 64)
    const length: u32 = load<u8>(lengths + symbol)
    const entry = meaning(alphabet, symbol)
    for (; filledBits < min(length, bits); filledBits++) doubleTable(table, filledBits)
    if (length <= bits) {
      for (let at = code; at < u32(1) << filledBits; at += 1 << length)
        store<u32>(table + (at << 2), entry + length * 0x101)
    } else {
      const size: u32 = 1 << (longest - bits)
      if ((code & ((1 << bits) - 1)) !== prefix) {
        prefix = code & ((1 << bits) - 1)
        subtable = free
        free += size
        for (let at: u32 = 0; at < size; at++) store<u32>(table + ((subtable + at) << 2), INVALID)
        store<u32>(table + (prefix << 2), (subtable << 16) | SUBTABLE | ((longest - bits) << 8) | bits)
      }
      const rest = length - bits
      for (let at = code >> bits; at < size; at += 1 << rest)
        store<u32>(table + ((subtable + at) << 2), entry + rest * 0x101)
    }
    code = nextCode(code, length)
  }
  for (; filledBits < bits; filledBits++) doubleTable(table, filledBits)
  return true
}
