// RDAT, the format of the RNA Mapping Database. Each row of data becomes an RNA.

import { errorAt, InputError } from '../../io/errors.ts'
import { type Line, readLines } from '../../io/lines.ts'
import { asDna } from '../../profile/profile.ts'
import { warning } from '../../warnings/warning.ts'
import { Fields, type PeerFile, type PeerOptions, type PeerRow } from './peer.ts'

export async function readRdat(path: string, { signal = 'mutation', sample, warn }: PeerOptions): Promise<PeerFile> {
  const entries = new Map<string, Line>()
  for (const { text, number } of await readLines(path)) {
    const [, tag, row, rest] = /^([A-Z_]+)(?::(\d+))?\s*(.*)$/.exec(text.trim()) ?? []
    // Versions before 0.3 have other words for the same.
    const key =
      `${tag?.replace(/^(DATA|AREA_PEAK)(?=$|_ERROR)/, 'REACTIVITY').replace('DATA_ANNOTATION', 'ANNOTATION_DATA')} ${row ?? ''}`.trim()
    if (key === 'NAME' && entries.has(key))
      throw errorAt(path, number, 'a second construct starts here. Save each in a file of its own.')
    entries.set(key, { text: rest, number })
  }
  const fieldsOf = (key: string): Fields | undefined => {
    const line = entries.get(key)
    return line && new Fields(path, line, 1, 'RDAT', /[\s,]+/)
  }
  const all = [...entries.keys()].flatMap((key) => /^REACTIVITY (\d+)$/.exec(key)?.[1] ?? [])
  const chosen = all.filter((row) => sample === undefined || row === sample)
  const places = fieldsOf('SEQPOS')
  if (!places || chosen.length === 0)
    throw new InputError(
      `${path} has no SEQPOS, or no REACTIVITY${sample ? `:${sample}` : ''}. It has ${all.length} rows of data, which --sample picks by number.`,
    )
  if (chosen.length > 1) warn(warning('several_rows', { count: chosen.length }))
  const offset = fieldsOf('OFFSET')?.decimal(0) ?? 0
  const name = entries.get('NAME')?.text.replace(/\s+/g, '_') || 'rdat'
  const rows = chosen.flatMap((row): PeerRow[] => {
    const own = /(?:^|\s)sequence:(\S+)/.exec(entries.get(`ANNOTATION_DATA ${row}`)?.text ?? '')?.[1]
    const sequence = asDna(own ?? entries.get('SEQUENCE')?.text ?? '').replaceAll('X', 'N')
    const [values, errors] = [fieldsOf(`REACTIVITY ${row}`) as Fields, fieldsOf(`REACTIVITY_ERROR ${row}`)]
    if (values.all.length > places.all.length || (!own && values.all.length < places.all.length))
      throw values.error(`there are ${values.all.length} values, and SEQPOS has ${places.all.length} positions.`)
    return values.all.map((_, at) => {
      const [, letter, number] = /^([A-Za-z]?)(.*)$/.exec(places.all[at]) ?? []
      const position = places.decimal(at, number) - offset
      const base = sequence[position - 1]
      if (!base || (!own && /[ACGTU]/i.test(letter) && asDna(letter) !== base))
        throw places.error(`${places.all[at]} does not fit SEQUENCE under an OFFSET of ${offset}.`)
      return {
        name: chosen.length > 1 ? `${name}_${row}` : name,
        position,
        base,
        length: sequence.length,
        values: { [signal]: values.decimal(at), [`${signal}Error`]: errors?.decimal(at) },
      }
    })
  })
  return { kind: 'reactivity', rows }
}
