// Reads of RNA in which a treatment has turned one base into another: which strand they show it on, and whether they escaped it.
import { Report, Setting } from './layout'
import { setting } from './memory'
import { OPERATION_BYTES, Operation, OperationKind, Read } from './read'
import { ThreadState } from './thread-state'

/** A fragment escaped if more than this many of its bases are unconverted, and over a third. No RNA is so densely modified. */
const MOST_UNCONVERTED = 3
const ESCAPED_ONE_IN = 3

// Of the fragment in hand, for the plus strand and the minus strand. Globals are private to a thread.
let keptOnPlus = 0
let convertedOnPlus = 0
let keptOnMinus = 0
let convertedOnMinus = 0

// @inline
function baseAt(bases: usize, index: i32): i32 {
  return (i32(load<u8>(bases + (index >> 1))) >> (index & 1 ? 0 : 4)) & 15
}

/** In BAM's code A, C, G and T are one bit each, so the complement has the bits in reverse. */
// @inline
function complement(base: i32): i32 {
  return 8 / base
}

function tallyRead(read: Read, reference: usize): void {
  const from = setting(Setting.ConvertedFrom)
  const to = setting(Setting.ConvertedTo)
  for (let at = read.operations.address; at < read.operationsEnd; at += OPERATION_BYTES) {
    const operation = changetype<Operation>(at)
    if (operation.kind !== OperationKind.Aligned) continue
    for (let step = 0; step < operation.length; step++) {
      const expected = baseAt(reference, operation.start + step)
      const seen = baseAt(read.bases, operation.readStart + step)
      // SAM may write a match as "=", whose code is 0.
      const isKept = i32(seen === expected || seen === 0)
      if (expected === from) {
        keptOnPlus += isKept
        convertedOnPlus += i32(seen === to)
      } else if (expected === complement(from)) {
        keptOnMinus += isKept
        convertedOnMinus += i32(seen === complement(to))
      }
    }
  }
}

export function tallyConversions(first: Read, second: Read, reference: usize): void {
  keptOnPlus = convertedOnPlus = keptOnMinus = convertedOnMinus = 0
  tallyRead(first, reference)
  if (second !== first) tallyRead(second, reference)
}

/** Of the fragment that was tallied last. The RNA is the strand that shows the conversion, whichever way the read lies. */
export function isConvertedOnMinus(ifEven: bool): bool {
  return convertedOnMinus === convertedOnPlus ? ifEven : convertedOnMinus > convertedOnPlus
}

/** Of the same. Those that did not escape go into the conversion rate. */
export function hasEscaped(thread: ThreadState, minus: bool): bool {
  const kept = minus ? keptOnMinus : keptOnPlus
  const converted = minus ? convertedOnMinus : convertedOnPlus
  if (kept > MOST_UNCONVERTED && kept * ESCAPED_ONE_IN > kept + converted) return true
  thread.add(Report.ConvertedBases, converted)
  thread.add(Report.UnconvertedBases, kept)
  return false
}
