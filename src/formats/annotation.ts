// Genes and transcripts from GTF or GFF3.

import { errorAt, InputError } from '../io/errors.ts'
import { readLines } from '../io/lines.ts'
import type { Strand } from '../profile/profile.ts'
import type { Range } from '../profile/ranges.ts'
import { joinRanges } from '../profile/ranges.ts'
import { appendTo } from '../stats/lists.ts'
import { type AnnotationLine, parseAnnotationLine } from './annotation-line.ts'

/** 1-based and inclusive. */
export interface Feature {
  id: string
  name: string
  reference: string
  /** Undefined where the file says "." */
  strand: Strand | undefined
  start: number
  end: number
}

export interface Transcript extends Feature {
  geneId: string
  /** Ascending, and apart. */
  exons: Range[]
}

export interface Annotation {
  genes: Feature[]
  transcripts: Transcript[]
}

/** A slice would keep its whole line, or chunk, in memory. */
function detached(text: string): string {
  return Buffer.from(text).toString()
}

/** Features by reference, strand and ID, since an ID can recur, as on X and Y. Each grows to span its lines. */
class Features<Extra> {
  readonly all = new Map<string, Feature & Extra>()
  private lastReference = ''

  constructor(private readonly extra: () => Extra) {}

  key({ reference, strand }: Pick<Feature, 'reference' | 'strand'>, id: string): string {
    return `${reference}\t${strand}\t${id}`
  }

  span(entry: AnnotationLine, id: string, name?: string): Feature & Extra {
    const { strand, start, end } = entry
    let feature = this.all.get(this.key(entry, id))
    if (!feature) {
      const own = detached(id)
      if (entry.reference !== this.lastReference) this.lastReference = detached(entry.reference)
      feature = Object.assign({ id: own, name: own, reference: this.lastReference, strand, start, end }, this.extra())
      this.all.set(detached(this.key(entry, id)), feature)
    }
    if (name && feature.name === id) feature.name = detached(name)
    return Object.assign(feature, { start: Math.min(start, feature.start), end: Math.max(end, feature.end) })
  }
}

export async function readAnnotation(path: string): Promise<Annotation> {
  const genes = new Features(() => ({}))
  const transcripts = new Features(() => ({ geneId: '', exons: [] as Transcript['exons'] }))
  for (const line of await readLines(path)) {
    if (line.text.startsWith('##FASTA')) break
    if (/^\s*"?(#|track\s|browser\s)/.test(line.text)) continue
    const entry = parseAnnotationLine(path, line)
    const { type, attributes } = entry
    const first = (...keys: string[]): string | undefined => keys.map((key) => attributes.get(key)?.[0]).find(Boolean)
    const [id, parents] = [first('id'), attributes.get('parent')]
    const isGff = id !== undefined || parents !== undefined
    const isRna = /(rna|transcript)$/.test(type)
    const geneId = isGff ? (type.endsWith('gene') || (isRna && !parents) ? id : undefined) : first('gene_id')
    if (geneId) genes.span(entry, geneId, first('gene_name', 'name', 'gene'))
    if (type !== 'exon' && !isRna) continue
    const owners = [(isGff ? (isRna ? id : parents) : first('transcript_id', 'gene_id')) ?? []].flat()
    if (type === 'exon' && owners.length === 0)
      throw errorAt(path, line.number, 'this exon names no transcript. Give it a transcript_id or a Parent.')
    for (const owner of owners) {
      const transcript = transcripts.span(entry, owner, isRna ? first('transcript_name', 'name') : undefined)
      transcript.geneId ||= detached((isGff ? (isRna ? (parents?.[0] ?? id) : undefined) : geneId) ?? '')
      if (type === 'exon') transcript.exons.push([entry.start, entry.end])
    }
  }
  // Bacterial and viral annotations often have genes alone; each is then its own transcript.
  const transcribed = new Set(
    Array.from(transcripts.all.values(), (transcript) =>
      transcripts.key(transcript, transcript.geneId || transcript.id),
    ),
  )
  const lone = [...genes.all]
    .filter(([key]) => !transcribed.has(key))
    .map(([, gene]): Transcript => ({ ...gene, geneId: gene.id, exons: [] }))
  const all = [...transcripts.all.values(), ...lone]
  for (const transcript of all) {
    // Ensembl's GFF3 puts the feature's type before the ID that everything else uses.
    transcript.id = transcript.id.replace(/^transcript:/, '')
    // The copy sheds the spare room of a list that grew.
    transcript.exons =
      transcript.exons.length > 0 ? joinRanges(transcript.exons).slice() : [[transcript.start, transcript.end]]
  }
  if (all.length === 0)
    throw new InputError(`${path} has no genes, transcripts or exons. A GTF or GFF3 annotation is needed.`)
  return { genes: genes.all.size > 0 ? [...genes.all.values()] : all, transcripts: all }
}

export function groupByReference<F extends Feature>(features: F[]): Map<string, F[]> {
  const groups = new Map<string, F[]>()
  for (const feature of features) appendTo(groups, feature.reference, feature)
  return groups
}
