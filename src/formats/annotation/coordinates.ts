// Between a genome's positions and a transcript's. All are 1-based, and ranges are inclusive.
import { appendTo } from '../../collections/lists.ts'
import type { Strand } from '../../profile/profile.ts'
import { type Range, totalLength } from '../../profile/ranges.ts'
import { type Transcript, withDistinctIds } from './features.ts'
import { readAnnotation } from './read.ts'

export type Spliced = Pick<Transcript, 'reference' | 'strand' | 'exons'>

/** By the names that extract gives them. */
export async function readTranscripts(path: string): Promise<Map<string, Transcript>> {
  return new Map(withDistinctIds((await readAnnotation(path)).transcripts).map((each) => [each.id, each]))
}

/** The parts of a range of the genome that lie in exons, on the transcript and ascending. */
export function onTranscript({ exons, strand }: Spliced, [from, to]: Range): Range | undefined {
  let [before, within] = [0, 0]
  for (const [start, end] of exons) {
    before += Math.max(0, Math.min(end, from - 1) - start + 1)
    within += Math.max(0, Math.min(end, to) - Math.max(start, from) + 1)
  }
  if (strand === '-') before = totalLength(exons) - before - within
  return within > 0 ? [before + 1, before + within] : undefined
}

/** The blocks of the genome that a range of the transcript is spliced from, ascending. */
export function onGenome({ exons, strand }: Spliced, [first, last]: Range): Range[] {
  const length = totalLength(exons)
  const [from, to] = strand === '-' ? [length + 1 - last, length + 1 - first] : [first, last]
  const blocks: Range[] = []
  let before = 0
  for (const [start, end] of exons) {
    const block: Range = [Math.max(start, start + from - 1 - before), Math.min(end, start + to - 1 - before)]
    if (block[0] <= block[1]) blocks.push(block)
    before += end - start + 1
  }
  return blocks
}

/** For each base of the transcript, from its 5' end. */
export function genomePositions({ exons, strand }: Spliced): Int32Array {
  const positions = new Int32Array(totalLength(exons))
  let at = 0
  for (const [start, end] of exons) for (let position = start; position <= end; position++) positions[at++] = position
  return strand === '-' ? positions.reverse() : positions
}

/** A bin is about as long as a gene. */
const BIN_SHIFT = 14

/** Plain data, so that it can go to a thread. */
export type TranscriptIndex<T extends Spliced> = Map<string, T[]>

export function indexTranscripts<T extends Spliced>(transcripts: Iterable<T>): TranscriptIndex<T> {
  const index: TranscriptIndex<T> = new Map()
  for (const each of transcripts) {
    const { exons, reference } = each
    for (let bin = exons[0][0] >> BIN_SHIFT; bin <= exons[exons.length - 1][1] >> BIN_SHIFT; bin++)
      appendTo(index, `${bin} ${reference}`, each)
  }
  return index
}

/** Those that span the position, with their introns. Without a strand, on either. */
export function transcriptsAt<T extends Spliced>(
  index: TranscriptIndex<T>,
  reference: string,
  position: number,
  strand?: Strand,
): T[] {
  return (index.get(`${position >> BIN_SHIFT} ${reference}`) ?? []).filter(
    ({ exons, strand: own = '+' }) =>
      own === (strand ?? own) && exons[0][0] <= position && position <= exons[exons.length - 1][1],
  )
}

export function isInExon({ exons }: Spliced, position: number): boolean {
  return exons.some(([start, end]) => start <= position && position <= end)
}

/** Those with an exon there, or else those with an intron. */
export function geneNamesAt(index: TranscriptIndex<Transcript>, ...place: [string, number, Strand]): string {
  const spanning = transcriptsAt(index, ...place)
  const exonic = spanning.filter((each) => isInExon(each, place[1]))
  return [...new Set((exonic.length > 0 ? exonic : spanning).map(({ geneName }) => geneName))].join(';')
}
