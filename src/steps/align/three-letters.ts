// Aligns converted reads in three letters, so that neither a converted base nor one that resisted costs anything.
import type { Conversion } from '../../declared/chemistries.ts'
import type { Read } from '../../formats/reads/fastq.ts'
import { reverseComplement } from '../../sequences/complement.ts'
import { dropEditTags, type Hit } from './hits/hit.ts'
import type { Fragment } from './reads/fragments.ts'

/** Ends the name of each sequence's second copy, which is converted as the minus strand's RNA is. */
export const MINUS_COPY = '.modtector-minus'
/** A base says 2 bits in four letters, and 1.42 when two of them are one. Seeds are longer by that ratio. */
export const THREE_LETTER_STRETCH = 1.41

/**
 * A base that is rewritten for the aligner is marked in its quality, which every aligner hands back untouched.
 * Qualities are capped to make room: the highest is then 46.
 */
const [MARK, HIGHEST_UNMARKED] = [47, 79]

/** As the sense strand shows it, and as its complement does. */
function bothWays(conversion: Conversion): string[] {
  return [conversion, Array.from(conversion, reverseComplement).join('')]
}

export function convertedCopies(sequence: Buffer, conversion: Conversion): Uint8Array[] {
  return bothWays(conversion).map((letters) => {
    const [from, to] = Buffer.from(letters)
    return sequence.map((base) => (base === from ? to : base))
  })
}

function countOf(letter: string, { bases }: Read): number {
  return bases.split(letter).length - 1
}

function rewritten(read: Read, letters: string): Read {
  const [from, to] = Buffer.from(letters)
  const [bases, qualities] = [read.bases, read.qualities].map((text) => Buffer.from(text, 'latin1'))
  for (let at = 0; at < bases.length; at++) {
    qualities[at] = Math.min(qualities[at], HIGHEST_UNMARKED) + (bases[at] === from ? MARK : 0)
    if (bases[at] === from) bases[at] = to
  }
  return { ...read, bases: bases.toString('latin1'), qualities: qualities.toString('latin1') }
}

/** A read in the RNA's sense lacks the converted base, and an antisense one its complement. A library may have both kinds. */
export function inThreeLetters(fragment: Fragment, conversion: Conversion): Fragment {
  const ways = bothWays(conversion)
  const [asSense, asAntisense] = [0, 1].map((way) =>
    fragment.reduce((sum, read, mate) => sum + countOf(ways[(way + mate) % 2][0], read), 0),
  )
  return fragment.map((read, mate) => rewritten(read, ways[(Number(asAntisense < asSense) + mate) % 2]))
}

export async function* convertedBatches(
  batches: AsyncIterable<Fragment[]>,
  conversion: Conversion,
): AsyncGenerator<Fragment[]> {
  for await (const fragments of batches) yield fragments.map((fragment) => inThreeLetters(fragment, conversion))
}

/** Gives a hit its own bases back, and its sequence's own name. */
export function restore(hit: Hit, conversion: Conversion): void {
  const [[from, to], [complementFrom]] = bothWays(conversion).map((letters) => Buffer.from(letters))
  const [bases, qualities] = [hit.bases, hit.qualities].map((text) => Buffer.from(text, 'latin1'))
  for (let at = 0; at < bases.length; at++) {
    if (qualities[at] <= HIGHEST_UNMARKED) continue
    qualities[at] -= MARK
    bases[at] = bases[at] === to ? from : complementFrom
  }
  hit.bases = bases.toString('latin1')
  hit.qualities = qualities.toString('latin1')
  if (hit.reference.endsWith(MINUS_COPY)) hit.reference = hit.reference.slice(0, -MINUS_COPY.length)
  dropEditTags(hit)
}
