import * as v from 'valibot'
import { defineBatch } from '../../cli/batch.ts'
import { threadsOf } from '../../cli/cores.ts'
import { baseSet, choice, decimal, inputFile, inputFiles, integer, text, toggle } from '../../cli/flags.ts'
import { COMPACT_PROFILE_FLAG, THREADS_FLAG } from '../../cli/shared-flags.ts'
import { defineStep, type Options } from '../../cli/step.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { JSON_FORMAT, readJson, toJson } from '../../formats/json.ts'
import { isNormalised } from '../../formats/scale-state.ts'
import { pairWithOutputs } from '../../formats/tables/batch.ts'
import { Table } from '../../formats/tables/table.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { plural } from '../../io/phrases.ts'
import { checked } from '../../io/shapes.ts'
import { METHODS } from '../../normalise/factors.ts'
import type { NormSettings } from '../../normalise/settings.ts'
import { NORM_SETTINGS } from '../../normalise/settings.ts'
import { prefixed, warning } from '../../warnings/warning.ts'
import { fitSharedScales } from './shared-scales.ts'
import { normaliseTable } from './tables.ts'

const FLAGS = {
  input: inputFiles('A reactivity table or a count table; with --batch, several, a folder or a glob', {
    short: 'i',
    required: true,
  }),
  output: text('PATH', 'The normalised table; a folder with --batch', { short: 'o', required: true }),
  method: choice(METHODS, 'How the scale is found', {
    short: 'm',
    default: 'percentile28',
    aliases: { '2-8': 'percentile28', '2-8%': 'percentile28', winsorizing: 'winsor90' },
  }),
  bases: baseSet('The RNA bases to keep; the others become NaN'),
  window: integer('Normalise in windows of this many positions; 0 for none'),
  'window-offset': integer('The step between windows; by default, their size'),
  dynamic: toggle('Size each window to hold --window-size-dynamic values'),
  'window-size-dynamic': integer('Values in a dynamic window', { default: 50, min: 10 }),
  linear: toggle('Map the result onto 0 to 1, piecewise linearly'),
  pool: toggle('One scale for all RNAs, as short RNAs need'),
  'per-base': toggle('One scale for each of A, C, G and U'),
  'save-scale': text('FILE', 'Write the scales to this JSON file'),
  'use-scale': inputFile('Apply saved scales, with their method, bases and windows, instead of fitting any'),
  'scale-from': inputFiles(
    'Reactivity tables to share a scale with: each RNA takes that of the first that can give a good one',
  ),
  cutoff: decimal('Count tables: mutation rates from here up stay out of the factor', { default: 0.25 }),
  'min-depth': integer('Count tables: a rate on fewer fragments is NaN', { default: 10 }),
  fasta: inputFile('Gives the lengths when the table has no summary beside it', { short: 'f' }),
  compact: COMPACT_PROFILE_FLAG,
  threads: THREADS_FLAG,
  batch: toggle('Normalise each input alone, into a table of the same name'),
}

async function settingsOf(options: Options<typeof FLAGS>): Promise<NormSettings> {
  const { method, bases, dynamic, linear, pool, 'use-scale': saved } = options
  if (saved !== undefined) {
    if (options['scale-from']) throw new UsageError('Give --use-scale or --scale-from, not both.')
    const remedy = 'Give a file from --save-scale.'
    const { norm: settings } = checked(v.object({ norm: NORM_SETTINGS }), await readJson(saved, remedy), saved, remedy)
    if (!settings.scales) throw new InputError(`${saved} holds no scales. Give a file from --save-scale.`)
    return { ...settings, linear: linear || settings.linear }
  }
  const window = dynamic ? options['window-size-dynamic'] : options.window || undefined
  const offset = options['window-offset'] || undefined
  if (window !== undefined && pool)
    throw new UsageError('--pool gives one scale to everything, so it does not go with windows.')
  if (window !== undefined && window < 10)
    throw new UsageError('--window must be at least 10: a scale needs that many values.')
  if (offset !== undefined && offset > (window ?? 0))
    throw new UsageError('--window-offset needs a window at least as large, or positions would be left out.')
  const settings = { method, bases, window, offset, dynamic, linear, pool, perBase: options['per-base'] }
  return options['scale-from']
    ? { ...settings, scales: await fitSharedScales(options['scale-from'], settings) }
    : settings
}

const normaliseAll = defineBatch(
  'norm batch',
  async ({ options, settings }: { options: Options<typeof FLAGS>; settings: NormSettings }) => {
    const { batch, 'save-scale': scaleFile } = options
    const fasta = await openFastaIfGiven(options.fasta)
    return async ([input, output], threads, { log, outputs }) => {
      const table = await Table.open(input, undefined, fasta)
      if (settings.scales && table.kind === 'reactivity' && isNormalised(table))
        throw new InputError(
          `${input} is already normalised, and a shared scale is one for raw values. Give the table from "modtector reactivity".`,
        )
      const job = {
        settings,
        cutoff: options.cutoff,
        minDepth: options['min-depth'],
        keepsScales: scaleFile !== undefined,
        isCompact: options.compact,
        threads,
      }
      const { rows, scales, warnings } = await normaliseTable(table, output, outputs, job)
      table.close()
      if (scaleFile !== undefined)
        outputs.write(
          scaleFile,
          toJson({ format: JSON_FORMAT, norm: { ...settings, scales: settings.scales ?? scales } }),
        )
      log.warn(...warnings.map((each) => prefixed(batch ? `${input}: ` : '', each)))
      log.info(`Wrote ${plural(rows, 'row')} to ${output} (${settings.method})`)
    }
  },
)

export default defineStep({
  name: 'norm',
  flags: FLAGS,
  async run(options, context) {
    const settings = await settingsOf(options)
    if (options.batch && options['save-scale'] !== undefined)
      throw new UsageError('--save-scale takes the scales of one table, so it does not go with --batch.')
    if (options.dynamic && options.window) context.log.warn(warning('unused_window'))
    await normaliseAll(
      { options, settings },
      await pairWithOutputs(options.input, options.output, options),
      threadsOf(options),
      context,
    )
  },
})
