// Normalises a table's profiles one after another, for `norm` and for `reactivity` after `norm`.

import { plural, someOf } from '../io/words.ts'
import { asRna, baseFilter, CHROMOSOME_LENGTH, rnaName } from '../profile/profile.ts'
import { bySignal, type Reactivities, SIGNALS, type Signal } from '../profile/signals.ts'
import { applyScales } from './apply.ts'
import { fitPooledScales, fitScales } from './fit.ts'
import { type NormSettings, POOLED, type Scale, type ScaleBook } from './settings.ts'

function hasValue(values: Float64Array, wanted: (row: number) => boolean): boolean {
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row]) && wanted(row)) return true
  return false
}

export class Normaliser {
  /** The scales used so far, if they are to be saved. */
  readonly book: ScaleBook = {}
  private readonly pooled: Scale[] | undefined
  private readonly lost = bySignal((): string[] => [])
  private readonly silentBases = new Set<string>()
  private readonly scaled = bySignal(() => false)
  private chromosome: string | undefined

  /** `everyProfile` is called only to fit a pooled scale. */
  constructor(
    private readonly settings: NormSettings,
    everyProfile: () => Iterable<Reactivities>,
    private readonly keepsScales = false,
  ) {
    this.pooled = settings.scales
      ? settings.scales[POOLED]
      : settings.pool
        ? fitPooledScales(everyProfile(), settings)
        : undefined
    if (this.pooled) this.book[POOLED] = this.pooled
  }

  /** The scale is fitted to `basis`, which may leave some of the profile's values out. */
  normalise(profile: Reactivities, basis = profile): Reactivities {
    const { settings } = this
    const key = `${profile.reference.name} ${profile.strand}`
    const scales = this.pooled ?? (settings.scales ? (settings.scales[key] ?? []) : fitScales(basis, settings))
    if (this.keepsScales && !this.pooled && scales.length > 0) this.book[key] = scales
    if (
      profile.reference.length > CHROMOSOME_LENGTH &&
      settings.window === undefined &&
      !settings.pool &&
      !settings.scales
    )
      this.chromosome ??= profile.reference.name
    const wanted = baseFilter(profile, settings.bases)
    for (const signal of SIGNALS) {
      const own = scales.filter((scale) => scale.signal === signal)
      this.scaled[signal] ||= own.length > 0
      if (own.length === 0 && hasValue(profile[signal], wanted)) this.lost[signal].push(rnaName(profile))
      for (const base of settings.perBase && own.length > 0 ? settings.bases : '') {
        if (!own.some(({ bases }) => bases === base)) this.silentBases.add(`${asRna(base)} (${signal})`)
      }
    }
    return applyScales(profile, scales, settings.linear)
  }

  private lossOf(signal: Signal): string {
    const { scales } = this.settings
    const isShared = Object.values(scales ?? {}).some(([first]) => first?.from)
    const cause =
      scales && !isShared
        ? 'the saved scales have none for them'
        : `${isShared ? 'in every table that shares the scale ' : ''}they have fewer than 10 values or no positive factor${this.pooled ? '' : '. For short RNAs, try --pool'}`
    return `The ${signal} values of ${plural(this.lost[signal].length, 'RNA')} (${someOf(this.lost[signal])}) became NaN: ${cause}.`
  }

  /** Why no value of a signal is left, if there were any. */
  causeOf(signal: Signal): string | undefined {
    return this.lost[signal].length > 0 && !this.scaled[signal] ? this.lossOf(signal) : undefined
  }

  warnings(): string[] {
    return [
      ...SIGNALS.filter((signal) => this.lost[signal].length > 0).map((signal) => this.lossOf(signal)),
      ...(this.silentBases.size > 0
        ? [
            `Bases with no signal above noise, or too few values, became NaN in at least one RNA: ${[...this.silentBases].join(', ')}.`,
          ]
        : []),
      ...(this.chromosome
        ? [
            `"${this.chromosome}" is as long as a chromosome, so all its genes share one scale. Run "modtector extract --transcripts" first, or give --window.`,
          ]
        : []),
    ]
  }
}
