import { join } from 'node:path'
import { renderPng } from '../../charts/png.ts'
import { viewerPage } from '../../charts/viewer/viewer.ts'
import { JSON_FORMAT, toJson } from '../../formats/json.ts'
import { PLOT_INDEX, type PlacedStructure, type PlotEntry } from '../../formats/plot-index.ts'
import type { Outputs } from '../../io/outputs.ts'
import type { PlotOptions } from './flags.ts'

/** Saves figures in the formats asked for, and keeps the list of them. */
export class Gallery {
  readonly plots: PlotEntry[] = []
  readonly structures: PlacedStructure[] = []
  readonly warnings: string[] = []

  constructor(
    private readonly options: PlotOptions,
    private readonly outputs: Outputs,
  ) {}

  /** Each stem is a path without its ending; further ones are copies. */
  async add(kind: PlotEntry['kind'], title: string, svg: string, ...stems: string[]): Promise<void> {
    const files: string[] = []
    for (const format of kind === 'structure' && this.options.interactive ? ['html'] : this.options.format.split(',')) {
      const content = format === 'html' ? viewerPage(title, svg) : format === 'png' ? await renderPng(svg) : svg
      for (const stem of stems) this.outputs.write(join(this.options.output, `${stem}.${format}`), content)
      files.push(`${stems[0]}.${format}`)
    }
    this.plots.push({ kind, title, files })
  }

  close(): void {
    this.outputs.write(
      join(this.options.output, PLOT_INDEX),
      toJson({
        format: JSON_FORMAT,
        plots: this.plots,
        warnings: this.warnings,
        structures: this.structures.length > 0 ? this.structures : undefined,
      }),
    )
  }
}
