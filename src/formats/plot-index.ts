import { join } from 'node:path'
import type { Outputs } from '../io/outputs.ts'
import { JSON_FORMAT, toJson } from './json.ts'

/** Lists a folder's figures, so that a report need not guess from file names. */
export const PLOT_INDEX = 'plots.json'

export interface PlotEntry {
  kind: 'profile' | 'detail' | 'scatter' | 'difference' | 'structure' | 'arcs' | 'map' | 'states' | 'sites'
  title: string
  /** Relative to the folder. */
  files: string[]
}

export interface PlotIndex {
  format: number
  plots: PlotEntry[]
  warnings: string[]
}

/** For the steps that draw their own results. */
export class FigureFolder {
  private readonly plots: PlotEntry[] = []

  constructor(
    private readonly outputs: Outputs,
    private readonly folder: string,
  ) {}

  add(kind: PlotEntry['kind'], title: string, name: string, svg: string): void {
    this.outputs.write(join(this.folder, name), svg)
    this.plots.push({ kind, title, files: [name] })
  }

  close(): void {
    this.outputs.write(join(this.folder, PLOT_INDEX), toJson({ format: JSON_FORMAT, plots: this.plots, warnings: [] }))
  }
}
