import { defineStep } from '../../cli/step.ts'
import type { TableKind } from '../../formats/tables/columns.ts'
import { requireSameReferences } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import { UsageError } from '../../io/errors.ts'
import { plural } from '../../io/words.ts'
import { drawProfiles } from './choose.ts'
import { PLOT_FLAGS, type PlotOptions } from './flags.ts'
import { Gallery } from './gallery.ts'
import { tablesOf } from './sources.ts'
import { drawStructures } from './structures.ts'
import { drawTemplate } from './templates.ts'

function checkCall({
  mod,
  unmod,
  reactivity,
  reactivity2,
  structure,
  interactive,
  labels,
  'svg-template': template,
}: PlotOptions): void {
  if (mod === undefined && reactivity === undefined) throw new UsageError('Give --mod, --reactivity, or both.')
  if (unmod !== undefined && mod === undefined) throw new UsageError('--unmod needs --mod.')
  if (reactivity === undefined && (reactivity2 ?? structure ?? template) !== undefined)
    throw new UsageError('--reactivity2, --structure and --svg-template need --reactivity.')
  if (interactive && (structure ?? template) === undefined)
    throw new UsageError('--interactive needs --svg-template or --structure.')
  if (labels && labels.length !== 2) throw new UsageError('--labels takes two names.')
}

export const plot = defineStep({
  name: 'plot',
  flags: PLOT_FLAGS,
  async run(options, { log, outputs }) {
    checkCall(options)
    const open = async (path: string | undefined, kind: TableKind): Promise<Table | undefined> =>
      path === undefined ? undefined : Table.open(path, kind)
    const sources = {
      treated: await open(options.mod, 'count'),
      untreated: await open(options.unmod, 'count'),
      first: await open(options.reactivity, 'reactivity'),
      second: await open(options.reactivity2, 'reactivity'),
    }
    requireSameReferences(tablesOf(sources))
    const gallery = new Gallery(options, outputs)
    const template = options['svg-template']
    if (sources.first && template !== undefined) await drawTemplate(template, sources.first, options, gallery)
    if (sources.first && options.structure) await drawStructures(options.structure, sources.first, options, gallery)
    if (template === undefined || sources.treated || sources.second) await drawProfiles(sources, options, gallery)
    if (gallery.plots.length === 0) gallery.warnings.push('The tables have no values to draw.')
    gallery.close()
    log.warn(...gallery.warnings)
    log.info(`Wrote ${plural(gallery.plots.length, 'figure')} to ${options.output}`)
  },
})
