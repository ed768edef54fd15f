// A profile's transcripts: their metrics by region, and the metagene of one isoform of each gene.
import { join } from 'node:path'
import type { Context } from '../../cli/step.ts'
import { groupByGene } from '../../formats/annotation/features.ts'
import { totalCause } from '../../formats/causes.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { FEATURE_FILES } from '../../formats/metagene.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import { someOf } from '../../io/phrases.ts'
import type { Range } from '../../profile/ranges.ts'
import { chosenSignals, type Reactivities, type Signal } from '../../profile/signals.ts'
import { giniIndex, giniOfNoise } from '../../stats/gini.ts'
import { those, warning } from '../../warnings/warning.ts'
import type { FeaturesOptions } from './flags.ts'
import { Metagene } from './metagene.ts'
import { type Model, REGIONS, regionsOf, representativeOf, withStopCodon } from './models.ts'
import { ENRICHMENT_HEADER, Enrichment, findersOf } from './places.ts'
import type { Outcome } from './results.ts'

const HEADER = 'Transcript,Gene,Signal,Region,Length,Bases,Coverage,Mean,Gini,Gini_Noise,Representative\n'
const WINDOW = { reach: 100, step: 1 }
/** Fewer values give no Gini index worth the name. */
const LEAST_GINI_BASES = 10

/** With an entry for each base of the transcript. */
interface Spread {
  model: Model
  bases: string
  values: Float64Array
  errors: Float64Array
  known: number
}

function spreadOf(model: Model, profile: Reactivities, signal: Signal): Spread {
  const letters = Buffer.alloc(model.length, 'N')
  const [values, errors] = [0, 1].map(() => new Float64Array(model.length).fill(Number.NaN))
  const [own, ownErrors] = [profile[signal], profile[`${signal}Error`]]
  let known = 0
  profile.positions.forEach((position, row) => {
    letters[position - 1] = profile.bases[row]
    values[position - 1] = own[row]
    errors[position - 1] = ownErrors[row]
    known += Number(!Number.isNaN(own[row]))
  })
  const bases = letters.toString('latin1')
  return { model: withStopCodon(model, bases), bases, values, errors, known }
}

function metricsOf({ values, errors }: Spread, [start, end]: Range): number[] {
  const known = new Float64Array(end - start + 1)
  let [count, sum, variances] = [0, 0, 0]
  for (let at = start - 1; at < end; at++) {
    if (Number.isNaN(values[at] ?? Number.NaN)) continue
    known[count++] = values[at]
    sum += values[at]
    variances += errors[at] ** 2
  }
  const ginis =
    count < LEAST_GINI_BASES
      ? [Number.NaN, Number.NaN]
      : [giniIndex(known.subarray(0, count).sort()), giniOfNoise(sum / count, Math.sqrt(variances / count))]
  return [
    known.length,
    count,
    ...[count / known.length, sum / count, ...ginis].map((value) => Number(value.toFixed(4))),
  ]
}

function linesOf(spread: Spread, signal: Signal, isRepresentative: boolean): string {
  const { id, geneName, length } = spread.model
  const ranges: Range[] = [[1, length], ...regionsOf(spread.model)]
  const lineOf = (range: Range, at: number): string =>
    range[0] > range[1]
      ? ''
      : csvLine([
          id,
          geneName,
          signal,
          REGIONS[at - 1] ?? 'transcript',
          ...metricsOf(spread, range),
          isRepresentative ? 'TRUE' : 'FALSE',
        ])
  return ranges.map(lineOf).join('')
}

function modelsOf(table: Table, models: Map<string, Model>, annotation = ''): Model[] {
  const remedy = 'Give a table of transcripts, and the annotation that "modtector extract --transcripts" had.'
  if (table.names.length > 0 && !table.names.some((name) => models.has(name)))
    throw new InputError(`${annotation} has none of the RNAs of ${table.path} (${someOf(table.names)}). ${remedy}`)
  const own = table.names.flatMap((name) => (table.mayHaveValues(name) && models.get(name)) || [])
  const other = own.find(({ id, length }) => length !== (table.lengthOf(id) ?? length))
  if (other) throw new InputError(`${annotation} gives "${other.id}" another length than ${table.path}. ${remedy}`)
  return own
}

export async function describeReactivities(
  table: Table,
  models: Map<string, Model>,
  options: FeaturesOptions,
  { outputs }: Context,
): Promise<Outcome> {
  const genes = groupByGene(modelsOf(table, models, options.annotation))
  const finders = await findersOf(options, models)
  const file = outputs.create(join(options.output, FEATURE_FILES.transcripts))
  file.write(HEADER)
  const tallies = chosenSignals(options.signal).map((signal) => ({
    signal,
    metagene: new Metagene(WINDOW),
    enrichments: finders.map((finder) => new Enrichment(finder)),
    counts: { transcripts: 0, genes: 0, coding_genes: 0 },
  }))
  for (const gene of genes) {
    const profiles = gene.map(({ id }) => table.read(id, REACTIVITY_COLUMNS).find(({ strand }) => strand === '+'))
    for (const { signal, metagene, enrichments, counts } of tallies) {
      const spreads = profiles.flatMap((profile, at) =>
        profile?.[signal].some(Number.isFinite) ? spreadOf(gene[at], profile, signal) : [],
      )
      if (spreads.length === 0) continue
      const byModel = new Map(spreads.map((spread) => [spread.model, spread]))
      const chosen = byModel.get(
        representativeOf([...byModel.keys()], (model) => byModel.get(model)?.known ?? 0),
      ) as Spread
      for (const spread of spreads) file.write(linesOf(spread, signal, spread === chosen))
      metagene.addTranscript(chosen.model, chosen.values)
      for (const enrichment of enrichments) enrichment.add(chosen.model, chosen.values, chosen.bases, metagene)
      counts.transcripts += spreads.length
      counts.genes++
      counts.coding_genes += Number(chosen.model.cds !== undefined)
    }
  }
  const used = tallies.filter(({ counts }) => counts.genes > 0).reverse()
  const lines = used.flatMap(({ signal, enrichments }) => enrichments.map((each) => each.line(signal)))
  if (finders.length > 0)
    outputs.write(join(options.output, FEATURE_FILES.enrichment), ENRICHMENT_HEADER + lines.join(''))
  const unmet = finders.filter(
    (_, at) => used.length > 0 && used.every(({ enrichments }) => enrichments[at].places === 0),
  )
  return {
    of: 'reactivities',
    counts: (used[0] ?? tallies[0]).counts,
    points: used.flatMap(({ signal, metagene }) => metagene.points(signal)),
    figures: [],
    warnings: those([
      used.length === 0 && warning('no_features', { cause: totalCause(table, chosenSignals(options.signal)) }),
      ...unmet.map(({ anchor }) => warning('no_places', { anchor })),
    ]),
  }
}
