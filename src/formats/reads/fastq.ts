// FASTQ text to reads and back.
import { errorAt, excerpt, InputError } from '../../io/errors.ts'
import { MAX_LINE_BYTES } from '../../io/lines.ts'

export const QUALITY_OFFSET = 33

export interface Read {
  /** The title's first word. */
  name: string
  /** Of A, C, G, T and N. */
  bases: string
  qualities: string
}

const BYTE_ORDER_MARKS = /^(\xef\xbb\xbf)+/
const END_OF_FILE_MARK = '\x1a'

function misplaced(text: string, line: number, needed: string): string {
  if (line === 1 && text.startsWith('>'))
    return 'this is FASTA, and counting needs the qualities of the bases. Give the reads as FASTQ.'
  if (text.includes('\r')) return 'its lines end as on an old Mac. Save it with Unix line ends.'
  return `${excerpt(text)} stands where a line that starts with ${needed} is needed. The file is cut off, or is no FASTQ with four lines for a read. Copy it again.`
}

function plainBases(text: string, path: string, line: number): string {
  if (!/[^ACGTN]/.test(text)) return text
  if (/[^A-Za-z.]/.test(text))
    throw errorAt(path, line, `${excerpt(text)} stands where bases are needed. The file is no FASTQ, or is corrupt.`)
  return text
    .toUpperCase()
    .replaceAll('U', 'T')
    .replace(/[^ACGT]/g, 'N')
}

async function* linesOf(chunks: AsyncIterable<Buffer>, path: string): AsyncGenerator<string[]> {
  let rest = ''
  for await (const chunk of chunks) {
    const lines = chunk.toString('latin1').split('\n')
    lines[0] = rest + lines[0]
    rest = lines.pop() ?? ''
    if (rest.length > MAX_LINE_BYTES) throw new InputError(`${path} has a line of over 64 MB, and is no FASTQ.`)
    yield lines
  }
  if (rest !== '') yield [rest]
}

/** A batch at a time, none of them empty. */
export async function* readFastq(chunks: AsyncIterable<Buffer>, path: string): AsyncGenerator<Read[]> {
  let [line, field, name, bases] = [0, 0, '', '']
  for await (const lines of linesOf(chunks, path)) {
    const reads: Read[] = []
    for (let text of lines) {
      line++
      if (text.charCodeAt(text.length - 1) <= 0x20) text = text.trimEnd()
      if (field === 0) {
        if (text[0] !== '@') text = text.replace(BYTE_ORDER_MARKS, '')
        if (text === '' || text === END_OF_FILE_MARK) continue
        if (text[0] !== '@' || text.includes('\r')) throw errorAt(path, line, misplaced(text, line, '@'))
        const end = text.search(/[ \t]/)
        name = end < 0 ? text.slice(1) : text.slice(1, end)
      } else if (field === 1) {
        bases = plainBases(text, path, line)
      } else if (field === 2) {
        if (text[0] !== '+') throw errorAt(path, line, misplaced(text, line, '+'))
      } else {
        if (text.length !== bases.length || /[^!-~]/.test(text))
          throw errorAt(
            path,
            line,
            `${bases.length} bases have ${text.replace(/[^!-~]/g, '').length} qualities. The file is cut off or corrupt. Copy it again.`,
          )
        reads.push({ name, bases, qualities: text })
      }
      field = (field + 1) % 4
    }
    if (reads.length > 0) yield reads
  }
  if (field !== 0) throw new InputError(`${path} is cut off inside its last read. Copy it again.`)
}

export function fastqRecord({ name, bases, qualities }: Read): string {
  return `@${name}\n${bases}\n+\n${qualities}\n`
}
