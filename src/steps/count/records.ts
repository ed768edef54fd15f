// Fields of a BAM record in place (SAM specification, 4.2), for the passes that sort records without counting them.

export const FIELD = {
  reference: 4,
  position: 8,
  nameLength: 12,
  mapQuality: 13,
  cigarCount: 16,
  flags: 18,
  baseCount: 20,
  mateReference: 24,
  /** While copies are sought, the record's number stands here. The mate is then on the record's own reference, or flagged absent. */
  serial: 24,
  /** In the place of the template's length, which counting never reads. */
  cell: 32,
  name: 36,
} as const

export const FLAG = { paired: 0x1, mateUnmapped: 0x8, reverse: 0x10, first: 0x40, second: 0x80 } as const

const OPERATIONS = 'MIDNSHP=X'
const [SOFT_CLIP, SKIP] = [OPERATIONS.indexOf('S'), OPERATIONS.indexOf('N')]
const OPERATION_BITS = 4

/** Bit n is set for the CIGAR operation of code n. */
function maskOf(letters: string): number {
  return [...letters].reduce((mask, letter) => mask | (1 << OPERATIONS.indexOf(letter)), 0)
}

const [USES_REFERENCE, USES_READ] = [maskOf('MDN=X'), maskOf('MIS=X')]

function isAmong(mask: number, operation: number): boolean {
  return ((mask >> (operation & 15)) & 1) !== 0
}

function cigarAt(view: DataView, record: number): number {
  return record + FIELD.name + view.getUint8(record + FIELD.nameLength)
}

export function alignedEnd(view: DataView, record: number): number {
  const cigar = cigarAt(view, record)
  let position = view.getInt32(record + FIELD.position, true)
  for (let index = 0; index < view.getUint16(record + FIELD.cigarCount, true); index++) {
    const operation = view.getUint32(cigar + 4 * index, true)
    if (isAmong(USES_REFERENCE, operation)) position += operation >>> OPERATION_BITS
  }
  return position
}

/** A copy in which so many positions at the start are clipped and skipped, so that it keeps its place in the order. */
export function withStartClipped(record: Buffer, positions: number): Buffer {
  const view = new DataView(record.buffer, record.byteOffset)
  const [cigar, count] = [cigarAt(view, 0), view.getUint16(FIELD.cigarCount, true)]
  const kept: number[] = []
  let [passed, clipped] = [0, 0]
  for (let index = 0; index < count; index++) {
    const operation = view.getUint32(cigar + 4 * index, true)
    const length = operation >>> OPERATION_BITS
    const [onReference, onRead] = [isAmong(USES_REFERENCE, operation), isAmong(USES_READ, operation)]
    const taken =
      kept.length > 0 ? 0 : onReference && onRead ? Math.max(0, Math.min(length, positions - passed)) : length
    if (onReference) passed += taken
    if (onRead) clipped += taken
    if (taken < length) kept.push(operation - (taken << OPERATION_BITS))
  }
  const operations = Uint32Array.of((clipped << OPERATION_BITS) | SOFT_CLIP, (passed << OPERATION_BITS) | SKIP, ...kept)
  const copy = Buffer.concat([
    record.subarray(0, cigar),
    new Uint8Array(operations.buffer),
    record.subarray(cigar + 4 * count),
  ])
  copy.writeUInt32LE(copy.length - 4)
  copy.writeUInt16LE(operations.length, FIELD.cigarCount)
  return copy
}

export function qualitiesAt(view: DataView, record: number): number {
  const cigarBytes = 4 * view.getUint16(record + FIELD.cigarCount, true)
  return (
    record +
    FIELD.name +
    view.getUint8(record + FIELD.nameLength) +
    cigarBytes +
    ((view.getUint32(record + FIELD.baseCount, true) + 1) >> 1)
  )
}

/** The record's bytes without its tags, unless one of them may hold its CIGAR. */
export function essentialBytes(view: DataView, record: number): number {
  const baseCount = view.getUint32(record + FIELD.baseCount, true)
  const hasCigar = view.getUint16(record + FIELD.cigarCount, true) > 0
  if (
    hasCigar &&
    view.getUint32(record + FIELD.name + view.getUint8(record + FIELD.nameLength), true) === baseCount * 16 + 4
  )
    return 4 + view.getUint32(record, true)
  return qualitiesAt(view, record) + baseCount - record
}

/** Where the read's own 5' end would lie without its soft clip. */
export function unclippedStart(view: DataView, record: number): number {
  const cigar = cigarAt(view, record)
  const isReverse = (view.getUint16(record + FIELD.flags, true) & FLAG.reverse) !== 0
  let position = view.getInt32(record + FIELD.position, true)
  let isAligned = false
  for (let index = 0; index < view.getUint16(record + FIELD.cigarCount, true); index++) {
    const operation = view.getUint32(cigar + 4 * index, true)
    const length = operation >>> OPERATION_BITS
    if (isAmong(1 << SOFT_CLIP, operation) && isAligned === isReverse) position += isReverse ? length : -length
    if (!isAmong(USES_REFERENCE, operation)) continue
    if (!isReverse) break
    isAligned = true
    position += length
  }
  return position
}

export function hashBytes(bytes: Uint8Array, from: number, to: number, seed: number): number {
  let hash = seed
  for (let at = from; at < to; at++) hash = mix(hash, bytes[at])
  return hash
}

export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1)
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b) ^ (product >>> 13)
}
