// Which conditions are compared.

import { chemistryOfPreset } from '../../declared/chemistries.ts'
import { MOST_UNASKED_CONTRASTS } from '../../declared/parameters.ts'
import { UsageError } from '../../io/errors.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import type { RunOptions } from './flags.ts'

export type Contrast = [first: string, second: string]

/** `presets` has each condition's, in the sheet's order. */
export function contrastsOf(
  presets: Map<string, string | undefined>,
  { contrasts, 'reference-condition': reference }: RunOptions,
  warn: (warning: Warning) => void,
): Contrast[] {
  const names = [...presets.keys()]
  if (contrasts === undefined && reference === undefined) {
    const all = names.flatMap((first, at) =>
      names
        .slice(at + 1)
        .flatMap((second): Contrast[] => (presets.get(first) === presets.get(second) ? [[first, second]] : [])),
    )
    if (all.length > MOST_UNASKED_CONTRASTS) warn(warning('many_contrasts', { count: all.length }))
    return all
  }
  const listed = (contrasts ?? '')
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item !== '' && item !== 'none')
  const pairs = listed.map((item) => item.split(/_vs_|:/))
  const malformed = listed.find((_, at) => pairs[at].length !== 2 || pairs[at][0] === pairs[at][1])
  if (malformed) throw new UsageError(`The contrast "${malformed}" must name two conditions, as A_vs_B.`)
  const unknown = [reference ?? [], ...pairs].flat().find((name) => !presets.has(name))
  if (unknown !== undefined)
    throw new UsageError(`The sheet has no condition "${unknown}" to compare. It has ${names.join(', ') || 'none'}.`)
  const isAlike = (pair: string[]): boolean =>
    new Set(pair.map((name) => chemistryOfPreset(presets.get(name)))).size === 1
  const unlike = pairs.find((pair) => !isAlike(pair))
  if (unlike)
    throw new UsageError(
      `${unlike.join(' and ')} are different kinds of experiment, so they cannot be compared. Take them out of contrasts.`,
    )
  if (reference !== undefined) {
    const others = names.filter((name) => !isAlike([reference, name]))
    if (others.length > 0) warn(warning('other_kind', { names: others }))
    pairs.push(...names.filter((name) => name !== reference && !others.includes(name)).map((name) => [reference, name]))
  }
  return [...new Map(pairs.map((pair) => [pair.join(), pair as Contrast])).values()]
}
