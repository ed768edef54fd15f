import { csvLine } from '../../formats/csv-field.ts'
import { STRANDS } from '../../profile/profile.ts'
import type { Analysis } from './analyse.ts'
import type { Loaded } from './load.ts'
import type { CellQuality } from './quality.ts'

export function rounded(value: number): number {
  return Number(value.toPrecision(4))
}

function placeOf({ places, grid }: Loaded, window: number): (string | number)[] {
  return [
    grid.references[places.references[window]].name,
    STRANDS[places.strands[window]],
    places.starts[window],
    places.ends[window],
  ]
}

export function windowsText(loaded: Loaded, tests: Analysis['tests']): string {
  const lines = tests.map(({ window, cells, dispersion, effect, p, q }) =>
    csvLine([...placeOf(loaded, window), cells, ...[dispersion, effect, p, q].map(rounded)]),
  )
  return `ChrID,Strand,Start,End,Cells,Dispersion,Effect_Size,P_Value,Q_Value\n${lines.join('')}`
}

export function markersText(loaded: Loaded, markers: Analysis['markers']): string {
  const lines = markers.map(({ cluster, window, fold, z }) =>
    csvLine([cluster + 1, ...placeOf(loaded, window), ...[fold, z].map(rounded)]),
  )
  return `Cluster,ChrID,Strand,Start,End,Fold,Score\n${lines.join('')}`
}

export function qualityText({ matrix }: Loaded, quality: CellQuality[]): string {
  const lines = quality.map(({ reads, rnas, rate, overControl, correlation, reasons }, at) =>
    csvLine([matrix.cells[at].cell, reads, rnas, ...[rate, overControl, correlation].map(rounded), reasons.join('; ')]),
  )
  return `Cell,Reads,RNAs,Rate,Rate_Over_Control,Correlation,Outlier\n${lines.join('')}`
}
