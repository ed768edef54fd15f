// A region's reads as distinct patterns. The region is cut into blocks, and a read counts for those that it shows whole.

import { IntList, type Lists, ListsBuilder } from '../../collections/int-list.ts'
import type { Evidence } from '../../molecules/evidence.ts'

const BLOCKS = 12
/** Reads with more mutations than this are faulty, and left out. */
export const MAX_MUTATIONS = 24

/** The reads that show the same blocks. */
export interface View {
  blocks: number
  sites: Int32Array
  /** For each of those, how many of the earlier ones are far enough to be mutated with it. */
  before: Int32Array
  /** The most mutations in a read. */
  most: number
}

export interface Patterns {
  /** Each site's place. */
  places: Int32Array
  /** The first site of each block, and the end. */
  edges: number[]
  views: View[]
  viewOf: Int32Array
  mutated: Lists
  counts: Float64Array
  /** Each read's pattern, or -1. */
  ofRead: Int32Array
}

/** The sites from `first` to `end`. The mutations of `without` are ignored. */
export function patternsOf(evidence: Evidence, first: number, end: number, without = -1): Patterns {
  const { count, shown, mutated, gap } = evidence
  const places = evidence.places.slice(first, end)
  const edges = Array.from({ length: BLOCKS + 1 }, (_, block) => Math.round((block * places.length) / BLOCKS))
  const blockOf = places.map((_, site) => edges.findLastIndex((edge) => edge <= site))
  const views: View[] = []
  const viewNumbers = new Map<number, number>()
  const addView = (blocks: number): number => {
    const sites = Int32Array.from(places.keys()).filter((site) => site !== without && (blocks >> blockOf[site]) & 1)
    const before = sites.map((site) => sites.findIndex((other) => places[other] >= places[site] - gap))
    viewNumbers.set(blocks, views.length)
    return views.push({ blocks, sites, before, most: 0 }) - 1
  }
  const numbers = new Map<string, number>()
  const [viewOf, counts, lists] = [new IntList(), new IntList(), new ListsBuilder()]
  const ofRead = new Int32Array(count).fill(-1)
  const own: number[] = []
  for (let read = 0; read < count; read++) {
    let blocks = 0
    for (let at = shown.starts[read]; at < shown.starts[read + 1]; at += 2)
      for (let block = 0; block < BLOCKS; block++)
        if (shown.values[at] <= first + edges[block] && shown.values[at + 1] >= first + edges[block + 1])
          blocks |= 1 << block
    own.length = 0
    for (let at = mutated.starts[read]; at < mutated.starts[read + 1]; at++) {
      const site = mutated.values[at] - first
      if (site >= 0 && site < places.length && site !== without && (blocks >> blockOf[site]) & 1) own.push(site)
    }
    if (blocks === 0 || own.length > MAX_MUTATIONS) continue
    const key = String.fromCharCode(blocks, ...own)
    let number = numbers.get(key)
    if (number === undefined) {
      number = counts.length
      numbers.set(key, number)
      const view = viewNumbers.get(blocks) ?? addView(blocks)
      views[view].most = Math.max(views[view].most, own.length)
      viewOf.push(view)
      counts.push(0)
      lists.open()
      for (const site of own) lists.push(site)
    }
    counts.values[number]++
    ofRead[read] = number
  }
  return {
    places,
    edges,
    views,
    viewOf: viewOf.toArray(),
    mutated: lists.build(),
    counts: Float64Array.from(counts.toArray()),
    ofRead,
  }
}

/** The pairs of mutations within reads, which are all that can show a mixture. */
export function pairsWithin({ mutated: { starts }, counts }: Patterns): number {
  return counts.reduce(
    (sum, count, at) => sum + (count * (starts[at + 1] - starts[at]) * (starts[at + 1] - starts[at] - 1)) / 2,
    0,
  )
}
