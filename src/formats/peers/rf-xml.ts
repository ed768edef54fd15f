// rf-norm's reactivities.

import type { Element } from '@xmldom/xmldom'
import { errorAt, excerpt, InputError } from '../../io/errors.ts'
import { asDna } from '../../profile/profile.ts'
import { parseNumber } from '../numbers.ts'
import { childElements, readXml } from '../xml.ts'
import type { PeerFile, PeerOptions, PeerRow } from './peer.ts'

export async function readRfXml(path: string, options: PeerOptions): Promise<PeerFile> {
  const root = await readXml(path)
  const signal = options.signal ?? (/^(ding|rouskin)$/i.test(root.getAttribute('scoring') ?? '') ? 'stop' : 'mutation')
  const transcripts = childElements(root).filter(({ tagName }) => tagName === 'transcript')
  if (transcripts.length === 0) throw new InputError(`${path} has no <transcript>, so it is not a file from rf-norm.`)
  const rows = transcripts.flatMap((transcript): PeerRow[] => {
    const part = (name: string): Element | undefined =>
      childElements(transcript).find(({ tagName }) => tagName === name)
    const sequence = asDna((part('sequence')?.textContent ?? '').replace(/\s/g, ''))
    const numbersOf = (name: string): number[] => {
      const start = part(name)?.lineNumber ?? transcript.lineNumber ?? 1
      const numbers = (part(name)?.textContent ?? '').split('\n').flatMap((line, offset) =>
        line
          .split(',')
          .map((text) => text.trim())
          .filter(Boolean)
          .map((text) => {
            const value = parseNumber(text)
            if (value === undefined) throw errorAt(path, start + offset, `${excerpt(text)} is not a number.`)
            return value
          }),
      )
      if (numbers.length !== sequence.length || /[^A-Z]/.test(sequence))
        throw errorAt(
          path,
          start,
          `<${name}> has ${numbers.length} values, which do not fit the sequence of ${sequence.length} bases.`,
        )
      return numbers
    }
    const [values, errors] = [numbersOf('reactivity'), part('error') ? numbersOf('error') : []]
    const name = transcript.getAttribute('id') || undefined
    return values.map((value, at) => ({
      name,
      position: at + 1,
      base: sequence[at],
      length: sequence.length,
      values: { [signal]: value, [`${signal}Error`]: errors[at] },
    }))
  })
  return { kind: 'reactivity', rows }
}
