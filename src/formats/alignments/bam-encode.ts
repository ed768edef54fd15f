// Alignments to BAM bytes (SAM specification, 4.2).

/** The CIGAR operations that move along the reference. */
const CONSUMING_REFERENCE = 'MDN=X'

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

/** Without the range checks of `writeInt32LE`, which are slow. */
function putWord(record: Buffer, at: number, value: number): void {
  record[at] = value
  record[at + 1] = value >> 8
  record[at + 2] = value >> 16
  record[at + 3] = value >> 24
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
    if (CONSUMING_REFERENCE.includes(alignment.cigar[at])) span += length
    length = 0
  }
  const tags: Buffer[] = []
  for (const name in alignment.tags) tags.push(Buffer.from(`${name}Z${alignment.tags[name]}\0`))
  if (operations.length > 0xffff) {
    tags.push(Buffer.from('CGBI'), packWords([operations.length]), packWords(operations))
    operations = [bases.length * 16 + 4, span * 16 + 3]
  }
  const nameBytes = Buffer.byteLength(alignment.name) + 1
  const basesAt = 36 + nameBytes + 4 * operations.length
  const qualitiesAt = basesAt + ((bases.length + 1) >> 1)
  const tagsAt = qualitiesAt + bases.length
  const record = Buffer.allocUnsafe(tagsAt + tags.reduce((sum, tag) => sum + tag.length, 0))
  putWord(record, 0, record.length - 4)
  putWord(record, 4, alignment.reference)
  putWord(record, 8, position)
  putWord(record, 12, nameBytes | (alignment.mapQuality << 8) | (binOf(position, position + Math.max(span, 1)) << 16))
  putWord(record, 16, operations.length | (alignment.flags << 16))
  putWord(record, 20, bases.length)
  putWord(record, 24, alignment.mateReference)
  putWord(record, 28, alignment.matePosition)
  putWord(record, 32, alignment.templateLength)
  record.write(alignment.name, 36)
  record[35 + nameBytes] = 0
  for (let at = 0; at < operations.length; at++) putWord(record, 36 + nameBytes + 4 * at, operations[at])
  // Bytes are read far faster than a string's letters, so these pass through the room for the qualities.
  record.write(bases, qualitiesAt, 'latin1')
  for (let from = qualitiesAt, to = basesAt; to < qualitiesAt; from += 2, to++)
    record[to] = (BASE_CODES[record[from]] << 4) | (from + 1 < tagsAt ? BASE_CODES[record[from + 1]] : 0)
  if (alignment.qualities) record.set(alignment.qualities, qualitiesAt)
  else record.fill(0xff, qualitiesAt, tagsAt)
  let at = tagsAt
  for (const tag of tags) at += tag.copy(record, at)
  return record
}
