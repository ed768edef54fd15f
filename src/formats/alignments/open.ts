import { constants, gunzipSync } from 'node:zlib'
import { isBgzf, truncated } from '../../io/bgzf.ts'
import { InputError } from '../../io/errors.ts'
import { openInput } from '../../io/files.ts'
import { isGzip } from '../../io/text.ts'
import type { Fasta } from '../fasta.ts'
import { BamSource } from './bam.ts'
import { ByteStream } from './byte-stream.ts'
import { openCram } from './cram.ts'
import type { AlignmentSource } from './source.ts'

export interface OpenOptions {
  fasta: Fasta
  /** The optional fields that must survive. */
  keptTags: string[]
  threads: number
  /** A 0-based range outside which records need not be read. */
  range?: { name: string; start: number; end: number }
}

function startsAsText(head: Buffer): boolean {
  try {
    return /^[\t\n\r -~]{4}/.test(gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }).toString('latin1', 0, 4))
  } catch {
    return false
  }
}

async function openByContent(
  path: string,
  stream: ByteStream,
  { fasta, keptTags, threads, range }: OpenOptions,
): Promise<AlignmentSource> {
  const head = stream.peek(1024)
  if (head.length === 0) throw truncated(path, 'it is empty')
  if (head.toString('latin1', 0, 4) === 'CRAM') return openCram(path, stream, { fasta, keptTags, threads })
  if (isGzip(head) ? startsAsText(head) : !head.includes(0))
    return (await import('./sam.ts')).openSam(path, stream, keptTags)
  if (isGzip(head) && head.length < 28) throw truncated(path, 'it ends inside its first block')
  if (!isBgzf(head)) throw new InputError(`${path} is not a BAM, SAM or CRAM file, or its first bytes are corrupt.`)
  const source = new BamSource(path, stream)
  const reference = range ? source.references.findIndex(({ name }) => name === range.name) : -1
  if (range && reference >= 0 && stream.seekable && stream.fd !== 0) {
    await (await import('./bam-index.ts')).seekRange(
      source,
      reference,
      range.start,
      Math.min(range.end, source.references[reference].length),
    )
  }
  return source
}

/** Tells the format by content. "-" is standard input. */
export async function openAlignments(path: string, options: OpenOptions): Promise<AlignmentSource> {
  const stream = new ByteStream(path === '-' ? 0 : openInput(path))
  const source = await openByContent(path === '-' ? 'Standard input' : path, stream, options)
  if (stream.seekable && path !== '-') source.reopen = () => openAlignments(path, options)
  return source
}
