// DEFLATE (RFC 1951) for one block of a table. Its rows repeat from the same few places, so nothing is searched for:
// a match is tried only where the last one that began with the same bytes lay.
import { CODE_WORK_BYTES, makeCodes, reversed } from './code-lengths'
import { DEFLATER, PACKED, TEXT } from './layout'

const HASH_BITS: u64 = 12
const HASHED_BYTES: u64 = 8
const LONGEST_MATCH: u32 = 258
const WINDOW: u32 = 32768
const LETTER_SYMBOLS: u32 = 286
const DISTANCE_SYMBOLS: u32 = 30
const END_OF_BLOCK: u32 = 256
/** A token's low bits are a letter, or this plus a match's length less 3. Then come the distance's symbol and its extra bits. */
const MATCH: u32 = 256
const NO_DISTANCE: u32 = DISTANCE_SYMBOLS << 9

const LAST_SEEN: usize = DEFLATER
const TOKEN_COUNTS: usize = LAST_SEEN + (2 << usize(HASH_BITS))
const DISTANCE_COUNTS: usize = TOKEN_COUNTS + 4 * 512
const LETTER_COUNTS: usize = DISTANCE_COUNTS + 4 * 32
const LETTER_CODES: usize = LETTER_COUNTS + 4 * 288
const DISTANCE_CODES: usize = LETTER_CODES + 4 * 288
const TOKEN_CODES: usize = DISTANCE_CODES + 4 * 32
const WORK: usize = TOKEN_CODES + 4 * 512
const TOKENS: usize = WORK + CODE_WORK_BYTES

let out: usize = 0
let heldBits: u64 = 0
let heldCount: u32 = 0

// @inline
function tally(counts: usize, index: u32, amount: u32): void {
  store<u32>(counts + (index << 2), load<u32>(counts + (index << 2)) + amount)
}

// @inline
function differing(at: usize, earlier: usize): u32 {
  return i8x16.bitmask(i8x16.ne(v128.load(at, TEXT), v128.load(earlier, TEXT)))
}

/** Of 64 bytes at once, since a branch on where a match ends cannot be predicted. */
// @inline
function commonBytes(at: usize, earlier: usize): u32 {
  const low = differing(at, earlier) | (differing(at + 16, earlier + 16) << 16)
  const high = differing(at + 32, earlier + 32) | (differing(at + 48, earlier + 48) << 16)
  return u32(ctz(u64(low) | (u64(high) << 32)))
}

/** Returns the end of the tokens. */
function tokenise(length: u32): usize {
  let token = TOKENS
  for (let at: u32 = 0; at < length; token += 4) {
    const word = load<u64>(at, TEXT)
    const slot = usize(((word << (64 - 8 * HASHED_BYTES)) * 0x9e3779b97f4a7c15) >> (64 - HASH_BITS)) << 1
    const earlier: u32 = load<u16>(slot, LAST_SEEN)
    store<u16>(slot, at, LAST_SEEN)
    const back = at - earlier - 1
    if (load<u32>(earlier, TEXT) !== u32(word) || back >= WINDOW || at + 8 > length) {
      store<u32>(token, (u32(word) & 0xff) | NO_DISTANCE)
      tally(TOKEN_COUNTS, u32(word) & 0xff, 1)
      at++
      continue
    }
    let common = commonBytes(at, earlier)
    for (let more = common; more === 64 && common < LONGEST_MATCH; common += more)
      more = commonBytes(at + common, earlier + common)
    common = min(min(common, LONGEST_MATCH), length - at)
    const extraBits: u32 = 30 - clz(back | 2)
    const symbol: u32 = 2 * extraBits + (back >> extraBits)
    store<u32>(token, (MATCH + common - 3) | (symbol << 9) | ((back & ((1 << extraBits) - 1)) << 14))
    tally(TOKEN_COUNTS, MATCH + common - 3, 1)
    tally(DISTANCE_COUNTS, symbol, 1)
    at += common
  }
  return token
}

/** `over` is a match's length less 3. */
function extraBitsOfLength(over: u32): u32 {
  return over === LONGEST_MATCH - 3 ? 0 : 29 - clz(over | 4)
}

function symbolOfLength(over: u32): u32 {
  const extraBits = extraBitsOfLength(over)
  return over === LONGEST_MATCH - 3 ? LETTER_SYMBOLS - 1 : END_OF_BLOCK + 1 + 4 * extraBits + (over >> extraBits)
}

