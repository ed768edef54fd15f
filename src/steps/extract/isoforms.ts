// Isoforms share the counts of their common exons, so only what an isoform has of its own shows whether it is there.
import type { Transcript } from '../../formats/annotation/features.ts'
import type { Profile } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { rowRange } from '../../profile/rows.ts'

/** At this depth, an isoform that is 5% of its gene goes without a read less than once in a hundred. */
export const DEEP_GENE = 100
/** An aligner may run this far into an intron instead of splicing. */
const OVERHANG = 10

type Isoform = Pick<Transcript, 'exons'>

export interface Support {
  /** The greatest depth in a range of the genome. */
  depthIn(range: Range): number
  /** The introns that reads skip, as "FIRST-LAST". Undefined if the table does not say, or the reads were not spliced. */
  introns: ReadonlySet<string> | undefined
}

export function greatestDepth(profile: Profile<'depth'>, [start, end]: Range): number {
  const [from, to] = rowRange(profile, start, end)
  return profile.depth.subarray(from, to).reduce((most, depth) => Math.max(most, depth), 0)
}

export function intronsOf({ exons }: Isoform): string[] {
  return exons.slice(1).map(([start], at) => `${exons[at][1] + 1}-${start - 1}`)
}

/** Its exons, cut wherever an exon of the gene starts or ends. */
function segmentsOf({ exons }: Isoform, cuts: number[]): Range[] {
  return exons.flatMap(([start, end]) => {
    const starts = [start, ...cuts.filter((cut) => cut > start && cut <= end)]
    return starts.map((from, at): Range => [from, (starts[at + 1] ?? end + 1) - 1])
  })
}

function lacksReads(isoform: Isoform, gene: Isoform[], cuts: number[], { depthIn, introns }: Support): boolean {
  const isDeep = (position: number | undefined): boolean =>
    position !== undefined && depthIn([position, position]) >= DEEP_GENE
  const { exons } = isoform
  const hasUnreadJunction = intronsOf(isoform).some(
    (intron, at) =>
      introns?.has(intron) === false &&
      (isDeep(exons[at][1]) || isDeep(exons[at + 1][0])) &&
      gene.some((other) => !intronsOf(other).includes(intron)),
  )
  const segments = segmentsOf(isoform, cuts)
  const hasUnreadExon = segments.some(
    ([start, end], at) =>
      end - start > 2 * OVERHANG &&
      (isDeep(segments[at - 1]?.[1]) || isDeep(segments[at + 1]?.[0])) &&
      depthIn([start + OVERHANG, end - OVERHANG]) === 0 &&
      gene.some((other) => !other.exons.some(([from, to]) => from <= start && end <= to)),
  )
  return hasUnreadJunction || hasUnreadExon
}

/** If that would be all of them, the annotation lacks the one that is expressed, and all are kept. */
export function unsupportedIsoforms<T extends Isoform>(gene: T[], support: Support): T[] {
  if (gene.length < 2) return []
  const cuts = [...new Set(gene.flatMap(({ exons }) => exons.flatMap(([start, end]) => [start, end + 1])))].sort(
    (a, b) => a - b,
  )
  const lacking = gene.filter((isoform) => lacksReads(isoform, gene, cuts, support))
  return lacking.length < gene.length ? lacking : []
}
