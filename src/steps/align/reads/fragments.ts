// One run's reads as fragments: single reads, or pairs from two files, from one, or from the halves of a record.
import { QUALITY_OFFSET, type Read, readFastq } from '../../../formats/reads/fastq.ts'
import { unpacked } from '../../../formats/reads/unpack.ts'
import { excerpt, InputError } from '../../../io/errors.ts'
import { grouped } from '../../../io/phrases.ts'
import { type MateMarks, sharedName } from './mate-names.ts'

export const OLD_QUALITY_OFFSET = 64
/** The lowest character of the oldest form of Phred+64, whose scale went down to -5. */
export const LOWEST_OLD_QUALITY = OLD_QUALITY_OFFSET - 5

/** One read, or two mates of one name. */
export type Fragment = Read[]

export interface RunFiles {
  reads: string
  mates: string | undefined
}

export type Layout =
  | { kind: 'single' }
  | { kind: 'two files' | 'interleaved'; marks: MateMarks }
  | { kind: 'unsplit'; firstLength: number }

export function readsIn(path: string): AsyncGenerator<Read[]> {
  return readFastq(unpacked(path), path)
}

function part({ name, bases, qualities }: Read, start: number, end?: number): Read {
  return { name, bases: bases.slice(start, end), qualities: qualities.slice(start, end) }
}

function unpaired({ reads, mates }: RunFiles, cause: string): InputError {
  return new InputError(
    mates === undefined
      ? `The interleaved mates in ${reads} do not pair up: ${cause}. Give the run whole and unfiltered, or put its lone reads in a file of their own.`
      : `The mates in ${reads} and ${mates} do not pair up: ${cause}. Give both files of one run, whole and unfiltered.`,
  )
}

async function* sideBySide(files: RunFiles, mates: string): AsyncGenerator<Fragment[]> {
  const others = readsIn(mates)
  let waiting: Read[] = []
  let [count, next] = [0, 0]
  try {
    for await (const reads of readsIn(files.reads)) {
      const pairs: Fragment[] = []
      for (const read of reads) {
        if (next === waiting.length) [waiting, next] = [(await others.next()).value ?? [], 0]
        if (waiting.length === 0) {
          // Names that are out of step say more than the end does.
          yield pairs
          throw unpaired(files, `the second file ends after ${grouped(count)} reads`)
        }
        pairs.push([read, waiting[next++]])
        count++
      }
      yield pairs
    }
    if (next < waiting.length || !(await others.next()).done)
      throw unpaired(files, `the first file ends after ${grouped(count)} reads`)
  } finally {
    await others.return(undefined)
  }
}

/** Reads that take turns, as fragments of `size` reads. */
export async function* inTurns(batches: AsyncIterable<Read[]>, size: number): AsyncGenerator<Fragment[]> {
  let fragment: Fragment = []
  for await (const reads of batches) {
    const fragments: Fragment[] = []
    for (const read of reads) {
      if (fragment.push(read) < size) continue
      fragments.push(fragment)
      fragment = []
    }
    yield fragments
  }
  if (fragment.length > 0) yield [fragment]
}

export function nameMates(pair: Fragment, marks: MateMarks, files: RunFiles, number: number): void {
  const [first, second] = pair
  if (!second) throw unpaired(files, `the last read, ${excerpt(first.name)}, has no mate`)
  const name = sharedName(first.name, second.name, marks)
  if (name === undefined)
    throw unpaired(
      files,
      files.mates === undefined
        ? `${excerpt(first.name)} is followed by ${excerpt(second.name)}`
        : `read ${grouped(number)} is ${excerpt(first.name)} in one and ${excerpt(second.name)} in the other`,
    )
  first.name = name
  second.name = name
}

function fromOldQualities({ name, qualities }: Read, path: string): string {
  const codes = Buffer.from(qualities, 'latin1')
  for (let at = 0; at < codes.length; at++) {
    if (codes[at] < LOWEST_OLD_QUALITY)
      throw new InputError(
        `${path} starts with qualities in Phred+64, but ${excerpt(name)} has them in Phred+33. Give each run in a file of its own.`,
      )
    codes[at] = Math.max(0, codes[at] - OLD_QUALITY_OFFSET) + QUALITY_OFFSET
  }
  return codes.toString('latin1')
}

/** With one name for both mates, and qualities in Phred+33. */
export async function* fragmentsOf(files: RunFiles, layout: Layout, offset: number): AsyncGenerator<Fragment[]> {
  const batches =
    files.mates === undefined
      ? inTurns(readsIn(files.reads), layout.kind === 'interleaved' ? 2 : 1)
      : sideBySide(files, files.mates)
  let number = 0
  for await (const fragments of batches) {
    for (const fragment of fragments) {
      if ('marks' in layout) nameMates(fragment, layout.marks, files, ++number)
      if (offset !== QUALITY_OFFSET) for (const read of fragment) read.qualities = fromOldQualities(read, files.reads)
      if (layout.kind === 'unsplit')
        fragment.splice(0, 1, part(fragment[0], 0, layout.firstLength), part(fragment[0], layout.firstLength))
    }
    yield fragments
  }
}
