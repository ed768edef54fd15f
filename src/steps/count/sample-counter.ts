import { closeSync, statSync } from 'node:fs'
import { parseRegion, type Region } from '../../cli/region.ts'
import type { Context } from '../../cli/step.ts'
import { chemistryOfPreset } from '../../declared/chemistries.ts'
import { openAlignments } from '../../formats/alignments/open.ts'
import type { AlignmentRecord } from '../../formats/alignments/provenance.ts'
import type { AlignmentSource } from '../../formats/alignments/source.ts'
import { ambiguityAdvice, ambiguousShares } from '../../formats/ambiguity.ts'
import { readAnnotation } from '../../formats/annotation/read.ts'
import { type Interval, readBed } from '../../formats/bed.ts'
import { tsvLine } from '../../formats/csv-field.ts'
import { type Fasta, openFasta } from '../../formats/fasta.ts'
import { storedJunctions } from '../../formats/junctions.ts'
import { duplicationRate } from '../../formats/libraries.ts'
import { readPrimers } from '../../formats/primers.ts'
import type { Content } from '../../formats/summary.ts'
import { TableFile } from '../../formats/tables/table-file.ts'
import { usableCores } from '../../io/cores.ts'
import { errorAt } from '../../io/errors.ts'
import { percent, plural } from '../../io/phrases.ts'
import { openScratch } from '../../io/scratch.ts'
import { MAX_MATE_DISTANCE, ReferenceSum } from '../../kernel/count/layout.ts'
import type { Reference } from '../../profile/profile.ts'
import type { Warning } from '../../warnings/warning.ts'
import { causesOf, unmatchedReferences, variantAdvice, warningsOf } from './advice.ts'
import { Counter, type Tallies } from './engine/counter.ts'
import type { EvidenceSink } from './engine/evidence.ts'
import { copyFactorOf } from './engine/patterns.ts'
import type { Variant } from './engine/variants.ts'
import { ambiguitiesOf, conversionRateOf, type Figures, figuresOf, fragmentFigures } from './figures.ts'
import type { CountFlags, CountOptions } from './flags.ts'
import { joinedRecord, withDefaults } from './from-align.ts'
import { type LibraryType, libraryTypeOf } from './library-type.ts'
import { holdsPrimer, maskPrimers } from './primers.ts'
import { countRuns, type Opener } from './runs.ts'
import { applySettings, recordedSettings, resolveLibrary } from './settings.ts'
import { type Exons, exonsByStrand } from './strandedness.ts'

const LISTED_VARIANTS = 1000

export interface Findings extends Figures {
  references: Reference[]
  warnings: Warning[]
}

interface Extras {
  /** A cell's summary lists only its own references, and no variants. */
  isCell?: boolean
  evidence?: EvidenceSink
  /** For the summary. */
  about?: Pick<Content<'count'>, 'runs' | 'alignment' | 'group' | 'cells' | 'part'>
  warnings?: Warning[]
}

/** One reference and one pool of threads, for any number of files. */
export class SampleCounter {
  private prepared: Reference[] | undefined
  private libraryLogged = ''
  private isFromAlign = false
  /** Opened for their headers. A pipe cannot be opened twice. */
  private readonly opened = new Map<string, AlignmentSource>()
  private maskedVariants: Variant[] = []
  private exons: Exons | undefined
  private type: LibraryType | undefined
  options: CountOptions

  private constructor(
    private readonly flags: CountFlags,
    readonly context: Context,
    readonly counter: Counter,
    private readonly fasta: Fasta,
    private readonly region: Region | undefined,
    private readonly maskWarnings: Warning[],
    private readonly masksNoPrimer: boolean,
  ) {
    this.options = withDefaults(flags)
  }

