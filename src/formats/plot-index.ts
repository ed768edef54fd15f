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

/** A structure on its RNA, for the report's browser. */
export interface PlacedStructure {
  rna: string
  strand: string
  title: string
  isKnown: boolean
  /** For each base, with spaces between: its partner's index or -1, and its position on the reference or 0. */
  partners: string
  positions: string
}

export interface PlotIndex {
  structures?: PlacedStructure[]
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
