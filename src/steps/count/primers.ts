// Finds primers on the reference, by their 3' ends, so that a tail of adapter does no harm.
import { appendTo } from '../../collections/lists.ts'
import type { Interval } from '../../formats/bed.ts'
import type { Fasta } from '../../formats/fasta.ts'
import { BASES_OF_CODE, type Primer, SHORTEST_PRIMER } from '../../formats/primers.ts'
import { readSequence } from '../../formats/sequences.ts'
import { InputError } from '../../io/errors.ts'
import { someOf } from '../../io/phrases.ts'
import { STRANDS, type Strand } from '../../profile/profile.ts'
import { reverseComplement } from '../../sequences/complement.ts'
import { type Warning, warning } from '../../warnings/warning.ts'

/** A tail can match a few more bases by chance at one of a primer's true sites. */
const CHANCE_MATCHES = 3
/** A mismatch inside a primer is followed by at least so many matches, and the start of a tail hardly ever. */
const MATCHES_AFTER_MISMATCH = 4
/** Twelve bases match somewhere in any large reference, and this many do not. */
const TELLING_MATCH = 16

interface Place {
  name: string
  start: number
  end: number
  strand: Strand
}

/** How many bases match from the 3' end. `fits` takes the distance from it. */
function matchedLength(length: number, fits: (distance: number) => boolean): number {
  let matched = SHORTEST_PRIMER
  const isBridged = (): boolean =>
    matched + MATCHES_AFTER_MISMATCH < length &&
    Array.from({ length: MATCHES_AFTER_MISMATCH }, (_, at) => fits(matched + 1 + at)).every(Boolean)
  while (matched < length && (fits(matched) || isBridged())) matched++
  return matched
}

export function placesOf(primer: string, name: string, sequence: string): Place[] {
  const fromEnd = Array.from(primer, (code) => BASES_OF_CODE[code]).reverse()
  return (['+', '-'] as const).flatMap((strand) => {
    const allowed = strand === '+' ? fromEnd : fromEnd.map(reverseComplement)
    const seed = allowed.slice(0, SHORTEST_PRIMER).map((bases) => `[${bases}]`)
    const hits = sequence.matchAll(new RegExp(`(?=${(strand === '+' ? seed.reverse() : seed).join('')})`, 'g'))
    return Array.from(hits, ({ index }) => {
      const [anchor, step] = strand === '+' ? [index + SHORTEST_PRIMER - 1, -1] : [index, 1]
      const length = matchedLength(primer.length, (distance) =>
        allowed[distance].includes(sequence[anchor + step * distance] ?? '-'),
      )
      const start = strand === '+' ? anchor + 1 - length : anchor
      return { name, start, end: start + length, strand }
    })
  })
}

/** A mask of variants has only shorter intervals. */
export function holdsPrimer(intervals: Map<string, Interval[]>): boolean {
  return [...intervals.values()].some((own) => own.some(({ start, end }) => end - start >= SHORTEST_PRIMER))
}

/** A primer may fit the RNA as it was, or as the treatment left it, on either strand. */
function placesInThreeLetters(primer: string, name: string, sequence: string, conversion: string): Place[] {
  return [conversion, [...conversion].map(reverseComplement).join('')].flatMap(([from, to]) => {
    const converted = sequence.replaceAll(from, to)
    const forms = {
      '+': primer.replaceAll(from, to),
      '-': primer.replaceAll(reverseComplement(from), reverseComplement(to)),
    }
    return STRANDS.flatMap((strand) =>
      placesOf(forms[strand], name, converted).filter((place) => place.strand === strand),
    )
  })
}

/** Adds each primer's best places to the intervals. */
export async function maskPrimers(
  primers: Primer[],
  fasta: Fasta,
  intervals: Map<string, Interval[]>,
  conversion?: string,
): Promise<Warning[]> {
  const found = primers.map((): Place[] => [])
  for (const name of primers.length > 0 ? fasta.names : []) {
    const sequence = (await readSequence(fasta, { name }, 'the search for primers')).toString('latin1')
    for (const [at, { bases }] of primers.entries())
      for (const place of conversion
        ? placesInThreeLetters(bases, name, sequence, conversion)
        : placesOf(bases, name, sequence))
        found[at].push(place)
  }
  const absent = primers.filter(({ name: label, bases }, at) => {
    const best = found[at].reduce((most, { start, end }) => Math.max(most, end - start), 0)
    const least = Math.max(best - CHANCE_MATCHES, Math.min(TELLING_MATCH, bases.length))
    for (const { name, ...place } of found[at])
      if (place.end - place.start >= least) appendTo(intervals, name, { ...place, line: 0, label: `primer ${label}` })
    return best < least
  })
  const named = someOf(absent.map(({ name }) => name))
  if (absent.length > 0 && absent.length === primers.length)
    throw new InputError(
      `${fasta.path} holds the 3' end of none of the primers (${named}), on either strand. Write each from 5' to 3', and check that the FASTA includes their sites.`,
    )
  return absent.length > 0 ? [warning('absent_primers', { primers: named })] : []
}
