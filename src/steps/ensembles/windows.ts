// The stretches of an RNA that are tried, each no longer than its reads can tie together.

import { IntList } from '../../collections/int-list.ts'
import { firstIndex } from '../../collections/search.ts'
import { pickLists } from '../../molecules/reads.ts'
import type { Screened } from '../../molecules/screen.ts'
import type { RegionJob } from './judge.ts'

const [LEAST_SIZE, MOST_SIZE] = [50, 500]
/** A cut lies where under a tenth of the reads bridge this many sites on either side. */
const BRIDGE = 12

export interface Window {
  /** Places, half-open. */
  start: number
  end: number
  /** Which of the RNA's reads the job has. */
  reads: Int32Array
  job: RegionJob
}

/** Runs of sites, which no amplicon's end or gap in coverage divides. */
function bridgedRuns({ counts: { sites, reach, shown } }: Screened, usual: number): [number, number][] {
  const side = Math.max(1, Math.min(BRIDGE, usual >> 2))
  const bridging = (cut: number, width: number): number => {
    const [a, b] = [Math.max(0, cut - width), Math.min(sites - 1, cut + width - 1)]
    return b - a < reach ? shown[a * reach + b - a] / Math.min(shown[a * reach], shown[b * reach]) : 0
  }
  const cuts = [0]
  for (let site = 1; site < sites; site++) {
    const from = site
    while (site < sites && bridging(site, side) < 0.1) site++
    if (site === from) continue
    const stretch = Array.from({ length: site - from }, (_, at) => from + at)
    cuts.push(stretch.find((cut) => bridging(cut, 1) < 0.1) ?? stretch[stretch.length >> 1])
  }
  return cuts.map((cut, at) => [cut, cuts[at + 1] ?? sites])
}

export function windowsOf(screened: Screened, isSpanned: Uint8Array): Window[] {
  const { evidence, duplication, scatter } = screened
  const { count, places, shown, mutated } = evidence
  if (places.length === 0) return []
  const extentOf = (read: number): [number, number] =>
    shown.starts[read] === shown.starts[read + 1]
      ? [0, 0]
      : [shown.values[shown.starts[read]], shown.values[shown.starts[read + 1] - 1]]
  const lengths = new Int32Array(count).map((_, read) => extentOf(read)[1] - extentOf(read)[0]).sort()
  const usual = lengths[Math.floor(0.75 * count)]
  const size = Math.max(LEAST_SIZE, Math.min(MOST_SIZE, usual))
  const ranges = bridgedRuns(screened, usual).flatMap(([first, end]) => {
    if (end - first <= 1.5 * size) return [[first, end]]
    const steps = Math.ceil((2 * (end - first - size)) / size)
    return Array.from({ length: steps + 1 }, (_, at) => first + Math.round((at * (end - first - size)) / steps)).map(
      (start) => [start, start + size],
    )
  })
  const members = ranges.map(() => new IntList())
  for (let read = 0; read < count; read++) {
    const [from, to] = extentOf(read)
    for (let at = firstIndex(ranges.length, (each) => ranges[each][1] > from); ranges[at]?.[0] < to; at++)
      members[at].push(read)
  }
  // The bases between sites, and masked primers, go with the nearest window that fragments tie them to.
  const edge = (site: number, outward: number): number => {
    const [left, right] = [site === 0 ? 0 : places[site - 1] + 1, places[site] ?? isSpanned.length]
    const [inner, far] = outward < 0 ? [right, left] : [left, right]
    let outer = inner
    while (outer !== far && isSpanned[outer]) outer += outward
    if (isSpanned[outer]) outer = (left + right) >> 1
    return Math.abs(outer - inner) <= LEAST_SIZE ? outer : inner
  }
  return ranges.map(([first, end], at) => {
    const reads = members[at].toArray()
    const own =
      reads.length === count
        ? evidence
        : { ...evidence, count: reads.length, shown: pickLists(shown, reads), mutated: pickLists(mutated, reads) }
    return {
      start: edge(first, -1),
      end: edge(end, 1),
      reads,
      job: { evidence: own, first, end, duplication: duplication * scatter },
    }
  })
}
