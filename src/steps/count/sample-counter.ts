import { usableCores } from '../../cli/cores.ts'
import { parseRegion, type Region } from '../../cli/region.ts'
import type { Context } from '../../cli/step.ts'
import { openAlignments } from '../../formats/alignments/open.ts'
import type { AlignmentSource } from '../../formats/alignments/source.ts'
import { type Interval, readBed } from '../../formats/bed.ts'
import { type Fasta, openFasta } from '../../formats/fasta.ts'
import { writeSummary } from '../../formats/summary.ts'
import { errorAt } from '../../io/errors.ts'
import { plural } from '../../io/words.ts'
import { MAX_MATE_DISTANCE } from '../../kernel/count/layout.ts'
import { causesOf, unmatchedReferences, variantAdvice, warningsOf } from './advice.ts'
import { Counter } from './engine/counter.ts'
import { type Figures, figuresOf } from './figures.ts'
import type { CountOptions } from './flags.ts'
import { countRuns, type Opener } from './runs.ts'
import { applySettings, recordedSettings, resolveLibrary } from './settings.ts'

const LISTED_VARIANTS = 1000

export interface Findings extends Figures {
  warnings: string[]
}

/** One reference and one team of threads, for any number of files. */
export class SampleCounter {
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
    return openAlignments(path, { fasta, keptTag: options['cell-tag'], range })
  }

  /** Brings the kernel's settings in line with a file's header. */
  prepare({ references, path }: AlignmentSource): void {
    const { options } = this
    const library = resolveLibrary(options, references)
    if (library !== this.libraryLogged)
      this.context.log.info(
        `Library: ${library}${options.library === 'auto' ? ' (chosen from the references; set it with --library)' : ''}`,
      )
    this.libraryLogged = library
    applySettings(this.counter.team, options, references, this.region, path)
  }

  /** Writes the runs' summed table and its summary. `share` maps progress in them to progress overall. */
  async count(runs: Opener[], table: string, share: (inRuns: number) => number): Promise<Findings> {
    const { options, counter } = this
    const { log, outputs } = this.context
    const { tallies, references } = await countRuns(runs, outputs.create(table), (source, file, index) => {
      this.prepare(source)
      return counter.count(source, file, (inFile, records) =>
        log.progress(share((index + inFile) / runs.length), plural(records, 'record')),
      )
    })
    const library = resolveLibrary(options, references)
    const figures = figuresOf(tallies)
    const unmatched = new Set(unmatchedReferences(tallies))
    const variants = tallies.variants.filter(({ name }) => !unmatched.has(name))
    const isCell = options['single-cell'] || options['cell-tag'] !== undefined
    const warnings = [
      ...warningsOf(tallies, figures.records, options, library),
      ...(isCell ? [] : variantAdvice(variants, options)),
    ]
    if (options.variants !== undefined)
      outputs.write(
        options.variants,
        variants.map(({ name, position }) => `${name}\t${position - 1}\t${position}\tvariant\n`).join(''),
      )
    const findings = { ...figures, warnings }
    writeSummary(outputs, table, {
      step: 'count',
      settings: recordedSettings(options, references),
      runs: runs.length > 1 ? runs.length : undefined,
      ...findings,
      causes: causesOf(tallies, options),
      likely_variants: isCell ? undefined : variants.slice(0, LISTED_VARIANTS),
      references,
    })
    return findings
  }
}
