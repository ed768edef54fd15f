import { dirname, join } from 'node:path'
import { names, text } from '../../cli/flags.ts'
import { defineStep } from '../../cli/step.ts'
import { gatherFindings } from './findings.ts'
import { multiQcContent } from './multiqc.ts'
import { reportPage } from './page.ts'

export const report = defineStep({
  name: 'report',
  flags: {
    input: text('FOLDER', "A run's output folder", { short: 'i', required: true }),
    output: text(
      'FILE',
      'The page; by default report.html in that folder. modtector_mqc.json, for MultiQC, goes beside it',
      { short: 'o' },
    ),
    samples: names('NAMES', 'The samples to show, in order; by default, all in the folder'),
    conditions: names('NAMES', 'The conditions to show; by default all, or none with --samples'),
    only: names(
      'PATHS',
      'Of the evaluations, folders of cells and comparisons, show only these, named as inside the folder',
    ),
    title: text('TEXT', "The page's title", { default: 'modtector report' }),
  },
  async run(options, { log, outputs }) {
    const findings = await gatherFindings(options.input, options)
    const page = options.output ?? join(options.input, 'report.html')
    outputs.write(page, reportPage(options.title, findings))
    outputs.write(join(dirname(page), 'modtector_mqc.json'), multiQcContent(findings))
    log.info(`Wrote ${page}`)
  },
})
