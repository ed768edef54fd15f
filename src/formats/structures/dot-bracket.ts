import { errorAt, excerpt, InputError } from '../../io/errors.ts'
import type { Line } from '../../io/lines.ts'
import type { ParsedStructure } from './structure.ts'

const OPENERS = '([{<'
const BRACKETS = `${OPENERS})]}>`
const UNPAIRED = '.,:_-~+'

interface Draft {
  name: string
  sequence: string
  brackets: Line[]
  length: number
}

export function pairBrackets(path: string, { brackets, length }: Pick<Draft, 'brackets' | 'length'>): Int32Array {
  const partners = new Int32Array(length).fill(-1)
  const stacks = new Map<string, { index: number; line: number }[]>()
  let index = 0
  for (const { text, number } of brackets) {
    for (const symbol of text) {
      if (!UNPAIRED.includes(symbol)) {
        const isLetter = !BRACKETS.includes(symbol)
        if (isLetter && !/[A-Za-z]/.test(symbol))
          throw errorAt(path, number, `${excerpt(symbol)} is not a dot-bracket symbol.`)
        const opener = isLetter ? symbol.toUpperCase() : OPENERS[BRACKETS.indexOf(symbol) % OPENERS.length]
        if (!stacks.has(opener)) stacks.set(opener, [])
        const stack = stacks.get(opener) ?? []
        // Tools differ on which case of a pseudoknot letter opens, so the one that comes first does.
        const opens = isLetter ? stack.length === 0 || symbolAt(brackets, stack[0].index) === symbol : symbol === opener
        const open = opens ? undefined : stack.pop()
        if (opens) stack.push({ index, line: number })
        else if (!open)
          throw errorAt(path, number, `the "${symbol}" at base ${index + 1} closes no bracket. Balance the brackets.`)
        else {
          partners[index] = open.index
          partners[open.index] = index
        }
      }
      index++
    }
  }
  const [left] = [...stacks.values()].flat()
  if (left)
    throw errorAt(path, left.line, `the bracket at base ${left.index + 1} is never closed. Balance the brackets.`)
  return partners
}

function symbolAt(lines: Line[], index: number): string | undefined {
  let rest = index
  for (const { text } of lines) {
    if (rest < text.length) return text[rest]
    rest -= text.length
  }
  return undefined
}

function finish(path: string, draft: Draft): ParsedStructure {
  const { name, sequence, length, brackets } = draft
  if (length === 0) {
    throw new InputError(
      `${path} looks like a plain FASTA file: ${name ? `"${name}"` : 'it'} has a sequence and no structure. A dot-bracket, CT or BPSEQ file is expected.`,
    )
  }
  if (sequence !== '' && sequence.length !== length)
    throw errorAt(
      path,
      brackets[0].number,
      `the structure has ${length} symbols and its sequence ${sequence.length} bases.`,
    )
  return { name, sequence: sequence || 'N'.repeat(length), partners: pairBrackets(path, draft) }
}

/** Leaves the symbols: without RNAfold's energy, RNAstructure's label after a tab, or spaces. */
function bare(line: string): string {
  return line
    .replace(/(?<=[.()[\]{}<>])\t.*$/, '')
    .replace(/\s+[([{]?\s*[-+]?\d+(\.\d+)?(\s[^)\]}]*)?[)\]}]?(\s*kcal\/mol)?$/, '')
    .replace(/\s/g, '')
}

function titleOf(line: string): string {
  return line
    .slice(1)
    .replace(/^\s*(ENERGY = \S+|Name:)/i, '')
    .trim()
    .split(/\s/)[0]
}

/** bpRNA's .st files go on after the brackets with two rows of letters, and then a line for each loop and stem. */
function withoutBpRnaDetails(lines: Line[]): Line[] {
  const brackets = lines.findIndex(({ text }) => /^[^#]*[.(]/.test(text))
  const isSt = /^[SHIBMXE]+$/.test(lines[brackets + 1]?.text ?? '') && /^[NK]+$/.test(lines[brackets + 2]?.text ?? '')
  return isSt ? lines.slice(0, brackets + 1) : lines
}

/** Sequence and structure may each be wrapped. Of several structures for one sequence, the first is taken. */
export function parseDotBracket(path: string, lines: Line[]): ParsedStructure[] {
  const structures: ParsedStructure[] = []
  const blank = (name: string): Draft => ({ name, sequence: '', brackets: [], length: 0 })
  let draft = blank('')
  const startRecord = (name: string): void => {
    const last = structures.at(-1)
    // RNAstructure gives the sequence only above the first of its foldings.
    const isFurtherFolding =
      draft.sequence === '' &&
      last?.sequence.length === draft.length &&
      (/[^N]/.test(last.sequence) || last.name === draft.name)
    if (!isFurtherFolding && (draft.sequence !== '' || draft.length > 0)) structures.push(finish(path, draft))
    draft = blank(name)
  }
  for (const { text: line, number } of withoutBpRnaDetails(lines)) {
    const isIncomplete = draft.length > 0 && draft.length < draft.sequence.length
    if (/^[#;]/.test(line) || (line.startsWith('>') && !isIncomplete && !/^[.()<>[\]{}]{2,}$/.test(line))) {
      if (line.startsWith('>') || draft.length > 0 || (draft.name === '' && draft.sequence === ''))
        startRecord(titleOf(line))
      continue
    }
    const text = bare(line)
    const isComplete = draft.length > 0 && draft.length === draft.sequence.length
    if (/^[ACGUT]+&[ACGUT&]+$/i.test(text))
      throw errorAt(path, number, 'this record joins several strands with "&". Give each RNA a record of its own.')
    if (/^[A-Za-z]+$/.test(text) && (!isIncomplete || /^[ACGUTN]{10,}$/i.test(text))) {
      if (isComplete) startRecord('')
      draft.sequence += text
    } else if (!/[.()[\]{}<>]/.test(text) && draft.length === 0) {
      throw errorAt(
        path,
        number,
        `${excerpt(line)} is neither a sequence nor dot-bracket. A dot-bracket, CT or BPSEQ file is expected; start a title with ">" or "#".`,
      )
    } else if (!isComplete) {
      draft.brackets.push({ text, number })
      draft.length += text.length
    }
  }
  startRecord('')
  return structures
}

/** Crossing pairs take the next kind of bracket. */
export function dotBracket(partners: Int32Array): string {
  const symbols = Array.from(partners, () => '.')
  const levels: number[][] = []
  partners.forEach((partner, index) => {
    if (partner < index) return
    for (const open of levels) while (open.length > 0 && open[open.length - 1] < index) open.pop()
    let level = levels.findIndex((open) => open.length === 0 || open[open.length - 1] > partner)
    if (level < 0) level = levels.push([]) - 1
    levels[level].push(partner)
    symbols[index] = '([{<ABCDEFGHIJKLMNOPQRSTUVWXYZ'[level]
    symbols[partner] = ')]}>abcdefghijklmnopqrstuvwxyz'[level]
  })
  return symbols.join('')
}
