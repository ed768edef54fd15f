import { defineBatch } from '../../cli/batch.ts'
import { threadsOf } from '../../cli/cores.ts'
import { type Context, defineStep, settingsAmong } from '../../cli/step.ts'
import { faultsOf } from '../../diagnosis/faults.ts'
import { looksOf } from '../../diagnosis/looks.ts'
import { totalCause } from '../../formats/causes.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { describeLibrary, type Library } from '../../formats/libraries.ts'
import { findTables, pairWithParts } from '../../formats/tables/batch.ts'
import { requireSameReferences } from '../../formats/tables/join.ts'
import { rowsByRna } from '../../formats/tables/left-out.ts'
import { Table } from '../../formats/tables/table.ts'
import { TableFile } from '../../formats/tables/table-file.ts'
import { UsageError } from '../../io/errors.ts'
import { plural } from '../../io/phrases.ts'
import { planNormalising } from '../../normalise/normaliser.ts'
import { bySignal, chosenSignals, type Reactivities } from '../../profile/signals.ts'
import { prefixed, warning } from '../../warnings/warning.ts'
import { describeQuality } from './advice.ts'
import { REACTIVITY_FLAGS, type ReactivityOptions } from './flags.ts'
import { openSummed } from './pool.ts'
import { everySample, givenTables, type Trio } from './samples.ts'
import { fitModel, score } from './scorer.ts'
import { asWritten, scoreAll } from './walk.ts'
import { describeWeights } from './weighted.ts'

/** What counting recorded for each role, for the report. */
function describeInputs(tables: Trio<Table>): Record<string, Library> {
  const given = Object.entries(tables).filter(([, table]) => table !== undefined)
  return Object.fromEntries(given.map(([role, { summary }]) => [role, describeLibrary(summary)]))
}

async function scoreSample(
  tables: Trio<Table>,
  output: string,
  options: ReactivityOptions,
  threads: number,
  { log, outputs }: Context,
): Promise<void> {
  const { treated } = tables
  requireSameReferences(givenTables(tables))
  const model = await fitModel(tables, options, threads)
  const norm = treated.summary?.norm
  if (!norm && treated.plain.isNormalised) {
    model.warnings.push(warning('lost_norm_settings'))
  }
  const everyProfile = function* (): Generator<Reactivities> {
    for (const samples of everySample(tables, options['min-depth'])) yield asWritten(score(samples, model, options))
  }
  const plan = norm && planNormalising(norm, everyProfile)
  const file = new TableFile(outputs, output, 'reactivity')
  const observed = await scoreAll({ tables, model, options, norm: plan }, file, threads, (share) =>
    log.progress(share, 'scoring'),
  )
  const quality = observed.quality.result()
  const losses = bySignal((signal) => observed.emptiness.causeOf(signal, tables, options))
  const causes = bySignal((signal) => losses[signal]?.text)
  const inputs = describeInputs(tables)
  const looks = looksOf(quality, inputs.treated)
  const emptiness = totalCause({ summary: { causes } }, chosenSignals(options.signal))
  const loss = Object.values(losses).find((each) => emptiness && each?.text === emptiness)
  // With nothing to show, advice on anything but the cause would mislead.
  const warnings = loss
    ? [prefixed('No position has a value. ', loss)]
    : [
        ...faultsOf({ quality, settings: options, inputs }),
        ...model.warnings,
        ...observed.variants.warnings(options),
        ...(plan ? observed.normalising.warnings(plan) : []),
      ]
  const weights = model.weights && describeWeights(model.weights)
  file.finish({
    step: 'reactivity',
    settings: settingsAmong(options, [
      'mod',
      'unmod',
      'denatured',
      'output',
      'threads',
      'fasta',
      'batch',
      'compact',
      'pool',
      'structure-file',
    ]),
    pooled_replicates: options.pool ? (treated.summary?.tables ?? 1) : undefined,
    group: treated.summary?.group,
    inputs,
    looks,
    k: model.k,
    weights,
    quality: options.batch ? { ...quality, mutation_rates: undefined } : quality,
    fragments_by_rna: options.batch ? undefined : treated.summary?.fragments_by_rna,
    depth_by_rna: options.batch
      ? undefined
      : Object.fromEntries(Array.from(observed.quality.depths, ([name, depth]) => [name, Number(depth.toFixed(1))])),
    norm,
    causes,
    warnings,
    rows_by_rna: rowsByRna(observed.leftOut),
    references: treated.references,
  })
  if (!options.batch) {
    for (const [signal, k] of Object.entries(model.k)) log.info(`k for ${signal}s: ${Number(k.toFixed(4))}`)
    for (const line of describeQuality(quality, looks)) log.info(line)
  }
  log.warn(...warnings.map((each) => prefixed(options.batch ? `${treated.path}: ` : '', each)))
  log.info(`Wrote ${plural(observed.rows, 'row')} to ${output}${norm ? ` (normalised by ${norm.method})` : ''}`)
}

const scoreSamples = defineBatch(
  'reactivity batch',
  async ({ options, controls }: { options: ReactivityOptions; controls: Omit<Trio<Table>, 'treated'> }) => {
    const fasta = await openFastaIfGiven(options.fasta)
    Object.values(controls).forEach(Table.revive)
    return async ([input, output], threads, context) => {
      const treated = await Table.open(input, 'count', fasta)
      await scoreSample({ treated, ...controls }, output, options, threads, context)
      treated.close()
    }
  },
)

export default defineStep({
  name: 'reactivity',
  flags: REACTIVITY_FLAGS,
  async run(options, context) {
    if (options['k-prediction-method'] === 'recursive' && options['structure-file'] === undefined)
      throw new UsageError('The recursive k needs --structure-file.')
    if (
      options.unmod === undefined &&
      (options['k-prediction-method'] !== 'background' || options['k-background-gene-id'] !== undefined)
    ) {
      throw new UsageError('k scales the control, so finding it needs --unmod.')
    }
    if (options.pool && options.batch)
      throw new UsageError('--pool makes one table, and --batch one for each. Give one of them.')
    const threads = threadsOf(options)
    const fasta = await openFastaIfGiven(options.fasta)
    const open = async (flag: 'unmod' | 'denatured'): Promise<Table | undefined> => {
      const paths = options[flag] && (await findTables(options[flag]))
      if (paths && paths.length > 1 && !options.pool)
        throw new UsageError(`--${flag} takes one table. Sum several with "modtector merge".`)
      return paths && openSummed(paths, fasta, threads)
    }
    const controls = { untreated: await open('unmod'), denatured: await open('denatured') }
    if (!options.pool)
      return scoreSamples(
        { options, controls },
        await pairWithParts(options.mod, options.output, options),
        threads,
        context,
      )
    const treated = await openSummed(await findTables(options.mod), fasta, threads)
    await scoreSample({ treated, ...controls }, options.output, options, threads, context)
  },
})
