// The splice junctions that a library's reads cross, as its summary holds them.
import { remembered } from '../collections/remembered.ts'

/** By reference, each intron's first and last base and its reads: "101-200:35 301-350:2". */
export type StoredJunctions = Record<string, string>
/** By reference, and then by "FIRST-LAST". */
export type Junctions = Map<string, Map<string, number>>

export function addJunction(all: Junctions, reference: string, intron: string, reads: number): void {
  const own = remembered(all, reference, () => new Map<string, number>())
  own.set(intron, (own.get(intron) ?? 0) + reads)
}

export function addStoredJunctions(all: Junctions, stored: StoredJunctions = {}): Junctions {
  for (const [reference, text] of Object.entries(stored))
    for (const [, intron, reads] of text.matchAll(/(\d+-\d+):(\d+)/g))
      addJunction(all, reference, intron, Number(reads))
  return all
}

/** In an order that does not depend on that of the reads. Undefined for none. */
export function storedJunctions(all: Junctions): StoredJunctions | undefined {
  const textOf = (own: Map<string, number>): string =>
    Array.from(own, ([intron, reads]) => `${intron}:${reads}`)
      .sort()
      .join(' ')
  const names = [...all.keys()].sort()
  return all.size > 0 ? Object.fromEntries(names.map((name) => [name, textOf(all.get(name) ?? new Map())])) : undefined
}
