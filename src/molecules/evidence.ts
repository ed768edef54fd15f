// Reads reduced to what can show a link between two bases: on sites, the places that are neither variants nor noise.
import { mean } from 'simple-statistics'
import { type Lists, ListsBuilder } from '../collections/int-list.ts'
import type { Reads } from './reads.ts'

/** Reverse transcription seldom copies two marks this close, and one mark often gives two errors. */
const LEAST_GAP = 4
const MOST_GAP = 12
/** A shorter blind stretch is a poor base call or two, which falls at random. */
const LEAST_HOLE = 4
/** A distance has been emptied if it has under this share of the pairs of the next so many beyond any gap. */
const [EMPTIED_SHARE, USUAL_DISTANCES] = [0.2, 5]
/** In gaps. Collapsing can chain a few mutations into one, which then hides that much. */
const LONGEST_SHADOW = 3

export interface Evidence {
  count: number
  /** Each site's place. */
  places: Int32Array
  /** Two mutations of a read lie more than this many places apart. */
  gap: number
  /** The sites that each read shows, as starts and ends. */
  shown: Lists
  mutated: Lists
}

/** The distance within which count has left no two mutations. */
export function gapOf({ count, mutations: { starts, values } }: Reads): number {
  const seen = new Float64Array(MOST_GAP + 1 + USUAL_DISTANCES)
  for (let read = 0; read < count; read++)
    for (let at = starts[read] + 1; at < starts[read + 1]; at++) seen[values[at] - values[at - 1]]++
  const usual = mean([...seen.subarray(MOST_GAP + 1)])
  let gap = LEAST_GAP
  while (gap < MOST_GAP && seen[gap + 1] < usual * EMPTIED_SHARE) gap++
  return gap
}

export function evidenceOf(reads: Reads, isSite: Uint8Array, gap: number): Evidence {
  const { count, spans, blind, mutations } = reads
  const sitesBefore = new Int32Array(isSite.length + 1)
  for (let place = 0; place < isSite.length; place++) sitesBefore[place + 1] = sitesBefore[place] + isSite[place]
  const [shown, mutated] = [new ListsBuilder(), new ListsBuilder()]
  let opened = 0
  const show = (start: number, end: number): void => {
    if (start >= end || sitesBefore[start] === sitesBefore[end]) return
    if (shown.length > opened && shown.values[shown.length - 1] === sitesBefore[start]) shown.length--
    else shown.push(sitesBefore[start])
    shown.push(sitesBefore[end])
  }
  const kept: number[] = []
  for (let read = 0; read < count; read++) {
    shown.open()
    mutated.open()
    opened = shown.length
    const [first, last] = [mutations.starts[read], mutations.starts[read + 1]]
    let [hole, mutation] = [blind.starts[read], first]
    for (let span = spans.starts[read]; span < spans.starts[read + 1]; span += 2) {
      let start = spans.values[span]
      for (; hole < blind.starts[read + 1] && blind.values[hole] < spans.values[span + 1]; hole += 2) {
        const [from, to] = [blind.values[hole], blind.values[hole + 1]]
        while (mutation < last && mutations.values[mutation] < to) mutation++
        // What a mutation hides is part of the model, and no hole.
        const isShadow = mutation < last && mutations.values[mutation] === to && to - from <= LONGEST_SHADOW * gap
        if (to - from < LEAST_HOLE || isShadow) continue
        show(start, from)
        start = to
      }
      show(start, spans.values[span + 1])
    }
    kept.length = 0
    for (let [at, limit] = [last - 1, Number.POSITIVE_INFINITY]; at >= first; at--) {
      const place = mutations.values[at]
      if (place >= limit || !isSite[place]) continue
      kept.push(sitesBefore[place])
      limit = place - gap
    }
    for (let at = kept.length - 1; at >= 0; at--) mutated.push(kept[at])
  }
  const places = Int32Array.from(isSite.keys()).filter((place) => isSite[place])
  return { count, places, gap, shown: shown.build(), mutated: mutated.build() }
}
