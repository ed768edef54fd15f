// The host of the kernel that parses plain SAM lines.
import kernelBase64 from '../../generated/sam-kernel.ts'
import { BASE_CODES, CURSOR, KEPT_TAGS, RECORDS, TEXT, TEXT_BYTES } from '../../kernel/sam/layout.ts'
import { BASE_CODES as CODES } from './bam-encode.ts'

export const MAX_TEXT_BYTES = TEXT_BYTES

const memory = new WebAssembly.Memory({ initial: Math.ceil((RECORDS + 3 * TEXT_BYTES) / 0x10000) })
const bytes = Buffer.from(memory.buffer)
const cursor = new Int32Array(memory.buffer, CURSOR, 3)
let indexes = new Map<string, number>()
const findReference = (name: number, length: number): number =>
  indexes.get(bytes.toString('latin1', name, name + length)) ?? -1
const { parseLines } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(kernelBase64, 'base64')), {
  env: { memory },
  host: { findReference },
}).exports as { parseLines(from: number, to: number): void }
bytes.set(
  CODES.map((code, character) => (/[A-Za-z=.]/.test(String.fromCharCode(character)) ? code : 0xff)),
  BASE_CODES,
)

/**
 * The records of whole lines, each batch valid until the next. `parseOdd` takes a line that is not plain, and is told
 * how many came before it. Returns the number of lines.
 */
export function* parseText(
  text: Buffer,
  references: Map<string, number>,
  keptTags: string[],
  parseOdd: (line: string, before: number) => Uint8Array,
): Generator<Uint8Array, number> {
  indexes = references
  bytes.write(`${keptTags.join('')}\0\0`, KEPT_TAGS, 'latin1')
  bytes.set(text, TEXT)
  const end = TEXT + text.length
  let lines = 0
  for (let at = TEXT; at < end; ) {
    parseLines(at, end)
    at = cursor[0]
    lines += cursor[2]
    yield bytes.subarray(RECORDS, cursor[1])
    if (at === end) break
    const lineEnd = bytes.indexOf(0x0a, at)
    yield parseOdd(bytes.toString('utf8', at, lineEnd), lines++)
    at = lineEnd + 1
  }
  return lines
}
