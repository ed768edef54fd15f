// What kind of experiment the counts look like, whatever they were said to be.
import type { Library } from '../formats/libraries.ts'
import type { Looks, Quality } from '../formats/quality.ts'
import { SIGNALS, type Signal } from '../profile/signals.ts'
import { outcomeOf } from './outcome.ts'

/** On real DMS, A and C have 4.5 to 16 times the rate of G and U; on tRNA, with its own modifications, under 2. */
const DMS_FOLD = 4
/** On real SHAPE they have at most the rate of G and U, and no less than a third of it. */
const SHAPE_RATIOS = { least: 1 / 3, most: 1.2 }
/** Without a control, the errors at all four bases are in both rates, and narrow the gap. */
const OWN_DMS_FOLD = 3
/** With one, the treated sample's own rates must still lean this far. */
const OWN_LEAN = 1.5
/** On fewer bases of a kind, a few reactive ones decide its mean. */
const LEAST_BASES = 15
/** A third or more of an RNA's bases are unpaired, so this quantile is a reactive base's. */
const REACTIVE_QUANTILE = 0.8
/** Two bins of the histogram are threefold. */
const DMS_BINS = 2
/** An enzyme that stops also errs a little, and the other way round. Under this share of the raised bases, that is all it is. */
const MINOR_SIGNAL = 0.2
/** A stranded library leaks a few percent. */
const STRANDED_SHARE = 0.9

/** The mean rates at A and C, and at G and U, less the control's if there is one. */
export function ratesByKind({ rates_by_base: rates, response }: Quality, signal: Signal): { ac: number; gu: number } {
  const [ac, gu] = ['AC', 'GU'].map((bases) => {
    const [first, second] = Array.from(bases, (base) => {
      const { treated, untreated } = rates?.[signal][base] ?? {}
      return (treated ?? Number.NaN) - (response ? (untreated ?? Number.NaN) : 0)
    })
    return Math.max(0, (first + second) / 2)
  })
  return { ac, gu }
}

function reactiveBin(histogram: number[]): number {
  const all = histogram.reduce((sum, count) => sum + count)
  let below = 0
  for (const [bin, count] of all < LEAST_BASES ? [] : histogram.entries()) {
    below += count
    if (below >= REACTIVE_QUANTILE * all) return bin
  }
  return Number.NaN
}

/** Without a control, a few natural modifications could raise a mean, so many bases must bear it out. */
function markedAlone(quality: Quality): Looks['marked'] {
  const { ac, gu } = ratesByKind(quality, 'mutation')
  const rates = quality.mutation_rates
  const lead = rates ? reactiveBin(rates.treated_ac) - reactiveBin(rates.treated_gu) : 0
  if (ac >= OWN_DMS_FOLD * gu && lead >= DMS_BINS) return 'AC'
  return gu >= OWN_DMS_FOLD * ac && -lead >= DMS_BINS ? 'GU' : undefined
}

function markedBeyondControl(quality: Quality, signal: Signal): Looks['marked'] {
  const { ac, gu } = ratesByKind(quality, signal)
  const own = ratesByKind({ ...quality, response: undefined }, signal)
  // Small differences from the control can have any ratio, so the treated sample's own rates must lean the same way.
  if (ac > DMS_FOLD * gu && own.ac > OWN_LEAN * own.gu) return 'AC'
  if (gu > DMS_FOLD * ac && own.gu > OWN_LEAN * own.ac) return 'GU'
  return ac >= SHAPE_RATIOS.least * gu && ac < SHAPE_RATIOS.most * gu ? 'all' : undefined
}

function strandOf(share: number | undefined): Looks['strand'] {
  if (share === undefined) return undefined
  return share >= STRANDED_SHARE ? 'sense' : share <= 1 - STRANDED_SHARE ? 'antisense' : 'mixed'
}

export function looksOf(quality: Quality, treated?: Library): Looks {
  const raised = (signal: Signal): number => quality.response?.[signal].higher ?? 0
  const responding = SIGNALS.toReversed()
    .filter((signal) => quality.response?.[signal].verdict === 'responds' && raised(signal) > 0)
    .filter((signal) => outcomeOf(quality, signal) !== 'flat' || signal === 'mutation')
    .filter((signal, _, all) => all.every((other) => raised(signal) >= MINOR_SIGNAL * raised(other)))
  const marked = quality.response ? responding[0] && markedBeyondControl(quality, responding[0]) : markedAlone(quality)
  const isDmsLike = marked === 'AC' || marked === 'GU'
  return {
    signals: quality.response
      ? responding.filter((signal) => isDmsLike || outcomeOf(quality, signal) !== 'flat')
      : isDmsLike
        ? ['mutation']
        : [],
    marked: isDmsLike || (marked && outcomeOf(quality, responding[0]) === 'worked') ? marked : undefined,
    isAmplicon: quality.amplicon === undefined ? undefined : quality.amplicon !== null,
    strand: strandOf(treated?.sense_share),
  }
}

/** SHAPE's scores every base, so it loses nothing where the reagent is unclear. */
export function presetFor(signal: Signal, marked: Looks['marked']): string {
  return `${marked === 'AC' ? 'dms' : 'shape'}-${signal === 'mutation' ? 'map' : 'stop'}`
}

/** The signal, the reagent, the priming and the reads' direction. */
export function describeLooks({ signals, marked, isAmplicon, strand }: Looks): string[] {
  const reagents = { AC: 'DMS: A and C', GU: 'G and U', all: 'SHAPE: all four bases' }
  return [
    signals.map((signal) => `${signal}s`).join(' and '),
    marked && reagents[marked],
    isAmplicon === undefined ? undefined : isAmplicon ? 'an amplicon' : 'no amplicon',
    strand && (strand === 'mixed' ? 'sense and antisense' : strand),
  ].map((text) => text || 'cannot tell')
}
