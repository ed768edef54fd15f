// Which windows vary between cells by more than the others do within a cluster, and which part the clusters.
import { median } from 'simple-statistics'
import { normalTails, SPREAD_PER_MAD } from '../../stats/distributions.ts'
import { qValuesOfLeast } from '../../stats/false-discovery.ts'
import type { CellResiduals } from './residuals.ts'

/** A score from fewer expected events is too far from normal to be added up. */
const LEAST_EXPECTED = 1
export const LEAST_CELLS = 10
/** Windows are judged against this many of a like depth, since the noise's fit is never exact. */
const NEIGHBOURS = 200

export interface WindowTest {
  window: number
  cells: number
  /** The variance over that of the noise. */
  dispersion: number
  /** The coefficient of variation between cells, beyond the noise. */
  effect: number
  p: number
  q: number
}

interface Spread {
  cells: number
  dispersion: number
  /** Of the dispersion's cube root, which is about normal (Wilson and Hilferty). */
  error: number
  meanExpected: number
  /** The weighted mean of the squared gains. */
  sensitivity: number
}

function spreadsOf(cells: CellResiduals[], windowCount: number): Spread[] {
  const [counts, weights, squares, variances, events, sensitivities] = Array.from(
    { length: 6 },
    () => new Float64Array(windowCount),
  )
  for (const { windows, scores, gains, expected } of cells) {
    for (let at = 0; at < windows.length; at++) {
      if (expected[at] < LEAST_EXPECTED) continue
      const [window, gain] = [windows[at], gains[at] ** 2]
      // Deep cells show more of a difference, but no few of them may decide.
      const weight = gain / (1 + gain)
      counts[window]++
      events[window] += expected[at]
      weights[window] += weight
      squares[window] += weight * scores[at] ** 2
      variances[window] += weight ** 2 * (2 + 1 / gain)
      sensitivities[window] += weight * gain
    }
  }
  return Array.from(counts, (count, at) => ({
    cells: count,
    dispersion: squares[at] / weights[at],
    error: Math.sqrt(variances[at]) / weights[at] / 3,
    meanExpected: events[at] / count,
    sensitivity: sensitivities[at] / weights[at],
  }))
}

/** `within` are the residuals from each cell's own cluster, which show the noise. Both must be scaled by that noise. */
export function testWindows(total: CellResiduals[], within: CellResiduals[], windowCount: number): WindowTest[] {
  const [spreads, nulls] = [total, within].map((cells) => spreadsOf(cells, windowCount))
  const tested = [...spreads.keys()]
    .filter((at) => Math.min(spreads[at].cells, nulls[at].cells) >= LEAST_CELLS)
    .sort((a, b) => spreads[a].meanExpected - spreads[b].meanExpected)
  const strata = Math.max(1, Math.floor(tested.length / NEIGHBOURS))
  const tests = Array.from({ length: tested.length > 0 ? strata : 0 }, (_, stratum) => {
    const own = tested.slice(
      Math.floor((stratum * tested.length) / strata),
      Math.floor(((stratum + 1) * tested.length) / strata),
    )
    const centre = median(own.map((at) => Math.cbrt(nulls[at].dispersion)))
    const deviations = own.map((at) => Math.abs(Math.cbrt(nulls[at].dispersion) - centre))
    const excess = Math.max(
      0,
      (SPREAD_PER_MAD * median(deviations)) ** 2 - (centre * median(own.map((at) => nulls[at].error))) ** 2,
    )
    return own.map((window) => {
      const { cells, dispersion, error, sensitivity } = spreads[window]
      const z =
        (Math.cbrt(dispersion) - centre) / Math.sqrt((centre * error) ** 2 * (1 + Math.PI / 2 / own.length) + excess)
      const effect = Math.sqrt(Math.max(0, dispersion - centre ** 3) / sensitivity)
      return {
        window,
        cells,
        dispersion: dispersion / centre ** 3,
        effect,
        p: z > 0 ? normalTails(z) / 2 : 1 - normalTails(z) / 2,
      }
    })
  }).flat()
  const qOf = qValuesOfLeast(
    tests.map(({ p }) => p),
    tests.length,
  )
  return tests.map((test) => ({ ...test, q: qOf(test.p) })).sort((a, b) => a.p - b.p || b.effect - a.effect)
}

export interface Marker {
  cluster: number
  window: number
  /** Its cells' rate over that of the others, each against what their depths and doses predict. */
  fold: number
  z: number
}

/** A marker's score must be this far from 0. It only ranks, since the clusters were drawn from the same counts. */
const LEAST_MARKER_Z = 4

export function findMarkers(residuals: CellResiduals[], clusters: number[][], windowCount: number): Marker[] {
  const sumsOf = (members: number[]): Float64Array[] => {
    const [moved, information] = [0, 1].map(() => new Float64Array(windowCount))
    for (const { windows, scores, gains } of members.map((at) => residuals[at]))
      for (let at = 0; at < windows.length; at++) {
        moved[windows[at]] += scores[at] * gains[at]
        information[windows[at]] += gains[at] ** 2
      }
    return [moved, information]
  }
  const [allMoved, allInformation] = sumsOf([...residuals.keys()])
  return clusters.flatMap((members, cluster) => {
    const [moved, information] = sumsOf(members)
    return Array.from(moved, (sum, window) => {
      const rest = allInformation[window] - information[window]
      const [own, others] = [sum / information[window], (allMoved[window] - sum) / rest]
      return {
        cluster,
        window,
        fold: Math.max(0, 1 + own) / (1 + others),
        z: (own - others) / Math.sqrt(1 / information[window] + 1 / rest),
      }
    })
      .filter(({ z }) => clusters.length > 1 && Math.abs(z) >= LEAST_MARKER_Z)
      .sort((a, b) => Math.abs(b.z) - Math.abs(a.z))
  })
}
