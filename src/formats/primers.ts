// Primers as a lab has them: typed out, as FASTA, or in the table of an order.
import { errorAt, excerpt } from '../io/errors.ts'
import { readLines } from '../io/lines.ts'

/** A shorter 3' end is found all over a reference. */
export const SHORTEST_PRIMER = 12

/** IUPAC's. */
export const BASES_OF_CODE: Record<string, string> = {
  A: 'A',
  C: 'C',
  G: 'G',
  T: 'T',
  U: 'T',
  R: 'AG',
  Y: 'CT',
  S: 'CG',
  W: 'AT',
  K: 'GT',
  M: 'AC',
  B: 'CGT',
  D: 'AGT',
  H: 'ACT',
  V: 'ACG',
  N: 'ACGT',
}

const NO_BASE = new RegExp(`[^${Object.keys(BASES_OF_CODE).join('')}]`)
/** No oligonucleotide is made longer. */
const LONGEST_PRIMER = 1000

export interface Primer {
  name: string
  /** From 5' to 3', in upper case. */
  bases: string
}

/** Without the spaces, the marks of the ends and the modifications (/5Phos/, *) of an order form. Undefined if it is no primer. */
export function basesOfPrimer(text: string): string | undefined {
  const bases = text.replace(/\/\w[\w-]*\/|[53]['′’]|[\s*"-]/g, '').toUpperCase()
  return bases.length >= SHORTEST_PRIMER && !NO_BASE.test(bases) ? bases : undefined
}

/** Undefined for a file that holds no sequences, such as BED. */
export async function readPrimers(path: string): Promise<Primer[] | undefined> {
  const lines = [...(await readLines(path))].filter(({ text }) => /[^\s,;]/.test(text) && !/^\s*#/.test(text))
  const isFasta = lines.some(({ text }) => text.startsWith('>'))
  const isBed = lines.some(({ text }) => /^[^\t,; ]+[\t,; ]+"?\d+"?[\t,; ]+"?\d+"?([\t,; ]|\s*$)/.test(text.trim()))
  if (isBed) return undefined
  const entries: { name: string; text: string; line: number }[] = []
  for (const { text, number: line } of lines) {
    const fields = (/[\t,;]/.test(text) || basesOfPrimer(text) ? text.split(/[\t,;]/) : text.split(/ (.*)/)).map(
      (field) => field.trim(),
    )
    const sequences = fields.filter(basesOfPrimer)
    if (text.startsWith('>')) entries.push({ name: text.slice(1).trim(), text: '', line })
    else if (isFasta && entries.length > 0) entries[entries.length - 1].text += text
    else if (sequences.length > 0) entries.push(...sequences.map((each) => ({ name: fields[0], text: each, line })))
    else if (entries.length > 0) entries.push({ name: fields[0], text, line })
  }
  const primers = entries.map(({ name, text, line }) => {
    const bases = basesOfPrimer(text)
    if (!bases)
      throw errorAt(
        path,
        line,
        `${excerpt(text)} is no primer. Give at least ${SHORTEST_PRIMER} bases, or start the line with #.`,
      )
    if (bases.length > LONGEST_PRIMER)
      throw errorAt(
        path,
        line,
        `${excerpt(text)} has over ${LONGEST_PRIMER} bases, and is no primer. Is this the reference?`,
      )
    return { name, bases }
  })
  return primers.length > 0 ? primers : undefined
}
