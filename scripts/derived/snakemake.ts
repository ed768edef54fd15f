// The Snakefile, and a file of rules for each step.
import type { JobDeclaration } from '../../src/declared/jobs/declaration.ts'
import { JOB_KINDS, JOBS, type JobKind, nameTemplate, outputTemplate } from '../../src/declared/jobs.ts'
import { STEPS, type StepName } from '../../src/declared/steps.ts'
import { SCOPES } from '../../src/declared/subjects.ts'

export const RULE_STEPS = [...new Set(JOB_KINDS.map((kind) => JOBS[kind].step))]

/** Snakemake keeps this name for itself. The last _ is dropped again for the flag. */
const RESERVED_INPUT = 'index'

const WIDEST_ENTRY = 120 - 8

function block(title: string, lines: string[]): string[] {
  return lines.length > 0 ? [`    ${title}:`, ...lines.map((line) => `        ${line}`)] : []
}

function inputLines(kind: JobKind, { scope, inputs }: JobDeclaration): string[] {
  const lines = Object.entries(inputs).map(([flag, sources]) => {
    const name = flag === RESERVED_INPUT ? `${flag}_` : flag.replaceAll('-', '_')
    return `${name}=modtector.files(${[scope, sources]
      .flat()
      .map((text) => `"${text}"`)
      .join(', ')}),`
  })
  if (inputs.input === '$count_tables') lines.push('needed=modtector.summaries_of_tables,')
  if (kind === 'report') lines.push('needed=modtector.before_report,')
  if (inputs.structure) lines.push('needed=modtector.structure_files(),')
  return lines
}

function hasVariable(value: true | string | string[]): boolean {
  return String(value).includes('{')
}

function shellLine({ step, inputs, flags = {}, outputs, outputFlags = {} }: JobDeclaration): string {
  const fixed = Object.entries(flags).flatMap(([flag, value]) => {
    if (value === '{outdir}') return [`--${flag} {params.outdir:q}`]
    return hasVariable(value) ? [] : [value === true ? `--${flag}` : `--${flag} ${value}`]
  })
  return [
    `{params.launcher} modtector-${step}`,
    ...(Object.keys(inputs).length > 0 ? ['{params.inputs}'] : []),
    ...(STEPS[step].isSerial ? [] : ['--threads {threads}']),
    '{params.flags}',
    ...fixed,
    ...(Object.values(flags).some(hasVariable) ? ['{params.own_flags}'] : []),
    ...Object.entries({ ...outputFlags, output: Object.keys(outputs)[0] }).map(
      ([flag, key]) => `--${flag} {output.${key}:q}`,
    ),
    '--log {log:q}',
  ].join(' ')
}

/** As snakefmt breaks a call that is too long for its place in a rule. */
function wrapped(line: string): string[] {
  const [, call, inside] = /^(.*?\()(.*)\),$/.exec(line) ?? []
  return line.length > WIDEST_ENTRY && call ? [call, `    ${inside}`, '),'] : [line]
}

function rule(kind: JobKind): string {
  const job = JOBS[kind]
  const outputs = Object.entries(job.outputs).map(([key, written]) => {
    const path = `modtector.at("${outputTemplate(job, key)}")`
    const output = written.endsWith('/') ? `directory(${path})` : path
    return `${key}=${job.bulky?.includes(key) ? `modtector.bulky(${output})` : output},`
  })
  return [
    `rule modtector_${kind}:`,
    `    """${job.description}"""`,
    ...block('input', inputLines(kind, job).flatMap(wrapped)),
    ...block('output', outputs),
    ...block('log', [`modtector.at("logs/${nameTemplate(job)}.log"),`]),
    ...block(
      'wildcard_constraints',
      SCOPES[job.scope].keys.map((key) => `${key}=modtector.pattern("${kind}", "${key}"),`),
    ),
    ...block('group', job.group ? [`modtector_commands.group("${kind}")`] : []),
    ...block('container', [`modtector_commands.container("${job.step}")`]),
    ...(STEPS[job.step].isSerial ? [] : [`    threads: modtector_commands.threads("${job.step}")`]),
    ...block('resources', [`**modtector_commands.resources("${kind}"),`]),
    ...block('params', [`**modtector_commands.of("${kind}"),`]),
    ...block('shell', [`"${shellLine(job)}"`]),
  ].join('\n')
}

export function rulesOf(notice: string, step: StepName): string {
  return `# ${notice}\n${JOB_KINDS.filter((kind) => JOBS[kind].step === step)
    .map(rule)
    .join('\n\n\n')}\n`
}

export function snakefile(notice: string): string {
  return `# ${notice}
# modtector's pipeline. Every name here starts with modtector, so that it can be included beside other rules.
import sys

from snakemake.utils import min_version

# Earlier releases do not redo a job when its flags change.
min_version("9.1.5")
sys.path.append(str(workflow.current_basedir))

from modtector_workflow.start import start as modtector_start

modtector, modtector_commands = modtector_start(workflow, config, checkpoints)


rule modtector_all:
    input:
        report=modtector.at("report.html"),
        results=lambda wildcards: modtector.results(),
        parameters=modtector.at("pipeline_info/params.json"),
        converted=[modtector.at(f"converted/{name}.csv") for name in modtector.settings["convert"]],


${['bookkeeping', ...RULE_STEPS].map((name) => `include: "rules/${name}.smk"`).join('\n')}
`
}
