// rf-norm's reactivities.

import type { Element } from '@xmldom/xmldom'
import { errorAt, excerpt, InputError } from '../../io/errors.ts'
import { asDna, letterOnStrand } from '../../profile/profile.ts'
import { warning } from '../../warnings/warning.ts'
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
    const length = transcript.getAttribute('length')
    if (length && Number(length) !== sequence.length)
      throw errorAt(
        path,
        transcript.lineNumber ?? 1,
        `the length is given as ${length}, and the sequence has ${sequence.length} bases.`,
      )
    const errorPart = ['reactivity-error', 'error'].find(part)
    if (errorPart && root.getAttribute('combined') === 'TRUE') options.warn(warning('replicate_deviations'))
    const [values, errors] = [numbersOf('reactivity'), errorPart ? numbersOf(errorPart) : []]
    const name = transcript.getAttribute('id') || undefined
    return values.map((value, at) => ({
      name,
      position: options.isReversed ? sequence.length - at : at + 1,
      base: options.isReversed ? letterOnStrand(sequence[at], '-') : sequence[at],
      length: sequence.length,
      values: { [signal]: value, [`${signal}Error`]: errors[at] },
    }))
  })
  const norm = root.getAttribute('norm')
  return { kind: 'reactivity', rows, normalised: norm && norm !== 'unknown' ? !/^raw$/i.test(norm) : undefined }
}
