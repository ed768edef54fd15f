// An annotation's lines as features that are parts of others (GFF3 specification, "Parent (part_of) Relationships").
// GTF has the same shape, under gene_id and transcript_id.

import { detached } from '../../io/detached.ts'
import type { Range } from '../../profile/ranges.ts'
import type { Coding, Feature } from './features.ts'
import type { AnnotationLine } from './line.ts'

export interface Node extends Feature {
  /** Empty for one that only its parts name. */
  type: string
  parents: Node[]
  /** One for each of its own lines, if it has several: a discontinuous feature. */
  pieces?: Range[]
  exons?: Range[]
  introns?: Range[]
  coding?: Coding
  /** The other parents of one of its parts. */
  coParents?: Node[]
  /** Coding and untranslated stretches, each with the ID of its CDS if it has one. */
  implied?: { range: Range; cds?: string }[]
}

/** The Sequence Ontology's kinds of exon and intron all end in that word. */
function partKind(type: string): 'exons' | 'introns' | 'implied' | undefined {
  if (/(^|_)exon$/.test(type)) return 'exons'
  if (/(^|_)intron$/.test(type)) return 'introns'
  return /(^|_)cds$|utr$|^(start|stop)_codon$/.test(type) ? 'implied' : undefined
}

function valuesOf({ attributes }: AnnotationLine, ...keys: string[]): string[] {
  return keys.flatMap((key) => attributes.get(key) ?? []).filter(Boolean)
}

export class FeatureGraph {
  /** By reference, strand and ID, since an ID can recur, as on X and Y. */
  private readonly byKey = new Map<string, Node>()
  private lastReference = ''
  readonly circles = new Map<string, number>()
  /** Lines by type that belong to nothing and have no ID. */
  readonly strays = new Map<string, number>()

  get nodes(): Node[] {
    return [...this.byKey.values()]
  }

  /** False for an exon that names no transcript. */
  add(entry: AnnotationLine): boolean {
    if (entry.start === 1 && valuesOf(entry, 'is_circular')[0]?.toLowerCase() === 'true')
      this.circles.set(detached(entry.reference), entry.end)
    const isGtf =
      !entry.attributes.has('id') &&
      !entry.attributes.has('parent') &&
      valuesOf(entry, 'gene_id', 'transcript_id').length > 0
    if (isGtf) this.addGtf(entry)
    return isGtf || this.addGff3(entry)
  }

  private addGff3(entry: AnnotationLine): boolean {
    const kind = partKind(entry.type)
    const parents = valuesOf(entry, 'parent')
    const [written] = valuesOf(entry, 'id')
    if (kind && parents.length > 0) {
      const owners = parents.map((parent) => this.node(entry, parent))
      for (const owner of owners) {
        this.addPart(owner, kind, entry, written)
        if (owners.length > 1) owner.coParents = owners.filter((other) => other !== owner)
      }
      return true
    }
    if (kind === 'exons') return false
    const isLandmark =
      entry.start === 1 &&
      ((written === entry.reference && !mayBeRna(entry.type)) ||
        /^(region|chromosome|source|contig|scaffold|supercontig)$/.test(entry.type))
    const id =
      written ??
      (mayBeRna(entry.type)
        ? (valuesOf(entry, 'locus_tag', 'name', 'gene')[0] ?? `${entry.reference}:${entry.start}-${entry.end}`)
        : undefined)
    if (isLandmark) return true
    if (id === undefined) {
      this.strays.set(entry.type, (this.strays.get(entry.type) ?? 0) + 1)
      return true
    }
    const node = this.node(entry, id)
    if (node.type !== '') node.pieces = [...(node.pieces ?? [[node.start, node.end]]), [entry.start, entry.end]]
    this.define(node, entry)
    this.name(
      node,
      entry,
      parents.length > 0 ? ['transcript_name', 'name', 'gene'] : ['gene_name', 'name', 'gene', 'gene_symbol'],
    )
    for (const parent of parents) this.link(node, this.node(entry, parent))
    return true
  }

