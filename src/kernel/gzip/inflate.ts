// DEFLATE (RFC 1951) for one BGZF block, whose inflated size is known in advance.
// The symbol loop does not check the input's end: its output is bounded, so it can run at most
// 400 kB too far, which the host allows for, and the overrun is caught when the DEFLATE block ends.
import { Alphabet, buildTable, END_OF_BLOCK, INVALID, LITERAL, SUBTABLE } from './huffman'

const LITERAL_BITS: u32 = 11
const DISTANCE_BITS: u32 = 8
const LITERAL_MASK: u32 = (1 << LITERAL_BITS) - 1

// Offsets into a decoder's memory.
const INPUT: usize = 0
const BIT_OFFSET: usize = 4
const LENGTHS: usize = 64
const WORK: usize = 640
const PATTERNS: usize = 1536
const LITERALS: usize = 2048
const DISTANCES: usize = LITERALS + 4 * ((1 << LITERAL_BITS) + 288 * (1 << (15 - LITERAL_BITS)))
export const DECODER_BYTES: usize = DISTANCES + 4 * ((1 << DISTANCE_BITS) + 32 * (1 << (15 - DISTANCE_BITS)))

export function prepareDecoder(decoder: usize): usize {
  for (let period: u32 = 1; period < 16; period++) {
    for (let at: u32 = 0; at < 16; at++) store<u8>(decoder + period * 16 + at, at % period, PATTERNS)
    store<u8>(decoder + period, 16 - (16 % period), PATTERNS)
  }
  return decoder
}

function peek(decoder: usize): u32 {
  return load<u32>(load<usize>(decoder, INPUT)) >> load<u32>(decoder, BIT_OFFSET)
}

// @inline
function take(decoder: usize, count: u32): u32 {
  const value = peek(decoder) & ((1 << count) - 1)
  const offset = load<u32>(decoder, BIT_OFFSET) + count
  store<usize>(decoder, load<usize>(decoder, INPUT) + (offset >> 3), INPUT)
  store<u32>(decoder, offset & 7, BIT_OFFSET)
  return value
}

function buildTables(decoder: usize, literals: u32, distances: u32): bool {
  const lengths = decoder + LENGTHS
  return (
    buildTable(decoder + LITERALS, LITERAL_BITS, Alphabet.Literals, lengths, literals, decoder + WORK) &&
    buildTable(decoder + DISTANCES, DISTANCE_BITS, Alphabet.Distances, lengths + literals, distances, decoder + WORK)
  )
}

function useFixedCodes(decoder: usize): bool {
  for (let symbol: u32 = 0; symbol < 320; symbol++) {
    store<u8>(decoder + symbol, symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : symbol < 288 ? 8 : 5, LENGTHS)
  }
  return buildTables(decoder, 288, 32)
}

/** The order of RFC 1951, 3.2.7: 16, 17, 18, 0, then outwards from 8. */
function codeLengthSymbol(rank: u32): u32 {
  if (rank < 4) return rank === 3 ? 0 : 16 + rank
  return rank & 1 ? 8 - ((rank - 3) >> 1) : 6 + (rank >> 1)
}

function readDynamicCodes(decoder: usize): bool {
  const literals = take(decoder, 5) + 257
  const total = literals + take(decoder, 5) + 1
  const given = take(decoder, 4) + 4
  const lengths = decoder + LENGTHS
  for (let rank: u32 = 0; rank < 19; rank++)
    store<u8>(lengths + codeLengthSymbol(rank), rank < given ? take(decoder, 3) : 0)
  if (!buildTable(decoder + DISTANCES, 7, Alphabet.CodeLengths, lengths, 19, decoder + WORK)) return false
  let filled: u32 = 0
  while (filled < total) {
    const entry = load<u32>(decoder + ((peek(decoder) & 127) << 2), DISTANCES)
    if (entry & INVALID) return false
    take(decoder, entry & 0xff)
    const symbol = entry >> 16
    if (symbol < 16) {
      store<u8>(lengths + filled++, symbol)
      continue
    }
    if (symbol === 16 && filled === 0) return false
    const value: u8 = symbol === 16 ? load<u8>(lengths + filled - 1) : 0
    const end =
      filled + (symbol === 16 ? 3 + take(decoder, 2) : symbol === 17 ? 3 + take(decoder, 3) : 11 + take(decoder, 7))
    if (end > total) return false
    for (; filled < end; filled++) store<u8>(lengths + filled, value)
  }
  return buildTables(decoder, literals, total - literals)
}

// @inline
function lowBits(bits: u64, count: u32): u32 {
  return u32(bits) & ((1 << count) - 1)
}

