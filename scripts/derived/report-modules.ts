// The report's two Nextflow modules: one for the folders of a host's choice, and one for a whole run.
import { JOBS } from '../../src/declared/jobs.ts'
import { STEPS } from '../../src/declared/steps.ts'
import { moduleText } from './modules.ts'

const { flags = {}, outputs } = JOBS.report
const STAGED = '_results'
/** By flag, where the released key of meta has another name. */
const META_KEYS: Record<string, string> = {
  only: 'expected',
  'input-names': 'inputs',
  'checksum-lists': 'checksum_lists',
}

const PAGE = [`path "\${prefix}.html", emit: page`, `path '${outputs.multiqc}', emit: multiqc`]
const OUTPUT = `--output \${quoted(prefix + '.html')}`

function wordOf(flag: string): string {
  if (flags[flag] === true) return `--${flag}`
  return flags[flag] === '{outdir}'
    ? `--${flag} ${STAGED}`
    : `\${setting('--${flag}', meta.${META_KEYS[flag] ?? flag})}`
}

export function reportModule(notice: string): string {
  const folders = Object.keys(STEPS.report.module?.shared ?? {})
  return moduleText(notice, {
    name: 'report',
    step: 'report',
    comment: 'Writes the page for meta.samples and meta.conditions.',
    inputs: ['val meta', ...folders.map((folder) => `path(${folder}, stageAs: '${STAGED}/${folder}/*')`)],
    outputs: PAGE,
    words: [...['input', 'samples', 'conditions'].map(wordOf), OUTPUT],
    stubbed: `[prefix + '.html', '${outputs.multiqc}']`,
  })
}

export function runReportModule(notice: string): string {
  return moduleText(notice, {
    name: 'report_run',
    step: 'report',
    comment:
      'Writes the page of a whole run. meta.folders says where each result lies in the run, or that it is the _sheet or _given, and meta.expected what must not be missing.',
    inputs: ["tuple val(meta), path(results, stageAs: '_staged/?/*')"],
    outputs: [
      ...PAGE,
      `path '${outputs.warnings}', emit: warnings`,
      `path '{${outputs.sheet},${outputs.inputs}}', emit: inputs`,
    ],
    locals: [
      'def byFolder = asList(results).withIndex().groupBy { _path, index -> meta.folders[index] }',
      '    .collectEntries { folder, entries -> [folder, entries.collect { path, _index -> path }] }',
      "def links = byFolder.findAll { folder, _paths -> !folder.startsWith('_') }.collect { folder, paths ->",
      `    def place = quoted('${STAGED}/' + folder)`,
      "    def wayUp = '../' * (folder.count('/') + 2)",
      `    "mkdir -p \${place} && ln -s \${quoted(paths.collect { path -> wayUp + path })} \${place}"`,
      '}',
    ],
    before: [`\${links.join('\\n    ')}`],
    words: [
      ...Object.keys(flags).map(wordOf),
      `\${setting('--sheet', byFolder['_sheet'])} \${setting('--other-inputs', byFolder['_given'])}`,
      `--sheet-copy ${outputs.sheet} --input-list ${outputs.inputs}`,
      `--warnings ${outputs.warnings} --versions versions.yml`,
      OUTPUT,
    ],
    stubbed: `[prefix + '.html', '${outputs.multiqc}', '${outputs.warnings}', '${outputs.sheet}', '${outputs.inputs}']`,
  })
}
