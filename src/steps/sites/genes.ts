// Sites on an annotated genome.
import { geneNamesAt, type TranscriptIndex, transcriptsAt } from '../../formats/annotation/coordinates.ts'
import type { Transcript } from '../../formats/annotation/features.ts'
import { csvField } from '../../formats/csv-field.ts'
import { otherStrand, type Strand } from '../../profile/profile.ts'

export type Genes = TranscriptIndex<Transcript> | undefined
type Place = { name: string; position: number; strand: Strand }

/** Adds the last column to a line, or without a place to the header. */
export function withGene(line: string, genes: Genes, place?: Place): string {
  if (!genes) return line
  return `${line.slice(0, -1)},${place ? csvField(geneNamesAt(genes, place.name, place.position, place.strand)) : 'Gene'}\n`
}

/** An unstranded library counts on both strands, so each site has a mirror image opposite its gene. */
export function isOppositeGene(genes: Genes, { name, position, strand }: Place): boolean {
  const hasGene = (on: Strand): boolean => genes !== undefined && transcriptsAt(genes, name, position, on).length > 0
  return hasGene(otherStrand(strand)) && !hasGene(strand)
}
