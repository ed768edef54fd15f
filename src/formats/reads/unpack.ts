// A file of reads as FASTQ text, however it is packed. The content tells, not the name.
import { closeSync, fstatSync } from 'node:fs'
import { resolve } from 'node:path'
import { constants, gunzipSync } from 'node:zlib'
import { InputError } from '../../io/errors.ts'
import { chunksOf, openInput, readAt } from '../../io/files.ts'
import { outputOf, requirePrograms, runProgram } from '../../io/programs.ts'
import { afterPadding, gunzipped, isGzip, transcoded, wideEncoding } from '../../io/text.ts'
import { declaresSorted } from '../alignments/source.ts'

const CHUNK_BYTES = 1 << 17
const UNPACKERS: [magic: string, program: string][] = [
  ['BZh', 'bzip2'],
  ['\xfd7zXZ', 'xz'],
  ['\x28\xb5\x2f\xfd', 'zstd'],
]
const ALIGNMENT_FORMATS = /^(BAM[^\w\s]|CRAM|@(HD\tVN|SQ\tSN|RG\tID|PG\tID):|[^@\t\n]+\t\d+\t\*\t)/

function startOf(head: Buffer): string {
  try {
    return (isGzip(head) ? gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }) : head).toString('latin1')
  } catch {
    return ''
  }
}

async function* through(program: string, words: string[], path: string): AsyncGenerator<Buffer> {
  requirePrograms([program])
  let said: string
  try {
    said = yield* outputOf(program, [...words, resolve(path)])
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(`${path} is cut off or corrupt: ${error.message} Copy it again.`)
  }
  if (said.includes('trailing garbage')) throw afterPadding(path)
}

async function* fromAlignments(path: string): AsyncGenerator<Buffer> {
  const header = await runProgram('samtools', ['view', '-H', resolve(path)])
  if (declaresSorted(header) && header.includes('@SQ\t'))
    throw new InputError(
      `${path} is aligned and sorted already. Give it to "modtector count", or to align it again, first bring its mates together with "samtools collate".`,
    )
  yield* through('samtools', ['fastq'], path)
}

export async function* unpacked(path: string): AsyncGenerator<Buffer> {
  const fd = openInput(path)
  try {
    if (!fstatSync(fd).isFile())
      throw new InputError(`${path} is a pipe, and reads are looked at before they are aligned. Save them to a file.`)
    const head = readAt(fd, 0, 1 << 10)
    const start = startOf(head)
    const unpacker = UNPACKERS.find(([magic]) => start.startsWith(magic))?.[1]
    const encoding = wideEncoding(head)
    if (unpacker) yield* through(unpacker, ['-dc'], path)
    else if (ALIGNMENT_FORMATS.test(start)) yield* fromAlignments(path)
    else if (isGzip(head)) yield* gunzipped(chunksOf(fd, 0, CHUNK_BYTES), path)
    else yield* encoding ? transcoded(chunksOf(fd), encoding) : chunksOf(fd, 0, CHUNK_BYTES)
  } finally {
    closeSync(fd)
  }
}
