// A reference short enough to be searched as text, so that what the reads hold can be told from what the RNA does.
import { statSync } from 'node:fs'
import type { Fasta } from '../../formats/fasta.ts'
import { readSequence } from '../../formats/sequences.ts'
import { reverseComplement } from '../../sequences/complement.ts'

/** In more bases, a word as long as an adapter's start stands by chance. */
const MOST_BYTES = 3_000_000
/** The longest word whose code is a small integer. */
export const WORD_BASES = 15

function withBase(code: number, letter: number): number {
  // Bits 1 and 2 tell A, C, G and T apart.
  return ((code << 2) | ((letter >> 1) & 3)) & (4 ** WORD_BASES - 1)
}

function codeOf(word: string): number {
  let code = 0
  for (let at = 0; at < word.length; at++) code = withBase(code, word.charCodeAt(at))
  return code
}

export class SmallReference {
  private constructor(private readonly sequences: Buffer[]) {}

  static async of(fasta: Fasta): Promise<SmallReference | undefined> {
    if (statSync(fasta.path).size > MOST_BYTES) return undefined
    const sequences: Buffer[] = []
    for (const name of fasta.names) sequences.push(await readSequence(fasta, { name }, 'the index'))
    return new SmallReference(sequences)
  }

  get longest(): number {
    return this.sequences.reduce((most, { length }) => Math.max(most, length), 0)
  }

  /** On either strand. */
  holds(bases: string): boolean {
    const words = [bases, reverseComplement(bases)].map((word) => Buffer.from(word))
    return this.sequences.some((sequence) => words.some((word) => sequence.includes(word)))
  }

  /** Those of these words, of WORD_BASES each, that the forward strand has. */
  wordsAmong(words: string[]): Set<string> {
    const wanted = new Map(words.map((word) => [codeOf(word), word]))
    const found = new Set<string>()
    for (const sequence of this.sequences) {
      for (let at = 0, code = 0; at < sequence.length; at++) {
        code = withBase(code, sequence[at])
        const word = at + 1 >= WORD_BASES && wanted.get(code)
        if (word) found.add(word)
      }
    }
    return found
  }
}
