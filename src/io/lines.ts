import { closeSync } from 'node:fs'
import { errorAt } from './errors.ts'
import { openText, type TextFile, textChunks } from './text.ts'

export const MAX_LINE_BYTES = 1 << 26
export interface Line {
  text: string
  number: number
}

/** Splits bytes into lines, without their line ends. Feed it every chunk, then an empty one. */
export function lineSplitter(path: string): (chunk: Buffer) => Generator<Line> {
  let pending: Buffer[] = []
  let pendingBytes = 0
  let number = 0
  return function* (chunk) {
    const end = chunk.lastIndexOf(0x0a)
    if (end >= 0 || (chunk.length === 0 && pendingBytes > 0)) {
      const lines = Buffer.concat([...pending, chunk.subarray(0, Math.max(end, 0))])
      pending = []
      pendingBytes = 0
      // Each is decoded alone. A part of one long string would keep all of it in memory, for as long as it is a key.
      for (let start = 0; start <= lines.length; ) {
        const found = lines.indexOf(0x0a, start)
        const next = found < 0 ? lines.length : found
        let last = next
        while (last > start && (lines[last - 1] === 0x0d || lines[last - 1] === 0x1a)) last--
        yield { text: lines.toString('utf8', start, last), number: ++number }
        start = next + 1
      }
    }
    pending.push(chunk.subarray(end + 1))
    pendingBytes += chunk.length - end - 1
    if (pendingBytes > MAX_LINE_BYTES)
      throw errorAt(path, number + 1, 'the line is longer than the limit of 64 MB. Check that this is the right file.')
  }
}

export function* linesOf(file: TextFile, chunkBytes?: number): Generator<Line> {
  const split = lineSplitter(file.path)
  for (const chunk of textChunks(file, chunkBytes)) yield* split(chunk)
  yield* split(Buffer.alloc(0))
}

/** The lines that hold more than white space. */
export async function readLines(path: string): Promise<Iterable<Line>> {
  const file = await openText(path)
  return (function* () {
    try {
      for (const line of linesOf(file)) if (/\S/.test(line.text)) yield line
    } finally {
      closeSync(file.fd)
    }
  })()
}
