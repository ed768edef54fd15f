// Shortens a block to a few kilobytes with the same CRC-32, for zlib to finish. Its own loop takes five times as long.
// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of CRC-32's polynomial, and stays one with x^128 in place of x.
// So a vector of 128 bits can be cleared by adding it to those that lie 145, 183, 211 and 300 vectors after it.
import { FOLDED_BYTES } from './layout'

const VECTOR: usize = 16
const TAP_155: usize = 155 * VECTOR
const TAP_117: usize = 117 * VECTOR
const TAP_89: usize = 89 * VECTOR
const MAX_BLOCK_BYTES: usize = 0x10000

/** It must start as zeros, which stand for the vectors that have none before them. */
export const FOLDER_BYTES: usize = 2 * FOLDED_BYTES + MAX_BLOCK_BYTES

/** What the cleared vectors add to the one that lies FOLDED_BYTES after `earliest`. */
// @inline
function carried(earliest: usize): v128 {
  return v128.xor(
    v128.xor(v128.load(earliest), v128.load(earliest, TAP_89)),
    v128.xor(v128.load(earliest, TAP_117), v128.load(earliest, TAP_155)),
  )
}

/**
 * Folds the first `cleared` bytes, a multiple of 16 and at least FOLDED_BYTES, into a copy of the FOLDED_BYTES after them,
 * and returns that copy's address. The CRC's first state of all ones is folded in too.
 */
export function foldBlock(folder: usize, block: usize, cleared: usize): usize {
  v128.store(folder, v128.xor(v128.load(block), i32x4(-1, 0, 0, 0)), FOLDED_BYTES)
  for (let at = VECTOR; at < cleared; at += VECTOR)
    v128.store(folder + at, v128.xor(v128.load(block + at), carried(folder + at)), FOLDED_BYTES)
  // The vectors that stay are not passed on, so zeros stand in their place. Each result replaces a vector that is spent.
  memory.fill(folder + cleared + FOLDED_BYTES, 0, FOLDED_BYTES)
  for (let at = cleared; at < cleared + FOLDED_BYTES; at += VECTOR)
    v128.store(folder + at, v128.xor(v128.load(block + at), carried(folder + at)))
  return folder + cleared
}
