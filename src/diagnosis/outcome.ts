// Whether one signal shows single bases, and if not, whether more reads would.

import type { Pattern, Quality } from '../formats/quality.ts'
import type { Signal } from '../profile/signals.ts'
import { NORMAL_95 } from '../stats/distributions.ts'

/** At this share a profile correlates with the truth at 0.58. Real rRNA at a half still gives an AUC of 0.75. */
const LEAST_SIGNAL_SHARE = 1 / 3
/** What more sequencing should aim at: replicates then correlate at 0.75. */
const WANTED_SIGNAL_SHARE = 0.75
/** The weakest published doses raise the mean rate by 0.2%, and so spread the bases by about as much. */
const WEAKEST_RESPONSE = 0.002
/** A reagent spreads the bases by at least its mean effect. Noise under this share of that could not hide it. */
const TELLING_NOISE = 0.5

/** Two untreated libraries' mean rates differ by up to this share. */
const LIBRARY_SPREAD = 0.25

/** Stops have no mean to rise, but a reagent gathers them on few bases, which stand out of this much noise. */
const TELLING_STOP_NOISE = 0.004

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

/** The mean's rise, at the top of its interval. */
function mostRise(pattern: Pattern): number {
  return meanRise(pattern) + (NORMAL_95 * pattern.noise) / Math.sqrt(pattern.positions)
}

/** Two deep libraries differ clearly at many bases even without a reagent, but by less than their own errors. */
function isWithinLibraries(pattern: Pattern): boolean {
  const { signal, untreated_rate: errors = 0 } = pattern
  return mostRise(pattern) < Math.min(WEAKEST_RESPONSE, LIBRARY_SPREAD * errors) && signal < errors
}

/** Whether a reagent that worked would have been seen. For mutations the mean shows it long before single bases do. */
function wouldShow(pattern: Pattern, signal: Signal, isRaised: boolean): boolean {
  if (isRaised) return signal === 'mutation' && pattern.noise < TELLING_NOISE * meanRise(pattern)
  if (signal === 'stop') return pattern.noise < TELLING_STOP_NOISE
  return mostRise(pattern) < WEAKEST_RESPONSE
}

export function outcomeOf({ response, pattern: patterns }: Quality, signal: Signal): Outcome {
  const [own, pattern] = [response?.[signal], patterns?.[signal]]
  const isClear = pattern !== undefined && signalShare(pattern) >= LEAST_SIGNAL_SHARE
  if (!own) return !pattern ? 'untested' : isClear ? 'worked' : 'noisy'
  if (own.verdict === 'too shallow') return 'untested'
  if (own.verdict === 'reversed') return 'swapped'
  const isRaised = own.verdict === 'responds'
  if (!pattern) return !isRaised ? 'flat' : own.higher > 0 ? 'worked' : 'untested'
  if (signal === 'mutation' && mostRise(pattern) < -WEAKEST_RESPONSE) return 'swapped'
  if (signal === 'mutation' && isWithinLibraries(pattern)) return 'flat'
  if (isRaised && isClear && own.higher > 0) return 'worked'
  return wouldShow(pattern, signal, isRaised) ? 'flat' : 'noisy'
}
