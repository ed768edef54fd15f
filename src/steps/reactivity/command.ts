import { type Context, defineStep, settingsAmong } from '../../cli/step.ts'
import { totalCause } from '../../formats/causes.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { roundAsWritten } from '../../formats/numbers.ts'
import { summaryPath, writeSummary } from '../../formats/summary.ts'
import { pairWithOutputs } from '../../formats/tables/batch.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { requireSameReferences } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import { TableWriter } from '../../formats/tables/writer.ts'
import { UsageError } from '../../io/errors.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import { plural } from '../../io/words.ts'
import { Normaliser } from '../../normalise/normaliser.ts'
import { storedSettings } from '../../normalise/stored.ts'
import { bySignal, chosenSignals, type Reactivities } from '../../profile/signals.ts'
import { recyclingColumns } from '../../stats/columns.ts'
import { describeQuality, qualityWarnings } from './advice.ts'
import { EmptinessCheck } from './emptiness.ts'
import { REACTIVITY_FLAGS, type ReactivityOptions } from './flags.ts'
import { QualityCheck } from './quality.ts'
import { everySample, givenTables, readSamples, type Samples, type Trio } from './samples.ts'
import { fitModel, score } from './scorer.ts'
import { VariantList } from './variants.ts'
import { describeWeights } from './weighted.ts'

/** So that normalising here gives exactly what normalising the written table would. */
function asWritten(profile: Reactivities): Reactivities {
  for (const column of REACTIVITY_COLUMNS) profile[column] = profile[column].map(roundAsWritten)
  return profile
}

/** What counting recorded for each role, for the report. */
function describeInputs(tables: Trio<Table>): object {
  const given = Object.entries(tables).filter(([, table]) => table !== undefined)
  return Object.fromEntries(
    given.map(([role, { summary }]) => [
      role,
      { settings: summary?.settings, records: summary?.records, warnings: summary?.warnings ?? [] },
    ]),
  )
}

async function scoreSample(
  tables: Trio<Table>,
  output: string,
  options: ReactivityOptions,
  { log, outputs }: Context,
): Promise<void> {
  const { treated } = tables
  requireSameReferences(givenTables(tables))
  const model = await fitModel(tables, options)
  const norm = treated.summary?.norm && storedSettings(treated.summary.norm, summaryPath(treated.path))
  if (!norm && treated.plain.isNormalised) {
    model.warnings.push(
      'The treated table went through norm, but its summary with the settings is missing. The result is not normalised; run norm on it.',
    )
  }
  const scoreRaw = (samples: Samples): Reactivities => asWritten(score(samples, model, options))
  const everyProfile = function* (): Generator<Reactivities> {
    for (const samples of everySample(tables, options['min-depth'])) yield scoreRaw(samples)
  }
  const normaliser = norm && new Normaliser(norm, everyProfile)
  const check = new QualityCheck(options['min-depth'], tables.untreated !== undefined)
  const [variants, emptiness] = [new VariantList(options), new EmptinessCheck(tables, options)]
  const writer = new TableWriter(outputs.create(output), 'reactivity', REACTIVITY_COLUMNS)
  for (const [index, name] of treated.names.entries()) {
    recyclingColumns(() => {
      const strands = readSamples(tables, name, options['min-depth']).map((samples) => {
        const raw = normaliser ? scoreRaw(samples) : score(samples, model, options)
        check.add(samples)
        variants.add(samples)
        emptiness.add(samples, raw)
        return normaliser ? normaliser.normalise(raw) : raw
      })
      writer.write(strands)
    })
    log.progress(index / treated.names.length, 'scoring')
    await allowInterrupts()
  }

  const quality = check.result()
  const causes = bySignal((signal) => emptiness.causeOf(signal))
  const scored = chosenSignals(options.signal)
  // With nothing to show, advice on anything but the cause would mislead.
  const warnings = scored.every((signal) => causes[signal])
    ? [`No position has a value. ${totalCause({ summary: { causes } }, scored)}`]
    : [
        ...model.warnings,
        ...variants.warnings(),
        ...qualityWarnings(quality, scored),
        ...(normaliser?.warnings() ?? []),
      ]
  const weights = model.weights && describeWeights(model.weights)
  writeSummary(outputs, output, {
    step: 'reactivity',
    settings: settingsAmong(options, [
      'mod',
      'unmod',
      'denatured',
      'output',
      'threads',
      'fasta',
      'batch',
      'structure-file',
    ]),
    inputs: describeInputs(tables),
    k: model.k,
    weights,
    quality,
    norm,
    causes,
    warnings,
    references: treated.references,
  })
  outputs.commit()
  if (!options.batch) {
    for (const [signal, k] of Object.entries(model.k)) log.info(`k for ${signal}s: ${Number(k.toFixed(4))}`)
    for (const line of describeQuality(quality)) log.info(line)
  }
  log.warn(...warnings.map((warning) => (options.batch ? `${treated.path}: ${warning}` : warning)))
  log.info(`Wrote ${plural(writer.rows, 'row')} to ${output}${norm ? ` (normalised by ${norm.method})` : ''}`)
}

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
    const fasta = await openFastaIfGiven(options.fasta)
    const open = async (path: string | undefined): Promise<Table | undefined> =>
      path === undefined ? undefined : Table.open(path, 'count', fasta)
    const jobs = await pairWithOutputs(options.mod, options.output, options.batch)
    const controls = { untreated: await open(options.unmod), denatured: await open(options.denatured) }
    for (const [input, output] of jobs) {
      const treated = await Table.open(input, 'count', fasta)
      await scoreSample({ treated, ...controls }, output, options, context)
      treated.close()
    }
  },
})
