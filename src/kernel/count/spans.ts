// The stretches of reference that a fragment covers, in ascending order.
import { OPERATION_BYTES, Operation, Read } from './read'

export const SPAN_BYTES: usize = 8

@unmanaged
export class Span {
  start: i32 = 0
  end: i32 = 0
}

// @inline
function addSpan(first: usize, at: usize, operation: Operation): usize {
  if (operation.length === 0) return at
  const last = changetype<Span>(at - SPAN_BYTES)
  if (at > first && operation.start <= last.end) {
    last.end = max(last.end, operation.end)
    return at
  }
  changetype<Span>(at).start = operation.start
  changetype<Span>(at).end = operation.end
  return at + SPAN_BYTES
}

/** For a single read, pass it twice. Returns the end of the list. */
export function listSpans(first: Read, second: Read, out: usize): usize {
  let a = first.operations.address
  let b = first === second ? second.operationsEnd : second.operations.address
  let at = out
  while (a < first.operationsEnd || b < second.operationsEnd) {
    const takeFirst =
      b === second.operationsEnd ||
      (a < first.operationsEnd && changetype<Operation>(a).start <= changetype<Operation>(b).start)
    at = addSpan(out, at, changetype<Operation>(takeFirst ? a : b))
    if (takeFirst) a += OPERATION_BYTES
    else b += OPERATION_BYTES
  }
  return at
}
