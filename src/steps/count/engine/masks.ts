// BED intervals as the kernel's bit maps.
import type { Interval } from '../../../formats/bed.ts'
import { errorAt } from '../../../io/errors.ts'
import type { Reference } from '../../../profile/profile.ts'

export interface Masks {
  path?: string
  intervals: Map<string, Interval[]>
  lowerCase: boolean
  /** The intervals are primers, which mask only the fragments that end in them. */
  atEnds: boolean
}

/** `maps` holds three maps of equal size: every fragment's mask, then the primers of low ends and of high ends. */
export function markIntervals(masks: Masks, { name, length }: Reference, maps: Uint8Array, mapBytes: number): void {
  for (const { start, end, line, label, strand } of masks.intervals.get(name) ?? []) {
    if (end > length)
      throw errorAt(masks.path ?? '', line, `the interval ends at ${end}, and "${name}" has only ${length} bases.`)
    const isPrimer = masks.atEnds && !/^variant/i.test(label)
    for (const map of isPrimer ? (strand === '+' ? [1] : strand === '-' ? [2] : [1, 2]) : [0])
      for (let position = start; position < end; position++)
        maps[map * mapBytes + (position >>> 3)] |= 1 << (position & 7)
  }
}
