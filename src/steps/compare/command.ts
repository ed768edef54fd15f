import { threadsOf } from '../../cli/cores.ts'
import { type Context, defineStep } from '../../cli/step.ts'
import { knownCause } from '../../formats/causes.ts'
import { writeSummary } from '../../formats/summary.ts'
import { allReferences } from '../../formats/tables/join.ts'
import { besideTable } from '../../io/names.ts'
import { plural } from '../../io/phrases.ts'
import { runTask } from '../../io/threads.ts'
import { designOf } from './design.ts'
import { testAll } from './first-pass.ts'
import { COMPARE_FLAGS, type CompareOptions } from './flags.ts'
import { REGIONS_HEADER, resultsHeader } from './results.ts'
import { JUDGING } from './second-pass.ts'

async function run(options: CompareOptions, { log, outputs }: Context): Promise<void> {
  const design = await designOf(options)
  const { mode, test, warnings } = design
  const file = outputs.create(options.output)
  const threads = threadsOf(options)
  const { parts, tallies } = await testAll(design, options['min-depth'], threads, log)
  const regionsFile = outputs.create(besideTable(options.output, '.regions.csv'))
  const found = { tested: 0, significant: 0, regions: 0 }
  file.write(resultsHeader(design))
  regionsFile.write(REGIONS_HEADER)
  for await (const part of runTask(
    JUDGING,
    { test, hasCounts: design.hasCounts, tallies, options },
    parts,
    threads,
    file,
  )) {
    found.tested += part.tested
    found.significant += part.significant
    regionsFile.write(part.regions.join(''))
    found.regions += part.regions.length
  }

  if (found.tested === 0)
    warnings.push(
      `No position has values on both sides, so nothing was tested. ${knownCause(design.groups.flat(), design.signals) ?? 'Check that both cover the same RNAs, and --min-depth and --signal. RNAs under other names need --match sequence.'}`,
    )
  const settings = {
    mode,
    test,
    signal: options.signal,
    match: options.match,
    'min-depth': options['min-depth'],
    'min-fold': options['min-fold'],
    alpha: options.alpha,
    regional: design.isRegional,
  }
  writeSummary(outputs, options.output, {
    step: 'compare',
    settings,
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
