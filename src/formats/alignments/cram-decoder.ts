// CRAM, decoded by @gmod/cram one slice at a time and turned into BAM records.
import { CramFile, type CramRecord } from '@gmod/cram'
import type { GenericFilehandle } from 'generic-filehandle2'
import { InputError } from '../../io/errors.ts'
import { readAt } from '../../io/files.ts'
import type { Sink } from '../../io/threads.ts'
import type { Reference } from '../../profile/profile.ts'
import type { Fasta } from '../fasta.ts'
import { encodeRecord } from './bam-encode.ts'
import { SliceReferences } from './cram-reference.ts'
import { checkReferences, referenceOfHeaderLine } from './source.ts'

const FILE_DEFINITION_BYTES = 26

export interface CramPlace {
  path: string
  fd: number
  size: number
  keptTags: string[]
}

export interface CramDecoder {
  header: string
  references: Reference[]
  /** The positions of those that hold records. */
  containers(): Promise<number[]>
  decode(position: number, sink: Sink): Promise<void>
}

/** CRAM keeps the read group apart from the tags, as a number of the header's @RG lines. */
function tagsOf(record: CramRecord, keptTags: string[], readGroups: string[]): Record<string, string> {
  const tags: Record<string, string> = {}
  for (const tag of keptTags) {
    const value = record.tags[tag] ?? (tag === 'RG' ? readGroups[record.readGroupId] : undefined)
    if (value !== undefined) tags[tag] = String(value)
  }
  return tags
}

function encode(record: CramRecord, keptTags: string[], readGroups: string[]): Buffer {
  const isMapped = !record.isSegmentUnmapped()
  const bases = (isMapped && !record.isUnknownBases() && record.getReadBases()) || ''
  return encodeRecord({
    name: record.readName ?? String(record.uniqueId),
    flags: record.flags,
    reference: record.sequenceId,
    position: record.alignmentStart - 1,
    mapQuality: record.mappingQuality ?? 0,
    cigar: bases === '' ? '' : record.getCigarString(),
    bases,
    qualities: bases !== '' && record.qualityScores?.length === bases.length ? record.qualityScores : undefined,
    mateReference: record.mate?.sequenceId ?? -1,
    matePosition: (record.mate?.alignmentStart ?? 0) - 1,
    templateLength: 0,
    tags: keptTags.length > 0 ? tagsOf(record, keptTags, readGroups) : undefined,
  })
}

export async function openDecoder({ path, fd, size, keptTags }: CramPlace, fasta: Fasta): Promise<CramDecoder> {
  const unreadable = (error: unknown): never => {
    if (error instanceof InputError) throw error
    throw new InputError(
      `${path} cannot be decoded: ${(error as Error).message}. Check that ${fasta.path} is the reference it was made with, or convert it with samtools view -b.`,
    )
  }
  const read = async (length: number, position: number): Promise<Uint8Array> =>
    new Uint8Array(readAt(fd, position, Math.max(0, Math.min(length, size - position))))
  const file = new CramFile({
    filehandle: { read } as GenericFilehandle,
    seqFetch: (index, start, end) => bases.fetch(index, start, end),
    checkSequenceMD5: false,
    validateChecksums: true,
    cacheSize: 1,
  })
  const header = (await file.getHeaderText().catch(unreadable)) ?? ''
  const references = header.split(/\r?\n/).flatMap((line) => referenceOfHeaderLine(line) ?? [])
  checkReferences(path, references)
  const readGroups = Array.from(header.matchAll(/^@RG(?:\t[^\t\n]*)*?\tID:([^\t\r\n]*)/gm), (match) => match[1])
  const bases: SliceReferences = new SliceReferences(path, header, references, fasta)

  async function containers(): Promise<number[]> {
    const positions: number[] = []
    for (let position = FILE_DEFINITION_BYTES; position < size; ) {
      const { length, numRecords, _size } = await file.getContainerAtPosition(position).getHeader()
      if (numRecords > 0) positions.push(position)
      position += _size + Math.max(length, 0)
    }
    return positions
  }
  async function decode(position: number, sink: Sink): Promise<void> {
    const container = file.getContainerAtPosition(position)
    const { landmarks, length } = await container.getHeader()
    for (const [index, start] of landmarks.entries()) {
      const slice = container.getSlice(start, (landmarks[index + 1] ?? length) - start)
      await bases.begin(slice)
      for (const record of await slice.getRecords(() => true, { decodeTags: keptTags.length > 0 }))
        sink.write(encode(record, keptTags, readGroups))
    }
  }
  return {
    header,
    references,
    containers: () => containers().catch(unreadable),
    decode: (position, sink) => decode(position, sink).catch(unreadable),
  }
}
