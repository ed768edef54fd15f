import { type Context, defineStep } from '../../cli/step.ts'
import { knownCause } from '../../formats/causes.ts'
import { writeSummary } from '../../formats/summary.ts'
import { allReferences } from '../../formats/tables/join.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import { besideTable } from '../../io/names.ts'
import { plural } from '../../io/words.ts'
import { inTableOrder } from '../../profile/rows.ts'
import { bySignal, SIGNALS } from '../../profile/signals.ts'
import { designOf } from './design.ts'
import { testAll } from './first-pass.ts'
import { COMPARE_FLAGS, type CompareOptions } from './flags.ts'
import {
  isSignificant,
  isTested,
  type Judged,
  REGIONS_HEADER,
  regionLine,
  resultLine,
  resultsHeader,
} from './results.ts'
import { judge } from './verdicts.ts'

async function run(options: CompareOptions, { log, outputs }: Context): Promise<void> {
  const design = await designOf(options)
  const { mode, test, warnings } = design
  const file = outputs.create(options.output)
  const { frames, tallies } = await testAll(design, options['min-depth'], log)
  const judges = bySignal((signal) => judge(test, tallies[signal], options.alpha, options['min-fold']))
  const regionsFile =
    test === 'deltashape' || test === 'diffscan'
      ? outputs.create(besideTable(options.output, '.regions.csv'))
      : undefined
  const found = { tested: 0, significant: 0, regions: regionsFile && 0 }
  file.write(resultsHeader(design))
  regionsFile?.write(REGIONS_HEADER)
  for (const frame of frames.drain()) {
    const strands = frame.map(
      (tested): Judged => ({
        ...tested,
        verdicts: bySignal((signal) => judges[signal](tested, tested.outcomes[signal])),
      }),
    )
    inTableOrder(strands, (judged, row) => {
      if (!isTested(judged, row)) return
      found.tested++
      found.significant += Number(isSignificant(judged, row))
      if (!options['only-significant'] || isSignificant(judged, row))
        file.write(resultLine(judged, row, design.hasCounts))
    })
    for (const judged of strands) {
      for (const signal of SIGNALS) {
        for (const region of judged.verdicts[signal].regions) regionsFile?.write(regionLine(judged, signal, region))
        if (found.regions !== undefined) found.regions += judged.verdicts[signal].regions.length
      }
    }
    await allowInterrupts()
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
    `${test} (${mode}): ${found.significant} of ${plural(found.tested, 'position')} significant${found.regions === undefined ? '' : `, in ${plural(found.regions, 'region')}`}. Wrote ${options.output}`,
  )
}

export default defineStep({ name: 'compare', flags: COMPARE_FLAGS, run })
