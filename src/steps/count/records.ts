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
  templateLength: 32,
  name: 36,
} as const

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
  const cigar = record + FIELD.name + view.getUint8(record + FIELD.nameLength)
  const isReverse = (view.getUint16(record + FIELD.flags, true) & 0x10) !== 0
  let position = view.getInt32(record + FIELD.position, true)
  let isAligned = false
  for (let index = 0; index < view.getUint16(record + FIELD.cigarCount, true); index++) {
    const operation = view.getUint32(cigar + 4 * index, true)
    const code = operation & 15
    if (code === 4 && isAligned === isReverse) position += isReverse ? operation >>> 4 : -(operation >>> 4)
    if (!((0b110001101 >> code) & 1)) continue
    if (!isReverse) break
    isAligned = true
    position += operation >>> 4
  }
  return position
}

/** The end of the name, short of a last /1 or /2. */
export function nameEnd(bytes: Uint8Array, record: number): number {
  const end = record + FIELD.name + bytes[record + FIELD.nameLength] - 1
  const isNumbered = (bytes[record + FIELD.flags] & 1) !== 0 && (bytes[end - 1] === 0x31 || bytes[end - 1] === 0x32)
  return isNumbered && bytes[end - 2] === 0x2f ? end - 2 : end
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
