import { threadsOf } from '../../cli/cores.ts'
import { PRESETS } from '../../cli/presets.ts'
import { type Context, defineStep, settingsAmong } from '../../cli/step.ts'
import { CHEMISTRIES } from '../../declared/chemistries.ts'
import { indexTranscripts, readTranscripts } from '../../formats/annotation/coordinates.ts'
import { readSitesTable } from '../../formats/sites.ts'
import { writeSummary } from '../../formats/summary.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { allReferences, requireSameReferences } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { besideTable } from '../../io/names.ts'
import { plural } from '../../io/phrases.ts'
import { runTask } from '../../io/threads.ts'
import { warning } from '../../warnings/warning.ts'
import { keyOf } from './candidates.ts'
import { changesInLevel, LEAST_LEVEL_CHANGE, LEVEL_CHANGES_HEADER } from './changes.ts'
import { chooseChemistry } from './choose.ts'
import { type Observed, readsSignature } from './events.ts'
import { DEFAULT_LIMITS, FILE_FLAGS, SITES_FLAGS, type SitesFlags, type SitesOptions } from './flags.ts'
import { type Genes, isOppositeGene, withGene } from './genes.ts'
import { callMarks } from './marks.ts'
import { fitModels } from './models.ts'
import { type Experiment, type Piece, partsOf, samplePositions } from './positions.ts'
import { writeResults } from './results.ts'
import { LIST_ALL, SCAN, type Scanned, type Setup } from './scan.ts'
import { callSignatures } from './signature.ts'
import { SITES_HEADER, siteLine } from './table.ts'

async function scanAll(
  setup: Setup,
  parts: Piece[][],
  { log }: Context,
  onCovered: (bed: string) => void,
): Promise<Omit<Scanned, 'covered'>> {
  const all: Omit<Scanned, 'covered'> = { candidates: [], tested: 0, testedOnShort: 0 }
  let done = 0
  for await (const part of runTask(SCAN, setup, parts, threadsOf(setup.options))) {
    for (const candidate of part.candidates) all.candidates.push(candidate)
    all.tested += part.tested
    all.testedOnShort += part.testedOnShort
    onCovered(part.covered)
    log.progress(++done / parts.length, 'looking for sites')
  }
  return all
}

async function compareLevels(
  experiment: Experiment,
  tables: string[],
  genes: Genes,
  options: SitesOptions,
  context: Context,
): Promise<void> {
  const { chemistry, sides } = experiment
  const wanted = new Set<string>()
  for (const path of tables) {
    const rows = await readSitesTable(path)
    if (!rows)
      throw new InputError(
        `${path} is no table of sites. Give --changes-at what "modtector sites" wrote for each condition.`,
      )
    for (const row of rows) if (row.isCalled) wanted.add(keyOf(row))
  }
  const parts = partsOf(experiment)
  const positions = samplePositions(experiment, parts)
  const models = (['sample', 'control'] as const).map((side) =>
    fitModels(
      positions.map((each) => ({ base: each.base, sample: each[side] as Observed })),
      chemistry,
    ),
  )
  const { candidates } = await scanAll({ experiment, options, models: models[0], wanted }, parts, context, () => {})
  const { lines, spread, ...found } = changesInLevel(candidates, models, chemistry, options['min-depth'], options.fdr)
  const shallow = wanted.size - lines.length
  const warnings = wanted.size === 0 ? [warning('no_level_compared')] : []
  context.outputs.write(
    options.output,
    withGene(LEVEL_CHANGES_HEADER, genes) + lines.map((line, at) => withGene(line, genes, candidates[at])).join(''),
  )
  const settings = { ...settingsAmong(options, FILE_FLAGS), 'least-change': LEAST_LEVEL_CHANGE }
  writeSummary(context.outputs, options.output, {
    step: 'sites',
    settings,
    tested: lines.length,
    too_shallow: shallow,
    ...found,
    spread: Number(spread.toFixed(2)),
    warnings,
    references: allReferences(sides.flat()),
  })
  context.log.warn(...warnings)
  context.log.info(
    `The level changed at ${found.significant} of ${plural(lines.length, 'site')}; ${shallow} more are too shallow on one side. Wrote ${options.output}`,
  )
}

async function run(flags: SitesFlags, context: Context): Promise<void> {
  if (flags['changes-at'] && !flags.unmod)
    throw new UsageError("--changes-at needs the second condition's count tables in --unmod.")
  const given: Table[][] = []
  for (const paths of flags.unmod ? [flags.mod, flags.unmod] : [flags.mod])
    given.push(await Promise.all((await findTables(paths)).map((path) => Table.open(path, 'count'))))
  requireSameReferences(given.flat())
  const choice = chooseChemistry(flags.chemistry, given)
  const usual = { ...DEFAULT_LIMITS, ...PRESETS[choice.name].sites } as typeof DEFAULT_LIMITS
  const options = {
    ...flags,
    chemistry: choice.name,
    'min-depth': flags['min-depth'] ?? usual['min-depth'],
    'min-rate': flags['min-rate'] ?? usual['min-rate'],
  }
  const chemistry = CHEMISTRIES[choice.name]
  const experiment = { sides: choice.sides, chemistry, minDepth: options['min-depth'] }
  const genes =
    flags.annotation === undefined ? undefined : indexTranscripts((await readTranscripts(flags.annotation)).values())
  if (options['changes-at'])
    return compareLevels({ ...experiment, sides: given }, options['changes-at'], genes, options, context)

  const [table, covered] = [options.output, besideTable(options.output, '.tested.bed')].map((path) =>
    context.outputs.create(path),
  )
  const parts = partsOf(experiment)
  const models = fitModels(samplePositions(experiment, parts), chemistry)
  const { candidates, ...counts } = await scanAll({ experiment, options, models }, parts, context, (bed) =>
    covered.write(bed),
  )
  const isUnstranded = given[0].some(({ summary }) => summary?.settings.library === 'unstranded')
  const sites = (readsSignature(chemistry) ? callSignatures : callMarks)(
    candidates.filter((candidate) => !isUnstranded || !isOppositeGene(genes, candidate)),
    counts.tested,
    models,
    chemistry,
    options,
  )
  const lines = new Map(sites.map((site) => [keyOf(site), withGene(siteLine(site), genes, site)]))
  table.write(withGene(SITES_HEADER, genes))
  if (options.all)
    for await (const _ of runTask(LIST_ALL, { experiment, models, lines, genes }, parts, threadsOf(options), table));
  else for (const line of lines.values()) table.write(line)
  writeResults({ ...choice, ...counts, sites, models, given }, options, context)
}

export default defineStep({ name: 'sites', flags: SITES_FLAGS, run })
