// A FASTA's sequences, checked against what their user expects.

import { InputError } from '../io/errors.ts'
import { someOf } from '../io/phrases.ts'
import { asDna, type Reference, UNKNOWN_BASE } from '../profile/profile.ts'
import type { Fasta } from './fasta.ts'

export function requireSequence(fasta: Fasta, name: string, user: string): void {
  if (!fasta.has(name)) {
    throw new InputError(
      `${fasta.path} has no sequence "${name}", which ${user} uses. It has ${someOf(fasta.names)}. Give the FASTA that the reads were aligned to.`,
    )
  }
}

export function requireLength(fasta: Fasta, { name, length }: Reference, found: number, user: string): void {
  if (found !== length) {
    throw new InputError(
      `${fasta.path}: "${name}" has length ${found} here and ${length} in ${user}. Give the FASTA that the reads were aligned to.`,
    )
  }
}

export function notBases(fasta: Fasta, name: string): InputError {
  return new InputError(
    `${fasta.path}: the sequence "${name}" holds characters that are not bases. Remove numbers and punctuation from it.`,
  )
}

const NO_LETTER = 1

/** By character code: the letter in upper case, 0 for white space, or NO_LETTER. */
const LETTERS = Uint8Array.from({ length: 256 }, (_, code) => {
  if (code <= 0x20) return 0
  const character = String.fromCharCode(code)
  return /[A-Za-z.*-]/.test(character) ? character.toUpperCase().charCodeAt(0) : NO_LETTER
})

/** By upper-case letter: T for U, and N for what IUPAC lacks. */
const BASES = Uint8Array.from({ length: 256 }, (_, code) =>
  /[ACGTUMRSVWYHKDB]/.test(String.fromCharCode(code)) ? asDna(String.fromCharCode(code)).charCodeAt(0) : UNKNOWN_BASE,
)

async function* lettersOf(fasta: Fasta, name: string, user: string): AsyncGenerator<Buffer> {
  requireSequence(fasta, name, user)
  for await (const piece of fasta.pieces(name)) {
    const letters = Buffer.allocUnsafe(piece.length)
    let count = 0
    for (let at = 0; at < piece.length; at++) {
      const letter = LETTERS[piece[at]]
      if (letter === NO_LETTER) throw notBases(fasta, name)
      if (letter !== 0) letters[count++] = letter
    }
    yield letters.subarray(0, count)
  }
}

/** In upper case, and otherwise as written. A length, if given, is checked. */
export async function readLetters(
  fasta: Fasta,
  { name, length }: { name: string; length?: number },
  user: string,
): Promise<Buffer> {
  const parts: Buffer[] = []
  for await (const part of lettersOf(fasta, name, user)) parts.push(part)
  const letters = Buffer.concat(parts)
  if (length !== undefined) requireLength(fasta, { name, length }, letters.length, user)
  return letters
}

/** In place. */
export function intoBases(letters: Buffer): Buffer {
  for (let at = 0; at < letters.length; at++) letters[at] = BASES[letters[at]]
  return letters
}

export async function readSequence(
  fasta: Fasta,
  reference: { name: string; length?: number },
  user: string,
): Promise<Buffer> {
  return intoBases(await readLetters(fasta, reference, user))
}

/** The bases at ascending 1-based positions, and the sequence's length, without holding the sequence. */
export async function readBasesAt(
  fasta: Fasta,
  name: string,
  positions: ArrayLike<number>,
  user: string,
): Promise<{ bases: Uint8Array; length: number }> {
  const bases = new Uint8Array(positions.length).fill(UNKNOWN_BASE)
  let [length, next] = [0, 0]
  for await (const part of lettersOf(fasta, name, user)) {
    for (; next < positions.length && positions[next] <= length + part.length; next++)
      bases[next] = BASES[part[positions[next] - length - 1]]
    length += part.length
  }
  return { bases, length }
}
