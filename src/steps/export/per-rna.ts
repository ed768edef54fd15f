// Formats with one file an RNA and one entry a base, from 5' to 3'.

import { escapeText } from '../../charts/svg.ts'
import { sixDecimals } from '../../formats/numbers.ts'
import type { Summary } from '../../formats/summary.ts'
import type { NormSettings } from '../../normalise/settings.ts'
import { asRna, onStrand, positionAtOffset, rnaOffset, UNKNOWN_BASE } from '../../profile/profile.ts'
import type { Reactivities, Signal } from '../../profile/signals.ts'

export interface Base {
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

export interface About {
  name: string
  signal: Signal
  /** The table's own. */
  summary?: Summary
  normalised?: boolean
}

const RF_NORMS: Record<string, string> = { percentile28: '2-8%', winsor90: '90% Winsorizing', boxplot: 'Box-plot' }
/** rf-norm's window when it uses none. */
const WHOLE_RNA = 1_000_000_000

/** rf-combine joins only files whose attributes agree, so they are spelled as rf-norm spells them. */
function rfAttributes({ signal, summary, normalised }: About): string {
  const norm = summary?.norm as NormSettings | undefined
  const method = (summary?.settings as Record<string, string> | undefined)?.[`${signal}-method`]
  const scoring =
    signal === 'stop' ? (method === 'rouskin' ? 'Rouskin' : 'Ding') : method === 'zubradt' ? 'Zubradt' : 'Siegfried'
  const window = norm?.window ?? WHOLE_RNA
  return `norm="${RF_NORMS[norm?.method ?? ''] ?? (normalised ? '2-8%' : 'raw')}" offset="${norm?.offset ?? window}" remap="${Number(norm?.linear ?? false)}" scoring="${scoring}" tool="rf-norm" win="${window}"`
}

export function rfXml(bases: Base[], about: About): string {
  const reactive = [...'ACGT']
    .filter((base) => bases.some(({ letter, value }) => letter === base && !Number.isNaN(value)))
    .join('')
  const part = (tag: string, items: string[], separator: string): string =>
    `\t\t<${tag}>\n${wrapped(items, separator)}\n\t\t</${tag}>\n`
  const parts = [
    part(
      'sequence',
      bases.map(({ letter }) => letter),
      '',
    ),
    part(
      'reactivity',
      bases.map(({ value }) => sixDecimals(value)),
      ',',
    ),
    bases.some(({ error }) => !Number.isNaN(error))
      ? part(
          'reactivity-error',
          bases.map(({ error }) => sixDecimals(error)),
          ',',
        )
      : '',
  ]
  return `<?xml version="1.0" encoding="UTF-8"?>
<data combined="FALSE" reactive="${reactive || 'ACGT'}" ${rfAttributes(about)}>
\t<transcript id="${escapeText(about.name)}" length="${bases.length}">
${parts.join('')}\t</transcript>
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
