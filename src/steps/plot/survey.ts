// One pass over all RNAs: which to draw, and the overall scatter.

import { type ScatterPanel, scatterChart } from '../../charts/scatter.ts'
import { COLOURS } from '../../charts/svg.ts'
import { threadsOf } from '../../cli/cores.ts'
import { withLoan } from '../../collections/columns.ts'
import { type Feature, groupByReference } from '../../formats/annotation/features.ts'
import { RATE_COLUMNS } from '../../formats/tables/columns.ts'
import { allNames, namesInParts } from '../../formats/tables/join.ts'
import { type ShallowRna, skimShallow } from '../../formats/tables/skim.ts'
import { Table } from '../../formats/tables/table.ts'
import { plural } from '../../io/phrases.ts'
import { defineTask, runTask } from '../../io/threads.ts'
import { alignTo } from '../../profile/rows.ts'
import { bySignal, observe, ratesOf, SIGNALS, type Signal } from '../../profile/signals.ts'
import { ThinnedSample } from '../../stats/thinned.ts'
import type { PlotOptions } from './flags.ts'
import { MIN_DRAWN_DEPTH, SIGNAL_TITLES } from './profiles.ts'
import { type Rna, rnasOf, type Sources, tablesOf } from './sources.ts'

const MAX_POINTS = 20_000
const NONE = new Float64Array(0)

export interface Entry extends Pick<Rna, 'title' | 'names' | 'reference' | 'strand' | 'start' | 'isOnOtherStrand'> {
  coverage: number
  /** NaN without counts. */
  depth: number
  isHigh: boolean
}

export class Survey {
  readonly entries: Entry[] = []
  /** In percent. The two samples of a signal are thinned in step; plain numbers travel between threads far faster than pairs. */
  private readonly rates = bySignal(() => ({
    control: new ThinnedSample<number>(MAX_POINTS),
    treated: new ThinnedSample<number>(MAX_POINTS),
  }))

  constructor(private readonly options: PlotOptions) {}

  /** Of a position in the scatter. */
  get minDepth(): number {
    return Math.max(MIN_DRAWN_DEPTH, this.options.depth)
  }

  private addEntry(rna: Rna, covered: number, summedDepth: number): void {
    const { title, names, reference, strand, start, end, isOnOtherStrand } = rna
    const coverage = covered / (end - start + 1)
    const depth = this.options.mod === undefined ? Number.NaN : summedDepth / (end - start + 1)
    const isHigh = coverage >= this.options.coverage && !(depth < this.options.depth)
    this.entries.push({ title, names, reference, strand, start, isOnOtherStrand, coverage, depth, isHigh })
  }

  addShallow({ reference: { name, length }, coveredRows, summedDepth }: ShallowRna): void {
    const rna: Rna = { title: name, names: [name], reference: name, strand: '+', start: 1, end: length }
    this.addEntry(rna, coveredRows, summedDepth)
  }

  add(rna: Rna): void {
    const { treated, untreated, first } = rna
    const hasCounts = this.options.mod !== undefined
    const { depth: depths, stops } = treated ?? { depth: NONE, stops: NONE }
    const { stop, mutation } = (!hasCounts && first) || { stop: NONE, mutation: NONE }
    let covered = 0
    let total = 0
    let deepest = 0
    for (let row = 0; row < depths.length; row++) {
      if (depths[row] > 0) covered++
      deepest = Math.max(deepest, depths[row] + (stops[row] || 0))
      total += depths[row]
    }
    for (let row = 0; row < stop.length; row++)
      if (Number.isFinite(stop[row]) || Number.isFinite(mutation[row])) covered++
    this.addEntry(rna, covered, total)
    const { minDepth } = this
    if (!treated || !untreated || deepest < minDepth) return
    const control = alignTo(treated, untreated, RATE_COLUMNS, 0)
    for (const signal of SIGNALS) {
      const [ours, theirs] = [treated, control].map((counts) => ratesOf(observe(counts, signal), minDepth))
      for (let row = 0; row < ours.length; row++)
        if (!Number.isNaN(ours[row] + theirs[row])) this.addPoint(signal, 100 * theirs[row], 100 * ours[row])
    }
  }

  private addPoint(signal: Signal, control: number, treated: number): void {
    this.rates[signal].control.add(control)
    this.rates[signal].treated.add(treated)
  }

  private pointsOf(signal: Signal): [number, number][] {
    const { control, treated } = this.rates[signal]
    return control.items.map((rate, at) => [rate, treated.items[at]])
  }

  /** A clone of a later part's survey. */
  merge({ entries, rates }: Survey): void {
    for (const entry of entries) this.entries.push(entry)
    for (const signal of SIGNALS) {
      const { control, treated } = rates[signal]
      for (let at = 0; at < control.items.length; at++) this.addPoint(signal, control.items[at], treated.items[at])
    }
  }

  scatter(): string {
    const { coverage, depth } = this.options
    const cloud = (isHigh: boolean): [number, number][] =>
      this.entries
        .filter((entry) => entry.isHigh === isHigh)
        .map((entry) => [entry.coverage, Math.log10(1 + entry.depth)])
    const clouds = [
      { text: 'high', colour: COLOURS.vermilion, points: cloud(true) },
      { text: 'low', colour: COLOURS.blue, points: cloud(false) },
    ]
    const rnas: ScatterPanel = {
      title: 'Each RNA',
      axes: ['Share of positions covered', 'log10 (1 + mean depth)'],
      clouds,
      cross: [coverage, Math.log10(1 + depth)],
    }
    const positions = SIGNALS.toReversed()
      .filter((signal) => this.rates[signal].control.items.length > 0)
      .map(
        (signal): ScatterPanel => ({
          title: `${SIGNAL_TITLES[signal]} at each position`,
          axes: ['Untreated rate (%)', 'Treated rate (%)'],
          diagonal: 'rooted',
          clouds: [{ text: '', colour: COLOURS.blue, points: this.pointsOf(signal) }],
        }),
      )
    return scatterChart(
      'Overview',
      `${plural(this.entries.length, 'RNA')}${positions.length > 0 ? `; positions with a depth of at least ${this.minDepth}` : ''}`,
      [rnas, ...positions],
    )
  }
}

const SURVEY = defineTask(
  'plot',
  ({ sources, genes, options }: { sources: Sources; genes?: Feature[]; options: PlotOptions }) => {
    tablesOf(sources).forEach(Table.revive)
    const byReference = genes && groupByReference(genes)
    return (references: string[]): Survey => {
      const survey = new Survey(options)
      for (const reference of references) {
        const shallow = !genes && sources.treated && skimShallow(sources.treated, reference, survey.minDepth)
        if (shallow) survey.addShallow(shallow)
        else
          withLoan((loan) => {
            for (const rna of rnasOf(sources, reference, byReference, loan)) survey.add(rna)
          })
      }
      return survey
    }
  },
)

export async function surveyAll(all: Sources, genes: Feature[] | undefined, options: PlotOptions): Promise<Survey> {
  const { treated, untreated } = all
  // With counts, the reactivities are read only for the RNAs that are drawn.
  const sources = treated ? { treated, untreated } : all
  const survey = new Survey(options)
  const parts = namesInParts(tablesOf(sources), allNames(tablesOf(sources)))
  for await (const part of runTask(SURVEY, { sources, genes, options }, parts, threadsOf(options))) survey.merge(part)
  return survey
}
