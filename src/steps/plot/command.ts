import { join, resolve } from 'node:path'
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
import { sampleOf, tableStem } from '../../io/names.ts'
import { plural } from '../../io/phrases.ts'
import { SIGNALS } from '../../profile/signals.ts'
import { warning } from '../../warnings/warning.ts'
import { drawProfiles } from './choose.ts'
import { PLOT_FLAGS, type PlotOptions } from './flags.ts'
import { drawFolds } from './folds.ts'
import { Gallery } from './gallery.ts'
import { regionOf, type Sources, tablesOf } from './sources.ts'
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
  region,
  gff,
  'gene-id': genes,
  'svg-template': template,
}: PlotOptions): void {
  if ((mod ?? reactivity ?? fold) === undefined) throw new UsageError('Give --mod, --reactivity, or both, or --fold.')
  if (unmod !== undefined && mod === undefined) throw new UsageError('--unmod needs --mod.')
  if (reactivity === undefined && (reactivity2 ?? structure ?? template) !== undefined)
    throw new UsageError('--reactivity2, --structure and --svg-template need --reactivity.')
  if (interactive && (structure ?? template ?? fold) === undefined)
    throw new UsageError('--interactive needs --svg-template or --structure.')
  if (region !== undefined && (gff ?? genes ?? fold ?? template) !== undefined)
    throw new UsageError('--region goes with none of --gff, --gene-id, --fold and --svg-template.')
  if (labels && labels.length !== 2) throw new UsageError('--labels takes two names.')
}

function samplesOf({ first, second, treated }: Sources, { labels, fold = '' }: PlotOptions): string {
  const names = [first ?? treated, second].flatMap((table) =>
    table ? String(table.summary?.group ?? sampleOf(table.path)) : [],
  )
  return (labels ?? names).join(' and ') || sampleOf(resolve(fold))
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
  const gallery = new Gallery(options, outputs, samplesOf(sources, options))
  const region = regionOf(sources, options)
  if (sources.first && sources.second) {
    const pair = [sources.first, sources.second]
    gallery.warnings.push(...(mixedScales(pair) ? [warning('raw_beside_normalised')] : scaleWarnings(pair)))
    // The comparison's positions are the first table's, and the second must lie on them too.
    const { settings } = (options.comparison !== undefined && (await readSummary(options.comparison))) || {}
    if (options.match === 'sequence' || (settings as { match?: string } | undefined)?.match === 'sequence')
      sources.second = matchBySequence(pair, gallery.warnings)[1]
  }
  requireSameReferences(tablesOf(sources))
  if (options.fold !== undefined) await drawFolds(options.fold, options, gallery)
  const template = options['svg-template']
  if (sources.first && template !== undefined) await drawTemplate(template, sources.first, options, gallery)
  if (sources.first && options.structure)
    await drawStructures(options.structure, sources.first, region, options, gallery)
  if ((template === undefined && sources.first) || sources.treated || sources.second)
    await drawProfiles(sources, region, options, gallery)
  if (gallery.plots.length === 0)
    gallery.warnings.push(warning('nothing_to_draw', { cause: knownCause(tablesOf(sources), SIGNALS) }))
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
