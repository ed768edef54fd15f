// The stretches of an RNA that are tried, each no longer than its reads can tie together.

import { IntList } from '../../collections/int-list.ts'
import { firstIndex } from '../../collections/search.ts'
import type { Evidence } from '../../molecules/evidence.ts'
import { pickLists } from '../../molecules/reads.ts'
import type { Screened } from '../../molecules/screen.ts'
import type { RegionJob } from './judge.ts'

/** In sites. A longer window's reads have more mutations than the model can hold. */
const [LEAST_SIZE, MOST_SIZE] = [50, 500]
/** The sizes that are tried in turn where a window gave no split: a domain's, a switch's of several strands, and a hairpin's. */
export const SHORTER_SIZES = [160, 60, 36]
/** A stretch of up to this many windows' length is left whole. */
const STRETCHED = 1.5
/** A window is as long as this quantile of the reads, so that many show all of it. */
const USUAL_QUANTILE = 0.75
/** A cut lies where under this share of the reads bridge this many sites on either side. */
const [FEW_BRIDGING, BRIDGE] = [0.1, 12]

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
    while (site < sites && bridging(site, side) < FEW_BRIDGING) site++
    if (site === from) continue
    const stretch = Array.from({ length: site - from }, (_, at) => from + at)
    cuts.push(stretch.find((cut) => bridging(cut, 1) < FEW_BRIDGING) ?? stretch[stretch.length >> 1])
  }
  return cuts.map((cut, at) => [cut, cuts[at + 1] ?? sites])
}

function extentOf({ shown }: Evidence, read: number): [number, number] {
  const [first, end] = [shown.starts[read], shown.starts[read + 1]]
  return first === end ? [0, 0] : [shown.values[first], shown.values[end - 1]]
}

/** Ranges of sites that overlap by half. */
function tiled([first, end]: number[], size: number): number[][] {
  if (end - first <= STRETCHED * size) return [[first, end]]
  const steps = Math.ceil((2 * (end - first - size)) / size)
  return Array.from({ length: steps + 1 }, (_, at) => first + Math.round((at * (end - first - size)) / steps)).map(
    (start) => [start, start + size],
  )
}

export function windowsOf(screened: Screened, isSpanned: Uint8Array): Window[] {
  const { evidence } = screened
  if (evidence.places.length === 0) return []
  const lengths = new Int32Array(evidence.count)
    .map((_, read) => extentOf(evidence, read)[1] - extentOf(evidence, read)[0])
    .sort()
  const usual = lengths[Math.floor(USUAL_QUANTILE * evidence.count)]
  const size = Math.max(LEAST_SIZE, Math.min(MOST_SIZE, usual))
  return windowsOver(
    bridgedRuns(screened, usual).flatMap((run) => tiled(run, size)),
    screened,
    isSpanned,
  )
}

/** Within windows that gave no split, and clear of those that did: a local switch is lost in the noise of a long one. */
export function shorterWindows(
  unsplit: Window[],
  split: Window[],
  size: number,
  screened: Screened,
  isSpanned: Uint8Array,
): Window[] {
  const runs: number[][] = []
  for (const { job } of unsplit
    .filter(({ job }) => job.end - job.first > STRETCHED * size)
    .sort((a, b) => a.start - b.start)) {
    const last = runs.at(-1)
    if (last && job.first < last[1]) last[1] = Math.max(last[1], job.end)
    else runs.push([job.first, job.end])
  }
  const ranges = runs
    .flatMap((run) => tiled(run, size))
    .filter(([first, end]) => split.every(({ job }) => end <= job.first || first >= job.end))
  return ranges.length > 0 ? windowsOver(ranges, screened, isSpanned) : []
}

/** The ranges ascend. */
function windowsOver(
  ranges: number[][],
  { evidence, duplication, scatter }: Screened,
  isSpanned: Uint8Array,
): Window[] {
  const { count, places, shown, mutated } = evidence
  const members = ranges.map(() => new IntList())
  for (let read = 0; read < count; read++) {
    const [from, to] = extentOf(evidence, read)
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
