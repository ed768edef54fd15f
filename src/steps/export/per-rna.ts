// Formats with one file an RNA and one entry a base, from 5' to 3'.

import { escapeText } from '../../charts/svg.ts'
import type { Summary } from '../../formats/summary.ts'
import { TextBuffer } from '../../io/text-buffer.ts'
import { asRna, onStrand, positionAtOffset, rnaOffset, UNKNOWN_BASE } from '../../profile/profile.ts'
import { hasValues } from '../../profile/rows.ts'
import type { Reactivities, Signal } from '../../profile/signals.ts'

/** One entry for each base of the RNA. The letters are DNA's. */
export interface Bases {
  letters: string
  values: Float64Array
  errors: Float64Array
}

const PER_LINE = 60
const text = new TextBuffer()

/** `sequence` gives the letters of positions without a row. */
export function everyBase(profile: Reactivities, signal: Signal, sequence: Buffer | undefined): Bases {
  const { length } = profile.reference
  const codes = Buffer.alloc(length, UNKNOWN_BASE)
  for (let offset = 0; sequence && offset < length; offset++)
    codes[offset] = onStrand(sequence[positionAtOffset(profile, offset) - 1] ?? UNKNOWN_BASE, profile.strand)
  const [values, errors] = [0, 1].map(() => new Float64Array(length).fill(Number.NaN))
  const [ownValues, ownErrors] = [profile[signal], profile[`${signal}Error`]]
  for (let row = 0; row < profile.positions.length; row++) {
    const offset = rnaOffset(profile, row)
    codes[offset] = onStrand(profile.bases[row], profile.strand)
    values[offset] = ownValues[row]
    errors[offset] = ownErrors[row]
  }
  return { letters: codes.toString('latin1'), values, errors }
}

function putOrNone(value: number): TextBuffer {
  return Number.isNaN(value) ? text.ascii('-999') : text.decimal(value)
}

function putWrapped(tag: string, count: number, separator: string, put: (at: number) => void): void {
  text.ascii(`\t\t<${tag}>`)
  for (let at = 0; at < count; at++) {
    if (at > 0) text.ascii(separator)
    if (at % PER_LINE === 0) text.ascii('\n\t\t\t')
    put(at)
  }
  text.ascii(`\n\t\t</${tag}>\n`)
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
  const norm = summary?.norm
  const method = summary?.settings[`${signal}-method`]
  const scoring =
    signal === 'stop' ? (method === 'rouskin' ? 'Rouskin' : 'Ding') : method === 'zubradt' ? 'Zubradt' : 'Siegfried'
  const window = norm?.window ?? WHOLE_RNA
  return `norm="${RF_NORMS[norm?.method ?? ''] ?? (normalised ? '2-8%' : 'raw')}" offset="${norm?.offset ?? window}" remap="${Number(norm?.linear ?? false)}" scoring="${scoring}" tool="rf-norm" win="${window}"`
}

export function rfXml({ letters, values, errors }: Bases, about: About): Uint8Array {
  const reactive = [...'ACGT'].filter((base) =>
    values.some((value, at) => !Number.isNaN(value) && letters[at] === base),
  )
  text.raw(
    Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>
<data combined="FALSE" reactive="${reactive.join('') || 'ACGT'}" ${rfAttributes(about)}>
\t<transcript id="${escapeText(about.name)}" length="${values.length}">
`),
  )
  putWrapped('sequence', values.length, '', (at) => text.ascii(letters[at]))
  putWrapped('reactivity', values.length, ',', (at) => text.decimal(values[at]))
  if (hasValues(errors)) putWrapped('reactivity-error', values.length, ',', (at) => text.decimal(errors[at]))
  return text.ascii('\t</transcript>\n</data>\n').take()
}

function shape({ values }: Bases): Uint8Array {
  for (let at = 0; at < values.length; at++) {
    text.whole(at + 1).ascii('\t')
    putOrNone(values[at]).ascii('\n')
  }
  return text.take()
}

function map({ letters, values, errors }: Bases): Uint8Array {
  const rna = asRna(letters)
  for (let at = 0; at < values.length; at++) {
    text.whole(at + 1).ascii('\t')
    putOrNone(values[at]).ascii('\t')
    // ShapeMapper2 gives a missing value the error 0, and its readers expect that.
    if (Number.isNaN(values[at])) text.ascii('0')
    else putOrNone(errors[at])
    text.ascii('\t').ascii(rna[at]).ascii('\n')
  }
  return text.take()
}

export const PER_RNA_FORMATS = { shape, map, xml: rfXml }
