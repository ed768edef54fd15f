import type { Curve } from '../../charts/curves.ts'
import type { Assignment } from '../../formats/structures/assign.ts'
import { asDna, asRna, baseFilter, rnaBase } from '../../profile/profile.ts'
import type { Signal } from '../../profile/signals.ts'
import { bestThreshold, rocOf } from '../../stats/roc.ts'
import type { Unscored } from '../../warnings/structures.ts'
import { type Metrics, metricsOf } from './metrics.ts'

export interface AssessOptions {
  bases: string
  baseMatching: boolean
  threshold?: number
}

export interface Assessment {
  /** Every base of the structure is in exactly one of these. */
  positions: Record<'scored' | 'no_value' | 'base_differs' | 'other_base', number>
  /** All bases first, then each base that has both classes. Empty with a `reason`. */
  curves: Curve[]
  reason?: Unscored
  threshold?: number
  overall?: Metrics
  perBase?: Record<string, Metrics>
}

export function assess(
  { structure, profile, placement }: Assignment<Signal>,
  signal: Signal,
  options: AssessOptions,
): Assessment {
  const positions = { scored: 0, no_value: 0, base_differs: 0, other_base: 0 }
  const wanted = baseFilter(profile, options.bases)
  const scored: { base: string; score: number; unpaired: boolean }[] = []
  const sequence = asDna(structure.sequence)
  placement.targets.forEach((row, index) => {
    const expected = sequence[index]
    if (row >= 0 && !wanted(row)) positions.other_base++
    else if (row < 0 || Number.isNaN(profile[signal][row])) positions.no_value++
    else if (options.baseMatching && expected !== 'N' && expected !== rnaBase(profile, row)) positions.base_differs++
    else
      positions.scored = scored.push({
        base: rnaBase(profile, row),
        score: profile[signal][row],
        unpaired: structure.partners[index] < 0,
      })
  })
  const curveOf = (name: string, points: typeof scored): Curve => ({
    name,
    roc: rocOf(
      points.map(({ score }) => score),
      points.map(({ unpaired }) => unpaired),
    ),
  })
  const all = curveOf('All bases', scored)
  if (Number.isNaN(all.roc.auc)) {
    const only = scored.length === 0 ? undefined : all.roc.positives > 0 ? 'unpaired' : 'paired'
    return { positions, curves: [], reason: { signal, only } }
  }
  const threshold = options.threshold ?? bestThreshold(all.roc)
  const byBase = [...'ACGT']
    .map((base) =>
      curveOf(
        asRna(base),
        scored.filter((point) => point.base === base),
      ),
    )
    .filter(({ roc }) => roc.points.length > 0)
  return {
    positions,
    curves: [all, ...byBase.filter(({ roc }) => !Number.isNaN(roc.auc))],
    threshold,
    overall: metricsOf(all.roc, threshold),
    perBase: Object.fromEntries(byBase.map(({ name, roc }) => [name, metricsOf(roc, threshold)])),
  }
}
