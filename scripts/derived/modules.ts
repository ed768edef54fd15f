// A Nextflow module for each step, from its ports and its kinds of job. A key of meta chooses among those.
import { version } from '../../package.json'
import type { JobDeclaration } from '../../src/declared/jobs/declaration.ts'
import { CHECKSUMS as CHECKSUM_LISTS } from '../../src/declared/jobs/declaration.ts'
import { COMPACT_STEPS, JOB_KINDS, JOBS } from '../../src/declared/jobs.ts'
import { SHEET_COLUMNS } from '../../src/declared/sheet.ts'
import { STEPS, type StepName } from '../../src/declared/steps.ts'
import { fill, tableEnding } from '../../src/declared/subjects.ts'
import { ownRequests } from './nextflow.ts'

/** The report's modules stage whole folders, and have a template of their own. */
export function hasGeneralModule(step: StepName): boolean {
  return step !== 'report' && STEPS[step].module !== undefined
}

interface Quirks {
  /** Groovy for a port's words. */
  ports?: Record<string, string>
  /** A variable for the path of an output that has no fixed place beside the others. */
  paths?: Record<string, [variable: string, value: string]>
  /** Shell lines before the step. */
  before?: string[]
}

const CHECKSUMS: Quirks['paths'] = {
  checksums: ['checksumFile', `'${CHECKSUM_LISTS.replace('*', "' + prefix + '")}'`],
}

/** Where a released module takes something in a way that no job declares. */
const QUIRKS: Partial<Record<StepName, Quirks>> = {
  align: { paths: CHECKSUMS },
  count: { paths: CHECKSUMS },
  merge: { paths: CHECKSUMS, before: [`\${linkSummaries(tables)}`] },
  norm: {
    ports: {
      scale:
        "option(meta.groups || asList(scale).any { path -> path.name =~ /[.]csv([.]gz)?$/ } ? '--scale-from' : '--use-scale', scale)",
    },
    paths: { scale: ['scaleFile', "outputPrefix((meta.save_scale ?: 'none') + '.scale.json', meta)"] },
  },
}

/** Their files may share a name, so each is staged in a folder of its own. */
const PORTS_OF_USERS_FILES = ['reads', 'mates', 'bam', 'tables']
const HELPERS = [
  'asList',
  'image',
  'linkSummaries',
  'makeEmpty',
  'megabytesOf',
  'option',
  'outputPrefix',
  'quoted',
  'setting',
  'stepArguments',
  'requireVersion',
  'withRiders',
]

type Job = Pick<JobDeclaration, 'flags' | 'outputs' | 'outputFlags' | 'module'>

/** The step's plain job, and one for each thing that sets a job apart. */
function jobsOf(step: StepName): { plain: Job; variants: (Job & Required<Pick<Job, 'module'>>)[]; all: Job[] } {
  const all: Job[] = JOB_KINDS.map((kind) => JOBS[kind]).filter((job) => job.step === step)
  const variants = new Map(
    all.flatMap(({ module, ...job }) => (module ? [[module.if, { ...job, module }] as const] : [])),
  )
  return {
    plain: all.find(({ module }) => !module) ?? { outputs: { folder: '*/' } },
    variants: [...variants.values()],
    all,
  }
}

function fixedFlags({ flags = {} }: Job): string[] {
  return Object.entries(flags)
    .filter(([, value]) => !String(value).includes('{'))
    .map(([flag, value]) => (value === true ? `--${flag}` : `--${flag} ${value}`))
}

/** Groovy that gives the plain job's value unless a variant has another. */
function chosen(step: StepName, textOf: (job: Job) => string): string {
  const { plain, variants } = jobsOf(step)
  const differing = variants.filter((job) => textOf(job) !== textOf(plain))
  return differing.reduceRight((rest, job) => `${job.module.if} ? ${textOf(job)} : ${rest}`, textOf(plain))
}

function endingOf(output: string): string {
  return output.replace(/^\*|\/$/g, '')
}

