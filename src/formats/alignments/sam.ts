// SAM text, turned into BAM records as it is read.
import { closeSync } from 'node:fs'
import { errorAt, excerpt } from '../../io/errors.ts'
import { type Line, lineSplitter } from '../../io/lines.ts'
import { gunzipped, isGzip } from '../../io/text.ts'
import type { Reference } from '../../profile/profile.ts'
import { encodeRecord } from './bam-encode.ts'
import type { ByteStream } from './byte-stream.ts'
import { type AlignmentSource, checkReferences, declaresSorted, recordPieces } from './source.ts'

export function referenceOfHeaderLine(line: string): Reference | undefined {
  if (!line.startsWith('@SQ\t')) return undefined
  return { name: /\tSN:([^\t]*)/.exec(line)?.[1] ?? '', length: Number(/\tLN:([^\t]+)/.exec(line)?.[1]) }
}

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

function parseRecord(path: string, line: Line, indexes: Map<string, number>, keptTag: string | undefined): Buffer {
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
  const tag = keptTag && tagged(`${keptTag}:`)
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
    tags: tag ? { [tag.slice(0, 2)]: tag.slice(5) } : undefined,
  })
}

async function* lineBatches(path: string, stream: ByteStream): AsyncGenerator<Line[]> {
  const split = lineSplitter(path)
  for await (const chunk of isGzip(stream.peek(2)) ? gunzipped(stream.chunks(), path) : stream.chunks())
    yield [...split(chunk)]
  yield [...split(Buffer.alloc(0))]
}

/** Of the optional fields only `keptTag` is carried over. */
export async function openSam(path: string, stream: ByteStream, keptTag?: string): Promise<AlignmentSource> {
  const batches = lineBatches(path, stream)
  const references: Reference[] = []
  const firstRecords: Line[] = []
  let sorted = false
  while (firstRecords.length === 0) {
    const { done, value } = await batches.next()
    if (done) break
    for (const line of value) {
      if (line.number === 1) line.text = line.text.replace(/^\uFEFF/, '')
      if (firstRecords.length > 0 || (line.text !== '' && !/^@[A-Z]{2}(\t|$)/.test(line.text))) firstRecords.push(line)
      const reference = referenceOfHeaderLine(line.text)
      if (reference) references.push(reference)
      sorted ||= declaresSorted(line.text)
    }
  }
  checkReferences(path, references)
  const indexes = new Map(references.map(({ name }, index) => [name, index]))
  const encode = (lines: Line[]): Buffer =>
    Buffer.concat(lines.filter((line) => line.text !== '').map((line) => parseRecord(path, line, indexes, keptTag)))
  async function* records(): AsyncGenerator<Buffer> {
    yield encode(firstRecords)
    for await (const lines of batches) yield encode(lines)
  }
  return {
    path,
    references,
    declaresSorted: sorted,
    isPartial: false,
    next: recordPieces(records()),
    progress: () => stream.position / stream.size,
    close: () => closeSync(stream.fd),
  }
}
