/** Letter n of the alphabet's BAM code, in two runs of nibbles; U is T, and what IUPAC lacks is N. */
const CODES_A_TO_P: u64 = 0xfff3fcffb4ffd2e1
const CODES_Q_TO_Z: u64 = 0xfaf978865f

/** Packs 16 letters, and returns how many of the first are plain capitals, rounded down to even. Only those hold. */
// @inline
function packPlain(text: usize, slot: usize): i32 {
  const letters = v128.load(text)
  // Bits 1 and 2 tell A, C, T and G apart.
  const kinds = v128.and(i8x16.shr_u(letters, 1), i8x16.splat(3))
  const isPlain = i8x16.eq(letters, i8x16.swizzle(i32x4.splat(0x47544341), kinds))
  const codes = i8x16.swizzle(i32x4.splat(0x04080201), kinds)
  const pairs = v128.and(v128.or(i16x8.shl(codes, 4), i16x8.shr_u(codes, 8)), i16x8.splat(255))
  store<i64>(slot, i64x2.extract_lane(i8x16.narrow_i16x8_u(pairs, pairs), 0))
  return ctz(~i8x16.bitmask(isPlain)) & ~1
}

/**
 * Packs FASTA text from base `index` on, skipping white space, and returns the next index, or -1 at a character
 * that is no base. Bases past `length` are counted but not stored. With a mask, lower case sets its bits.
 */
export function packBases(text: usize, textEnd: usize, bases: usize, mask: usize, index: i32, length: i32): i32 {
  let next = index
  for (let at = text; at < textEnd; at++) {
    for (let packed = 16; packed === 16 && (next & 1) === 0 && at + 16 < textEnd && length - next >= 16; ) {
      packed = packPlain(at, bases + (next >> 1))
      at += packed
      next += packed
    }
    const character: u32 = load<u8>(at)
    const letter = (character | 0x20) - 0x61
    if (character <= 0x20) continue
    let code: u32 = 15
    if (letter < 26) code = u32((letter < 16 ? CODES_A_TO_P : CODES_Q_TO_Z) >> u64(letter << 2)) & 15
    else if (character !== 0x2d && character !== 0x2e && character !== 0x2a) return -1
    if (next < length) {
      const slot = bases + (next >> 1)
      store<u8>(slot, next & 1 ? u32(load<u8>(slot)) | code : code << 4)
      if (mask !== 0 && character >= 0x61)
        store<u8>(mask + (next >> 3), i32(load<u8>(mask + (next >> 3))) | (1 << (next & 7)))
    }
    next++
  }
  return next
}

export function isMasked(mask: usize, position: i32): bool {
  return mask !== 0 && ((i32(load<u8>(mask + (position >> 3))) >> (position & 7)) & 1) !== 0
}
