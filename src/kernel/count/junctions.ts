// The introns that the records of a thread's slab skip.
import { BamRecord } from './record'
import { ThreadState } from './thread-state'

const SKIP: u32 = 3
/** Bit n is set for the CIGAR operation of code n: M, D, N, = and X. */
const USES_REFERENCE: u32 = 0b110001101

function addIntrons(record: BamRecord, to: usize): usize {
  let end = to
  let position = record.position
  const last = record.cigar + ((usize(record.cigarCount) - 1) << 2)
  for (let at = record.cigar; at < last; at += 4) {
    const operation = load<u32>(at)
    const length = i32(operation >> 4)
    if ((operation & 15) === SKIP && position > record.position) {
      store<i32>(end, record.reference)
      store<i32>(end, position + 1, 4)
      store<i32>(end, position + length, 8)
      end += 12
    }
    position += length * ((USES_REFERENCE >> (operation & 15)) & 1)
  }
  return end
}

/** Gives the address of a count, and after it each intron's reference, first base and last base. */
export function gatherIntrons(thread: ThreadState, slabBytes: usize): usize {
  const list = thread.introns.reserve(4 + 3 * slabBytes)
  let end = list + 4
  for (let at = 0; at < thread.singleCount; at++)
    end = addIntrons(load<BamRecord>(thread.singles.address + (at << 2)), end)
  for (let at = 0; at < thread.mateCount; at++) end = addIntrons(load<BamRecord>(thread.mates.address + (at << 3)), end)
  store<u32>(list, (end - list - 4) / 12)
  return list
}
