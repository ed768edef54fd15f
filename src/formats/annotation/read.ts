// Genes and transcripts from GTF or GFF3. Whatever has exons, or parts that imply them, is a transcript, whatever its type.

import { appendTo } from '../../collections/lists.ts'
import { errorAt, InputError } from '../../io/errors.ts'
import { readLines } from '../../io/lines.ts'
import { grouped, someOf } from '../../io/phrases.ts'
import type { Range } from '../../profile/ranges.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import { alternativeCodings, exonsOf, overOrigin } from './exons.ts'
import type { Annotation, Feature, Transcript } from './features.ts'
import { FeatureGraph, mayBeRna, type Node } from './graph.ts'
import { parseAnnotationLine } from './line.ts'

const MAX_DEPTH = 20

async function readGraph(path: string): Promise<FeatureGraph> {
  const graph = new FeatureGraph()
  for (const line of await readLines(path)) {
    if (line.text.startsWith('##FASTA') || line.text.startsWith('>')) break
    if (/^\s*"?(#|track\s|browser\s)/.test(line.text)) continue
    if (!graph.add(parseAnnotationLine(path, line)))
      throw errorAt(path, line.number, 'this exon names no transcript. Give it a transcript_id or a Parent.')
  }
  return graph
}

function hasParts({ exons, introns, implied }: Node): boolean {
  return Boolean(exons ?? introns ?? implied)
}

/** The topmost ancestor that has a line, short of an operon or the like that only groups genes. */
function geneOf(node: Node): Node {
  let gene = node
  for (let depth = 0; depth < MAX_DEPTH && !gene.type.endsWith('gene') && gene.parents[0]?.type; depth++)
    gene = gene.parents[0]
  return gene
}

function featureOf({ id, name, symbols, synonyms, reference, strand, start, end }: Feature): Feature {
  return { id, name, symbols, synonyms, reference, strand, start, end }
}

/** Each RNA that a node stands for, as its ID and exons. */
function rnasOf(node: Node, children: Node[]): [id: string, exons: Range[]][] {
  const [parent] = node.parents
  if (node.exons) return [[node.id, exonsOf(node)]]
  if (children.length > 0) return []
  const alternatives = parent ? [] : alternativeCodings(node)
  if (alternatives.length > 0) return alternatives
  // Some annotations hang the CDS on the gene, beside a bare mRNA.
  const inherits =
    !hasParts(node) && parent?.implied?.every(({ range }) => range[0] >= node.start && range[1] <= node.end)
  return [[node.id, exonsOf(node, inherits ? parent : node)]]
}

/** Of a bare mRNA beside the CDS of its gene. */
function inherited({ parents: [parent], start, end }: Node): Node['coding'] {
  const coding = parent?.coding
  return coding && coding.range[0] >= start && coding.range[1] <= end ? coding : undefined
}

function leftOutWarning(nodes: Node[], strays: Map<string, number>): Warning[] {
  const counts = new Map(strays)
  for (const { type } of nodes) counts.set(type, (counts.get(type) ?? 0) + 1)
  const kinds = [...counts].sort((a, b) => b[1] - a[1]).map(([type, count]) => `${grouped(count)} ${type}`)
  return kinds.length > 0 ? [warning('other_features', { kinds: someOf(kinds, 8) })] : []
}

function scatteredWarning(transcripts: Transcript[]): Warning[] {
  const seen = new Set<string>()
  const scattered = [...new Set(transcripts.filter(({ id }) => seen.size === seen.add(id).size).map(({ id }) => id))]
  return scattered.length > 0
    ? [warning('scattered_exons', { count: scattered.length, transcripts: someOf(scattered) })]
    : []
}

/** TAIR's proteins and Prokka's genes share a transcript's CDS, and are no further RNAs. Such a gene becomes its parent. */
function withoutRepeats(nodes: Node[]): Node[] {
  const isRna = ({ type }: Node): boolean => /(rna|transcript)$/.test(type)
  return nodes.filter((node) => {
    const repeated = node.exons || isRna(node) ? undefined : node.coParents?.find(isRna)
    if (repeated?.parents.length === 0 && node.type.endsWith('gene')) repeated.parents = [node]
    return !repeated
  })
}

/** In a file that marks codons, a CDS without the mark is incomplete at that end. */
function markMissingCodons(nodes: Node[]): void {
  for (const key of ['hasStart', 'hasStop'] as const)
    if (nodes.some(({ coding }) => coding?.[key])) for (const { coding } of nodes) if (coding) coding[key] ??= false
}

export async function readAnnotation(path: string): Promise<Annotation> {
  const { nodes: all, circles, strays } = await readGraph(path)
  const nodes = withoutRepeats(all)
  markMissingCodons(nodes)
  const rnas = new Set(nodes.filter((node) => hasParts(node) || mayBeRna(node.type)))
  const children = new Map<Node, Node[]>()
  for (const node of rnas) for (const parent of node.parents) appendTo(children, parent, node)
  const genes = new Set<Node>()
  const transcripts: Transcript[] = []
  for (const node of rnas) {
    const gene = geneOf(node)
    genes.add(gene)
    for (const parent of node.parents) if (parent.type.endsWith('gene')) genes.add(parent)
    // A mature miRNA does not replace its primary transcript, as an mRNA replaces its gene.
    const parts = node.type.endsWith('transcript') ? [] : (children.get(node) ?? [])
    // A GTF may give a bare CDS a transcript_id that is only a stand-in.
    const isStandIn = node.type === '' && !node.exons && gene !== node && children.get(gene)?.length === 1
    const named = isStandIn ? { ...gene, implied: node.implied, introns: node.introns } : node
    for (const [id, listed] of rnasOf(named, parts)) {
      const exons = overOrigin(listed, circles.get(node.reference))
      const [start, end] = [exons[0][0], exons[exons.length - 1][1]]
      // Ensembl's GFF3 puts the feature's type before the ID that everything else uses.
      const own = { id: id.replace(/^transcript:/, ''), start, end, exons, geneId: gene.id, geneName: gene.name }
      const isBareCds = node.type === 'cds' || id !== named.id
      const coding = isBareCds ? { range: [start, end] as Range, isGtf: false } : (node.coding ?? inherited(node))
      transcripts.push({ ...featureOf(named), ...own, coding })
    }
  }
  if (transcripts.length === 0)
    throw new InputError(`${path} has no genes, transcripts or exons. A GTF or GFF3 annotation is needed.`)
  const leftOut = nodes.filter((node) => node.type !== '' && !rnas.has(node) && !genes.has(node) && !children.has(node))
  return {
    genes: Array.from(genes, (gene) => {
      const pieces = overOrigin(
        gene.pieces?.toSorted((a, b) => a[0] - b[0]) ?? [[gene.start, gene.end]],
        circles.get(gene.reference),
      )
      return { ...featureOf(gene), start: pieces[0][0], end: Math.max(...pieces.flat()) }
    }),
    transcripts,
    circles,
    warnings: [...leftOutWarning(leftOut, strays), ...scatteredWarning(transcripts)],
  }
}
