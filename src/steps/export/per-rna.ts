// Formats with one file an RNA and one entry a base, from 5' to 3'.

import { escapeText } from '../../charts/svg.ts'
import { sixDecimals } from '../../formats/numbers.ts'
import { asRna, onStrand, positionAtOffset, rnaOffset, UNKNOWN_BASE } from '../../profile/profile.ts'
import type { Reactivities, Signal } from '../../profile/signals.ts'

interface Base {
  letter: string
  value: number
  error: number
}

/** `sequence` gives the letters of positions without a row. */
export function everyBase(profile: Reactivities, signal: Signal, sequence: Buffer | undefined): Base[] {
  const letterOf = (code = UNKNOWN_BASE): string => String.fromCharCode(onStrand(code, profile.strand))
  const bases = Array.from({ length: profile.reference.length }, (_, offset) => ({
    letter: letterOf(sequence?.[positionAtOffset(profile, offset) - 1]),
    value: Number.NaN,
    error: Number.NaN,
  }))
  profile.positions.forEach((_, row) => {
    bases[rnaOffset(profile, row)] = {
      letter: letterOf(profile.bases[row]),
      value: profile[signal][row],
      error: profile[`${signal}Error`][row],
    }
  })
  return bases
}

function orNone(value: number): string {
  return Number.isNaN(value) ? '-999' : sixDecimals(value)
}

function wrapped(items: string[], separator: string): string {
  return Array.from(
    { length: Math.ceil(items.length / 60) },
    (_, line) => `\t\t\t${items.slice(60 * line, 60 * line + 60).join(separator)}`,
  ).join(`${separator}\n`)
}

function rfXml(bases: Base[], name: string, signal: Signal): string {
  const letters = bases.map(({ letter }) => letter)
  const reactive = [...'ACGT']
    .filter((base) => bases.some(({ letter, value }) => letter === base && !Number.isNaN(value)))
    .join('')
  // The attributes and the floor of 0 are those of rf-norm's own files.
  return `<?xml version="1.0" encoding="UTF-8"?>
<data combined="FALSE" norm="Raw" offset="${bases.length}" reactive="${reactive}" remap="0" scoring="${signal === 'stop' ? 'Ding' : 'Siegfried'}" tool="rf-norm" win="${bases.length}">
\t<transcript id="${escapeText(name)}" length="${bases.length}">
\t\t<sequence>
${wrapped(letters, '')}
\t\t</sequence>
\t\t<reactivity>
${wrapped(
  bases.map(({ value }) => sixDecimals(Math.max(0, value))),
  ',',
)}
\t\t</reactivity>
\t</transcript>
</data>
`
}

export const PER_RNA_FORMATS = {
  shape: (bases: Base[]): string => bases.map(({ value }, at) => `${at + 1}\t${orNone(value)}\n`).join(''),
  // ShapeMapper2 gives a missing value the error 0, and its readers expect that.
  map: (bases: Base[]): string =>
    bases
      .map(
        ({ value, error, letter }, at) =>
          `${at + 1}\t${orNone(value)}\t${Number.isNaN(value) ? '0' : orNone(error)}\t${asRna(letter)}\n`,
      )
      .join(''),
  xml: rfXml,
}
