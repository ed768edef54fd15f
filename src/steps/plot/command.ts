import { join } from 'node:path'
import { type Context, defineStep } from '../../cli/step.ts'
import { knownCause } from '../../formats/causes.ts'
import { mixedScales, scaleWarnings } from '../../formats/scale-state.ts'
import { readSummary } from '../../formats/summary.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { matchBySequence } from '../../formats/tables/by-sequence.ts'
import type { TableKind } from '../../formats/tables/columns.ts'
import { requireSameReferences } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import { UsageError } from '../../io/errors.ts'
import { tableStem } from '../../io/names.ts'
import { plural } from '../../io/phrases.ts'
import { SIGNALS } from '../../profile/signals.ts'
import { drawProfiles } from './choose.ts'
import { PLOT_FLAGS, type PlotOptions } from './flags.ts'
import { drawFolds } from './folds.ts'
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
  fold,
  labels,
  'svg-template': template,
}: PlotOptions): void {
  if ((mod ?? reactivity ?? fold) === undefined) throw new UsageError('Give --mod, --reactivity, or both, or --fold.')
  if (unmod !== undefined && mod === undefined) throw new UsageError('--unmod needs --mod.')
  if (reactivity === undefined && (reactivity2 ?? structure ?? template) !== undefined)
    throw new UsageError('--reactivity2, --structure and --svg-template need --reactivity.')
  if (interactive && (structure ?? template ?? fold) === undefined)
    throw new UsageError('--interactive needs --svg-template or --structure.')
  if (labels && labels.length !== 2) throw new UsageError('--labels takes two names.')
}

async function plot(options: PlotOptions, { log, outputs }: Context): Promise<void> {
  const open = async (path: string | undefined, kind: TableKind): Promise<Table | undefined> =>
    path === undefined ? undefined : Table.open(path, kind)
  const sources = {
    treated: await open(options.mod, 'count'),
    untreated: await open(options.unmod, 'count'),
    first: await open(options.reactivity, 'reactivity'),
    second: await open(options.reactivity2, 'reactivity'),
  }
  const gallery = new Gallery(options, outputs)
  if (sources.first && sources.second) {
    const pair = [sources.first, sources.second]
    gallery.warnings.push(
      ...(mixedScales(pair)
        ? [
            'One profile is normalised and the other raw, so their difference means nothing. Run "modtector norm" on both.',
          ]
        : scaleWarnings(pair)),
    )
    // The comparison's positions are the first table's, and the second must lie on them too.
    const { settings } = (options.comparison !== undefined && (await readSummary(options.comparison))) || {}
    if (options.match === 'sequence' || (settings as { match?: string } | undefined)?.match === 'sequence')
      sources.second = matchBySequence(pair, gallery.warnings)[1]
  }
  requireSameReferences(tablesOf(sources))
  if (options.fold !== undefined) await drawFolds(options.fold, options, gallery)
  const template = options['svg-template']
  if (sources.first && template !== undefined) await drawTemplate(template, sources.first, options, gallery)
  if (sources.first && options.structure) await drawStructures(options.structure, sources.first, options, gallery)
  if ((template === undefined && sources.first) || sources.treated || sources.second)
    await drawProfiles(sources, options, gallery)
  if (gallery.plots.length === 0)
    gallery.warnings.push(`The tables have no values to draw. ${knownCause(tablesOf(sources), SIGNALS) ?? ''}`.trim())
  gallery.close()
  log.warn(...gallery.warnings)
  log.info(`Wrote ${plural(gallery.plots.length, 'figure')} to ${options.output}`)
}

export default defineStep({
  name: 'plot',
  flags: PLOT_FLAGS,
  async run(options, context) {
    checkCall(options)
    if (!options.batch) return plot(options, context)
    if (options.reactivity === undefined || options.mod !== undefined)
      throw new UsageError('--batch takes a folder in --reactivity, and no --mod.')
    for (const reactivity of await findTables([options.reactivity]))
      await plot({ ...options, reactivity, output: join(options.output, tableStem(reactivity)) }, context)
  },
})
