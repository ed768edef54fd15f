// CRAM, decoded by @gmod/cram one slice at a time and turned into BAM records.

import { closeSync, fstatSync } from 'node:fs'
import { CramFile, type CramRecord } from '@gmod/cram'
import type { GenericFilehandle } from 'generic-filehandle2'
import { InputError } from '../../io/errors.ts'
import { readAt } from '../../io/files.ts'
import { spool } from '../../io/scratch.ts'
import type { Fasta } from '../fasta.ts'
import { encodeRecord } from './bam-encode.ts'
import { truncated } from './bgzf.ts'
import type { ByteStream } from './byte-stream.ts'
import { SliceReferences } from './cram-reference.ts'
import { referenceOfHeaderLine } from './sam.ts'
import { type AlignmentSource, checkReferences, declaresSorted, recordPieces } from './source.ts'

/** The end-of-file container's start position spells "EOF". */
const EOF_MARK = Buffer.from('e0454f46', 'hex')
const FILE_DEFINITION_BYTES = 26

function encode(record: CramRecord, keptTag: string | undefined): Buffer {
  const isMapped = !record.isSegmentUnmapped()
  const bases = (isMapped && !record.isUnknownBases() && record.getReadBases()) || ''
  const tag = keptTag === undefined ? undefined : record.tags[keptTag]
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
    tags: keptTag !== undefined && tag !== undefined ? { [keptTag]: String(tag) } : undefined,
  })
}

export async function openCram(
  path: string,
  stream: ByteStream,
  fasta: Fasta,
  keptTag?: string,
): Promise<AlignmentSource> {
  const fd = stream.seekable ? stream.fd : await spool(stream.chunks())
  const size = fstatSync(fd).size
  if (!readAt(fd, Math.max(0, size - 38), 38).includes(EOF_MARK))
    throw truncated(path, 'it lacks the end-of-file container')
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
  const bases: SliceReferences = new SliceReferences(path, header, references, fasta)

  let position = FILE_DEFINITION_BYTES
  async function* records(): AsyncGenerator<Buffer> {
    try {
      while (position < size) {
        const container = file.getContainerAtPosition(position)
        const { landmarks, length, numRecords, _size } = await container.getHeader()
        for (const [index, start] of numRecords > 0 ? landmarks.entries() : []) {
          const slice = container.getSlice(start, (landmarks[index + 1] ?? length) - start)
          await bases.begin(slice)
          yield Buffer.concat((await slice.getAllRecords()).map((record) => encode(record, keptTag)))
        }
        position += _size + Math.max(length, 0)
      }
    } catch (error) {
      unreadable(error)
    }
  }
  return {
    path,
    references,
    declaresSorted: declaresSorted(header),
    isPartial: false,
    next: recordPieces(records()),
    progress: () => position / size,
    close: () => closeSync(fd),
  }
}
