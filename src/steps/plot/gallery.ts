import { join } from 'node:path'
import { renderPng } from '../../charts/png.ts'
import { stamped } from '../../charts/svg.ts'
import { viewerPage } from '../../charts/viewer/viewer.ts'
import { JSON_FORMAT, toJson } from '../../formats/json.ts'
import { type CountTracks, PLOT_INDEX, type PlacedStructure, type PlotEntry } from '../../formats/plot-index.ts'
import type { Outputs } from '../../io/outputs.ts'
import { stored, type Warning } from '../../warnings/warning.ts'
import type { PlotOptions } from './flags.ts'

/** Saves figures in the formats asked for, and keeps the list of them. */
export class Gallery {
  readonly plots: PlotEntry[] = []
  readonly structures: PlacedStructure[] = []
  readonly tracks: CountTracks[] = []
  readonly warnings: Warning[] = []

  constructor(
    private readonly options: PlotOptions,
    private readonly outputs: Outputs,
    private readonly sample: string,
  ) {}

  /** Each stem is a path without its ending; further ones are copies. */
  async add(kind: PlotEntry['kind'], title: string, drawn: string, ...stems: string[]): Promise<void> {
    const svg = stamped(drawn, this.sample)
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
        ...stored(this.warnings),
        tracks: this.tracks.length > 0 ? this.tracks : undefined,
        structures: this.structures.length > 0 ? this.structures : undefined,
      }),
    )
  }
}
