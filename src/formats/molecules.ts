// The file of molecules: one line of evidence for each fragment. docs/formats.md describes it.
import { closeSync } from 'node:fs'
import { IntList } from '../collections/int-list.ts'
import { errorAt, excerpt, InputError } from '../io/errors.ts'
import { allowInterrupts } from '../io/interrupts.ts'
import { linesOf } from '../io/lines.ts'
import { openText, type TextFile } from '../io/text.ts'
import { MAX_POSITION, type Strand } from '../profile/profile.ts'
import { textOfField } from './csv-field.ts'

const FORMAT = 1
const TITLES = 'ChrID\tStrand\tSpans\tBlind\tMutations\tStops'
export const MOLECULES_HEADER = `# modtector molecules, format ${FORMAT}\n${TITLES}\n`
export const MOLECULES_END = '# end'
const REMEDY = 'Give the file that "modtector count --molecules" wrote, unchanged.'

/** One strand of one reference. */
export interface MoleculeGroup {
  name: string
  strand: Strand
  count: number
  /** The positions from the first span's start to the last one's end, 1-based. */
  lowest: number
  highest: number
}

/**
 * Each fragment as three lengths and three lists: its spans and its blind stretches, as 0-based starts and ends,
 * and the positions of its mutations.
 */
export type Fragments = Int32Array

function keyOf({ name, strand }: MoleculeGroup): string {
  return `${name}\t${strand}`
}

function addList(text: string, words: IntList, isStretches: boolean): boolean {
  if (text === '.') return true
  let [number, start, last] = [0, 0, 0]
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0x2c
    if (code >= 0x30 && code <= 0x39) number = number * 10 + code - 0x30
    else if (code === 0x2d && isStretches) [start, number] = [number, 0]
    else if (code === 0x2c) {
      if (number < start || (start || number) <= last || number > MAX_POSITION) return false
      words.push((start || number) - 1)
      if (isStretches) words.push(number)
      last = number
      start = 0
      number = 0
    } else if (isStretches) return false
  }
  return true
}

export class MoleculeFile {
  private constructor(
    private readonly file: TextFile,
    readonly groups: MoleculeGroup[],
  ) {}

  get path(): string {
    return this.file.path
  }

  static async open(path: string): Promise<MoleculeFile> {
    const file = await openText(path)
    const groups = new Map<string, MoleculeGroup>()
    let [format, isWhole] = [0, false]
    for (const { text, number } of linesOf(file)) {
      if (text.trim() === '') continue
      if (format === 0) {
        format = Number(/modtector molecules, format (\d+)/.exec(text)?.[1] ?? 0)
        if (format > FORMAT) throw new InputError(`${path} is of format ${format}. Use a newer modtector.`)
        if (format === 0 && number > 3) break
        continue
      }
      isWhole = text.startsWith(MOLECULES_END)
      if (isWhole || text === TITLES || text.startsWith('# ')) continue
      const [name, strand, spans, , , stops] = text.split('\t')
      if ((strand !== '+' && strand !== '-') || stops === undefined)
        throw errorAt(path, number, `${excerpt(text)} is not a fragment's six fields. ${REMEDY}`)
      if (spans === '.') continue
      const key = `${name}\t${strand}`
      const group = groups.get(key) ?? {
        name: textOfField(name),
        strand,
        count: 0,
        lowest: MAX_POSITION,
        highest: 0,
      }
      if (group.count++ === 0) groups.set(key, group)
      group.lowest = Math.min(group.lowest, Number.parseInt(spans, 10))
      group.highest = Math.max(
        group.highest,
        Number(spans.slice(Math.max(spans.lastIndexOf('-'), spans.lastIndexOf(',')) + 1)),
      )
      if (number % 100_000 === 0) await allowInterrupts()
    }
    if (format === 0) throw new InputError(`${path} is not a file of molecules. ${REMEDY}`)
    if (!isWhole) throw new InputError(`${path} is cut off: its last line is not "${MOLECULES_END}". Copy it again.`)
    return new MoleculeFile(file, [...groups.values()])
  }

  /** One pass over the file. A group that it lacks is empty. */
  read(groups: MoleculeGroup[]): Fragments[] {
    const lists = new Map(groups.map((group) => [keyOf(group), new IntList()]))
    let [written, name] = ['', '']
    for (const { text, number } of linesOf(this.file)) {
      const fields = text.split('\t')
      if (fields[0] !== written) [written, name] = [fields[0], textOfField(fields[0])]
      const words = lists.get(`${name}\t${fields[1]}`)
      if (!words || fields[2] === '.') continue
      const first = words.length
      for (let list = 0; list < 3; list++) words.push(0)
      for (let list = 0; list < 3; list++) {
        const before = words.length
        if (!addList(fields[2 + list], words, list < 2))
          throw errorAt(
            this.path,
            number,
            `${excerpt(fields[2 + list])} is not a list of ascending positions. ${REMEDY}`,
          )
        words.values[first + list] = words.length - before
      }
    }
    return Array.from(lists.values(), (words) => words.toArray())
  }

  close(): void {
    closeSync(this.file.fd)
  }
}
