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

export interface Transcript extends Feature {
  geneId: string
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

export function groupByReference<F extends Place>(features: F[]): Map<string, F[]> {
  const groups = new Map<string, F[]>()
  for (const feature of features) appendTo(groups, feature.reference, feature)
  return groups
}