/** Decodes up to the end-of-block symbol and returns the new end of the output, or 0 for bad data. */
function decodeSymbols(decoder: usize, start: usize, from: usize, end: usize): usize {
  let out = from
  let input = load<usize>(decoder, INPUT)
  let available = 56 - load<u32>(decoder, BIT_OFFSET)
  let bits = load<u64>(input) >> load<u32>(decoder, BIT_OFFSET)
  input += 7
  let entry = load<u32>(decoder + ((u32(bits) & LITERAL_MASK) << 2), LITERALS)
  while (true) {
    // Only the low six bits of `available` count, so whole entries are subtracted from it.
    bits |= load<u64>(input) << available
    input += (~available >> 3) & 7
    available |= 56
    if (entry & LITERAL) {
      if (out === end) return 0
      store<u8>(out++, entry >> 16)
      bits >>= entry
      available -= entry
      entry = load<u32>(decoder + ((u32(bits) & LITERAL_MASK) << 2), LITERALS)
      if (!(entry & LITERAL) || out === end) continue
      store<u8>(out++, entry >> 16)
      bits >>= entry
      available -= entry
      entry = load<u32>(decoder + ((u32(bits) & LITERAL_MASK) << 2), LITERALS)
      continue
    }
    if (entry & (SUBTABLE | END_OF_BLOCK | INVALID)) {
      if (entry & INVALID) return 0
      bits >>= entry
      available -= entry
      if (entry & END_OF_BLOCK) break
      entry = load<u32>(decoder + (((entry >> 16) + lowBits(bits, (entry >> 8) & 15)) << 2), LITERALS)
      continue
    }
    const length = (entry >> 16) + (lowBits(bits, entry) >> (entry >> 8))
    bits >>= entry
    available -= entry
    entry = load<u32>(decoder + (lowBits(bits, DISTANCE_BITS) << 2), DISTANCES)
    if (entry & (SUBTABLE | INVALID)) {
      if (entry & INVALID) return 0
      bits >>= DISTANCE_BITS
      available -= DISTANCE_BITS
      entry = load<u32>(decoder + (((entry >> 16) + lowBits(bits, (entry >> 8) & 15)) << 2), DISTANCES)
      if (entry & INVALID) return 0
    }
    const distance = (entry >> 16) + (lowBits(bits, entry) >> (entry >> 8))
    bits >>= entry
    available -= entry
    entry = load<u32>(decoder + ((u32(bits) & LITERAL_MASK) << 2), LITERALS)

    let source = out - distance
    const stop = out + length
    if (source < start) return 0
    if (stop + 48 > end) {
      // Wide stores here would reach into the next block, which another thread may be filling.
      if (stop > end) return 0
      while (out < stop) store<u8>(out++, load<u8>(source++))
    } else if (distance >= 16) {
      do {
        v128.store(out, v128.load(source))
        v128.store(out, v128.load(source, 16), 16)
        v128.store(out, v128.load(source, 32), 32)
        out += 48
        source += 48
      } while (out < stop)
    } else {
      const pattern = i8x16.swizzle(v128.load(source), v128.load(decoder + (distance << 4), PATTERNS))
      const step = load<u8>(decoder + distance, PATTERNS)
      do {
        v128.store(out, pattern)
        v128.store(out + step, pattern)
        out += step << 1
      } while (out < stop)
    }
    out = stop
  }
  available &= 63
  store<usize>(decoder, input - ((available + 7) >> 3), INPUT)
  store<u32>(decoder, -available & 7, BIT_OFFSET)
  return out
}

function copyStored(decoder: usize, inputEnd: usize, out: usize, end: usize): usize {
  take(decoder, -load<u32>(decoder, BIT_OFFSET) & 7)
  const length = take(decoder, 16)
  if ((length ^ take(decoder, 16)) !== 0xffff) return 0
  const input = load<usize>(decoder, INPUT)
  if (input + length > inputEnd || out + length > end) return 0
  memory.copy(out, input, length)
  store<usize>(decoder, input + length, INPUT)
  return out + length
}

/** True when the input is one whole stream that fills the output exactly. */
export function inflate(decoder: usize, input: usize, inputEnd: usize, start: usize, end: usize): bool {
  store<usize>(decoder, input, INPUT)
  store<u32>(decoder, 0, BIT_OFFSET)
  let out = start
  let last: u32 = 0
  while (!last) {
    last = take(decoder, 1)
    const kind = take(decoder, 2)
    if (kind === 0) out = copyStored(decoder, inputEnd, out, end)
    else if (kind === 1 ? useFixedCodes(decoder) : kind === 2 && readDynamicCodes(decoder))
      out = decodeSymbols(decoder, start, out, end)
    else return false
    if (out === 0 || load<usize>(decoder, INPUT) + usize(load<u32>(decoder, BIT_OFFSET) > 0) > inputEnd) return false
  }
  return out === end
}
