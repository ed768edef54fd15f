// A local aligner keeps a match at a read's end and clips a mutation there, so those bases can show none.
import { JOINED_LOW, Setting } from './layout'
import { setting } from './memory'
import { OPERATION_BYTES, Operation, Read } from './read'

/** A short clip may be such a mutation, and lies in the blind end itself. Behind a longer one, the RNA's bases start anew. */
function blindBases(clip: i32): i32 {
  const bases = setting(Setting.MaskReadEnds)
  return 2 * clip <= bases ? bases - clip : bases
}

// @inline
export function findBlindEnds(read: Read): void {
  const first = read.operations.address
  read.seenStart = read.start
  read.seenEnd = read.end
  if (setting(Setting.MaskReadEnds) === 0) return
  let left = read.isJoined(JOINED_LOW) ? 0 : blindBases(read.leftClip)
  for (let at = first; at < read.operationsEnd && left > 0; at += OPERATION_BYTES) {
    const operation = changetype<Operation>(at)
    read.seenStart = operation.start + min(left, operation.length)
    left -= operation.length
  }
  left = blindBases(read.rightClip)
  for (let at = read.operationsEnd; at > first && left > 0; at -= OPERATION_BYTES) {
    const operation = changetype<Operation>(at - OPERATION_BYTES)
    read.seenEnd = operation.end - min(left, operation.length)
    left -= operation.length
  }
}