  private addGtf(entry: AnnotationLine): void {
    const [[geneId], [transcriptId]] = [valuesOf(entry, 'gene_id'), valuesOf(entry, 'transcript_id')]
    const kind = partKind(entry.type)
    const gene = geneId === undefined ? undefined : this.node(entry, geneId, 'gene\t')
    if (gene && gene.type === '') this.name(gene, entry, ['gene_name', 'gene', 'gene_symbol'])
    if (gene) this.define(gene, { ...entry, type: 'gene' })
    const isGeneLine = gene !== undefined && (transcriptId === undefined || entry.type === 'gene')
    const owner = isGeneLine ? gene : this.transcriptOf(entry, transcriptId, gene)
    if (gene && !isGeneLine) this.link(owner, gene)
    if (kind) this.addPart(owner, kind, entry, undefined)
    else if (!isGeneLine && mayBeRna(entry.type)) {
      this.define(owner, entry)
      this.name(owner, entry, ['transcript_name', 'transcript_symbol'])
    }
  }

  /** A transcript has one gene, so an ID that recurs under another, as RefSeq's stand-ins do, is another transcript. */
  private transcriptOf(entry: AnnotationLine, id: string, gene: Node | undefined): Node {
    const [earlierGene = gene] = this.byKey.get(this.keyOf(entry, id, ''))?.parents ?? []
    return this.node(entry, id, gene && earlierGene !== gene ? `${gene.id}\t` : '')
  }

  private keyOf({ reference, strand }: AnnotationLine, id: string, level: string): string {
    return `${level}${reference}\t${strand}\t${id}`
  }

  /** Until its own line comes, a node spans the lines that name it. */
  private node(entry: AnnotationLine, id: string, level = ''): Node {
    const { strand, start, end } = entry
    const key = this.keyOf(entry, id, level)
    let node = this.byKey.get(key)
    if (!node) {
      const own = detached(id)
      if (entry.reference !== this.lastReference) this.lastReference = detached(entry.reference)
      node = {
        id: own,
        name: own,
        symbols: '',
        synonyms: '',
        reference: this.lastReference,
        strand,
        start,
        end,
        type: '',
        parents: [],
      }
      this.byKey.set(detached(key), node)
    }
    if (node.type === '') this.widen(node, entry)
    return node
  }

  private widen(node: Node, { start, end }: AnnotationLine): void {
    node.start = Math.min(start, node.start)
    node.end = Math.max(end, node.end)
  }

  private define(node: Node, entry: AnnotationLine): void {
    this.widen(node, entry)
    node.type ||= detached(entry.type)
  }

  private name(node: Node, entry: AnnotationLine, keys: string[]): void {
    const [name = node.name, ...symbols] = new Set(valuesOf(entry, ...keys, 'locus_tag'))
    // A locus tag is no name to file results under.
    const isTag = valuesOf(entry, ...keys).length === 0
    node.name = isTag ? node.name : detached(name)
    node.symbols = detached([...(isTag ? [name] : []), ...symbols].join('\n'))
    node.synonyms = detached(valuesOf(entry, 'alias', 'gene_synonym').join('\n'))
  }

  private link(child: Node, parent: Node): void {
    if (parent !== child && !child.parents.includes(parent)) child.parents = [...child.parents, parent]
  }

  private addPart(
    owner: Node,
    kind: 'exons' | 'introns' | 'implied',
    entry: AnnotationLine,
    id: string | undefined,
  ): void {
    const range: Range = [entry.start, entry.end]
    if (kind === 'implied') {
      if (!entry.type.endsWith('utr')) {
        owner.coding ??= { range: [...range], isGtf: !entry.isGff3 }
        owner.coding.range = [Math.min(owner.coding.range[0], entry.start), Math.max(owner.coding.range[1], entry.end)]
        if (entry.type.endsWith('codon')) owner.coding[entry.type === 'start_codon' ? 'hasStart' : 'hasStop'] = true
      }
      // Exons say all that these could.
      if (owner.exons) return
      owner.implied ??= []
      owner.implied.push({ range, cds: entry.type.endsWith('cds') && id !== undefined ? detached(id) : undefined })
    } else {
      owner[kind] ??= []
      owner[kind].push(range)
      if (kind === 'exons') owner.implied = undefined
    }
  }
}

/** For a feature without parts, only its type can say. */
export function mayBeRna(type: string): boolean {
  return /(rna|transcript|gene|gene_segment|ribozyme|^cds|^orf)$/.test(type)
}
