import { usableCores } from '../../cli/cores.ts'
import { parseRegion, type Region } from '../../cli/region.ts'
import type { Context } from '../../cli/step.ts'
import { openAlignments } from '../../formats/alignments/open.ts'
import type { AlignmentSource } from '../../formats/alignments/source.ts'
import { type Interval, readBed } from '../../formats/bed.ts'
import { type Fasta, openFasta } from '../../formats/fasta.ts'
import { duplicationRate, writeSummary } from '../../formats/summary.ts'
import { errorAt } from '../../io/errors.ts'
import { plural } from '../../io/phrases.ts'
import { MAX_MATE_DISTANCE, ReferenceSum } from '../../kernel/count/layout.ts'
import type { Reference } from '../../profile/profile.ts'
import { causesOf, unmatchedReferences, variantAdvice, warningsOf } from './advice.ts'
import { Counter } from './engine/counter.ts'
import type { EvidenceSink } from './engine/evidence.ts'
import { type Figures, figuresOf } from './figures.ts'
import type { CountOptions } from './flags.ts'
import { countRuns, type Opener } from './runs.ts'
import { applySettings, recordedSettings, resolveLibrary } from './settings.ts'

const LISTED_VARIANTS = 1000

export interface Findings extends Figures {
  references: Reference[]
  warnings: string[]
}

interface Extras {
  /** A cell's summary lists only its own references, and no variants. */
  isCell?: boolean
  evidence?: EvidenceSink
  /** For the summary. */
  about?: object
  warnings?: string[]
}

/** One reference and one pool of threads, for any number of files. */
export class SampleCounter {
  private prepared: Reference[] | undefined
  private libraryLogged = ''

  private constructor(
    readonly options: CountOptions,
    readonly context: Context,
    readonly counter: Counter,
    private readonly fasta: Fasta,
    private readonly region: Region | undefined,
  ) {}

  static async start(options: CountOptions, context: Context): Promise<SampleCounter> {
    const fasta = await openFasta(options.fasta)
    const intervals = options.mask === undefined ? new Map<string, Interval[]>() : await readBed(options.mask)
    for (const [name, [{ line }]] of intervals) {
      if (!fasta.has(name))
        throw errorAt(options.mask ?? '', line, `${fasta.path} has no sequence "${name}". Use the FASTA's names.`)
    }
    const region = options.region === undefined ? undefined : parseRegion(options.region, fasta.has)
    const masks = { path: options.mask, intervals, lowerCase: options['mask-lowercase'], atEnds: options['mask-ends'] }
    return new SampleCounter(
      options,
      context,
      new Counter(options.threads ?? usableCores(), options.window, fasta, masks),
      fasta,
      region,
    )
  }

  open(path: string): Promise<AlignmentSource> {
    const { region, fasta, options } = this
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
    if (library !== this.libraryLogged)
      this.context.log.info(
        `Library: ${library}${options.library === 'auto' ? ' (chosen from the references; set it with --library)' : ''}`,
      )
    this.libraryLogged = library
    applySettings(this.counter.pool, options, references, this.region, path)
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
    const { options, counter } = this
    const { log, outputs } = this.context
    const { tallies, references } = await countRuns(
      runs,
      table === undefined ? undefined : outputs.create(table),
      extras.evidence,
      {
        counter,
        prepare: (source) => this.prepare(source),
        onProgress: (inRuns, records) => log.progress(share(inRuns), plural(records, 'record')),
      },
    )
    const figures = figuresOf(tallies)
    if (table === undefined) return { ...figures, references, warnings: [] }
    const unmatched = new Set(unmatchedReferences(tallies))
    const variants = extras.isCell ? [] : tallies.variants.filter(({ name }) => !unmatched.has(name))
    const warnings = [
      ...(extras.warnings ?? []),
      ...warningsOf(tallies, figures.records, options, resolveLibrary(options, references)),
      ...variantAdvice(variants, options),
    ]
    if (options.variants !== undefined)
      outputs.write(
        options.variants,
        variants.map(({ name, position }) => `${name}\t${position - 1}\t${position}\tvariant\n`).join(''),
      )
    writeSummary(outputs, table, {
      step: 'count',
      settings: recordedSettings(options, references),
      ...extras.about,
      ...figures,
      duplication_rate: this.usesUmis ? duplicationRate(figures.records) : undefined,
      warnings,
      causes: causesOf(tallies, options),
      likely_variants: extras.isCell ? undefined : variants.slice(0, LISTED_VARIANTS),
      fragments_by_rna: extras.isCell
        ? undefined
        : Object.fromEntries(tallies.references.map(({ name, sums }) => [name, sums[ReferenceSum.Fragments]])),
      references: extras.isCell ? tallies.references.map(({ index }) => ({ ...references[index], index })) : references,
    })
    return { ...figures, references, warnings }
  }
}
