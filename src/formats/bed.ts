import { appendTo } from '../collections/lists.ts'
import { errorAt, excerpt, InputError } from '../io/errors.ts'
import { readLines } from '../io/lines.ts'
import { STRANDS, type Strand } from '../profile/profile.ts'
import { textOfField } from './csv-field.ts'

/** 0-based and half-open. */
export interface Interval {
  start: number
  end: number
  line: number
  /** The fourth field, or empty. */
  label: string
  strand?: Strand
}

export function isTrackComment(text: string): boolean {
  return /^\s*(#|track\s|browser\s)/i.test(text)
}

/** By reference. Tabs, spaces, or a spreadsheet's commas or semicolons may separate the fields. */
export async function readBed(path: string): Promise<Map<string, Interval[]>> {
  const intervals = new Map<string, Interval[]>()
  let isTrack = false
  for (const { text, number } of await readLines(path)) {
    isTrack ||= text.startsWith('track name=variants')
    if (isTrackComment(text) || /^[\s,;]*$/.test(text)) continue
    const separator =
      [/\t/, /;/, /,/, /\s+/].find((candidate) => /^\s*"?\d/.test(text.trim().split(candidate)[2] ?? '')) ?? /[\s,;]+/
    const fields = text.trim().split(separator).map(textOfField)
    const [name, start = '', end = '', label = '', second = '', strand = ''] = fields
    if (intervals.size === 0 && /start/i.test(start)) continue
    if (!/^\d+$/.test(start) || !/^\d+$/.test(end) || Number(end) < Number(start)) {
      throw errorAt(
        path,
        number,
        `${excerpt(text)} is not a BED interval. Give a reference, a 0-based start and an end, or start the line with #.`,
      )
    }
    // In BEDPE a second interval follows, where BED has a name, a score and a strand.
    const isPair = /^\d+$/.test(second) && /^\d+$/.test(strand) && Number(strand) > Number(second)
    const add = (reference: string, from: string, to: string, title: string, sign: string): void =>
      appendTo(intervals, reference, {
        start: Number(from),
        end: Number(to),
        line: number,
        label: title,
        strand: STRANDS.find((each) => each === sign),
      })
    add(name, start, end, isPair ? (fields[6] ?? '') : label, isPair ? fields[8] : strand)
    if (isPair) add(label, second, strand, fields[6] ?? '', fields[9])
  }
  if (intervals.size === 0 && !isTrack)
    throw new InputError(`${path} has no intervals. Fill it, or leave the mask out.`)
  return intervals
}
