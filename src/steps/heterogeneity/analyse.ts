import { Random } from '../../stats/random.ts'
import { findClusters } from './clusters.ts'
import { type Component, principalComponents } from './components.ts'
import { type CellCounts, type CellResiduals, fitExpected, fitNoise, standardise } from './residuals.ts'
import { findMarkers, type Marker, testWindows, type WindowTest } from './windows.ts'

export const COMPONENTS = 5

export interface Analysis {
  residuals: CellResiduals[]
  components: Component[]
  /** Each one's cells. */
  clusters: number[][]
  tests: WindowTest[]
  markers: Marker[]
}

/** The windows are numbered with the best covered first, and only the first `clustered` of them go into the clustering. */
export function analyse(cells: CellCounts[], windowCount: number, clustered = windowCount): Analysis {
  const random = new Random(1)
  const fit = fitExpected(cells, windowCount)
  const noise = fitNoise(cells, fit.expected)
  const residuals = standardise(cells, fit, noise)
  const leading = <Row extends object & { windows: Int32Array }>(row: Row): Row => {
    const end = row.windows.findLastIndex((window) => window < clustered) + 1
    return Object.fromEntries(
      Object.entries(row).map(([key, value]) => [key, value.subarray?.(0, end) ?? value]),
    ) as Row
  }
  const components = principalComponents(residuals.map(leading), clustered, COMPONENTS, random)
  const clusters = findClusters(cells.map(leading), residuals.map(leading), components, clustered, random)
  if (clusters.length === 1)
    return { residuals, components, clusters, tests: testWindows(residuals, residuals, windowCount), markers: [] }
  const ownFit = { doses: fit.doses, expected: fit.expected.slice() }
  for (const members of clusters) {
    const { expected } = fitExpected(
      members.map((at) => cells[at]),
      windowCount,
    )
    for (const [place, at] of members.entries()) ownFit.expected[at] = expected[place]
  }
  const ownNoise = fitNoise(cells, ownFit.expected)
  const total = standardise(cells, fit, ownNoise)
  return {
    residuals: total,
    components,
    clusters,
    tests: testWindows(total, standardise(cells, ownFit, ownNoise), windowCount),
    markers: findMarkers(total, clusters, windowCount),
  }
}
