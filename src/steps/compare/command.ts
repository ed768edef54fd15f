import { threadsOf } from '../../cli/cores.ts'
import { type Context, defineStep } from '../../cli/step.ts'
import { knownCause } from '../../formats/causes.ts'
import { writeSummary } from '../../formats/summary.ts'
import { allReferences } from '../../formats/tables/join.ts'
import { besideTable } from '../../io/names.ts'
import { plural } from '../../io/phrases.ts'
import { runTask } from '../../io/threads.ts'
import { warning } from '../../warnings/warning.ts'
import { compareGroups } from './cell-groups.ts'
import { findChanges } from './changes/find.ts'
import { designOf, settingsOf } from './design.ts'
import { testAll } from './first-pass.ts'
import { COMPARE_FLAGS, type CompareOptions } from './flags.ts'
import { parkVerdicts } from './given-verdicts.ts'
import { REGIONS_HEADER, resultsHeader } from './results.ts'
import { JUDGING } from './second-pass.ts'

/** A refolding opens some bases and closes others. This many sites, with this share in one direction, look like something else. */
const LEAST_LOPSIDED_SITES = 10
const LOPSIDED_SHARE = 0.9

async function run(options: CompareOptions, context: Context): Promise<void> {
  const { log, outputs } = context
  const threads = threadsOf(options)
  if (options.groups !== undefined) return compareGroups(options.groups, options, threads, context)
  const design = await designOf(options)
  const { mode, test, warnings } = design
  if (test === 'changes') return findChanges(design, options.output, options, threads, context)
  const file = outputs.create(options.output)
  const verdicts = design.takesVerdicts ? await parkVerdicts(options.verdicts as string) : undefined
  const { parts, tallies } = await testAll(design, options['min-depth'], threads, log, verdicts)
  let higher = 0
  const regionsFile = outputs.create(besideTable(options.output, '.regions.csv'))
  const found = { tested: 0, significant: 0, regions: 0 }
  file.write(resultsHeader(design))
  regionsFile.write(REGIONS_HEADER)
  for await (const part of runTask(
    JUDGING,
    { test, hasCounts: design.hasCounts, minFold: design.minFold, tallies, options },
    parts,
    threads,
    file,
  )) {
    found.tested += part.tested
    found.significant += part.significant
    higher += part.higher
    regionsFile.write(part.regions.join(''))
    found.regions += part.regions.length
  }

  if (found.tested === 0)
    warnings.push(
      warning('nothing_compared', { cause: knownCause(design.groups.flat(), design.signals), needsSignal: false }),
    )
  const isLopsided = Math.max(higher, found.significant - higher) >= LOPSIDED_SHARE * found.significant
  if (mode !== 'mod-vs-unmod' && !design.takesVerdicts && found.significant >= LEAST_LOPSIDED_SITES && isLopsided)
    warnings.push(warning('one_way_sites', { count: found.significant, test }))
  writeSummary(outputs, options.output, {
    step: 'compare',
    settings: settingsOf(design, options),
    ...found,
    warnings,
    references: allReferences(design.groups.flat()),
  })
  log.warn(...warnings)
  log.info(
    `${test} (${mode}): ${found.significant} of ${plural(found.tested, 'position')} significant, in ${plural(found.regions, 'region')}. Wrote ${options.output}`,
  )
}

export default defineStep({ name: 'compare', flags: COMPARE_FLAGS, run })
