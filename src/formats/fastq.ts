// Checks FASTQ files. The trimmer passes over a cut-off file or unequal mates with exit 0.
import { closeSync } from 'node:fs'
import { errorAt, excerpt, InputError } from '../io/errors.ts'
import { chunksOf, openInput, readAt } from '../io/files.ts'
import { grouped } from '../io/phrases.ts'
import { gunzipped, isGzip } from '../io/text.ts'

async function* withLastLineEnd(chunks: Iterable<Buffer> | AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  yield* chunks
  yield Buffer.from('\n')
}

/** The reads' names, a batch at a time. */
async function* namesIn(path: string): AsyncGenerator<string[]> {
  const fd = openInput(path)
  const isCompressed = isGzip(readAt(fd, 0, 2))
  if (isCompressed !== path.endsWith('.gz'))
    throw new InputError(
      `${path} is ${isCompressed ? 'gzipped, so its name must' : 'not gzipped, so its name must not'} end in .gz. Rename it.`,
    )
  let [rest, line, field, bases] = ['', 0, 0, 0]
  for await (const chunk of withLastLineEnd(isCompressed ? gunzipped(chunksOf(fd), path) : chunksOf(fd))) {
    const lines = (rest + chunk.toString('latin1')).split('\n')
    rest = lines.pop() ?? ''
    const names: string[] = []
    for (const text of lines) {
      line++
      const length = text.length - Number(text.endsWith('\r'))
      if (line === 1 && /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.test(text))
        throw errorAt(
          path,
          line,
          'it starts with a byte-order mark, which the trimmer cannot read. Save it as plain ASCII.',
        )
      if (field === 0 && length === 0) continue
      if ((field === 0 && text[0] !== '@') || (field === 2 && text[0] !== '+'))
        throw errorAt(
          path,
          line,
          `${excerpt(text)} stands where a line that starts with ${field ? '+' : '@'} is needed. The file is cut off, or is no FASTQ. Copy it again.`,
        )
      if (field === 3 && length !== bases)
        throw errorAt(path, line, `${bases} bases have ${length} qualities. The file is cut off. Copy it again.`)
      if (field === 0) names.push(text)
      bases = field === 1 ? length : bases
      field = (field + 1) & 3
    }
    if (names.length > 0) yield names
    await new Promise(setImmediate)
  }
  closeSync(fd)
  if (field !== 0) throw new InputError(`${path} is cut off inside its last read. Copy it again.`)
}

function fragmentName(title: string): string {
  return title.split(/\s/, 1)[0].replace(/\/[12]$|(?<=\.\d+)\.[12]$/, '')
}

/** Returns the number of fragments. */
export async function checkFastq(path: string, mates: string | undefined): Promise<number> {
  const others = mates === undefined ? undefined : namesIn(mates)
  const unpaired = (cause: string): InputError =>
    new InputError(
      `The mates in ${path} and ${mates} do not pair up: ${cause}. Give both files of one run, whole and unfiltered.`,
    )
  let waiting: string[] = []
  let [count, next] = [0, 0]
  for await (const names of namesIn(path)) {
    for (const name of names) {
      count++
      if (!others) continue
      if (next === waiting.length) [waiting, next] = [(await others.next()).value ?? [], 0]
      if (waiting.length === 0) throw unpaired(`the second file ends after ${grouped(count - 1)} reads`)
      const other = waiting[next++]
      if (fragmentName(name) !== fragmentName(other))
        throw unpaired(`read ${grouped(count)} is ${excerpt(name)} in one and ${excerpt(other)} in the other`)
    }
  }
  if (count === 0) throw new InputError(`${path} has no reads. Copy it again, or leave it out.`)
  if (others && (next < waiting.length || !(await others.next()).done))
    throw unpaired(`the first file ends after ${grouped(count)} reads`)
  return count
}
