// SAM text, turned into BAM records as it is read.

import { closeSync } from 'node:fs'
import { errorAt, excerpt, InputError } from '../../io/errors.ts'
import { type Line, MAX_LINE_BYTES } from '../../io/lines.ts'
import { gunzipped, isGzip } from '../../io/text.ts'
import type { Reference } from '../../profile/profile.ts'
import { encodeRecord } from './bam-encode.ts'
import type { ByteStream } from './byte-stream.ts'
import { provenanceIn } from './provenance.ts'
import { MAX_TEXT_BYTES, parseText } from './sam-kernel.ts'
import { type AlignmentSource, checkReferences, declaresSorted, recordPieces, referenceOfHeaderLine } from './source.ts'

function isCigar(text: string): boolean {
  return text !== '' && text.replace(/(\d+)[MIDNSHP=X]/g, (all, length) => (Number(length) < 2 ** 28 ? '' : all)) === ''
}

/** A converter may leave BAM's stand-in for a long CIGAR in place, with the real one in the CG tag. */
function unpackCigar(tag: string): string {
  return tag
    .slice('CG:B:I,'.length)
    .split(',')
    .map((word) => `${Math.floor(Number(word) / 16)}${'MIDNSHP=X'[Number(word) % 16]}`)
    .join('')
}

function parseRecord(path: string, line: Line, indexes: Map<string, number>, keptTags: string[]): Buffer {
  const fields = line.text.split('\t')
  const bad = (message: string): Error => errorAt(path, line.number, message)
  if (fields.length < 11)
    throw bad(
      `${excerpt(line.text)} is not a SAM record, which has 11 tab-separated fields. A whole BAM, SAM or CRAM file is needed.`,
    )
  const whole = (index: number, name: string, max: number): number => {
    if (!/^\+?\d+$/.test(fields[index]) || Number(fields[index]) > max)
      throw bad(`${name} is ${excerpt(fields[index])}, and a whole number up to ${max} is needed.`)
    return Number(fields[index])
  }
  const [name, , referenceName, , , written, mateName, , , bases, qualities] = fields
  const reference = referenceName === '*' ? -1 : indexes.get(referenceName)
  if (reference === undefined)
    throw bad(`the reference ${excerpt(referenceName)} has no @SQ line. Keep the header (samtools view -h).`)
  if (Buffer.byteLength(name) > 254) throw bad('the read name is longer than the 254 characters that SAM allows.')
  const tagged = (tag: string): string | undefined => fields.find((field, index) => index > 10 && field.startsWith(tag))
  const packed = written.startsWith(`${bases.length}S`) ? tagged('CG:B:I,') : undefined
  const cigar = packed ? unpackCigar(packed) : written
  if (cigar !== '*' && !isCigar(cigar)) throw bad(`${excerpt(cigar)} is not a CIGAR, whose lengths must be under 2^28.`)
  if (bases !== '*' && !/^[A-Za-z=.]+$/.test(bases)) throw bad(`SEQ is ${excerpt(bases)}, and must be letters or "*".`)
  if (!/^[!-~]+$/.test(qualities)) throw bad(`QUAL is ${excerpt(qualities)}, and must be characters from "!" to "~".`)
  if (qualities !== '*' && (bases === '*' || qualities.length !== bases.length))
    throw bad('SEQ and QUAL differ in length. The file may be truncated.')
  const tags = keptTags.flatMap((name) => tagged(`${name}:`) ?? [])
  const scores = qualities === '*' ? undefined : Buffer.from(qualities, 'latin1')
  if (scores) for (let at = 0; at < scores.length; at++) scores[at] -= 33
  return encodeRecord({
    name,
    flags: whole(1, 'FLAG', 0xffff),
    reference,
    position: whole(3, 'POS', 2 ** 31 - 1) - 1,
    mapQuality: whole(4, 'MAPQ', 255),
    cigar: cigar === '*' ? '' : cigar,
    bases: bases === '*' ? '' : bases,
    qualities: scores,
    mateReference: mateName === '=' ? reference : (indexes.get(mateName) ?? -1),
    matePosition: whole(7, 'PNEXT', 2 ** 31 - 1) - 1,
    templateLength: Number(fields[8]),
    tags: Object.fromEntries(tags.map((tag) => [tag.slice(0, 2), tag.slice(5)])),
  })
}

/** Pieces of whole lines. One longer than the kernel takes holds a single line. */
async function* wholeLines(path: string, stream: ByteStream): AsyncGenerator<Buffer> {
  let pending: Buffer[] = []
  for await (const chunk of isGzip(stream.peek(2)) ? gunzipped(stream.chunks(), path) : stream.chunks()) {
    const [first, last] = [chunk.indexOf(0x0a) + 1, chunk.lastIndexOf(0x0a) + 1]
    if (first > 0) {
      yield Buffer.concat([...pending, chunk.subarray(0, first)])
      yield chunk.subarray(first, last)
      pending = []
    }
    pending.push(chunk.subarray(last))
    if (pending.reduce((sum, { length }) => sum + length, 0) > MAX_LINE_BYTES)
      throw new InputError(`${path}: a line is longer than the limit of 64 MB. Check that this is the right file.`)
  }
  if (pending.some(({ length }) => length > 0)) yield Buffer.concat([...pending, Buffer.from('\n')])
}

function withoutLineEnd(line: string): string {
  let { length } = line
  while (line[length - 1] === '\n' || line[length - 1] === '\r' || line[length - 1] === '\x1a') length--
  return line.slice(0, length)
}

/** Of the optional fields only `keptTags` are carried over. */
export async function openSam(path: string, stream: ByteStream, keptTags: string[]): Promise<AlignmentSource> {
  const pieces = wholeLines(path, stream)
  const references: Reference[] = []
  let rest: Buffer = Buffer.alloc(0)
  let [passed, sorted] = [0, false]
  let provenance: AlignmentSource['provenance']
  for (;;) {
    if (rest.length === 0) {
      const { done, value } = await pieces.next()
      if (done) break
      rest = value
      continue
    }
    const end = rest.indexOf(0x0a) + 1
    const text = withoutLineEnd(rest.toString('utf8', 0, end)).replace(/^\uFEFF/, '')
    if (text !== '' && !/^@[A-Z]{2}(\t|$)/.test(text)) break
    const reference = referenceOfHeaderLine(text)
    if (reference) references.push(reference)
    sorted ||= declaresSorted(text)
    provenance = provenanceIn(text) ?? provenance
    rest = rest.subarray(end)
    passed++
  }
  checkReferences(path, references)
  const indexes = new Map(references.map(({ name }, index) => [name, index]))
  const parseOdd = (line: string, before: number): Uint8Array => {
    const text = withoutLineEnd(line)
    return text === '' ? new Uint8Array() : parseRecord(path, { text, number: passed + before + 1 }, indexes, keptTags)
  }
  function* recordsOf(text: Buffer): Generator<Uint8Array> {
    if (text.length > MAX_TEXT_BYTES) yield parseOdd(text.toString(), 0)
    const lines = text.length > MAX_TEXT_BYTES ? 1 : yield* parseText(text, indexes, keptTags, parseOdd)
    passed += lines
  }
  async function* records(): AsyncGenerator<Uint8Array> {
    yield* recordsOf(rest)
    for await (const text of pieces) yield* recordsOf(text)
  }
  return {
    path,
    references,
    declaresSorted: sorted,
    provenance,
    isPartial: false,
    next: recordPieces(records()),
    progress: () => stream.position / stream.size,
    close: () => closeSync(stream.fd),
  }
}