/** Groovy for the path of an output with this ending. */
function besidePrefix(ending: string): string {
  const [plain, compact] = [false, true].map((isCompact) => ending.replace('{csv}', tableEnding(isCompact)))
  return plain === compact ? `prefix + '${plain}'` : `prefix + (meta.compact ? '${compact}' : '${plain}')`
}

function pathOf(step: StepName, key: string, output: string): string {
  return QUIRKS[step]?.paths?.[key]?.[0] ?? (endingOf(output) ? besidePrefix(endingOf(output)) : 'prefix')
}

function wordsOf(step: StepName): string[] {
  const { plain, variants, all } = jobsOf(step)
  const { inputs, shared, riders = [] } = STEPS[step].module ?? {}
  const ports = Object.entries({ ...inputs, ...shared }).map(([port, [flag]]) => {
    const own = chosen(step, (job) => `'--${job.module?.ports?.[port] ?? flag}'`)
    const further = riders
      .filter(([ridden]) => ridden === port)
      .map(([, rider, key, files = 1]) => `'--${rider}': meta.${key} ? ${files} : 0`)
    const plain = QUIRKS[step]?.ports?.[port] ?? `option(${own}, ${port})`
    return `\${${further.length > 0 ? `withRiders(${own}, ${port}, [${further.join(', ')}])` : plain}}`
  })
  const settings = all
    .flatMap(({ flags = {} }) => Object.entries(flags))
    .filter(([, value]) => String(value).includes('{'))
    .map(([flag]) => `\${setting('--${flag}', meta.${flag.replaceAll('-', '_')})}`)
  const ofVariants = variants.flatMap((job) => {
    const further = fixedFlags(job).filter((flag) => !fixedFlags(plain).includes(flag))
    const outputs = Object.entries(job.outputFlags ?? {})
      .filter(([flag]) => flag !== 'checksums')
      .map(([flag, key]) => `option('--${flag}', ${pathOf(step, key, job.outputs[key])})`)
    return [...(further.length > 0 ? [`'${further.join(' ')}'`] : []), ...outputs].map(
      (words) => `\${${job.module.if} ? ${words} : ''}`,
    )
  })
  const checksums = QUIRKS[step]?.paths?.checksums
    ? [`\${meta.checksums ? option('--checksums', checksumFile) : ''}`]
    : []
  const output = chosen(step, ({ outputs }) => pathOf(step, ...Object.entries(outputs)[0]))
  return [
    ...ports,
    ...fixedFlags(plain),
    ...(COMPACT_STEPS.includes(step) ? [`\${meta.compact ? '--compact' : ''}`] : []),
    ...ofVariants,
    ...new Set(settings),
    ...checksums,
    `--output \${quoted(${output})}`,
  ]
}

function outputLines(step: StepName): string[] {
  const { plain, all } = jobsOf(step)
  const [main, ...others] = Object.keys(STEPS[step].module?.outputs ?? {})
  const outputs = all.concat(plain).flatMap((job) => Object.entries(job.outputs))
  const endings = [
    ...new Set(
      outputs
        .filter(([key]) => !others.includes(key))
        .flatMap(([, output]) => fill(endingOf(output), { csv: [false, true].map(tableEnding) })),
    ),
  ].sort()
  const lineOf = (key: string): string => {
    const variable = QUIRKS[step]?.paths?.[key]?.[0]
    const ending = endingOf(outputs.find(([each]) => each === key)?.[1] ?? '')
    const own = key === 'checksums' ? `tuple val(meta), path("\${${variable}}")` : `path "\${${variable}}"`
    const path = variable ? own : `tuple val(meta), path("\${prefix}${ending}")`
    return `${path}, emit: ${key}${all.every((job) => key in job.outputs) ? '' : ', optional: true'}`
  }
  return [
    `tuple val(meta), path("\${prefix}${endings.length > 1 ? `{${endings.join()}}` : endings[0]}"), emit: ${main}`,
    ...others.map(lineOf),
  ]
}

