// A made-up genome: spliced genes on both strands, with UTRs, a silent isoform, an open start codon and sites in a motif.
import type { Chemistry } from '../../declared/chemistries.ts'
import { onGenome } from '../../formats/annotation/coordinates.ts'
import { tsvLine } from '../../formats/csv-field.ts'
import { UsageError } from '../../io/errors.ts'
import type { Strand } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { reverseComplement } from '../../sequences/complement.ts'
import type { Random } from '../../stats/random.ts'
import { levelsOf } from './assay.ts'
import type { SimulateOptions } from './flags.ts'
import { type Rna, randomRna } from './rna.ts'

const CHROMOSOMES = 2
const SHORTEST_MRNA = 450
const INTRON = { least: 150, spread: 200 }
/** Where the start codon, the two junctions and the stop codon lie, as fractions of the mRNA. */
const [START, JUNCTIONS, STOP] = [0.2, [0.37, 0.58], 0.75]
/** These bases around the start codon's first are unpaired, and so many times as reactive as others. */
export const OPEN_START = { from: -6, to: 5, factor: 3 }
/** Around a site, as around m6A in GGACU. */
const [BEFORE_SITE, AFTER_SITE] = ['GG', 'CT']

export interface Gene {
  rna: Rna
  gene: string
  chromosome: number
  reference: string
  strand: Strand
  exons: Range[]
  /** On the mRNA, with the stop codon. */
  cds: Range
  levels: Float64Array
  /** Annotated without its middle exon too, and never expressed so. */
  hasSilentIsoform: boolean
}

function mrnaOf(
  name: string,
  length: number,
  chemistry: Chemistry | undefined,
  random: Random,
): Pick<Gene, 'rna' | 'cds' | 'levels'> {
  const { sequence, partners } = randomRna(name, length, random)
  const bases = [...sequence]
  const write = (at: number, letters: string): unknown => bases.splice(at, letters.length, ...letters)
  const start = Math.round(START * length)
  const stop = start + 3 * Math.round(((STOP - START) * length) / 3)
  const levels = chemistry ? levelsOf(sequence, chemistry) : new Float64Array(length)
  levels.forEach((level, at) => {
    const isOnCodon = [start, stop].some(
      (codon) => at >= codon - AFTER_SITE.length && at < codon + 3 + BEFORE_SITE.length,
    )
    if (isOnCodon) levels[at] = 0
    else if (level > 0) write(at - BEFORE_SITE.length, BEFORE_SITE + sequence[at] + AFTER_SITE)
  })
  write(start, 'ATG')
  write(stop, 'TAA')
  for (let at = start + OPEN_START.from; at <= start + OPEN_START.to; at++) {
    if (partners[at] >= 0) partners[partners[at]] = -1
    partners[at] = -1
  }
  return { rna: { name, sequence: bases.join(''), partners }, cds: [start + 1, stop + 3], levels }
}

export function randomGenome(
  options: SimulateOptions,
  chemistry: Chemistry | undefined,
  random: Random,
): { chromosomes: Buffer[]; genes: Gene[] } {
  const [size, length] = [options['chromosome-length'], Math.max(SHORTEST_MRNA, options.length)]
  const pitch = Math.floor(size / Math.ceil(options.genes / CHROMOSOMES))
  const widest = length + JUNCTIONS.length * (INTRON.least + INTRON.spread)
  if (pitch < widest + 2)
    throw new UsageError(
      `${options.genes} genes do not fit on two chromosomes of ${size} bases. Raise --chromosome-length.`,
    )
  const letters = (count: number): Buffer =>
    Buffer.from(Uint8Array.from({ length: count }, () => 'ACGT'.charCodeAt(random.below(4))))
  const chromosomes = Array.from({ length: CHROMOSOMES }, () => letters(size))
  const genes = Array.from({ length: options.genes }, (_, at): Gene => {
    const mrna = mrnaOf(`gene${at + 1}.1`, length, chemistry, random)
    const [chromosome, slot] = [at % CHROMOSOMES, Math.floor(at / CHROMOSOMES)]
    const strand = (slot + chromosome) % 2 === 0 ? '+' : '-'
    const cuts = [0, ...JUNCTIONS.map((share) => Math.round(share * length)), length]
    let primary = ''
    const pieces = cuts.slice(1).map((end, exon): Range => {
      if (exon > 0) primary += `GT${letters(INTRON.least + random.below(INTRON.spread) - 4)}AG`
      primary += mrna.rna.sequence.slice(cuts[exon], end)
      return [primary.length - (end - cuts[exon]) + 1, primary.length]
    })
    const offset = slot * pitch + ((pitch - widest) >> 1)
    chromosomes[chromosome].write(strand === '+' ? primary : reverseComplement(primary), offset)
    const mirrored = pieces.map(([from, to]): Range => [primary.length + 1 - to, primary.length + 1 - from]).reverse()
    const exons = (strand === '+' ? pieces : mirrored).map(([from, to]): Range => [offset + from, offset + to])
    return {
      ...mrna,
      gene: `gene${at + 1}`,
      chromosome,
      reference: `chr${chromosome + 1}`,
      strand,
      exons,
      hasSilentIsoform: at % 3 === 0,
    }
  })
  return { chromosomes, genes }
}

/** In Ensembl's style. */
export function gtfOf(gene: Gene): string {
  const { reference, strand, exons, cds } = gene
  const linesOf = (type: string, id: string, ranges: Range[]): string[] =>
    ranges.map(
      ([start, end]) =>
        `${tsvLine([reference, 'simulated', type, start, end, '.', strand, '.']).trimEnd()}\tgene_id "${gene.gene}"; transcript_id "${id}"; gene_name "${gene.gene.toUpperCase()}";\n`,
    )
  const coding: Record<string, Range> = {
    CDS: [cds[0], cds[1] - 3],
    start_codon: [cds[0], cds[0] + 2],
    stop_codon: [cds[1] - 2, cds[1]],
  }
  return [
    ...linesOf('exon', gene.rna.name, exons),
    ...Object.entries(coding).flatMap(([type, range]) => linesOf(type, gene.rna.name, onGenome(gene, range))),
    ...(gene.hasSilentIsoform ? linesOf('exon', `${gene.gene}.2`, [exons[0], exons[2]]) : []),
  ].join('')
}
