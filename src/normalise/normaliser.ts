// Normalises a table's profiles one after another, for `norm` and for `reactivity` after `norm`.

import { someOf } from '../io/phrases.ts'
import { asRna, baseFilter, CHROMOSOME_LENGTH, rnaName } from '../profile/profile.ts'
import { bySignal, type Reactivities, SIGNALS, type Signal } from '../profile/signals.ts'
import { those, type Warning, warning } from '../warnings/warning.ts'
import { applyScales } from './apply.ts'
import { fitPooledScales, fitScales } from './fit.ts'
import { type NormSettings, POOLED, type Scale, type ScaleBook } from './settings.ts'

function hasValue(values: Float64Array, wanted: (row: number) => boolean): boolean {
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row]) && wanted(row)) return true
  return false
}

export interface NormPlan {
  settings: NormSettings
  pooled: Scale[] | undefined
  keepsScales: boolean
}

/** `everyProfile` is called only to fit a pooled scale. */
export function planNormalising(
  settings: NormSettings,
  everyProfile: () => Iterable<Reactivities>,
  keepsScales = false,
): NormPlan {
  const pooled = settings.scales
    ? settings.scales[POOLED]
    : settings.pool
      ? fitPooledScales(everyProfile(), settings)
      : undefined
  return { settings, pooled, keepsScales }
}

/** What happened to the profiles so far. */
export class NormFindings {
  /** The scales used, if they are to be saved. */
  readonly book: ScaleBook = {}
  readonly lost = bySignal((): string[] => [])
  readonly scaled = bySignal(() => false)
  readonly silentBases = new Set<string>()
  chromosome: string | undefined

  merge(other: NormFindings): void {
    Object.assign(this.book, other.book)
    for (const signal of SIGNALS) {
      for (const name of other.lost[signal]) this.lost[signal].push(name)
      this.scaled[signal] ||= other.scaled[signal]
    }
    for (const base of other.silentBases) this.silentBases.add(base)
    this.chromosome ??= other.chromosome
  }

  private lossOf(signal: Signal, { settings: { scales }, pooled }: NormPlan): Warning {
    const isShared = Object.values(scales ?? {}).some(([first]) => first?.from)
    const scale = isShared ? (pooled ? 'shared pool' : 'shared') : scales ? 'saved' : pooled ? 'pooled' : 'own'
    return warning('unscaled_rnas', { signal, count: this.lost[signal].length, rnas: someOf(this.lost[signal]), scale })
  }

  /** Why no value of a signal is left, if there were any. */
  causeOf(signal: Signal, plan: NormPlan): string | undefined {
    return this.lost[signal].length > 0 && !this.scaled[signal] ? this.lossOf(signal, plan).text : undefined
  }

  warnings(plan: NormPlan): Warning[] {
    return those([
      ...SIGNALS.filter((signal) => this.lost[signal].length > 0).map((signal) => this.lossOf(signal, plan)),
      this.silentBases.size > 0 && warning('silent_bases', { bases: [...this.silentBases] }),
      this.chromosome !== undefined && warning('chromosome_scale', { name: this.chromosome }),
    ])
  }
}

/** The scale is fitted to `basis`, which may leave some of the profile's values out. */
export function normalise(
  { settings, pooled, keepsScales }: NormPlan,
  findings: NormFindings,
  profile: Reactivities,
  basis = profile,
): Reactivities {
  const key = `${profile.reference.name} ${profile.strand}`
  const scales = pooled ?? (settings.scales ? (settings.scales[key] ?? []) : fitScales(basis, settings))
  if (keepsScales && scales.length > 0) findings.book[pooled ? POOLED : key] = scales
  if (
    profile.reference.length > CHROMOSOME_LENGTH &&
    settings.window === undefined &&
    !settings.pool &&
    !settings.scales
  )
    findings.chromosome ??= profile.reference.name
  const wanted = baseFilter(profile, settings.bases)
  for (const signal of SIGNALS) {
    const own = scales.filter((scale) => scale.signal === signal)
    findings.scaled[signal] ||= own.length > 0
    if (own.length === 0 && hasValue(profile[signal], wanted)) findings.lost[signal].push(rnaName(profile))
    for (const base of settings.perBase && own.length > 0 ? settings.bases : '') {
      if (!own.some(({ bases }) => bases === base)) findings.silentBases.add(`${asRna(base)} (${signal})`)
    }
  }
  return applyScales(profile, scales, settings.linear)
}
