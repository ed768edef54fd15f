// Whether one signal shows single bases, and if not, whether more reads would.
import type { Pattern, Quality } from '../formats/quality.ts'
import type { Signal } from '../profile/signals.ts'

/** A usable profile has more signal than noise. */
const LEAST_SIGNAL_SHARE = 0.5
/** What more sequencing should aim at: replicates then correlate at 0.75. */
const WANTED_SIGNAL_SHARE = 0.75
/** The weakest published doses raise the mean rate by 0.2%, and so spread the bases by about as much. */
const WEAKEST_RESPONSE = 0.002
/** A reagent spreads the bases by at least its mean effect. Noise under this share of that could not hide it. */
const TELLING_NOISE = 0.5

export type Outcome = 'worked' | 'swapped' | 'flat' | 'noisy' | 'untested'

export function signalShare({ signal, noise }: Pattern): number {
  return signal ** 2 / (signal ** 2 + noise ** 2) || 0
}

function meanRise({ treated_rate: treated, untreated_rate: untreated = 0 }: Pattern): number {
  return treated - untreated
}

/** How many times the reads would show the bases, if the reagent worked. */
export function readsNeeded(pattern: Pattern): number {
  const spread = Math.max(pattern.signal, meanRise(pattern) > 0 ? meanRise(pattern) : WEAKEST_RESPONSE)
  const times = ((pattern.noise / spread) ** 2 * WANTED_SIGNAL_SHARE) / (1 - WANTED_SIGNAL_SHARE)
  return Math.max(2, times)
}

/** Whether a reagent that worked would have been seen. For mutations the mean shows it long before single bases do. */
function wouldShow(pattern: Pattern, signal: Signal, isRaised: boolean): boolean {
  if (isRaised) return signal === 'mutation' && pattern.noise < TELLING_NOISE * meanRise(pattern)
  if (signal === 'stop') return pattern.noise < 2 * WEAKEST_RESPONSE
  return meanRise(pattern) + (2 * pattern.noise) / Math.sqrt(pattern.positions) < WEAKEST_RESPONSE
}

export function outcomeOf({ response, pattern: patterns }: Quality, signal: Signal): Outcome {
  const [own, pattern] = [response?.[signal], patterns?.[signal]]
  const isClear = pattern !== undefined && signalShare(pattern) >= LEAST_SIGNAL_SHARE
  if (!own) return !pattern ? 'untested' : isClear ? 'worked' : 'noisy'
  if (own.verdict === 'too shallow') return 'untested'
  if (own.verdict === 'reversed') return 'swapped'
  const isRaised = own.verdict === 'responds'
  if (!pattern) return !isRaised ? 'flat' : own.higher > 0 ? 'worked' : 'untested'
  if (isRaised && isClear && own.higher > 0) return 'worked'
  return wouldShow(pattern, signal, isRaised) ? 'flat' : 'noisy'
}
