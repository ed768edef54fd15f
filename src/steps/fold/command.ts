import { join } from 'node:path'
import { version } from '../../../package.json'
import { threadsOf } from '../../cli/cores.ts'
import { parseRegion } from '../../cli/region.ts'
import { type Context, defineStep, settingsAmong } from '../../cli/step.ts'
import { totalCause } from '../../formats/causes.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { FOLD_INDEX } from '../../formats/folds.ts'
import { JSON_FORMAT, toJson } from '../../formats/json.ts'
import { isNormalised } from '../../formats/scale-state.ts'
import { type MixedRegion, readMixedRegions } from '../../formats/states.ts'
import { assignStructures, type Match } from '../../formats/structures/assign.ts'
import { readStructures } from '../../formats/structures/read.ts'
import { Table } from '../../formats/tables/table.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { sampleOf } from '../../io/names.ts'
import { plural, someOf } from '../../io/phrases.ts'
import { findVienna } from '../../io/vienna.ts'
import { rnaName } from '../../profile/profile.ts'
import { SIGNALS } from '../../profile/signals.ts'
import { stored, warning } from '../../warnings/warning.ts'
import { type Foldable, foldables, rawProfile } from './choose.ts'
import { type Constraint, constraintsByRna, fitConstraint, readConstraints } from './constraints.ts'
import { Engine } from './engine.ts'
import { FOLD_FLAGS, type FoldOptions, REAGENTS } from './flags.ts'
import { type Model, predict, spanOf } from './predict.ts'
import { reagentOf } from './reagent.ts'
import { type Folded, FoldFolder } from './results.ts'
import { statesOn } from './states.ts'

const UNMATCHED_STRUCTURES_NAMED = 3

/** What is known of the RNAs beforehand. */
interface Knowledge {
  matches: Match[]
  constraints: Map<string, Constraint>
  mixed: MixedRegion[]
}

async function foldWithStates(
  engine: Engine,
  model: Model,
  rna: Foldable,
  { matches, constraints, mixed }: Knowledge,
): Promise<Folded> {
  const { reference, strand } = rna.rows
  const match = matches.find((each) => each.name === reference.name && each.strand === strand)
  const given = constraints.get(reference.name)
  const fold = (each: Foldable): ReturnType<typeof predict> =>
    predict(
      engine,
      { ...model, isCircular: model.isCircular && each.sequence.length === rna.sequence.length },
      each,
      given && fitConstraint(given, each, spanOf(model, each.sequence.length)),
    )
  const mixtures: Folded['mixtures'] = []
  const [prediction, plain] = await Promise.all([
    fold(rna),
    match && predict(engine, model, { ...rna, values: undefined }),
  ])
  for (const region of mixed) {
    const states = await Promise.all(
      (await statesOn(rna, region)).map(async (state) => ({ rna: state, prediction: await fold(state) })),
    )
    if (states.length > 0) mixtures.push({ region, states })
  }
  return { rna, prediction, match, plain, mixtures }
}

async function run(options: FoldOptions, context: Context): Promise<void> {
  const { log, outputs } = context
  const table = await Table.open(options.reactivity, 'reactivity')
  if (isNormalised(table) === false) throw rawProfile(table)
  const vienna = findVienna()
  const region = options.region === undefined ? undefined : parseRegion(options.region, (name) => table.knows(name))
  if (region && options['gene-id']) throw new UsageError('--region names its RNA, so it does not go with --gene-id.')
  const names = region ? [region.name] : (options['gene-id'] ?? table.names)
  const absent = names.find((name) => !table.hasRows(name))
  if (absent) throw new InputError(`${table.path} has no rows of "${absent}". It has ${someOf(table.names)}.`)
  const fasta = await openFastaIfGiven(options.fasta)
  const assigned = options.structure
    ? await assignStructures(table, await readStructures(options.structure), { threads: threadsOf(options) })
    : []
  const knowledge: Knowledge = {
    matches: assigned.filter((match) => typeof match !== 'string'),
    constraints: constraintsByRna(options.constraint ? await readConstraints(options.constraint) : [], names),
    mixed: options.states ? await readMixedRegions(options.states) : [],
  }
  const { reagent, source } = options.reagent ? { reagent: options.reagent, source: '' } : reagentOf(table)
  if (source) log.info(`Reagent: ${reagent} (by ${source})`)
  const { slope = REAGENTS[reagent][0], intercept = REAGENTS[reagent][1], temperature, suboptimal } = options
  const model = { slope, intercept, temperature, span: options['max-span'], isCircular: options.circular, suboptimal }
  const engine = new Engine(vienna.python, threadsOf(options))
  const folder = new FoldFolder(options.output, sampleOf(options.reactivity), context, suboptimal > 0)
  const { folds, warnings } = folder
  for (const why of assigned.filter((match) => typeof match === 'string').slice(0, UNMATCHED_STRUCTURES_NAMED))
    warnings.push(warning('unmatched_structure', { why }))

  // Several are folded at a time, and written in the table's order.
  const underWay: Promise<Folded>[] = []
  let [seen, thin] = [0, 0]
  for await (const stretches of foldables(table, names, region, fasta, options)) {
    thin += Number(stretches.length === 0)
    for (const rna of stretches) {
      if (rna.sequence.includes('N') && !fasta) warnings.push(warning('unknown_bases', { rna: rnaName(rna.rows) }))
      underWay.push(foldWithStates(engine, model, rna, knowledge))
      underWay.at(-1)?.catch(() => {})
      if (underWay.length > 2 * threadsOf(options)) folder.add(await (underWay.shift() as Promise<Folded>))
    }
    log.progress((++seen - underWay.length) / names.length, 'folding')
  }
  for (const folding of underWay) folder.add(await folding)

  const tooThin = { count: thin, coverage: options['min-coverage'] }
  const none = warning('nothing_folded', {
    ...tooThin,
    cause: totalCause(table, options.signal ? [options.signal] : SIGNALS),
  })
  if (folds.length === 0 && !options['allow-empty']) throw new InputError(`${table.path}: ${none.text}`)
  if (folds.length === 0 || thin > 0) warnings.push(folds.length === 0 ? none : warning('not_folded', tooThin))
  const files = ['reactivity', 'output', 'fasta', 'structure', 'states', 'threads', 'allow-empty'] as const
  const settings = {
    ...settingsAmong(options, [...files]),
    constraint: options.constraint && true,
    reagent,
    slope,
    intercept,
    ViennaRNA: vienna.version,
  }
  outputs.write(
    join(options.output, FOLD_INDEX),
    toJson({ format: JSON_FORMAT, version, settings, folds, ...stored(warnings) }),
  )
  folder.close()
  log.warn(...warnings)
  const partial = folds.filter(({ stretch }) => stretch).length
  if (partial > 0 && !region)
    log.info(`${plural(partial, 'fold')} took only the covered stretch of an RNA, and can show no pair that leaves it.`)
  log.info(`Folded ${plural(folds.length, 'RNA')} with ViennaRNA ${vienna.version} into ${options.output}`)
}

export default defineStep({ name: 'fold', flags: FOLD_FLAGS, checkPrograms: findVienna, run })