interface Parts {
  name: string
  step: StepName
  comment: string
  inputs: string[]
  outputs: string[]
  /** Groovy before both scripts, and before the real one alone. */
  variables?: string[]
  locals?: string[]
  before?: string[]
  words: string[]
  /** Groovy for the stub's files, and folders with a last slash. */
  stubbed: string
}

/** A host may take outputs by their place, so those that came after a release follow its versions. */
function isLater(output: string): boolean {
  return /emit: (doses|bed|bai|checksums|inputs)\b/.test(output)
}

export function moduleText(notice: string, parts: Parts): string {
  const { name, step, comment, inputs, outputs, variables = [], locals = [], before = [], words, stubbed } = parts
  const lines = (all: string[]): string => all.map((line) => `    ${line}`).join('\n')
  // lib/publishing notes the task's folder in origin, which the cache then keeps.
  const named = ['prefix = outputPrefix(task.ext.prefix, meta)', 'origin = []', ...variables]
  const threads = STEPS[step].isSerial ? '' : ` --threads \${task.cpus}`
  const flags = SHEET_COLUMNS[`${step}_args`] ? `meta.row_${step}_args ?: task.ext.args` : 'task.ext.args'
  const check = `\${requireVersion('${step}', '${version}', task.ext.build)}`
  const command = [
    `modtector-${step}${threads} \${stepArguments(${flags})} \${setting('--preset', meta.row_preset)}`,
    ...words,
  ]
  const process = `process MODTECTOR_${name.toUpperCase()} {
    tag "\${meta.id}"
    label '${STEPS[step].resources}'
${lines([`container { image(task, '${step}') }`, ...ownRequests(step)])}

    input:
${lines(inputs)}

    output:
${lines([...outputs.filter((each) => !isLater(each)), "path 'versions.yml', emit: versions", ...outputs.filter(isLater)])}

    when:
    task.ext.when == null || task.ext.when

    script:
${lines([...named, ...locals, '"""', check, ...before, command.join(' \\\\\n        '), '"""'])}

    stub:
${lines([...named, '"""', `\${makeEmpty(${stubbed})}`, 'touch versions.yml', '"""'])}
}
`
  const used = HELPERS.filter((helper) => process.includes(`${helper}(`))
  return `// ${notice}\ninclude { ${used.join(' ; ')} } from '../lib/command'\n\n// ${comment}\n${process}`
}

export function generalModule(notice: string, step: StepName): string {
  const { inputs = {}, shared = {} } = STEPS[step].module ?? {}
  const staged = (port: string): string =>
    `path(${port}, stageAs: '_${port}${PORTS_OF_USERS_FILES.includes(port) ? '?' : ''}/*')`
  const own = Object.keys(inputs).map(staged)
  const stubsOf = ({ outputs }: Job): string =>
    `[${Object.entries(outputs)
      .filter(([key]) => key !== 'checksums')
      .map(([key, output]) => QUIRKS[step]?.paths?.[key]?.[0] ?? besidePrefix(output.slice(1)))
      .join(', ')}]`
  const withChecksums = (paths: string): string =>
    QUIRKS[step]?.paths?.checksums ? `(${paths}) + (meta.checksums ? [checksumFile] : [])` : paths
  return moduleText(notice, {
    name: step,
    step,
    comment: `${STEPS[step].description}.`,
    inputs: [
      own.length > 0 ? `tuple ${['val(meta)', ...own].join(own.length > 3 ? ',\n        ' : ', ')}` : 'val meta',
      ...Object.keys(shared).map(staged),
    ],
    outputs: outputLines(step),
    variables: Object.values(QUIRKS[step]?.paths ?? {}).map(([variable, value]) => `${variable} = ${value}`),
    words: wordsOf(step),
    before: QUIRKS[step]?.before,
    stubbed: withChecksums(chosen(step, stubsOf).replace(/\] : /g, ']\n        : ')),
  })
}
