import { fstatSync, statSync } from 'node:fs'
import { excerpt, InputError } from '../io/errors.ts'
import { isCurrentIndex, readAt, readFully } from '../io/files.ts'
import { protectInput } from '../io/protection.ts'
import { openText } from '../io/text.ts'

const PIECE_BYTES = 1 << 20
const MAX_TITLE_BYTES = 1 << 16
/** From this size on a current .fai saves more than it costs to load. */
const INDEX_WORTHY_BYTES = 1 << 29

export interface Fasta {
  path: string
  /** The first word of each title, in file order. */
  names: string[]
  has(name: string): boolean
  /** The sequence's text as saved, line ends and all. */
  pieces(name: string): Iterable<Uint8Array> | AsyncIterable<Uint8Array>
}

async function openIndexed(path: string, isBgzipped: boolean): Promise<Fasta> {
  protectInput(path)
  const { BgzipIndexedFasta, IndexedFasta } = await import('@gmod/indexedfasta')
  const faiPath = `${path}.fai`
  const fasta = isBgzipped
    ? new BgzipIndexedFasta({ path, faiPath, gziPath: `${path}.gzi` })
    : new IndexedFasta({ path, faiPath })
  const unreadable = (error: Error): never => {
    throw new InputError(
      `${path} cannot be read through its index (${error.message}). Delete ${faiPath}, or run samtools faidx again.`,
    )
  }
  const lengths = new Map(Object.entries(await fasta.getSequenceSizes().catch(unreadable)))
  return {
    path,
    names: await fasta.getSequenceNames(),
    has: (name) => lengths.has(name),
    async *pieces(name) {
      for (let at = 0; at < (lengths.get(name) ?? 0); at += PIECE_BYTES)
        yield Buffer.from((await fasta.getSequence(name, at, at + PIECE_BYTES).catch(unreadable)) ?? '')
    },
  }
}

/** Finds the titles in one pass, so that lines may have any lengths and no index is needed or written. */
async function openScanned(path: string): Promise<Fasta> {
  const { fd, start } = await openText(path, true)
  const size = fstatSync(fd).size
  const extents = new Map<string, { start: number; end: number }>()
  const buffer = Buffer.allocUnsafe(PIECE_BYTES + MAX_TITLE_BYTES)
  let last: { start: number; end: number } | undefined
  for (let offset = start; offset < size; offset = Math.max(offset + PIECE_BYTES, last?.start ?? 0)) {
    const text = buffer.subarray(0, readFully(fd, buffer, offset))
    if (!last && !/^\s*(?:[;#].*\s+)*>/.test(text.toString('latin1', 0, MAX_TITLE_BYTES))) {
      throw new InputError(
        `${path} is not a FASTA file: it starts with ${excerpt(text.toString('utf8', 0, 80))}, where a ">" title is needed.`,
      )
    }
    for (let at = text.indexOf(0x3e); at >= 0 && at < PIECE_BYTES; at = text.indexOf(0x3e, at)) {
      let end = text.indexOf(0x0a, at)
      if (end < 0 && offset + text.length < size)
        throw new InputError(`${path}: the title at byte ${offset + at} is longer than the limit of 64 kB.`)
      if (end < 0) end = text.length
      const name = /\S+/.exec(text.toString('utf8', at + 1, end))?.[0] ?? ''
      if (extents.has(name))
        throw new InputError(`${path} has two sequences named ${excerpt(name)}. Give each its own name.`)
      if (last) last.end = offset + at
      last = { start: offset + end, end: size }
      extents.set(name, last)
      at = end
    }
  }
  if (extents.size === 0) throw new InputError(`${path} is empty, and a FASTA file is needed.`)
  return {
    path,
    names: [...extents.keys()],
    has: (name) => extents.has(name),
    *pieces(name) {
      const { start: from, end } = extents.get(name) ?? { start: 0, end: 0 }
      for (let at = from; at < end; at += PIECE_BYTES) yield readAt(fd, at, Math.min(PIECE_BYTES, end - at))
    },
  }
}

export async function openFasta(path: string): Promise<Fasta> {
  if (isCurrentIndex(`${path}.fai`, path)) {
    if (isCurrentIndex(`${path}.gzi`, path)) return openIndexed(path, true)
    if (statSync(path).size > INDEX_WORTHY_BYTES && !/\.b?gz$/.test(path)) return openIndexed(path, false)
  }
  return openScanned(path)
}

export async function openFastaIfGiven(path: string | undefined): Promise<Fasta | undefined> {
  return path === undefined ? undefined : openFasta(path)
}
