// A sample of the fragments' patterns of mutations, with how often each was seen. PCR copies repeat them.
import { FEWEST_IN_PATTERN, PATTERN_CLASSES, PATTERN_SLOTS } from './layout'
import { ThreadState } from './thread-state'

/** Spreads nearby numbers over all 64 bits. The factors are SplitMix64's. */
// @inline
export function scrambled(value: u64): u64 {
  const mixed = (value + 1) * 0xbf58476d1ce4e5b9
  return (mixed ^ (mixed >> 29)) * 0x94d049bb133111eb
}

/**
 * Each number of mutations has its slots, and a slot keeps the pattern with the highest hash. That one is never pushed
 * out, so all its copies are counted, whatever the order of the reads.
 */
export function samplePattern(thread: ThreadState, pattern: u64, mutations: i32): void {
  if (mutations < FEWEST_IN_PATTERN) return
  const hash = scrambled(pattern ^ (pattern >> 32))
  const kind = min(mutations - FEWEST_IN_PATTERN, PATTERN_CLASSES - 1)
  const slot = thread.patterns + ((kind * PATTERN_SLOTS + (i32(hash >> 20) & (PATTERN_SLOTS - 1))) << 3)
  const mark = u32(hash >> 32)
  if (mark > load<u32>(slot)) store<u64>(slot, u64(mark))
  if (mark === load<u32>(slot)) store<u32>(slot, load<u32>(slot, 4) + 1, 4)
}
