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
    const [name, start = '', end = '', label = '', , strand] = text.trim().split(separator).map(textOfField)
    if (intervals.size === 0 && /start/i.test(start)) continue
    if (!/^\d+$/.test(start) || !/^\d+$/.test(end) || Number(end) < Number(start)) {
      throw errorAt(
        path,
        number,
        `${excerpt(text)} is not a BED interval. Give a reference, a 0-based start and an end, or start the line with #.`,
      )
    }
    appendTo(intervals, name, {
      start: Number(start),
      end: Number(end),
      line: number,
      label,
      strand: STRANDS.find((each) => each === strand),
    })
  }
  if (intervals.size === 0 && !isTrack)
    throw new InputError(`${path} has no intervals. Fill it, or leave the mask out.`)
  return intervals
}
