import { appendTo } from '../../collections/lists.ts'
import type { Strand } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import type { Warning } from '../../warnings/warning.ts'

/** 1-based and inclusive. Over the origin of a circular reference, positions run on past its length. */
export interface Place {
  reference: string
  /** Undefined where the file says "." */
  strand: Strand | undefined
  start: number
  end: number
}

export interface Feature extends Place {
  id: string
  name: string
  /** Its other symbols, and its synonyms; each list with a line end between entries. */
  symbols: string
  synonyms: string
}

export interface Coding {
  /** From the lowest base of its CDS and codons to the highest. */
  range: Range
  /** Whether it has a line for that codon. Undefined if no transcript of the file has. */
  hasStart?: boolean
  hasStop?: boolean
  /** GTF leaves the stop codon out of the CDS. */
  isGtf: boolean
}

export interface Transcript extends Feature {
  geneId: string
  geneName: string
  coding?: Coding
  /** Ascending, and apart. */
  exons: Range[]
}

export interface Annotation {
  genes: Feature[]
  transcripts: Transcript[]
  /** The circular references' lengths. */
  circles: Map<string, number>
  warnings: Warning[]
}

/** An ID that the annotation has in two places gets its reference's name the second time. */
export function withDistinctIds(transcripts: Transcript[]): Transcript[] {
  const seen = new Set<string>()
  return transcripts.map((transcript) => {
    let { id } = transcript
    while (seen.has(id)) id += `_${transcript.reference}`
    seen.add(id)
    return id === transcript.id ? transcript : { ...transcript, id }
  })
}

export function groupByGene<T extends Pick<Transcript, 'geneId' | 'reference' | 'strand'>>(transcripts: T[]): T[][] {
  const genes = new Map<string, T[]>()
  for (const each of transcripts) appendTo(genes, `${each.geneId}\n${each.reference}${each.strand}`, each)
  return [...genes.values()]
}

export function groupByReference<F extends Place>(features: F[]): Map<string, F[]> {
  const groups = new Map<string, F[]>()
  for (const feature of features) appendTo(groups, feature.reference, feature)
  return groups
}