  static async start(options: CountFlags, context: Context): Promise<SampleCounter> {
    const fasta = await openFasta(options.fasta)
    const listed = options.mask === undefined ? [] : await readPrimers(options.mask)
    const intervals = listed ? new Map<string, Interval[]>() : await readBed(options.mask as string)
    for (const [name, [{ line }]] of intervals) {
      if (!fasta.has(name))
        throw errorAt(options.mask ?? '', line, `${fasta.path} has no sequence "${name}". Use the FASTA's names.`)
    }
    const warnings = await maskPrimers(
      [...(listed ?? []), ...(options.primers ?? [])],
      fasta,
      intervals,
      options.conversion,
    )
    const region = options.region === undefined ? undefined : parseRegion(options.region, fasta.has)
    const masks = { path: options.mask, intervals, lowerCase: options['mask-lowercase'], atEnds: options['mask-ends'] }
    return new SampleCounter(
      { ...options },
      context,
      new Counter(options.threads ?? usableCores(), options.window, fasta, masks),
      fasta,
      region,
      warnings,
      options.mask !== undefined && !holdsPrimer(intervals),
    )
  }

  /** Takes the defaults that one library's headers give, until the next call. */
  async adopt(paths: string[]): Promise<AlignmentRecord | undefined> {
    const records: AlignmentRecord[] = []
    for (const path of paths) {
      const source = await this.open(path)
      if (source.provenance) records.push(source.provenance)
      if (path === paths[0] || !source.reopen) this.opened.set(path, source)
      else source.close()
    }
    const alignment = joinedRecord(records)
    this.options = { ...withDefaults(this.flags, alignment), library: this.type?.library ?? this.flags.library }
    this.isFromAlign = alignment !== undefined
    this.prepared = undefined
    return alignment
  }

  useCellTag(tag: string): void {
    this.flags['cell-tag'] = this.options['cell-tag'] = tag
  }

  /** Settles the strands of one library, or of all its cells, until the next call. */
  async inferStrands(paths: string[]): Promise<void> {
    const { annotation } = this.flags
    this.type = undefined
    this.exons ??= annotation === undefined ? undefined : exonsByStrand(await readAnnotation(annotation))
    await this.adopt(paths.slice(0, 1))
    const { references, reopen } = this.opened.get(paths[0]) as AlignmentSource
    const opener = (path: string) => async (): Promise<AlignmentSource> => {
      const source = await this.open(path)
      this.counter.references.use(source.references, path)
      applySettings(this.counter.pool, this.options, source.references, this.region, path)
      return source
    }
    const openers = reopen && paths.filter((path) => path !== '-' && statSync(path).isFile()).map(opener)
    this.type = await libraryTypeOf(this.options, references, this.exons, { counter: this.counter, openers })
    this.options = { ...this.options, library: this.type.library }
  }

  async open(path: string): Promise<AlignmentSource> {
    const { region, fasta, options, opened } = this
    const source = opened.get(path)
    opened.delete(path)
    if (source) return source
    // Mates outside the region still bear on the rows inside it.
    const range = region && {
      name: region.name,
      start: Math.max(0, region.start - MAX_MATE_DISTANCE),
      end: region.end + MAX_MATE_DISTANCE,
    }
    return openAlignments(path, {
      fasta,
      keptTags: [options['cell-tag'], options['umi-tag']].filter((tag) => tag !== undefined),
      threads: this.counter.pool.threads,
      range,
    })
  }

