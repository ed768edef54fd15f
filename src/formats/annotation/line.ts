// One line of GTF or GFF3.

import { util as gff } from '@gmod/gff'
import { errorAt, excerpt } from '../../io/errors.ts'
import type { Line } from '../../io/lines.ts'
import { unquoted } from '../csv-field.ts'
import type { Place } from './features.ts'

export interface AnnotationLine extends Place {
  type: string
  isGff3: boolean
  attributes: Map<string, string[]>
}

function gff3Attributes(text: string): [string, string[]][] {
  return Object.entries(gff.parseAttributes(text)).map(([key, values]) => [key.trim().toLowerCase(), values ?? []])
}

function gtfAttributes(text: string): [string, string[]][] {
  return Array.from(text.matchAll(/(?<![^\s;])(\w+) +(?:"([^"]*)"|([^\s;]+))/g), ([, key, quoted, bare]) => [
    key.toLowerCase(),
    [quoted ?? bare],
  ])
}

export function parseAnnotationLine(path: string, { text, number }: Line): AnnotationLine {
  // A spreadsheet quotes the last field and doubles the quotes inside.
  const fields = text.split('\t').map(unquoted)
  if (fields.length < 9)
    throw errorAt(path, number, `${excerpt(text)} is not a line of GTF or GFF3, which has nine tab-separated fields.`)
  const [reference, , type, start, end, , strand, , attributes] = fields
  if (
    !/^\d+$/.test(start) ||
    !/^\d+$/.test(end) ||
    Number(start) < 1 ||
    Number(end) < Number(start) ||
    Number(end) >= 2 ** 31
  ) {
    throw errorAt(
      path,
      number,
      `${excerpt(start)} and ${excerpt(end)} are not a start from 1 and an end at or after it.`,
    )
  }
  if (!/^[-+.?]$/.test(strand))
    throw errorAt(path, number, `the strand is ${excerpt(strand)}, and must be +, - or a dot.`)
  // Only GFF3 has escapes; in GTF a percent sign is itself.
  const isGff3 = /^[\s;]*[^\s=;"]+=/.test(attributes)
  try {
    return {
      reference: isGff3 ? gff.unescape(reference) : reference,
      type: type.toLowerCase(),
      isGff3,
      start: Number(start),
      end: Number(end),
      strand: strand === '+' || strand === '-' ? strand : undefined,
      attributes: new Map((isGff3 ? gff3Attributes : gtfAttributes)(attributes)),
    }
  } catch {
    throw errorAt(path, number, 'a "%" starts no valid UTF-8 escape. Write a plain percent sign as %25.')
  }
}
