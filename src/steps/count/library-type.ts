// Settles how a library's reads get their strand: from the flags, the references and a sample of the reads.
import type { AlignmentSource } from '../../formats/alignments/source.ts'
import type { Library } from '../../formats/libraries.ts'
import type { Reference } from '../../profile/profile.ts'
import { those, type Warning, warning } from '../../warnings/warning.ts'
import type { Counter } from './engine/counter.ts'
import { MAX_SLAB_BYTES } from './engine/rounds.ts'
import type { CountOptions } from './flags.ts'
import { alignedEnd, FIELD, FLAG } from './records.ts'
import { resolveLibrary } from './settings.ts'
import { type Exons, StrandTally } from './strandedness.ts'

/** A sorted file starts with few genes, so reading goes on until there are enough of both, or too many records. */
const ENOUGH = { reads: 100_000, places: 200, records: 3_000_000 }
/** Without an annotation, the sample only backs a warning or shows DNA, and must cost little. */
const RECORDS_WITHOUT_ANNOTATION = 200_000
/** The longest RNA genomes have about 40 kb, and only a handful of transcripts are longer than this. */
const GENOME_LENGTH = 50_000
/** A mitochondrial genome has 16 kb. Below this, the reads are not looked at. */
const SMALL_GENOME_LENGTH = 10_000

export interface LibraryType {
  library: CountOptions['library']
  strandedness?: Library['strandedness']
  warnings: Warning[]
}

export interface Sampling {
  counter: Counter
  /** Each ready for the kernel's filters. Undefined for a pipe, which can be read only once. */
  openers: (() => Promise<AlignmentSource>)[] | undefined
}

async function sampleReads({ counter: { reader, pool }, openers = [] }: Sampling, exons?: Exons): Promise<StrandTally> {
  const tally = new StrandTally(exons)
  const { view, kernel } = pool
  let records = 0
  const isEnough = (): boolean =>
    records >= (exons ? ENOUGH.records : RECORDS_WITHOUT_ANNOTATION) ||
    (tally.reads >= ENOUGH.reads && tally.placeCount >= ENOUGH.places)
  for (const open of openers) {
    if (isEnough()) break
    const source = await open()
    reader.begin()
    try {
      while (!isEnough() && (await reader.next(source, MAX_SLAB_BYTES))) {
        // Checked for each record, so that the threads' number has no say in the sample.
        for (let at = reader.start; at < reader.stop && !isEnough(); at += 4 + view.getUint32(at, true), records++) {
          if (!kernel.passesFilters(at)) continue
          const flags = view.getUint16(at + FIELD.flags, true)
          const isSecond = (flags & FLAG.paired) !== 0 && (flags & (FLAG.first | FLAG.second)) === FLAG.second
          const isReverse = (flags & FLAG.reverse) !== 0
          // Its last base if it is reversed, so that a bin or an exon sees reads of both directions alike.
          const position = isReverse ? alignedEnd(view, at) : view.getInt32(at + FIELD.position, true) + 1
          tally.add(source.references[view.getInt32(at + FIELD.reference, true)].name, position, isReverse !== isSecond)
        }
      }
    } catch (error) {
      throw reader.explain(error, source.path)
    } finally {
      source.close()
    }
  }
  return tally
}

function areMostlyOver(references: Reference[], least: number): boolean {
  return references.reduce((sum, { length }) => sum + (length > least ? length : -length), 0) > 0
}

async function withoutAnnotation(
  options: CountOptions,
  references: Reference[],
  sampling: Sampling,
): Promise<LibraryType> {
  const { library } = options
  const used = resolveLibrary(options, references)
  if (options['assay-role'] === 'control' && (used === 'forward' || used === 'reverse'))
    return { library: (await sampleReads(sampling)).strandedness ?? library, warnings: [] }
  const looksLikeGenome =
    library === 'auto' &&
    used === 'transcript' &&
    areMostlyOver(references, SMALL_GENOME_LENGTH) &&
    (areMostlyOver(references, GENOME_LENGTH) || (await sampleReads(sampling)).hasOpposedRegions)
  return { library, warnings: those([looksLikeGenome && warning('genome_like')]) }
}

export async function libraryTypeOf(
  options: CountOptions,
  references: Reference[],
  exons: Exons | undefined,
  sampling: Sampling,
): Promise<LibraryType> {
  if (!exons) return withoutAnnotation(options, references, sampling)
  const tally = await sampleReads(sampling, exons)
  const { strandedness: found, fractions: strandedness } = tally
  const given = options.library
  // Each read's own conversions give its strand.
  const isMoot = options.conversion !== undefined && given !== 'transcript'
  if (!found) {
    const cause = !sampling.openers ? 'pipe' : references.some(({ name }) => exons.has(name)) ? 'few' : 'names'
    const isUnknown = given === 'auto' && !isMoot
    return {
      library: given === 'auto' ? 'forward' : given,
      warnings: those([isUnknown && warning('unknown_strand', { cause })]),
    }
  }
  if (given === 'auto' || (options['assay-role'] === 'control' && found === 'unstranded'))
    return { library: found, strandedness, warnings: [] }
  const fits = isMoot || (given === 'transcript' ? tally.minusReads === 0 : given === found)
  const warnings = those([!fits && warning('wrong_library', { given, found, sense: Number(strandedness?.sense) })])
  return { library: given, strandedness, warnings }
}
