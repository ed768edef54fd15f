import { basename } from 'node:path'
import { threadsOf } from '../../cli/cores.ts'
import { decimal, inputFiles, text } from '../../cli/flags.ts'
import { MOLECULE_FLAGS, openMolecules } from '../../cli/molecule-inputs.ts'
import { defineStep, settingsAmong } from '../../cli/step.ts'
import { readStructures } from '../../formats/structures/read.ts'
import { writeSummary } from '../../formats/summary.ts'
import { sampleOf } from '../../io/names.ts'
import { grouped, plural } from '../../io/phrases.ts'
import { defineTask, runTask } from '../../io/threads.ts'
import { loadRnas } from '../../molecules/load.ts'
import type { Rna } from '../../molecules/screen.ts'
import { those, warning } from '../../warnings/warning.ts'
import { linksOf, type TestedRna } from './links.ts'
import { describeLinks, writeLinks } from './results.ts'
import { type Tested, testPairs } from './test.ts'

const TEST = defineTask(
  'pairs',
  (bases: string) =>
    (rna: Rna): Tested =>
      testPairs(rna, bases),
)

export default defineStep({
  name: 'pairs',
  flags: {
    ...MOLECULE_FLAGS,
    output: text('FILE', 'The table of pairs. NAME.helices.csv and the figures in NAME.plots go beside it', {
      short: 'o',
      required: true,
    }),
    structure: inputFiles('Known structures, or a folder of them, to draw beside the pairs', { short: 's' }),
    fdr: decimal('List the pairs with a q-value up to this', { default: 0.05, max: 0.2 }),
  },
  async run(options, { log, outputs }) {
    const { treated, control, fasta, deep, shallow } = await openMolecules(options)
    const structures = options.structure ? await readStructures(options.structure) : []
    const results: TestedRna[] = []
    for await (const rnas of loadRnas(deep, treated, control, fasta)) {
      let at = 0
      for await (const tested of runTask(TEST, options.bases, rnas, threadsOf(options))) {
        results.push({ ...tested, rows: rnas[at].rows, fragments: rnas[at++].reads.count })
        log.progress(results.length / deep.length, 'testing pairs')
      }
    }
    const tested = results.reduce((sum, { tests }) => sum + tests, 0)
    const links = linksOf(results, structures, options.fdr)
    writeLinks(links, options.output, sampleOf(options.mod), outputs)
    const warnings = those([
      shallow.length > 0 && warning('too_few_for_pairs', { count: shallow.length, least: options['min-reads'] }),
      tested === 0 && warning('no_pair_tested'),
    ])
    const found = links.flatMap(({ calls }) => calls).length
    writeSummary(outputs, options.output, {
      step: 'pairs',
      settings: settingsAmong(options, ['mod', 'unmod', 'fasta', 'annotation', 'output', 'threads', 'structure']),
      tested,
      significant: found,
      rnas: links.map(describeLinks),
      warnings,
      references: [...new Map(results.map(({ rows }) => [rows.reference.name, rows.reference])).values()],
    })
    log.warn(...warnings)
    log.info(`${grouped(found)} of ${plural(tested, 'pair')} are linked. Wrote ${basename(options.output)}`)
  },
})
