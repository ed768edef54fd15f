// Alignments to BAM bytes (SAM specification, 4.2).

export interface Alignment {
  name: string
  flags: number
  /** Index into the header, or -1. */
  reference: number
  /** 0-based. */
  position: number
  mapQuality: number
  /** Empty for none, as are `bases`. */
  cigar: string
  bases: string
  qualities: Uint8Array | undefined
  mateReference: number
  matePosition: number
  templateLength: number
  /** Text tags by name. */
  tags?: Record<string, string>
}

export const BASE_CODES = new Uint8Array(256).fill(15)
for (const [code, letter] of [...'=ACMGRSVTWYHKDBN'].entries()) {
  for (const spelling of [letter, letter.toLowerCase()]) BASE_CODES[spelling.charCodeAt(0)] = code
}
// The specification makes U an N, which would silence every U of a direct RNA read.
for (const letter of 'Uu') BASE_CODES[letter.charCodeAt(0)] = 8

function binOf(start: number, end: number): number {
  for (let shift = 14, first = 4681; first > 0; shift += 3, first >>= 3)
    if (start >> shift === (end - 1) >> shift) return (first + (start >> shift)) & 0xffff
  return 0
}

export function packWords(words: number[]): Buffer {
  return Buffer.from(Uint32Array.from(words).buffer)
}

export function encodeRecord(alignment: Alignment): Buffer {
  const { bases, position } = alignment
  let operations: number[] = []
  let span = 0
  for (let at = 0, length = 0; at < alignment.cigar.length; at++) {
    const digit = alignment.cigar.charCodeAt(at) - 0x30
    if (digit >= 0 && digit <= 9) {
      length = 10 * length + digit
      continue
    }
    const code = 'MIDNSHP=X'.indexOf(alignment.cigar[at])
    operations.push(length * 16 + code)
    if ((0b110001101 >> code) & 1) span += length
    length = 0
  }
  const tags: Buffer[] = Object.entries(alignment.tags ?? {}).map(([name, value]) => Buffer.from(`${name}Z${value}\0`))
  if (operations.length > 0xffff) {
    tags.push(Buffer.from('CGBI'), packWords([operations.length]), packWords(operations))
    operations = [bases.length * 16 + 4, span * 16 + 3]
  }
  const nameBytes = Buffer.byteLength(alignment.name) + 1
  const basesAt = 36 + nameBytes + 4 * operations.length
  const qualitiesAt = basesAt + ((bases.length + 1) >> 1)
  const record = Buffer.allocUnsafe(qualitiesAt + bases.length + tags.reduce((sum, tag) => sum + tag.length, 0))
  record.writeUInt32LE(record.length - 4, 0)
  record.writeInt32LE(alignment.reference, 4)
  record.writeInt32LE(position, 8)
  record[12] = nameBytes
  record[13] = alignment.mapQuality
  record.writeUInt16LE(binOf(position, position + Math.max(span, 1)), 14)
  record.writeUInt16LE(operations.length, 16)
  record.writeUInt16LE(alignment.flags, 18)
  record.writeUInt32LE(bases.length, 20)
  record.writeInt32LE(alignment.mateReference, 24)
  record.writeInt32LE(alignment.matePosition, 28)
  record.writeInt32LE(alignment.templateLength | 0, 32)
  record.write(`${alignment.name}\0`, 36)
  for (const [index, operation] of operations.entries())
    record.writeUInt32LE(operation >>> 0, 36 + nameBytes + 4 * index)
  for (let at = 0; at < bases.length; at += 2) {
    record[basesAt + (at >> 1)] =
      (BASE_CODES[bases.charCodeAt(at) & 255] << 4) |
      (at + 1 < bases.length ? BASE_CODES[bases.charCodeAt(at + 1) & 255] : 0)
  }
  if (alignment.qualities) record.set(alignment.qualities, qualitiesAt)
  else record.fill(0xff, qualitiesAt, qualitiesAt + bases.length)
  let at = qualitiesAt + bases.length
  for (const tag of tags) at += tag.copy(record, at)
  return record
}
