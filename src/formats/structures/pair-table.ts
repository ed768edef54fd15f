// CT and BPSEQ: one line a base, with the number of its partner.
import { errorAt, excerpt } from '../../io/errors.ts'
import type { Line } from '../../io/lines.ts'
import type { ParsedStructure } from './structure.ts'

const BASE_LINE = /^(\d+)[\s,;]+([A-Za-z])(?:[\s,;]+\d+[\s,;]+\d+[\s,;]+(\d+)(?:[\s,;]+-?\d+)*|[\s,;]+(\d+))[\s,;]*$/

export function isPairTable(lines: Line[]): boolean {
  return lines.slice(0, 50).some(({ text }) => BASE_LINE.test(text))
}

interface Base {
  letter: string
  partner: number
  line: number
}

function finish(path: string, title: Line | undefined, bases: Base[], isCt: boolean): ParsedStructure {
  const [, declared, rest = ''] = (isCt && /^(\d+)[\s,;]*(.*)$/.exec(title?.text ?? '')) || []
  if (title && declared && Number(declared) !== bases.length) {
    throw errorAt(
      path,
      title.number,
      `this line announces ${declared} bases, and ${bases.length} follow. The file may be cut short.`,
    )
  }
  bases.forEach(({ partner, line }, index) => {
    if (partner >= 0 && (partner === index || bases[partner]?.partner !== index)) {
      throw errorAt(
        path,
        line,
        `base ${index + 1} pairs with ${partner + 1}, which does not pair back. Correct one of the two.`,
      )
    }
  })
  const name = rest
    .replace(/^(ENERGY|dG) *= *\S+\s*(\[[^\]]*\])?/i, '')
    .trim()
    .split(/[\s,;]/)[0]
  return {
    name,
    sequence: bases.map(({ letter }) => letter).join(''),
    partners: Int32Array.from(bases, ({ partner }) => partner),
  }
}

export function parsePairTable(path: string, lines: Line[]): ParsedStructure[] {
  const structures: ParsedStructure[] = []
  let title: Line | undefined
  let bases: Base[] = []
  let isCt = false
  for (const [at, line] of lines.entries()) {
    const match = BASE_LINE.exec(line.text)
    if (line.text.startsWith('#')) continue
    if (bases.length > 0 && (!match || match[1] === '1')) {
      const opensRecord =
        match ||
        lines
          .slice(at + 1, at + 8)
          .map(({ text }) => BASE_LINE.exec(text))
          .find(Boolean)?.[1] === '1'
      if (!opensRecord)
        throw errorAt(
          path,
          line.number,
          `${excerpt(line.text)} is not a line of ${isCt ? 'CT' : 'BPSEQ'}. Correct or remove it.`,
        )
      structures.push(finish(path, title, bases, isCt))
      bases = []
      title = undefined
    }
    if (!match) {
      title = line
      continue
    }
    if (Number(match[1]) !== bases.length + 1)
      throw errorAt(
        path,
        line.number,
        `base ${match[1]} stands where base ${bases.length + 1} should. Number the bases in order from 1.`,
      )
    isCt = match[3] !== undefined
    bases.push({ letter: match[2], partner: Number(match[3] ?? match[4]) - 1, line: line.number })
  }
  if (bases.length > 0) structures.push(finish(path, title, bases, isCt))
  return structures
}
