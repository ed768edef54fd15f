// One pass over all RNAs: which to draw, and the overall scatter.

import { type ScatterPanel, scatterChart } from '../../charts/scatter.ts'
import { COLOURS } from '../../charts/svg.ts'
import { RATE_COLUMNS } from '../../formats/tables/columns.ts'
import { plural } from '../../io/words.ts'
import { alignTo } from '../../profile/rows.ts'
import { bySignal, observe, ratesOf, SIGNALS } from '../../profile/signals.ts'
import { ThinnedSample } from '../../stats/thinned.ts'
import type { PlotOptions } from './flags.ts'
import { MIN_DRAWN_DEPTH, SIGNAL_TITLES } from './profiles.ts'
import type { Rna } from './sources.ts'

const MAX_POINTS = 20_000

export interface Entry extends Pick<Rna, 'title' | 'names' | 'reference' | 'strand' | 'start' | 'isOnOtherStrand'> {
  coverage: number
  /** NaN without counts. */
  depth: number
  isHigh: boolean
}

export class Survey {
  readonly entries: Entry[] = []
  private readonly rates = bySignal(() => new ThinnedSample<[number, number]>(MAX_POINTS))

  constructor(private readonly options: PlotOptions) {}

  add({ title, names, reference, strand, start, end, isOnOtherStrand, treated, untreated, first }: Rna): void {
    const length = end - start + 1
    const hasCounts = this.options.mod !== undefined
    const covered = hasCounts
      ? treated?.depth.filter((depth) => depth > 0).length
      : first?.stop.filter((stop, row) => Number.isFinite(stop) || Number.isFinite(first.mutation[row])).length
    const coverage = (covered ?? 0) / length
    const depth = hasCounts ? (treated?.depth.reduce((sum, value) => sum + value, 0) ?? 0) / length : Number.NaN
    this.entries.push({
      title,
      names,
      reference,
      strand,
      start,
      isOnOtherStrand,
      coverage,
      depth,
      isHigh: coverage >= this.options.coverage && !(depth < this.options.depth),
    })
    if (!treated || !untreated) return
    const control = alignTo(treated, untreated, RATE_COLUMNS, 0)
    for (const signal of SIGNALS) {
      const [ours, theirs] = [treated, control].map((counts) =>
        ratesOf(observe(counts, signal), Math.max(MIN_DRAWN_DEPTH, this.options.depth)),
      )
      for (let row = 0; row < ours.length; row++)
        if (!Number.isNaN(ours[row] + theirs[row])) this.rates[signal].add([100 * theirs[row], 100 * ours[row]])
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
      .filter((signal) => this.rates[signal].items.length > 0)
      .map(
        (signal): ScatterPanel => ({
          title: `${SIGNAL_TITLES[signal]} at each position`,
          axes: ['Untreated rate (%)', 'Treated rate (%)'],
          diagonal: true,
          clouds: [{ text: '', colour: COLOURS.blue, points: this.rates[signal].items }],
        }),
      )
    return scatterChart(
      'Overview',
      `${plural(this.entries.length, 'RNA')}${positions.length > 0 ? `; positions with a depth of at least ${Math.max(MIN_DRAWN_DEPTH, depth)}` : ''}`,
      [rnas, ...positions],
    )
  }
}
