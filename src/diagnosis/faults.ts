// Where the counts contradict the settings, or fall short. reactivity warns of these, and the report's verdicts rest on them.

import type { Library } from '../formats/libraries.ts'
import type { Looks, Quality } from '../formats/quality.ts'
import { chosenSignals, SIGNALS, type Signal } from '../profile/signals.ts'
import { those, type Warning, warning } from '../warnings/warning.ts'
import { looksOf, presetFor, ratesByKind } from './looks.ts'
import { type Outcome, outcomeOf, readsNeeded, signalShare } from './outcome.ts'

/** Sequencing errs at under 1%, so a control's base over this rate is a variant or modified. */
export const HIGH_BACKGROUND = 0.05
/** rRNA, the most modified of the long RNAs, has under 2% of such bases. */
const MANY_HIGH_BASES = 0.05
const LEAST_DEEP_SHARE = 0.5
/** A stranded library leaks a few percent onto the other strand. */
const MOSTLY_MINUS = 0.9

/** What a reactivity table's summary holds. */
export interface Evidence {
  quality: Quality
  settings: { preset?: string; signal?: Signal | 'both'; bases?: string; 'min-depth'?: number }
  inputs?: Record<string, Library>
}

/** Of the signals that were scored, the one whose outcome says most. */
export function mainOutcome({ quality, settings }: Evidence): { signal: Signal; outcome: Outcome } {
  const scored = chosenSignals(settings.signal ?? 'both').toReversed()
  const all = scored.map((signal) => ({ signal, outcome: outcomeOf(quality, signal) }))
  // Lost mutations tell a swap, while the stops of a swapped pair can still look raised.
  if (all[0].outcome === 'swapped' && all[0].signal === 'mutation') return all[0]
  const rank = ({ signal, outcome }: (typeof all)[0]): number =>
    ['worked', 'raised', 'swapped', 'flat', 'noisy', 'untested'].indexOf(
      outcome === 'noisy' && quality.response?.[signal].verdict === 'responds' ? 'raised' : outcome,
    )
  return all.toSorted((a, b) => rank(a) - rank(b))[0]
}

function responseFault(evidence: Evidence, { signals, marked }: Looks): Warning | false {
  const { quality, settings, inputs } = evidence
  const { signal, outcome } = mainOutcome(evidence)
  const scoresAandC = /[AC]/.test(settings.bases ?? 'ACGT')
  if (marked === 'GU' && scoresAandC)
    return warning('antisense_dms', { signal: signals[0], ...ratesByKind(quality, signals[0]) })
  if (outcome === 'worked') return false
  if (outcome === 'swapped')
    return warning('swapped', { signals: SIGNALS.filter((each) => outcomeOf(quality, each) === 'swapped') })
  const other = signals.find((each) => !chosenSignals(settings.signal ?? 'both').includes(each))
  if (other && !signals.includes(signal))
    return warning('wrong_signal', { responding: other, scored: signal, preset: presetFor(other, marked) })
  const pattern = quality.pattern?.[signal]
  const { treated_rate: treated = Number.NaN, untreated_rate: untreated } = pattern ?? quality.response?.[signal] ?? {}
  if (outcome === 'flat') return warning('reagent_failed', { signal, treated, untreated })
  if (outcome === 'untested' || !pattern) return quality.response !== undefined && warning('too_few_positions')
  const [times, counted] = [readsNeeded(pattern), inputs?.treated?.totals?.fragments]
  return warning('too_few_reads', {
    signal,
    treated,
    untreated,
    share: signalShare(pattern),
    times,
    fragments: counted && times * counted,
  })
}

function presetFault({ quality, settings }: Evidence, { signals: [signal], marked }: Looks): Warning | false {
  const { preset, bases = 'ACGT', signal: scored = 'both' } = settings
  const fitting = signal && marked !== 'GU' ? presetFor(signal, marked) : undefined
  const values = fitting && { signal, preset: fitting, ...ratesByKind(quality, signal) }
  if (values && marked === 'AC' && bases === 'ACGT' && preset !== fitting) return warning('dms_as_shape', values)
  if (values && marked === 'all' && bases === 'AC') return warning('shape_as_dms', values)
  return (
    preset === undefined && bases === 'ACGT' && scored === 'both' && warning('no_preset', { preset: marked && fitting })
  )
}

/** Another tool's table does not say whether that tool knew the primers, so there only a quiet end is worth a word. */
function ampliconFault({ quality: { amplicon }, inputs }: Evidence): Warning | false {
  if (!amplicon || amplicon.is_masked) return false
  if (amplicon.has_quiet_end) return warning('unmasked_amplicon', amplicon)
  return inputs?.treated?.records !== undefined && warning('open_amplicon', amplicon)
}

export function faultsOf(evidence: Evidence): Warning[] {
  const { quality, settings, inputs } = evidence
  const { share_deep_enough: deep, share_high_background: high = 0, minus_strand_share: minus = 0 } = quality
  const counting = (inputs?.treated?.settings ?? {}) as { library?: string; strand?: string; mask?: boolean }
  const { library = '', mask, strand } = counting
  const knowsPrimers = mask && !inputs?.treated?.masks_no_primer
  const looks = looksOf(quality, inputs?.treated)
  const isStranded = ['forward', 'reverse'].includes(library) && strand !== '-'
  return those([
    responseFault(evidence, looks),
    presetFault(evidence, looks),
    !knowsPrimers && ampliconFault(evidence),
    isStranded && minus > MOSTLY_MINUS && warning('minus_strand', { share: minus, library }),
    deep < LEAST_DEEP_SHARE && warning('mostly_shallow', { share: deep, minDepth: settings['min-depth'] ?? 0 }),
    high > MANY_HIGH_BASES && warning('high_background', { share: high, limit: HIGH_BACKGROUND }),
  ])
}
