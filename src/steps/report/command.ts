import { dirname, join, relative } from 'node:path'
import { inputFile, inputFiles, names, text, toggle } from '../../cli/flags.ts'
import { defineStep } from '../../cli/step.ts'
import { appendTo } from '../../collections/lists.ts'
import { outputOf } from '../../declared/jobs.ts'
import { someOf } from '../../io/phrases.ts'
import { pasteable } from '../../warnings/remedies.ts'
import { remedyOf } from '../../warnings/warning.ts'
import { gatherBrowser } from './browser/gather.ts'
import { allWarnings, type Findings, gatherFindings } from './findings.ts'
import { inputList, readLibraryFiles, sameReads, sheetCopy } from './inputs.ts'
import { multiQcContent } from './multiqc.ts'
import { reportPage } from './page.ts'
import { readSimilarity } from './similarity.ts'
import { sourcesOf } from './sources.ts'
import { versionLines } from './versions.ts'

const MAX_NAMES = 10

function describeLibrary(item: string): [string, string] {
  const [sample, role, count, ...name] = item.split(':')
  return [`${sample}:${role}`, `${name.join(':')}${Number(count) > 1 ? ` and ${Number(count) - 1} more` : ''}`]
}

/** A warning that several samples share stands once, so that it cannot bury the others. */
function warningLines(findings: Findings, runner: string | undefined): string {
  const namesOf = new Map<string, string[]>()
  for (const [name, given] of allWarnings(findings)) {
    const remedy = remedyOf(given)
    const advice = remedy
      ? ` Try: ${pasteable(remedy, runner?.split(':')[0] === 'snakemake' ? 'snakemake' : 'run')}`
      : ''
    appendTo(namesOf, given.text + advice, name)
  }
  return Array.from(namesOf, ([text, sharing]) => `${someOf(sharing, MAX_NAMES)}: ${text}\n`).join('')
}

export default defineStep({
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
      "The run's results, named as inside the folder. Others are an earlier run's, and are not shown",
    ),
    'allow-missing': toggle('Report a sample, condition or result that is missing as failed, and show the rest'),
    'input-names': names('ITEMS', 'The files to name for each library, as SAMPLE:ROLE:NUMBER:FIRST_NAME'),
    warnings: text('FILE', 'Also write the warnings here, one a line'),
    versions: text('FILE', "Also write every program's version here"),
    runner: text(
      'NAME:VERSION',
      'A workflow engine to list among those, in whose form the warnings give their remedies',
    ),
    sheet: inputFile("The run's sample sheet"),
    'sheet-copy': text('FILE', 'Also copy the sheet here'),
    'checksum-lists': names('PATHS', 'What the jobs wrote with --checksums, named as inside the folder'),
    'other-inputs': inputFiles("The run's other files, such as the reference"),
    'input-list': text('FILE', 'Also list all those inputs here, with their sizes and checksums'),
    title: text('TEXT', "The page's title", { default: 'modtector report' }),
  },
  async run(options, { log, outputs }) {
    const findings = await gatherFindings(options.input, options)
    findings.similarity = await readSimilarity(options.input, findings)
    const files = await readLibraryFiles(options.input, options['checksum-lists'] ?? [])
    for (const { replicates, warnings } of findings.conditions) warnings.push(...sameReads(replicates, files))
    const page = options.output ?? join(options.input, 'report.html')
    // A workflow writes the page away from the folder that it will lie in.
    const way = options.only ? '' : relative(dirname(page), options.input)
    const linkRoot = way && `${way.split('/').map(encodeURIComponent).join('/')}/`
    const inputNames = new Map((options['input-names'] ?? []).map(describeLibrary))
    const data = await gatherBrowser(options.input, sourcesOf(options.input, findings))
    outputs.write(page, reportPage(findings, data, { title: options.title, linkRoot, inputNames }))
    outputs.write(join(dirname(page), outputOf('report', {}, 'multiqc')), multiQcContent(findings))
    if (options.warnings !== undefined) outputs.write(options.warnings, warningLines(findings, options.runner))
    if (options.versions !== undefined) outputs.write(options.versions, versionLines(findings, options.runner))
    if (options['sheet-copy'] !== undefined) outputs.write(options['sheet-copy'], sheetCopy(options.sheet))
    if (options['input-list'] !== undefined)
      outputs.write(
        options['input-list'],
        await inputList(files, [options.sheet ?? [], options['other-inputs'] ?? []].flat()),
      )
    log.info(`Wrote ${page}`)
  },
})