  /** Brings the kernel's settings in line with a file's header. */
  prepare({ references, path }: AlignmentSource): void {
    if (references === this.prepared) return
    this.prepared = references
    const { options } = this
    const library = resolveLibrary(options, references)
    const sense = this.type?.strandedness?.sense
    const how = options.library === 'auto' ? ' (chosen from the references; set it with --library)' : ''
    if (library !== this.libraryLogged)
      this.context.log.info(
        `Library: ${library}${sense === undefined ? how : ` (${percent(sense)} of the reads have their gene's sense)`}`,
      )
    this.libraryLogged = library
    applySettings(this.counter.pool, options, references, this.region, path)
  }

  /** Under --mask-variants, counts the files once to find their variants, which then stay masked until the next call. */
  async maskVariants(paths: string[]): Promise<void> {
    if (!this.flags['mask-variants']) return
    const { counter } = this
    counter.references.maskAlso([])
    await this.adopt(paths)
    const fd = openScratch()
    const runs = paths.map((path) => () => this.open(path))
    const { tallies } = await countRuns(
      runs,
      { path: 'The temporary folder (TMPDIR)', fd, write: () => {} },
      undefined,
      {
        counter,
        prepare: (source) => this.prepare(source),
        onProgress: (share) => this.context.log.progress(share, 'looking for variants'),
      },
    )
    closeSync(fd)
    this.maskedVariants = this.variantsOf(tallies)
    counter.references.maskAlso(this.maskedVariants)
    this.context.log.info(`Masked ${plural(this.maskedVariants.length, 'likely variant')}`)
  }

  private variantsOf(tallies: Tallies): Variant[] {
    const unmatched = new Set(unmatchedReferences(tallies, this.options))
    return this.options.conversion ? [] : tallies.variants.filter(({ name }) => !unmatched.has(name))
  }

  get usesUmis(): boolean {
    return this.options['umi-tag'] !== undefined || this.options['umi-in-name'] === true
  }

  /** Writes the runs' summed table, if it has a name, and its summary. `share` maps progress in them to progress overall. */
  async count(
    runs: Opener[],
    table: string | undefined,
    share: (inRuns: number) => number,
    extras: Extras = {},
  ): Promise<Findings> {
    const { counter } = this
    const { log, outputs } = this.context
    const file = table === undefined ? undefined : new TableFile(outputs, table, 'count')
    const { tallies, references } = await countRuns(runs, file, extras.evidence, {
      counter,
      prepare: (source) => this.prepare(source),
      onProgress: (inRuns, records) => log.progress(share(inRuns), plural(records, 'record')),
    })
    const { options } = this
    const figures = figuresOf(tallies)
    if (options.conversion && !extras.isCell) log.info(`Conversion rate: ${percent(conversionRateOf(tallies))}`)
    if (!file) return { ...figures, references, warnings: [] }
    const unmasked = extras.isCell ? [] : this.variantsOf(tallies)
    const variants = [...this.maskedVariants, ...unmasked]
    // On a single reference, another aligner's low mapping qualities mostly mean a poor fit.
    const rnas = extras.isCell || (references.length === 1 && !this.isFromAlign) ? [] : ambiguitiesOf(tallies)
    const warnings = [
      ...(extras.warnings ?? []),
      ...(extras.isCell ? [] : [...this.maskWarnings, ...(this.type?.warnings ?? [])]),
      ...warningsOf(tallies, figures.records, options, references),
      // In an assay for modifications, sites looks at such positions.
      ...(chemistryOfPreset(options.preset) ? [] : variantAdvice(unmasked, options)),
      ...ambiguityAdvice(rnas),
    ]
    if (options.variants !== undefined)
      outputs.write(
        options.variants,
        variants.map(({ name, position }) => tsvLine([name, position - 1, position, 'variant'])).join(''),
      )
    file.finish({
      step: 'count',
      settings: recordedSettings(options, references),
      ...extras.about,
      ...figures,
      ...(!extras.isCell && fragmentFigures(tallies)),
      duplication_rate: this.usesUmis ? duplicationRate(figures.records) : undefined,
      conversion_rate: options.conversion && conversionRateOf(tallies),
      strandedness: this.type?.strandedness,
      junctions: storedJunctions(tallies.junctions),
      masks_no_primer: this.masksNoPrimer || undefined,
      copy_factor: this.usesUmis || options.conversion ? undefined : copyFactorOf(tallies.patterns),
      warnings,
      causes: causesOf(tallies, options),
      likely_variants: extras.isCell ? undefined : variants.slice(0, LISTED_VARIANTS),
      fragments_by_rna: extras.isCell
        ? undefined
        : Object.fromEntries(tallies.references.map(({ name, sums }) => [name, sums[ReferenceSum.Fragments]])),
      ambiguous_share_by_rna: extras.isCell ? undefined : ambiguousShares(rnas),
      references: extras.isCell ? tallies.references.map(({ index }) => ({ ...references[index], index })) : references,
    })
    return { ...figures, references, warnings }
  }
}
