// Every kind of job, declared once. `run` and `report` read this, and the Snakemake rules and Nextflow modules are made from it.
import { CELLS } from './jobs/cells.ts'
import { CONDITION_FEATURES, CONDITIONS, CONTRASTS } from './jobs/conditions.ts'
import { type JobDeclaration, type Jobs, SMALL_TABLE, TABLE } from './jobs/declaration.ts'
import { ALIGNMENT, COUNTING } from './jobs/libraries.ts'
import { DISCOVERIES, SAMPLE_FEATURES, SAMPLES } from './jobs/samples.ts'
import { SITES } from './jobs/sites.ts'
import { fill, type Subject, tableEnding } from './subjects.ts'

const OTHERS = {
  convert: {
    step: 'convert',
    description: "Reads another tool's file.",
    scope: 'foreign',
    inputs: { input: '$foreign' },
    stem: 'converted/{name}',
    outputs: SMALL_TABLE,
    isIntermediate: true,
  },
  report: {
    step: 'report',
    description: 'Writes the report. It waits for all other jobs, and names those that failed.',
    scope: 'run',
    inputs: { sheet: '$input', 'other-inputs': '$small_inputs' },
    flags: {
      input: '{outdir}',
      'allow-missing': true,
      only: '{reported}',
      samples: '{samples}',
      conditions: '{conditions}',
      'input-names': '{input_names}',
      runner: '{runner}',
      'checksum-lists': '{checksum_lists}',
    },
    stem: 'report',
    outputs: {
      page: '*.html',
      warnings: 'pipeline_info/warnings.txt',
      versions: 'pipeline_info/versions.yml',
      multiqc: 'modtector_mqc.json',
      sheet: 'pipeline_info/samples.csv',
      inputs: 'pipeline_info/inputs.csv',
    },
    outputFlags: { warnings: 'warnings', versions: 'versions', 'sheet-copy': 'sheet', 'input-list': 'inputs' },
    isIntermediate: true,
  },
} satisfies Jobs

/** An assay for natural modifications has none of these. */
function forProbing<Some extends Jobs>(jobs: Some): Some {
  return Object.fromEntries(
    Object.entries(jobs).map(([kind, job]) => [kind, { ...job, when: [...(job.when ?? []), '!chemistry'] }]),
  ) as Some
}

const DECLARED = {
  ...ALIGNMENT,
  ...COUNTING,
  ...forProbing({ ...SAMPLES, ...DISCOVERIES, ...CELLS, ...CONDITIONS, ...CONTRASTS }),
  ...SITES,
  ...SAMPLE_FEATURES,
  ...CONDITION_FEATURES,
  ...OTHERS,
}

export type JobKind = keyof typeof DECLARED
export const JOBS: Record<JobKind, JobDeclaration> = DECLARED
export const JOB_KINDS = Object.keys(JOBS) as JobKind[]

/** As named in the output folder, with its variables still in braces. By default the first. */
export function outputTemplate({ stem, outputs }: JobDeclaration, key = Object.keys(outputs)[0]): string {
  return outputs[key].replace('*', stem).replace(/\/$/, '')
}

/** A large table has its plain name, unless the subject says otherwise. */
export function outputOf(kind: JobKind, subject: Subject, key?: string): string {
  return fill(outputTemplate(JOBS[kind], key), { csv: tableEnding(false), ...subject })[0]
}

/** Names the job in messages, and its log. */
export function nameTemplate(job: JobDeclaration): string {
  return outputTemplate(job).replace(/\.(\{csv\}|csv|html|bam)$/, '')
}

/** The steps that write large tables, and so get the run's switch. */
export const COMPACT_STEPS = [
  ...new Set(Object.values(JOBS).flatMap(({ step, outputs }) => (outputs.table === TABLE.table ? [step] : []))),
]
