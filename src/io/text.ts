// The one place where a saved text file becomes UTF-8 with plain line ends.
import { closeSync, fstatSync } from 'node:fs'
import { InputError } from './errors.ts'
import { chunksOf, openInput, readFully } from './files.ts'
import { type BlockMap, mapBlocks, readPacked } from './packed-text.ts'
import { spool } from './scratch.ts'

/** V8 has no longer strings. */
const MAX_DOCUMENT_BYTES = 500e6

export interface TextFile {
  path: string
  /** Seekable, and UTF-8 from `start` on. */
  fd: number
  start: number
  /** The file is BGZF, and positions are those in its text. */
  blocks?: BlockMap
}

/** Fills the buffer unless the text ends first. */
export function readFrom({ fd, blocks, path }: TextFile, into: Uint8Array, position: number): number {
  return blocks ? readPacked(fd, blocks, into, position, path) : readFully(fd, into, position)
}

export function* textChunks(file: TextFile, size = 1 << 20): Generator<Buffer> {
  for (let position = file.start; ; position += size) {
    const buffer = Buffer.allocUnsafe(size)
    const count = readFrom(file, buffer, position)
    if (count > 0) yield buffer.subarray(0, count)
    if (count < size) return
  }
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b
}

export function afterPadding(path: string): InputError {
  return new InputError(
    `${path} has more data after the end of its compressed part, as when a padded file is joined to another. Unpack each of the original files, and join those.`,
  )
}

export async function* gunzipped(chunks: Iterable<Buffer>, path: string): AsyncGenerator<Buffer> {
  const { createGunzip } = await import('node:zlib')
  const { pipeline, Readable } = await import('node:stream')
  const [source, gunzip] = [chunks[Symbol.iterator](), createGunzip({ chunkSize: 1 << 18 })]
  let [offset, dataEnd] = [0, 0]
  function* noting(): Generator<Buffer> {
    for (let next = source.next(); !next.done; next = source.next()) {
      const last = next.value.findLastIndex(Boolean)
      if (last >= 0) dataEnd = offset + last + 1
      offset += next.value.length
      yield next.value
    }
  }
  try {
    // The loop that reads the stream gets its error.
    yield* pipeline(Readable.from(noting()), gunzip, () => {})
    // zlib stops at a zero after a member, and says nothing of what follows.
    for (const _ of noting());
    if (dataEnd > gunzip.bytesWritten) throw afterPadding(path)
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

export function* transcoded(chunks: Iterable<Buffer>, encoding: string): Generator<Buffer> {
  const decoder = new TextDecoder(encoding)
  for (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }))
}

function* withNewlines(file: TextFile): Generator<Uint8Array> {
  for (const chunk of textChunks(file)) yield chunk.map((byte) => (byte === 0x0d ? 0x0a : byte))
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

/** Pipes, other gzip, UTF-16 and old Mac line ends go through a scratch copy. A plain file is used in place, and so is BGZF unless a plain one is needed. */
export async function openText(path: string, needsPlain = false): Promise<TextFile> {
  let file: TextFile = { path, fd: openInput(path), start: 0 }
  const head = (): Buffer => textChunks(file, 1 << 16).next().value ?? Buffer.alloc(0)
  const replace = async (chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void> => {
    const copy = await spool(chunks)
    closeSync(file.fd)
    file = { path, fd: copy, start: 0 }
  }
  if (!fstatSync(file.fd).isFile()) await replace(chunksOf(file.fd, null))
  if (isGzip(head())) {
    file.blocks = needsPlain ? undefined : mapBlocks(file.fd, path)
    if (!file.blocks) await replace(gunzipped(chunksOf(file.fd), path))
  }
  const encoding = wideEncoding(head())
  if (encoding) await replace(transcoded(textChunks(file), encoding))
  const first = head()
  refuseBinary(path, first)
  if (first.includes(0x0d) && !first.includes(0x0a)) await replace(withNewlines(file))
  while (first.toString('latin1', file.start, file.start + 3) === '\xef\xbb\xbf') file.start += 3
  return file
}

export async function readText(path: string): Promise<string> {
  const file = await openText(path)
  const size = file.blocks?.textOffsets.at(-1) ?? fstatSync(file.fd).size
  if (size > MAX_DOCUMENT_BYTES)
    throw new InputError(`${path} is larger than the limit of 500 MB for this kind of file.`)
  const bytes = Buffer.allocUnsafe(size)
  const text = bytes.toString('utf8', 0, readFrom(file, bytes, file.start))
  closeSync(file.fd)
  return text
}
