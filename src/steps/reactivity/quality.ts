// Gathers the figures by which a sample and its control are judged.
import { HIGH_BACKGROUND } from '../../diagnosis/faults.ts'
import { roundAsWritten } from '../../formats/numbers.ts'
import { type Quality, RATE_BINS, type RateHistograms } from '../../formats/quality.ts'
import type { ShallowRna } from '../../formats/tables/skim.ts'
import { baseFilter } from '../../profile/profile.ts'
import { bySignal, SIGNALS } from '../../profile/signals.ts'
import { AmpliconSearch } from './amplicons.ts'
import { addBaseRates, BASE_SUMS, baseRates } from './base-rates.ts'
import { type PatternSettings, PatternTally } from './pattern.ts'
import { ResponseTally } from './response.ts'
import type { Samples } from './samples.ts'

/** So many errors are no evidence of a high rate. */
const FEW_ERRORS = 2

export function binOfRate(rate: number): number {
  const steps = Math.floor(RATE_BINS.perDecade * Math.log10(rate / RATE_BINS.least))
  return Math.max(0, Math.min(RATE_BINS.count - 1, 1 + steps))
}

export class QualityCheck {
  private positions = 0
  private depth = 0
  private minusDepth = 0
  private deepEnough = 0
  private highBackground = 0
  private readonly responses = bySignal(() => new ResponseTally())
  private readonly patterns = bySignal(() => new PatternTally())
  private readonly amplicons = new AmpliconSearch()
  private readonly baseSums = [new Float64Array(BASE_SUMS), new Float64Array(BASE_SUMS)]
  private readonly rates: RateHistograms = {
    treated_ac: new Array(RATE_BINS.count).fill(0),
    treated_gu: new Array(RATE_BINS.count).fill(0),
    untreated: new Array(RATE_BINS.count).fill(0),
  }
  /** Each RNA's mean depth, over both strands. */
  readonly depths = new Map<string, number>()

  constructor(private readonly settings: PatternSettings & { bases: string; hasControl: boolean }) {}

  add(samples: Samples): void {
    const { treated, untreated } = samples
    const { responses, rates, settings } = this
    const { minDepth } = settings
    const [before, deepBefore] = [this.depth, this.deepEnough]
    const isAorC = baseFilter(treated, 'AC')
    this.positions += treated.depth.length
    for (let row = 0; row < treated.depth.length; row++) {
      this.depth += treated.depth[row]
      if (treated.depth[row] < minDepth || (untreated && untreated.depth[row] < minDepth)) continue
      this.deepEnough++
      addBaseRates(this.baseSums[0], treated, row)
      const showsMutations = treated.effective[row] >= minDepth && !Number.isNaN(treated.mutations[row])
      if (showsMutations)
        (isAorC(row) ? rates.treated_ac : rates.treated_gu)[
          binOfRate(treated.mutations[row] / treated.effective[row])
        ]++
      if (!untreated) continue
      addBaseRates(this.baseSums[1], untreated, row)
      responses.stop.add(
        treated.stops[row],
        treated.depth[row] + treated.stops[row],
        untreated.stops[row],
        untreated.depth[row] + untreated.stops[row],
      )
      if (!showsMutations || !(untreated.effective[row] >= minDepth) || Number.isNaN(untreated.mutations[row])) continue
      responses.mutation.add(
        treated.mutations[row],
        treated.effective[row],
        untreated.mutations[row],
        untreated.effective[row],
      )
      rates.untreated[binOfRate(untreated.mutations[row] / untreated.effective[row])]++
      if (untreated.mutations[row] > Math.max(FEW_ERRORS, HIGH_BACKGROUND * untreated.effective[row]))
        this.highBackground++
    }
    if (treated.strand === '-') this.minusDepth += this.depth - before
    this.addDepth(treated.reference.name, (this.depth - before) / treated.reference.length)
    if (this.deepEnough === deepBefore) return
    this.amplicons.add(samples)
    for (const signal of SIGNALS)
      this.patterns[signal].add(samples, signal, baseFilter(treated, settings.bases), settings)
  }

  addShallow({ reference, rows, summedDepth }: ShallowRna): void {
    this.positions += rows
    this.depth += summedDepth
    this.addDepth(reference.name, summedDepth / reference.length)
  }

  private addDepth(name: string, depth: number): void {
    this.depths.set(name, (this.depths.get(name) ?? 0) + depth)
  }

  merge(other: QualityCheck): void {
    for (const [name, depth] of other.depths) this.addDepth(name, depth)
    this.baseSums.forEach((sums, side) => {
      for (let at = 0; at < BASE_SUMS; at++) sums[at] += other.baseSums[side][at]
    })
    for (const kind of Object.keys(this.rates) as (keyof RateHistograms)[])
      this.rates[kind] = this.rates[kind].map((count, bin) => count + other.rates[kind][bin])
    this.positions += other.positions
    this.depth += other.depth
    this.minusDepth += other.minusDepth
    this.deepEnough += other.deepEnough
    this.highBackground += other.highBackground
    this.amplicons.merge(other.amplicons)
    for (const signal of SIGNALS) {
      this.responses[signal].merge(other.responses[signal])
      this.patterns[signal].merge(other.patterns[signal])
    }
  }

  result(): Quality {
    const { positions, responses } = this
    const { hasControl } = this.settings
    return {
      positions,
      mean_depth: roundAsWritten(this.depth / positions),
      share_deep_enough: roundAsWritten(this.deepEnough / positions),
      rates_by_base: baseRates(this.baseSums[0], this.baseSums[1]),
      ...(hasControl && {
        share_high_background: roundAsWritten(this.highBackground / responses.mutation.compared),
        response: bySignal((signal) => responses[signal].result(signal)),
      }),
      pattern: bySignal((signal) => this.patterns[signal].result(hasControl)),
      mutation_rates: this.rates,
      amplicon: this.amplicons.result(),
      minus_strand_share: roundAsWritten(this.minusDepth / this.depth),
    }
  }
}
