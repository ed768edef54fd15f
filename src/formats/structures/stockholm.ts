// Stockholm alignments, as Rfam and Infernal write them. Each row gets the consensus structure, or its own, without its gaps.

import { appendTo } from '../../collections/lists.ts'
import { errorAt, excerpt, InputError } from '../../io/errors.ts'
import type { Line } from '../../io/lines.ts'
import { pairBrackets } from './dot-bracket.ts'
import type { ParsedStructure } from './structure.ts'

export function isStockholm(lines: Line[]): boolean {
  return lines.slice(0, 3).some(({ text }) => /^#\s*STOCKHOLM/i.test(text))
}

function parseAlignment(path: string, lines: Line[]): ParsedStructure[] {
  const [rows, ownBrackets] = [new Map<string, Line[]>(), new Map<string, Line[]>()]
  const consensus: Line[] = []
  for (const { text, number } of lines) {
    const words = text.split(/\s+/)
    if (words[0] === '#=GC' && words[1] === 'SS_cons') consensus.push({ text: words[2] ?? '', number })
    else if (words[0] === '#=GR' && words[2] === 'SS') appendTo(ownBrackets, words[1], { text: words[3] ?? '', number })
    else if (text.startsWith('#')) continue
    else if (words.length === 2 && /^[A-Za-z.~_-]+$/.test(words[1]))
      appendTo(rows, words[0], { text: words[1], number })
    else
      throw errorAt(
        path,
        number,
        `${excerpt(text)} is not a row of a Stockholm alignment, which has a name and a sequence.`,
      )
  }
  const pair = (brackets: Line[]): Int32Array =>
    pairBrackets(path, { brackets, length: brackets.reduce((sum, { text }) => sum + text.length, 0) })
  const shared = pair(consensus)
  return Array.from(rows, ([name, pieces]) => {
    const row = pieces.map(({ text }) => text).join('')
    const own = ownBrackets.get(name)
    const columns = own ? pair(own) : shared
    if (columns.length === 0)
      throw new InputError(`${path} has an alignment without a structure. A line "#=GC SS_cons" is needed.`)
    if (columns.length !== row.length)
      throw errorAt(
        path,
        pieces[0].number,
        `"${name}" has ${row.length} columns and the structure ${columns.length}. The file may be cut short.`,
      )
    let length = 0
    const bases = Array.from(row, (letter) => (/[A-Za-z]/.test(letter) ? length++ : -1))
    return {
      name,
      sequence: row.replace(/[^A-Za-z]/g, ''),
      partners: columns.filter((_, column) => bases[column] >= 0).map((partner) => bases[partner] ?? -1),
      family: `${path}:${lines[0].number}`,
    }
  })
}

export function parseStockholm(path: string, lines: Line[]): ParsedStructure[] {
  const alignments: Line[][] = [[]]
  for (const line of lines) {
    if (line.text === '//') alignments.push([])
    else alignments[alignments.length - 1].push(line)
  }
  return alignments.flatMap((alignment) => parseAlignment(path, alignment))
}
