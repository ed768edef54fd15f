import { closeSync } from 'node:fs'
import { errorAt } from './errors.ts'
import { chunksOf } from './files.ts'
import { openText, type TextFile } from './text.ts'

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
        .toString()
        .split('\n')
      pending = []
      pendingBytes = 0
      for (const line of lines) {
        let length = line.length
        while (line.charCodeAt(length - 1) === 0x0d || line.charCodeAt(length - 1) === 0x1a) length--
        yield { text: line.slice(0, length), number: ++number }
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
  for (const chunk of chunksOf(file.fd, file.start, chunkBytes)) yield* split(chunk)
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
