// Finds the RNAs whose reads share both their ends, as a PCR product's do.
import type { Amplicon } from '../../formats/quality.ts'
import { rnaBase, rnaName } from '../../profile/profile.ts'
import type { Samples } from './samples.ts'

/** In real amplicons 89% or more of the reads share a start; among randomly primed ones, under 1%. */
const SHARED_END = 0.75
/** An aligner clips a mismatch at a read's end, which spreads that end over a few bases. */
const END_SLACK = 5
/** Fewer reads may share their ends by chance. */
const LEAST_READS = 30
const USUAL_PRIMER = 20
/** Past what --mask-read-ends hides, and inside the shortest primer. */
const PRIMER_PROBE = 10
/** With under this share of its reads giving evidence, a base is masked. */
const MASKED_SHARE = 0.1

/** Under a primer only errors are left, which are far rarer than a reagent's marks. */
const QUIET_SHARE = 0.5
const SHORTEST_PRIMER = 16

function meanRate({ mutations, effective }: Samples['treated'], from: number, to: number): number {
  let [events, trials] = [0, 0]
  for (let row = from; row < to; row++) {
    events += mutations[row] || 0
    trials += effective[row] || 0
  }
  return events / trials
}

/** The first row, going by `step`, at which most of the reads begin at once. */
function edgeOf({ depth, positions }: Samples['treated'], most: number, step: 1 | -1): number | undefined {
  const depthAt = (row: number, near: number): number =>
    Math.abs(positions[row] - positions[near]) <= END_SLACK + 1 ? depth[row] : 0
  for (let row = step > 0 ? 0 : depth.length - 1; row >= 0 && row < depth.length; row += step) {
    if (depth[row] < most / 2) continue
    const rise = depthAt(row + step * END_SLACK, row) - depthAt(row - step * END_SLACK, row)
    return rise >= SHARED_END * most ? row : undefined
  }
  return undefined
}

export class AmpliconSearch {
  private best: Omit<Amplicon, 'others'> | undefined
  private bestReads = 0
  private found = 0
  /** Reads, as the greatest depth of each RNA that has enough. */
  private inAmplicons = 0
  private inAll = 0

  add({ treated }: Samples): void {
    const { depth, effective, positions } = treated
    let reads = 0
    for (let row = 0; row < depth.length; row++) if (depth[row] > reads) reads = depth[row]
    if (reads < LEAST_READS) return
    this.inAll += reads
    const [first, last] = [edgeOf(treated, reads, 1), edgeOf(treated, reads, -1)]
    if (first === undefined || last === undefined || last - first < 2 * USUAL_PRIMER) return
    this.found++
    this.inAmplicons += reads
    if (reads <= this.bestReads) return
    const letters = (from: number): string =>
      Array.from({ length: USUAL_PRIMER }, (_, at) => rnaBase(treated, from + at)).join('')
    this.bestReads = reads
    this.best = {
      rna: rnaName(treated),
      start: Math.min(positions[first], positions[last]),
      end: Math.max(positions[first], positions[last]),
      ends: [letters(first), letters(last + 1 - USUAL_PRIMER)],
      has_quiet_end: [first, last + 1 - SHORTEST_PRIMER].some(
        (row) =>
          meanRate(treated, row, row + SHORTEST_PRIMER) <
          QUIET_SHARE * meanRate(treated, first + USUAL_PRIMER, last + 1 - USUAL_PRIMER),
      ),
      is_masked: [first + PRIMER_PROBE, last - PRIMER_PROBE].some((row) => effective[row] < MASKED_SHARE * depth[row]),
    }
  }

  merge(other: AmpliconSearch): void {
    if (other.bestReads > this.bestReads) [this.best, this.bestReads] = [other.best, other.bestReads]
    this.found += other.found
    this.inAmplicons += other.inAmplicons
    this.inAll += other.inAll
  }

  /** Null if most reads are of no amplicon, and undefined if they are too few to tell. */
  result(): Amplicon | null | undefined {
    if (this.inAll === 0) return undefined
    return this.best && this.inAmplicons > this.inAll / 2 ? { ...this.best, others: this.found - 1 } : null
  }
}
