// What the summary of a sum of count tables says, gathered one table at a time.
import { appendTo } from '../collections/lists.ts'
import { grouped } from '../io/phrases.ts'
import { prefixed, type Warning, warning, warningsIn } from '../warnings/warning.ts'
import type { AlignmentRecord } from './alignments/provenance.ts'
import { type Causes, sharedCauses } from './causes.ts'
import { addStoredJunctions, type Junctions, storedJunctions } from './junctions.ts'
import { duplicationRate, type RecordCounts } from './libraries.ts'
import type { Content, Summary } from './summary.ts'

/** The tables' own warnings that are passed on: the commonest. */
const KEPT_WARNINGS = 10

function addCounts(a: Record<string, number>, b: Record<string, number>): Record<string, number> {
  return Object.fromEntries(Object.keys({ ...a, ...b }).map((name) => [name, (a[name] ?? 0) + (b[name] ?? 0)]))
}

function addRecords(a: RecordCounts, b: RecordCounts): RecordCounts {
  return { seen: a.seen + b.seen, counted: a.counted + b.counted, skipped: addCounts(a.skipped, b.skipped) }
}

export class SummarySum {
  private readonly settings = new Set<string>()
  private readonly causes: (Causes | undefined)[] = []
  /** By their text. */
  private readonly earlier = new Map<string, Warning[]>()
  private records: RecordCounts | undefined = { seen: 0, counted: 0, skipped: {} }
  private totals: Record<string, number> | undefined = {}
  private byRna: Record<string, number> | undefined = {}
  /** The fragments, and the same with each weighted by its table's copy factor. */
  private fragments = 0
  private copied = 0
  private converted = 0
  private inSense = 0
  private masksNoPrimer = false
  private byMutations: number[] | undefined = []
  private readonly groups = new Set<string | undefined>()
  private alignment: AlignmentRecord | undefined
  private readonly junctions: Junctions = new Map()
  private strandedness: Summary['strandedness']

  add(summary: Summary | undefined): void {
    this.records = this.records && summary?.records && addRecords(this.records, summary.records)
    this.totals = this.totals && summary?.totals && addCounts(this.totals, summary.totals)
    this.byRna = this.byRna && summary?.fragments_by_rna && addCounts(this.byRna, summary.fragments_by_rna)
    this.alignment = this.causes.length === 0 ? summary?.alignment : undefined
    this.causes.push(summary?.causes)
    addStoredJunctions(this.junctions, summary?.junctions)
    this.strandedness ??= summary?.strandedness
    this.fragments += summary?.totals?.fragments ?? 0
    this.copied += (summary?.totals?.fragments ?? 0) * (summary?.copy_factor ?? 1)
    this.converted += (summary?.totals?.fragments ?? 0) * (summary?.conversion_rate ?? 0)
    this.inSense += (summary?.totals?.fragments ?? 0) * Number(summary?.sense_share)
    const byMutations = summary?.fragments_by_mutations
    this.byMutations = this.byMutations && byMutations?.map((count, at) => count + (this.byMutations?.[at] ?? 0))
    this.masksNoPrimer ||= summary?.masks_no_primer === true
    this.groups.add(summary?.group)
    for (const each of warningsIn(summary)) appendTo(this.earlier, each.text, each)
    if (summary) this.settings.add(JSON.stringify(summary.settings))
  }

  /** Those that the summing itself gives. */
  get warnings(): Warning[] {
    return this.settings.size > 1 ? [warning('mixed_settings')] : []
  }

  result(rows: number): Omit<Content<'merge'>, 'references'> {
    const { settings, records, totals, causes } = this
    return {
      step: 'merge',
      settings: settings.size === 1 ? JSON.parse([...settings][0]) : {},
      tables: causes.length,
      group: this.groups.size === 1 ? [...this.groups][0] : undefined,
      alignment: this.alignment,
      records,
      totals: totals && { ...totals, rows },
      duplication_rate: records?.skipped.umi_duplicate ? duplicationRate(records) : undefined,
      conversion_rate: this.converted > 0 ? Number((this.converted / this.fragments).toFixed(6)) : undefined,
      copy_factor: this.copied > this.fragments ? Number((this.copied / this.fragments).toFixed(2)) : undefined,
      masks_no_primer: this.masksNoPrimer || undefined,
      sense_share: this.inSense >= 0 ? Number((this.inSense / this.fragments).toFixed(4)) : undefined,
      fragments_by_mutations: this.byMutations,
      fragments_by_rna: this.byRna,
      strandedness: this.strandedness,
      junctions: storedJunctions(this.junctions),
      causes: sharedCauses(causes),
      warnings: [...this.passedOn(), ...this.warnings],
    }
  }

  private passedOn(): Warning[] {
    const tables = this.causes.length
    const kept = [...this.earlier.values()]
      .sort((a, b) => b.length - a.length)
      .slice(0, KEPT_WARNINGS)
      .map(({ 0: first, length }) =>
        length === tables ? first : prefixed(`In ${grouped(length)} of ${grouped(tables)} tables: `, first),
      )
    const count = this.earlier.size - kept.length
    return count > 0 ? [...kept, warning('further_warnings', { count })] : kept
  }
}
