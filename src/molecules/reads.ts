// One RNA's reads, on places: its covered positions, numbered from the 5' end. Introns take no places.

import { IntList, type Lists, ListsBuilder, listAt } from '../collections/int-list.ts'
import { firstIndex } from '../collections/search.ts'
import type { Fragments } from '../formats/molecules.ts'
import type { Strand } from '../profile/profile.ts'

/** A fragment starts with the lengths of its spans, its blind stretches and its mutations. */
const LISTS = 3

export interface Reads {
  count: number
  /** Each place's 1-based position on the reference. */
  positions: Int32Array
  /** Starts and ends, half-open. */
  spans: Lists
  blind: Lists
  mutations: Lists
}

/** Reads with evidence, and with a mutation, at each place. */
export interface Sums {
  depth: Float64Array
  effective: Float64Array
  mutations: Float64Array
}

function next(fragments: Fragments, at: number): number {
  return at + LISTS + fragments[at] + fragments[at + 1] + fragments[at + 2]
}

function coveredPositions(fragments: Fragments): Int32Array {
  const furthest = new Map<number, number>()
  for (let at = 0; at < fragments.length; at = next(fragments, at))
    for (let span = at + LISTS; span < at + LISTS + fragments[at]; span += 2)
      if (fragments[span + 1] > (furthest.get(fragments[span]) ?? 0)) furthest.set(fragments[span], fragments[span + 1])
  const covered = new IntList()
  let reached = 0
  for (const start of Int32Array.from(furthest.keys()).sort())
    for (reached = Math.max(reached, start); reached < (furthest.get(start) ?? 0); ) covered.push(++reached)
  return covered.toArray()
}

export function readsOf(fragments: Fragments, strand: Strand): Reads {
  const positions = coveredPositions(fragments)
  const size = positions.length
  const isUnbroken = positions[size - 1] - positions[0] === size - 1
  const placesBefore = (offset: number): number =>
    isUnbroken ? offset + 1 - positions[0] : firstIndex(size, (place) => positions[place] > offset)
  const lists = [0, 1, 2].map(() => new ListsBuilder())
  let count = 0
  for (let at = 0; at < fragments.length; at = next(fragments, at), count++) {
    for (let kind = 0, from = at + LISTS; kind < LISTS; from += fragments[at + kind++]) {
      const length = fragments[at + kind]
      lists[kind].open()
      for (let item = 0; item < length; item++) {
        if (strand === '+') lists[kind].push(placesBefore(fragments[from + item]))
        else lists[kind].push(size - placesBefore(fragments[from + length - 1 - item]) - Number(kind === 2))
      }
    }
  }
  const [spans, blind, mutations] = lists.map((list) => list.build())
  return { count, positions: strand === '+' ? positions : positions.reverse(), spans, blind, mutations }
}

export class Summer {
  private readonly spanSteps: Float64Array
  private readonly blindSteps: Float64Array
  private readonly mutations: Float64Array

  /** Over the places from `start` to `end`. */
  constructor(
    private readonly reads: Reads,
    private readonly start: number,
    end: number,
  ) {
    ;[this.spanSteps, this.blindSteps, this.mutations] = [1, 1, 0].map((more) => new Float64Array(end - start + more))
  }

  /** The part of a read from `from` to `to`. */
  add(read: number, weight: number, from: number, to: number): void {
    this.addStretches(this.reads.spans, this.spanSteps, read, weight, from, to)
    this.addStretches(this.reads.blind, this.blindSteps, read, weight, from, to)
    const { starts, values } = this.reads.mutations
    for (let at = starts[read]; at < starts[read + 1]; at++)
      if (values[at] >= from && values[at] < to) this.mutations[values[at] - this.start] += weight
  }

  result(): Sums {
    const { mutations } = this
    const [depth, effective] = [mutations.slice(), mutations.slice()]
    for (let [place, covering, blind] = [0, 0, 0]; place < depth.length; place++) {
      covering += this.spanSteps[place]
      blind += this.blindSteps[place]
      depth[place] = covering
      effective[place] = covering - blind
    }
    return { depth, effective, mutations }
  }

  private addStretches(
    { starts, values }: Lists,
    steps: Float64Array,
    read: number,
    weight: number,
    from: number,
    to: number,
  ): void {
    for (let at = starts[read]; at < starts[read + 1]; at += 2) {
      if (values[at] >= to || values[at + 1] <= from) continue
      steps[Math.max(from, values[at]) - this.start] += weight
      steps[Math.min(to, values[at + 1]) - this.start] -= weight
    }
  }
}

export function sumReads(reads: Reads): Sums {
  const summer = new Summer(reads, 0, reads.positions.length)
  for (let read = 0; read < reads.count; read++) summer.add(read, 1, 0, reads.positions.length)
  return summer.result()
}

/** For each place, 1 if some fragment lies both on or after it, and before it. */
export function spannedPlaces({ count, positions, spans: { starts, values } }: Reads): Uint8Array {
  const steps = new Int32Array(positions.length + 1)
  for (let read = 0; read < count; read++) {
    if (starts[read] === starts[read + 1]) continue
    steps[values[starts[read]] + 1]++
    steps[values[starts[read + 1] - 1]]--
  }
  let spanning = 0
  return Uint8Array.from(positions, (_, place) => {
    spanning += steps[place]
    return Number(spanning > 0)
  })
}

export function pickLists(lists: Lists, chosen: Iterable<number>): Lists {
  const picked = new ListsBuilder()
  for (const index of chosen) {
    picked.open()
    for (const value of listAt(lists, index)) picked.push(value)
  }
  return picked.build()
}
