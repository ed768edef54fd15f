// Fits what the chosen methods need from the whole sample, then scores one RNA at a time.

import { withLoan } from '../../collections/columns.ts'
import type { Causes } from '../../formats/causes.ts'
import { namesInParts } from '../../formats/tables/join.ts'
import { skimShallow } from '../../formats/tables/skim.ts'
import type { Table } from '../../formats/tables/table.ts'
import { defineTask, runTask } from '../../io/threads.ts'
import { baseFilter } from '../../profile/profile.ts'
import { unknowns } from '../../profile/rows.ts'
import {
  bySignal,
  chosenSignals,
  observe,
  type Reactivities,
  type Signal,
  withReactivities,
} from '../../profile/signals.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import type { ReactivityOptions } from './flags.ts'
import { findK } from './k-factor.ts'
import { dingScores, divideByDenatured, rateScores, type Scores, subtract, withCopies } from './methods.ts'
import { givenTables, reaches, readSamples, reviveTables, type Samples, type Trio } from './samples.ts'
import { icShapeScores, ratioScores } from './stop-ratios.ts'
import { isControlVariant, isOwnVariant } from './variants.ts'
import { learnWeights, noSums, sumRates, type Weights, weightedScores } from './weighted.ts'

/** From here on, half of the sequencing was spent on copies. */
const NOTABLE_COPY_FACTOR = 2

export interface Model {
  k: Partial<Record<Signal, number>>
  /** Present when mutations are scored by kind of event. */
  weights?: Weights
  /** By how much each sample's PCR copies multiply its variances. */
  copyFactors: Trio<number>
  /** Signals that the counts cannot show, whatever their numbers. */
  causes: Causes
  warnings: Warning[]
}

function hasEventCounts(table: Table): boolean {
  const [first] = table.profiles(['A', 'deletions'])
  return !first || first.A.some((count, row) => !Number.isNaN(count + first.deletions[row]))
}

const SUMMING_RATES = defineTask(
  'weights',
  (setup: { tables: Trio<Table>; minDepth: number; withInsertions: boolean }) => {
    const { minDepth, withInsertions } = setup
    const tables = reviveTables(setup.tables)
    return (names: string[]) => {
      const sums = noSums()
      for (const name of names.filter((each) => !skimShallow(tables.treated, each, minDepth)))
        withLoan((loan) => sumRates(readSamples(tables, name, minDepth, loan), minDepth, withInsertions, sums))
      return sums
    }
  },
)

async function fitWeights(
  tables: Trio<Table>,
  minDepth: number,
  threads: number,
  warnings: Warning[],
): Promise<Weights | undefined> {
  if (!givenTables({ ...tables, denatured: undefined }).every(hasEventCounts)) {
    warnings.push(warning('no_event_counts'))
    return undefined
  }
  const { 'count-insertions': withInsertions } = tables.treated.summary?.settings ?? {}
  const setup = { tables, minDepth, withInsertions: withInsertions === true }
  // An RNA with fewer fragments than the depth that a value needs adds nothing, and need not be read.
  const deep = tables.treated.names.filter(
    (name) => !((tables.treated.summary?.fragments_by_rna?.[name] ?? minDepth) < minDepth),
  )
  let sums = noSums()
  for await (const part of runTask(
    SUMMING_RATES,
    setup,
    tables.untreated ? namesInParts([tables.treated], deep) : [],
    threads,
  ))
    sums = sums.map((sum, slot) => sum + part[slot])
  const weights = learnWeights(sums, setup.withInsertions)
  if (!weights) warnings.push(warning('equal_weights', { hasControl: tables.untreated !== undefined }))
  // Equal weights are the plain mutation rate, in which insertions count only if count was asked for them.
  return weights
}

export async function fitModel(tables: Trio<Table>, options: ReactivityOptions, threads: number): Promise<Model> {
  const causeOf = (signal: Signal): string | undefined => tables.treated.summary?.causes?.[signal]
  const [treated, untreated] = [tables.treated, tables.untreated].map((table) => table?.summary?.copy_factor ?? 1)
  const model: Model = { k: {}, copyFactors: { treated, untreated }, causes: bySignal(causeOf), warnings: [] }
  if (treated >= NOTABLE_COPY_FACTOR) model.warnings.push(warning('pcr_copies', { factor: treated }))
  for (const signal of chosenSignals(options.signal)) {
    const method = options[`${signal}-method`]
    if (model.causes[signal]) continue
    if (method === 'weighted') model.weights = await fitWeights(tables, options['min-depth'], threads, model.warnings)
    if (method !== 'current' || !tables.untreated) continue
    const k = await findK(tables, signal, options)
    if (!Number.isFinite(k)) model.warnings.push(warning('no_k', { signal }))
    model.k[signal] = Number.isFinite(k) ? k : 1
  }
  if (options['k-prediction-method'] === 'recursive') model.warnings.push(warning('tuned_k'))
  return model
}

function scoreSignal(
  { treated, untreated, denatured }: Samples,
  signal: Signal,
  model: Model,
  options: ReactivityOptions,
): Scores {
  const method = options[`${signal}-method`]
  const minDepth = options['min-depth']
  const { treated: ourCopies, untreated: theirCopies = ourCopies } = model.copyFactors
  if (untreated && method === 'ratio') return withCopies(ratioScores(treated, untreated, minDepth), ourCopies)
  if (untreated && method === 'icshape') return withCopies(icShapeScores(treated, untreated, minDepth), ourCopies)
  const scoreOne = (counts: Samples['treated']): Scores => {
    if (method === 'ding') return dingScores(counts, treated, options.pseudocount, minDepth)
    if (method === 'weighted' && model.weights) return weightedScores(counts, treated.bases, model.weights, minDepth)
    return rateScores(observe(counts, signal), minDepth)
  }
  const usesControl = untreated && method !== 'rouskin' && method !== 'zubradt'
  const scores = subtract(
    withCopies(scoreOne(treated), ourCopies),
    usesControl ? withCopies(scoreOne(untreated), theirCopies) : undefined,
    model.k[signal] ?? 1,
  )
  if (method === 'ding') scores.values = scores.values.map((value) => Math.max(0, value))
  if (denatured && signal === 'mutation') divideByDenatured(scores, denatured, minDepth)
  return scores
}

export function score(samples: Samples, model: Model, options: ReactivityOptions): Reactivities {
  const { treated } = samples
  const { maxscore, 'drop-variants': dropsVariants, 'min-depth': minDepth } = options
  const isDeepEnough = reaches(treated, minDepth)
  const wanted = baseFilter(treated, options.bases)
  return withReactivities(treated, (signal) => {
    if (!isDeepEnough || model.causes[signal] || !chosenSignals(options.signal).includes(signal))
      return [unknowns(treated.depth), unknowns(treated.depth)]
    const { values, variances: errors } = scoreSignal(samples, signal, model, options)
    for (let row = 0; row < values.length; row++) {
      const isKept =
        !Number.isNaN(values[row]) &&
        wanted(row) &&
        !isControlVariant(samples, row, options) &&
        !(dropsVariants && isOwnVariant(samples, row, options))
      values[row] = isKept ? Math.min(values[row], maxscore) : Number.NaN
      errors[row] = isKept ? Math.sqrt(errors[row]) : Number.NaN
    }
    return [values, errors]
  })
}
