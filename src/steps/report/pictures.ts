// The figures that the steps drew.

import { existsSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { readJson } from '../../formats/json.ts'
import {
  type CountTracks,
  PLOT_INDEX,
  type PlacedStructure,
  type PlotEntry,
  type PlotIndex,
} from '../../formats/plot-index.ts'
import { type Warning, warningsIn } from '../../warnings/warning.ts'

export const REMEDY = 'Run the pipeline again.'

export interface Picture {
  kind: PlotEntry['kind'] | 'roc'
  title: string
  /** As named inside the run's folder. */
  path: string
  bytes: number
  /** Gives a data URL. Only the pictures shown are read. */
  source: () => string
}

export function imageFile(root: string, path: string): Pick<Picture, 'path' | 'bytes' | 'source'> {
  return {
    path,
    bytes: statSync(join(root, path)).size,
    source: () =>
      `data:image/${path.endsWith('.png') ? 'png' : 'svg+xml'};base64,${readFileSync(join(root, path), 'base64')}`,
  }
}

export async function readPlots(
  root: string,
  folder: string,
): Promise<{ pictures: Picture[]; warnings: Warning[]; structures: PlacedStructure[]; tracks: CountTracks[] }> {
  if (!existsSync(join(root, folder, PLOT_INDEX))) return { pictures: [], warnings: [], structures: [], tracks: [] }
  const {
    plots,
    structures = [],
    tracks = [],
    ...index
  } = await readJson<PlotIndex>(join(root, folder, PLOT_INDEX), REMEDY)
  const pictures = plots.flatMap(({ kind, title, files: [file] }) =>
    kind === 'detail' || !/\.(svg|png)$/.test(file) || file.split('/').includes('..')
      ? []
      : [{ kind, title, ...imageFile(root, `${folder}/${file}`) }],
  )
  return { pictures, warnings: warningsIn(index), structures, tracks }
}
