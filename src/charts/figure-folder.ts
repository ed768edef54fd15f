import { join } from 'node:path'
import { JSON_FORMAT, toJson } from '../formats/json.ts'
import { PLOT_INDEX, type PlotEntry } from '../formats/plot-index.ts'
import type { Outputs } from '../io/outputs.ts'
import { stamped } from './svg.ts'

/** For the steps that draw their own results. */
export class FigureFolder {
  private readonly plots: PlotEntry[] = []

  constructor(
    private readonly outputs: Outputs,
    private readonly folder: string,
    private readonly sample: string,
  ) {}

  add(kind: PlotEntry['kind'], title: string, name: string, svg: string): void {
    this.outputs.write(join(this.folder, name), stamped(svg, this.sample))
    this.plots.push({ kind, title, files: [name] })
  }

  close(): void {
    this.outputs.write(join(this.folder, PLOT_INDEX), toJson({ format: JSON_FORMAT, plots: this.plots, warnings: [] }))
  }
}
