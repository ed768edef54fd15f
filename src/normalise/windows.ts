import { firstIndex } from '../collections/search.ts'
import type { NormSettings } from './settings.ts'

/** Starts at 0, step, 2·step … and one aligned to the 3' end. `nextUsed` lets empty stretches of a chromosome be skipped. */
function* starts(length: number, size: number, step: number, nextUsed: (from: number) => number): Generator<number> {
  for (let start = 0; start + size < length; start += step) {
    start = Math.max(start, Math.ceil((nextUsed(start) - size + 1) / step) * step)
    if (start + size < length) yield start
  }
  yield Math.max(0, length - size)
}

/** The windows over an RNA whose values lie at these ascending offsets; undefined stands for the whole RNA. */
export function windowsOver(
  offsets: Int32Array,
  length: number,
  { window, offset, dynamic }: NormSettings,
): ([number, number] | undefined)[] {
  if (window === undefined) return [undefined]
  const step = offset ?? window
  if (!dynamic) {
    const nextUsed = (from: number): number =>
      offsets[firstIndex(offsets.length, (at) => offsets[at] >= from)] ?? length
    return Array.from(starts(length, window, step, nextUsed), (start) => [start, start + window])
  }
  return Array.from(
    starts(offsets.length, window, step, (from) => from),
    (start) => [start === 0 ? 0 : offsets[start], offsets[start + window] ?? length],
  )
}
