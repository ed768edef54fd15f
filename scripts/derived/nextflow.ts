// Nextflow's configuration, and nf-core's description of each module.
import { ALIGNED_CONVERSIONS } from '../../src/declared/chemistries.ts'
import {
  GZIPPED_FASTA_FACTOR,
  PIPELINE_STEPS,
  RESOURCES,
  type Request,
  STEPS,
  type StepName,
} from '../../src/declared/steps.ts'
import { NEXTFLOW_GROUPS } from './schemas.ts'

export function parameterConfig(notice: string): string {
  const lines = Object.values(NEXTFLOW_GROUPS)
    .flatMap(([, parameters]) => Object.entries(parameters))
    .map(
      ([name, { default: value = null }]) =>
        `    ${name.padEnd(20)} = ${typeof value === 'string' ? `'${value}'` : value}`,
    )
  return `// ${notice}\nparams {\n${lines.join('\n')}\n}\n`
}

const KILLED = 'task.exitStatus in ((130..145) + [104, 175]) || task.exitStatus == Integer.MAX_VALUE'
const RETRIES = 3

const DOUBLING = '2 ** (task.attempt - 1)'

/** The directives of a module whose requests follow its files, which a config cannot see. */
export function ownRequests(name: StepName): string[] {
  const { memoryMb, memoryMbPerFastaMb: perMb, diskMbPerInputMb }: Request = RESOURCES[STEPS[name].resources]
  const threeLetters = `/--conversion|(${Object.keys(ALIGNED_CONVERSIONS).join('|')})\\b/`
  const copies = `("\${meta.row_preset} \${meta.row_align_args ?: task.ext.args}" =~ ${threeLetters} ? 2 : 1)`
  const bytes = `(fasta.name.endsWith('.gz') ? ${GZIPPED_FASTA_FACTOR} : 1) * fasta.size()`
  const memory = `${memoryMb} + ((annotation ? ${perMb?.[0]} : ${perMb?.[1]}) * ${copies} * ${bytes}).intdiv(1000000)`
  const inputs = Object.keys(STEPS[name].module?.inputs ?? {}).filter((port) => port !== 'index')
  const inputMb = `megabytesOf([${inputs.join(', ')}])`
  return [
    ...(perMb ? [`memory { (${memory}).MB * ${DOUBLING} }`] : []),
    ...(diskMbPerInputMb
      ? [
          `disk { (${perMb ? `(index ? ${memoryMb} : ${memory})` : memoryMb} + ${diskMbPerInputMb} * ${inputMb}).MB * ${DOUBLING} }`,
        ]
      : []),
  ]
}

/** A failed job's messages go to logs/PROCESS/ID.log in the output folder, for the report. */
function retryThen(otherwise: string): string {
  return `{
        if ((${KILLED}) && task.attempt <= ${RETRIES}) {
            return 'retry'
        }
        if (params.outdir && task.workDir?.resolve('.command.err')?.exists()) {
            task.workDir.resolve('.command.err').copyTo([params.outdir, 'logs', task.process.tokenize(':').last(), task.tag + '.log'].join('/'))
        }
        return ${otherwise}
    }`
}

export function resourceConfig(notice: string): string {
  const labels = Object.entries<Request>(RESOURCES).map(([label, request]) => {
    const cpus = request.threads.map((name) => `params.${name}?.toInteger()`).join(' ?: ')
    const memory = request.memoryMbPerFastaMb
      ? '// Its module asks for memory by the size of the FASTA.'
      : `memory = { ${request.memoryMb}.MB * ${DOUBLING} }`
    return `    withLabel: ${label} {
        cpus   = ${cpus ? `{ ${cpus} }` : 1}
        ${memory}
        time   = { ${request.minutes}.min * task.attempt }
    }`
  })
  return `// ${notice}
// A job that is killed is tried again with more. A site's process.resourceLimits caps every request.
process {
    errorStrategy = ${retryThen("params.keep_going.toString().equalsIgnoreCase('true') ? 'ignore' : 'finish'")}
    maxRetries    = ${RETRIES}

    // Takes the place of a plain errorStrategy = 'ignore', which would lose the retries.
    ext.retry_then_ignore = ${retryThen("'ignore'")}

${labels.join('\n')}
}
`
}

export function moduleConfig(notice: string): string {
  const flags = PIPELINE_STEPS.map(
    (step) => `    withName: 'MODTECTOR_${step.toUpperCase()}(_.+)?' {
        ext.args = { "\${params.preset ? '--preset ' + params.preset : ''} \${params.${step}_args ?: ''}" }
    }`,
  )
  return `// ${notice}
// Each step's flags, and where its results go.
process {
    withName: 'MODTECTOR_.*' {
        ext.image        = { params.image }
        ext.image_prefix = { params.image_prefix }
        ext.image_tag    = { params.image_tag }
        // By default a task from the cache would leave another run's file in place.
        publishDir       = [
            path: { "\${params.outdir}" },
            mode: params.publish_dir_mode,
            overwrite: true,
            saveAs: { name -> name == 'versions.yml' ? null : name },
        ]
        // lib/publishing makes this the saveAs above, where the strict parser would not let it name the task.
        ext.save_as      = { name -> name == 'versions.yml' || task.ext.stays_unpublished.test(task, name) ? null : name }
    }
    withName: 'MODTECTOR_SIMULATE' {
        ext.args = '--cells 6'
    }
${flags.join('\n')}
}
`
}

export function moduleDescription(notice: string, name: StepName): string {
  const { description, module: { inputs, shared = {}, outputs } = { inputs: {}, outputs: {} } } = STEPS[name]
  const entry = (indent: string, port: string, meaning: string, type = 'file'): string => {
    const inner = ' '.repeat(indent.length + 2)
    return `${indent}${port}:\n${inner}type: ${type}\n${inner}description: ${JSON.stringify(meaning)}`
  }
  const meta = (indent: string): string =>
    entry(indent, 'meta', 'The sample, with at least an id. It is handed on whole', 'map')
  return `# ${notice}
name: modtector_${name}
description: ${JSON.stringify(description)}
keywords: [rna, structure, chemical probing, ${name}]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
${[
  meta('  - - '),
  ...Object.entries(inputs).map(([port, [, meaning]]) => entry('    - ', port, meaning)),
  ...Object.entries(shared).map(([port, [, meaning]]) => entry('  - ', port, meaning)),
].join('\n')}
output:
${Object.entries({ ...outputs, versions: 'The version of the step' })
  .map(([port, meaning]) => `  ${port}:\n${entry('    - ', port, meaning)}`)
  .join('\n')}
`
}
