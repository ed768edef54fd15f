// Each transcript's gene, exons and CDS, from an annotation or from its name.
import { onTranscript, readTranscripts, type Spliced } from '../../formats/annotation/coordinates.ts'
import type { Transcript } from '../../formats/annotation/features.ts'
import { readBed } from '../../formats/bed.ts'
import type { Fasta } from '../../formats/fasta.ts'
import { errorAt, UsageError } from '../../io/errors.ts'
import { someOf } from '../../io/phrases.ts'
import type { Reference } from '../../profile/profile.ts'
import { type Range, totalLength } from '../../profile/ranges.ts'
import type { FeaturesOptions } from './flags.ts'

export const REGIONS = ['5UTR', 'CDS', '3UTR'] as const
const CODON = 3

/** Without an annotation, a transcript is its own reference, with one exon. */
export interface Model extends Spliced, Pick<Transcript, 'id' | 'geneId' | 'geneName'> {
  length: number
  /** On the transcript, with the stop codon. */
  cds?: Range
  /** The annotation shows that the CDS is cut off at that end. */
  lacks?: { start: boolean; stop: boolean }
  /** A GTF without stop_codon lines may or may not have left that codon out. */
  mayEndBeforeStop?: boolean
}

function ofTranscript(transcript: Transcript): Model {
  const { id, geneId, geneName, reference, strand = '+', exons, coding } = transcript
  return {
    ...{ id, geneId, geneName, reference, strand, exons },
    length: totalLength(exons),
    cds: coding && onTranscript(transcript, coding.range),
    lacks: { start: coding?.hasStart === false, stop: coding?.hasStop === false },
    mayEndBeforeStop: coding?.isGtf && coding.hasStop === undefined,
  }
}

/** GENCODE's headers: TRANSCRIPT|GENE|…|…|TRANSCRIPT_NAME|GENE_NAME|LENGTH|UTR5:1-60|CDS:61-1041|… */
function ofHeader({ name, length }: Reference, header: string): Model {
  const fields = header.split('|')
  const [geneId, geneName] = fields.length > 6 ? [fields[1], fields[5]] : [name, name]
  const cds = /\|CDS:(\d+)-(\d+)/.exec(header)?.slice(1).map(Number) as Range | undefined
  return { id: name, geneId, geneName, reference: name, strand: '+', exons: [[1, length]], length, cds }
}

export async function readModels(
  options: FeaturesOptions,
  references: Reference[],
  fasta?: Fasta,
): Promise<Map<string, Model>> {
  if (options.annotation !== undefined) {
    if (options.cds !== undefined) throw new UsageError('Give --annotation or --cds, not both.')
    return new Map(Array.from(await readTranscripts(options.annotation), ([id, each]) => [id, ofTranscript(each)]))
  }
  // Reads are often aligned to the same sequences with their names cut at the first bar.
  const headers = new Map(fasta?.names.map((header) => [header.split('|')[0], header]))
  const models = new Map(references.map((each) => [each.name, ofHeader(each, headers.get(each.name) ?? each.name)]))
  const byFirstField = new Map(Array.from(models, ([name, model]) => [name.split('|')[0], model]))
  const coding = options.cds === undefined ? [] : [...(await readBed(options.cds))]
  for (const [name, [{ start, end, line }, second]] of coding) {
    const model = models.get(name) ?? byFirstField.get(name)
    if (second)
      throw errorAt(options.cds ?? '', second.line, `"${name}" has a second CDS. Give one for each transcript.`)
    if (model && (end > model.length || end === start))
      throw errorAt(
        options.cds ?? '',
        line,
        `this CDS does not fit the ${model.length} bases of "${name}". Give it in the transcript's own coordinates.`,
      )
    if (model) model.cds = [start + 1, end]
  }
  if (coding.length > 0 && !coding.some(([name]) => models.has(name) || byFirstField.has(name)))
    throw errorAt(
      options.cds ?? '',
      coding[0][1][0].line,
      `"${coding[0][0]}" is none of the table's transcripts, which are ${someOf([...models.keys()])}.`,
    )
  return models
}

/** `bases` are the transcript's, with T for U. */
export function withStopCodon(model: Model, bases: string): Model {
  const { cds } = model
  const isStop = (end: number): boolean => /^T(AA|AG|GA)$/.test(bases.slice(end - CODON, end))
  return cds && model.mayEndBeforeStop && !isStop(cds[1]) && isStop(cds[1] + CODON)
    ? { ...model, cds: [cds[0], cds[1] + CODON] }
    : model
}

/** In the order of REGIONS. One that the transcript lacks ends before it starts. */
export function regionsOf({ cds, length }: Model): Range[] {
  return cds ? [[1, cds[0] - 1], cds, [cds[1] + 1, length]] : []
}

/** The positions that have offset 0: a codon's first base, or the first base after a junction. */
export function anchorsOf({
  cds,
  lacks,
  exons,
  strand,
}: Model): Record<'start_codon' | 'stop_codon' | 'junction', number[]> {
  let passed = 0
  const ends = (strand === '-' ? exons.toReversed() : exons).map(([start, end]) => {
    passed += end - start + 1
    return passed
  })
  return {
    start_codon: cds && !lacks?.start ? [cds[0]] : [],
    stop_codon: cds && !lacks?.stop ? [cds[1] - CODON + 1] : [],
    junction: ends.slice(0, -1).map((end) => end + 1),
  }
}

/** A coding one if there is any, then the one with most data, and then the one with the longest CDS. */
export function representativeOf(isoforms: Model[], dataOf: (model: Model) => number): Model {
  const codingLength = ({ cds }: Model): number => (cds ? cds[1] - cds[0] + 1 : 0)
  return isoforms.toSorted(
    (a, b) =>
      Number(Boolean(b.cds)) - Number(Boolean(a.cds)) || dataOf(b) - dataOf(a) || codingLength(b) - codingLength(a),
  )[0]
}