function chooseCodes(): void {
  memory.copy(LETTER_COUNTS, TOKEN_COUNTS, 4 * MATCH)
  for (let over: u32 = 0; over < 256; over++)
    tally(LETTER_COUNTS, symbolOfLength(over), load<u32>((MATCH + over) << 2, TOKEN_COUNTS))
  // A code needs two symbols.
  tally(LETTER_COUNTS, END_OF_BLOCK, 1)
  tally(LETTER_COUNTS, 0x0a, 1)
  tally(DISTANCE_COUNTS, 0, 1)
  tally(DISTANCE_COUNTS, 1, 1)
  makeCodes(LETTER_COUNTS, LETTER_SYMBOLS, LETTER_CODES, WORK)
  makeCodes(DISTANCE_COUNTS, DISTANCE_SYMBOLS, DISTANCE_CODES, WORK)
  memory.copy(TOKEN_CODES, LETTER_CODES, 4 * MATCH)
  for (let over: u32 = 0; over < 256; over++) {
    const code = load<u32>(symbolOfLength(over) << 2, LETTER_CODES)
    const extraBits = extraBitsOfLength(over)
    store<u32>(
      (MATCH + over) << 2,
      code + ((over & ((1 << extraBits) - 1)) << (8 + (code & 0xff))) + extraBits,
      TOKEN_CODES,
    )
  }
}

function put(bits: u32, count: u32): void {
  heldBits |= u64(bits) << u64(heldCount)
  heldCount += count
  store<u64>(out, heldBits)
  out += heldCount >> 3
  heldBits >>= u64(heldCount & ~7)
  heldCount &= 7
}

/** The lengths go in four bits each, without runs. That costs a block 160 bytes. */
function putHeader(): void {
  put(0b101 | ((LETTER_SYMBOLS - 257) << 3) | ((DISTANCE_SYMBOLS - 1) << 8) | (15 << 13), 17)
  for (let rank = 0; rank < 19; rank++) put(rank < 3 ? 0 : 4, 3)
  for (let symbol: u32 = 0; symbol < LETTER_SYMBOLS; symbol++) put(reversed(load<u8>(symbol << 2, LETTER_CODES), 4), 4)
  for (let symbol: u32 = 0; symbol < DISTANCE_SYMBOLS; symbol++) {
    const code = load<u32>(symbol << 2, DISTANCE_CODES)
    put(reversed(code & 0xff, 4), 4)
    // From here on, the entry also has the length with the extra bits, in its top byte.
    store<u32>(symbol << 2, code | (((code & 0xff) + (max<u32>(symbol, 2) >> 1) - 1) << 24), DISTANCE_CODES)
  }
}

function putTokens(end: usize): void {
  let to = out
  let bits = heldBits
  let count = heldCount
  for (let at = TOKENS; at < end; at += 4) {
    const token = load<u32>(at)
    const first = load<u32>((token & 0x1ff) << 2, TOKEN_CODES)
    const distance = load<u32>(((token >> 9) & 31) << 2, DISTANCE_CODES)
    const second = ((distance >> 8) & 0xffff) | ((token >> 14) << (distance & 0xff))
    bits |= (u64(first >> 8) | (u64(second) << u64(first & 0xff))) << u64(count)
    count += (first & 0xff) + (distance >> 24)
    store<u64>(to, bits)
    to += count >> 3
    bits >>= u64(count & ~7)
    count &= 7
  }
  out = to
  heldBits = bits
  heldCount = count
}

/** Packs the text at TEXT into one last block, `start` bytes after PACKED, and returns where that ends. */
export function deflate(length: u32, start: usize): usize {
  memory.fill(LAST_SEEN, 0, LETTER_CODES - LAST_SEEN)
  // So that what an earlier block left here has no say.
  memory.fill(TEXT + length, 0, 8)
  const end = tokenise(length)
  chooseCodes()
  out = PACKED + start
  heldBits = heldCount = 0
  putHeader()
  putTokens(end)
  const last = load<u32>(END_OF_BLOCK << 2, LETTER_CODES)
  put(last >> 8, last & 0xff)
  const packedEnd = out + usize(heldCount > 0) - PACKED
  if (packedEnd <= start + 5 + length) return packedEnd
  store<u8>(PACKED + start, 1)
  store<u32>(PACKED + start + 1, length | (~length << 16))
  memory.copy(PACKED + start + 5, TEXT, length)
  return start + 5 + length
}
