// The one place where a saved text file becomes UTF-8 with plain line ends.
import { closeSync, fstatSync } from 'node:fs'
import { InputError } from './errors.ts'
import { chunksOf, openInput, readAt } from './files.ts'
import { spool } from './scratch.ts'

const MAX_DOCUMENT_BYTES = 1 << 28

export interface TextFile {
  path: string
  /** Seekable, and UTF-8 from `start` on. */
  fd: number
  start: number
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b
}

export async function* gunzipped(chunks: Iterable<Buffer>, path: string): AsyncGenerator<Buffer> {
  const { createGunzip } = await import('node:zlib')
  const { pipeline, Readable } = await import('node:stream')
  try {
    // The loop that reads the stream gets its error.
    yield* pipeline(Readable.from(chunks), createGunzip({ chunkSize: 1 << 18 }), () => {})
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).startsWith('Z_')) throw error
    throw new InputError(
      `${path}: the gzip data is truncated or corrupt (${(error as Error).message}). Copy or make the file again.`,
    )
  }
}

export function wideEncoding(head: Buffer): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le'
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be'
  if (head.length < 4) return undefined
  if (head[0] !== 0 && head[1] === 0 && head[2] !== 0 && head[3] === 0) return 'utf-16le'
  return head[0] === 0 && head[1] !== 0 && head[2] === 0 && head[3] !== 0 ? 'utf-16be' : undefined
}

export function* transcoded(fd: number, encoding: string): Generator<Buffer> {
  const decoder = new TextDecoder(encoding)
  for (const chunk of chunksOf(fd)) yield Buffer.from(decoder.decode(chunk, { stream: true }))
}

function* withNewlines(fd: number): Generator<Uint8Array> {
  for (const chunk of chunksOf(fd)) yield chunk.map((byte) => (byte === 0x0d ? 0x0a : byte))
}

function refuseBinary(path: string, head: Buffer): void {
  const magic = head.toString('latin1', 0, 4)
  if (magic === 'PK\x03\x04' || magic === '\xd0\xcf\x11\xe0') {
    throw new InputError(
      `${path} is a workbook or a zip archive, and a text file is needed. Save it as CSV, or unpack it.`,
    )
  }
  if (magic === 'BAM\x01' || magic === 'CRAM')
    throw new InputError(`${path} holds alignments, and a text file is needed here. Run "modtector count" on it first.`)
  if (head.includes(0)) throw new InputError(`${path} is not a text file, or is UTF-32. Save it as UTF-8 text.`)
}

/** Pipes, gzip, UTF-16 and old Mac line ends go through a scratch copy; a plain file is used in place. */
export async function openText(path: string): Promise<TextFile> {
  let fd = openInput(path)
  const head = (): Buffer => readAt(fd, 0, 1 << 16)
  const replace = async (chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void> => {
    const copy = await spool(chunks)
    closeSync(fd)
    fd = copy
  }
  if (!fstatSync(fd).isFile()) await replace(chunksOf(fd, null))
  if (isGzip(head())) await replace(gunzipped(chunksOf(fd), path))
  const encoding = wideEncoding(head())
  if (encoding) await replace(transcoded(fd, encoding))
  const first = head()
  refuseBinary(path, first)
  if (first.includes(0x0d) && !first.includes(0x0a)) await replace(withNewlines(fd))
  let start = 0
  while (first.toString('latin1', start, start + 3) === '\xef\xbb\xbf') start += 3
  return { path, fd, start }
}

export async function readText(path: string): Promise<string> {
  const { fd, start } = await openText(path)
  const size = fstatSync(fd).size
  if (size > MAX_DOCUMENT_BYTES)
    throw new InputError(`${path} is larger than the limit of 256 MB for this kind of file.`)
  const text = readAt(fd, start, size).toString()
  closeSync(fd)
  return text
}
