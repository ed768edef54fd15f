// Changes on transcripts, with their genes and their places on the genome.
import { genomePositions, onGenome, type Spliced } from '../../../formats/annotation/coordinates.ts'
import { csvField, tsvLine } from '../../../formats/csv-field.ts'
import type { Rows } from '../../../profile/profile.ts'
import type { Range } from '../../../profile/ranges.ts'

export const GENE_TITLES = ',Gene,Locus'

export type Placed = Spliced & { geneName: string }

/** Gives a position's further fields, each after a comma. Isoforms have the same ones for a base that they share. */
export function geneFields(transcript: Placed | undefined): (position: number) => string {
  if (!transcript) return () => ',,'
  const [places, gene] = [genomePositions(transcript), csvField(transcript.geneName)]
  return (position) =>
    `,${gene},${csvField(`${transcript.reference}:${places[position - 1]}:${transcript.strand ?? '+'}`)}`
}

export interface Bed12 {
  reference: string
  start: number
  line: string
}

/** Without a transcript, on the table's own reference. */
export function regionAsBed({ reference, strand }: Rows, range: Range, label: string, transcript?: Placed): Bed12 {
  const blocks = transcript ? onGenome(transcript, range) : [range]
  const [name, start, end] = [transcript?.reference ?? reference.name, blocks[0][0] - 1, blocks[blocks.length - 1][1]]
  const title = `${transcript?.geneName ?? reference.name}:${label}`.replace(/\s/g, '_')
  const [sizes, starts] = [blocks.map(([from, to]) => to - from + 1), blocks.map(([from]) => from - 1 - start)]
  const fields = [name, start, end, title, 0, transcript?.strand ?? strand, start, end, 0, blocks.length]
  return { reference: name, start, line: tsvLine([...fields, sizes.join(), starts.join()]) }
}
