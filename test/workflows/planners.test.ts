// The three planners, held together on random sheets and parameters: the same jobs, the same files and the same messages.
import { beforeAll, expect, test } from 'vitest'
import { resolveOptions } from '../../src/cli/step.ts'
import { InputError, UsageError } from '../../src/io/errors.ts'
import { RUN_FLAGS } from '../../src/steps/run/flags.ts'
import { planRun } from '../../src/steps/run/plan.ts'
import { needing, ROOT, workspace } from '../support/cli.ts'
import { FILES, randomCase } from './random-sheets.ts'
import { RUNNERS } from './runners.ts'

const w = workspace()
const PATHS = ['input', 'fasta', 'outdir', 'structure', 'annotation', 'mask', 'index']
const cases = Array.from({ length: Number(process.env.FUZZ_RUNS ?? 300) }, (_, seed) => randomCase(seed + 1))
const absolute = (parameters) =>
  Object.fromEntries(
    Object.entries(parameters).map(([name, value]) => [name, PATHS.includes(name) ? w.at(value) : value]),
  )
const expected = []

function tidied({ error, warnings, outputs, libraries }) {
  return error ? { error } : { warnings, outputs: outputs.toSorted(), libraries }
}

async function outcomeOf(parameters) {
  const words = Object.entries(absolute(parameters)).map(([name, value]) => `--${name}=${value}`)
  const { jobs, warnings } = await planRun(resolveOptions({ name: 'run', flags: RUN_FLAGS }, words))
  const libraries = jobs.flatMap(({ subject: { library, chunk, bams, reads, count_tables, primers, shared_index } }) =>
    library && !chunk
      ? [[library, [[...bams, ...reads, ...count_tables].sort(), primers ?? '', shared_index || '']]]
      : [],
  )
  return {
    warnings: warnings.map(({ text }) => text),
    outputs: jobs.flatMap(({ outputs }) => outputs.map((path) => path.slice(w.at('out').length + 1))),
    libraries: Object.fromEntries(libraries),
  }
}

beforeAll(async () => {
  for (const name of FILES) w.write(name, name.startsWith('three') ? 'AG\n' : 'x')
  w.shell('ln -s out/counts/last.treated.csv link.csv')
  for (const { sheet, parameters } of cases) {
    w.write(parameters.input, sheet)
    const outcome = await outcomeOf(parameters).catch((error) => {
      if (error instanceof InputError || error instanceof UsageError) return { error: error.message }
      throw error
    })
    expected.push(tidied(outcome))
  }
  w.write('cases.json', JSON.stringify(cases.map(({ parameters }) => absolute(parameters))))
})

function expectTheSame(outcomes) {
  expect(outcomes).toHaveLength(cases.length)
  for (const [at, { sheet, parameters }] of cases.entries())
    expect(tidied(outcomes[at]), `${sheet}${JSON.stringify(parameters)}`).toEqual(expected[at])
}

test('the cases are of all kinds', () => {
  const sound = expected.filter(({ error }) => !error)
  expect(sound.length).toBeGreaterThan(0.4 * cases.length)
  expect(expected.filter(({ error }) => error?.includes('\n')).length).toBeGreaterThan(0.05 * cases.length)
  const all = JSON.stringify(expected)
  for (const text of [
    'treated.index',
    'same treated reads',
    'another kind',
    'no single molecules',
    'where this run writes',
    'uncollapsed',
    '.0003',
  ])
    expect(all).toContain(text)
})

needing('snakemake')('Snakemake', () => {
  test('plans as run does', () => {
    const { stdout } = w.succeed(['python3', `${ROOT}/test/workflows/plan_cases.py`])
    expectTheSame(stdout.match(/(?<=^CASE ).*/gm).map((line) => JSON.parse(line)))
  })
})

needing('nextflow')('Nextflow', () => {
  test('plans as run does', () => {
    w.write(
      'cases.nf',
      `include { checkNeeds } from '${ROOT}/nextflow/lib/checks'
include { chunksOf } from '${ROOT}/nextflow/lib/cells'
include { declarations } from '${ROOT}/nextflow/lib/command'
include { askedJobs ; planOf ; refuseClashes } from '${ROOT}/nextflow/lib/plan'
include { readSheet } from '${ROOT}/nextflow/lib/sheet'
workflow {
    new groovy.json.JsonSlurper().parseText(file('cases.json').text).each { given ->
        def options = [cell_output: 'tables'] + given.collectEntries { name, value -> [name, name in ${JSON.stringify(PATHS)} ? file(value) : value] }
        def outcome = [:]
        try {
            def rows = readSheet(options.input)
            checkNeeds(rows, options)
            def plan = planOf(rows, options, declarations() + [chunksOf: { library, settings -> chunksOf(library, settings) }])
            refuseClashes(plan, options.outdir, declarations())
            plan.warnings.each { warning -> log.warn(warning) }
            outcome.outputs = askedJobs(plan, declarations()).collectMany { job -> job.paths }
            outcome.libraries = plan.libraries.collectEntries { each -> [each.id, [each.files*.toString().sort(), each.primers ?: '', each.shared_index ?: '']] }
        }
        catch (Exception refusal) {
            outcome.error = (refusal.cause ?: refusal).message
        }
        log.info('CASE ' + groovy.json.JsonOutput.toJson(outcome))
    }
}`,
    )
    const parts = w.succeed('nextflow run cases.nf').stdout.matchAll(/([\s\S]*?)^CASE (.*)/gm)
    expectTheSame(
      Array.from(parts, ([, said, json]) => ({ ...JSON.parse(json), warnings: said.match(/(?<=^WARN: ).*/gm) ?? [] })),
    )
  })

  test('its channels, which are wired by hand, start just those jobs', () => {
    const sizeOf = ({ outputs = [] }) =>
      new Set(outputs.map((path) => path.replace(/\b(s\d|wt|drug|mut|heat|cold)\b/g, ''))).size
    const richest = [...expected.keys()].sort((a, b) => sizeOf(expected[b]) - sizeOf(expected[a])).slice(0, 3)
    for (const at of richest) {
      w.succeed(RUNNERS.nextflow.command({ ...cases[at].parameters, outdir: `stubs${at}` }, ['-stub']))
      const made = w
        .list(`stubs${at}`)
        .filter((path) => /^[^.].*\/(?!(trace|timeline|params)\.|checksums(\/\w+)?$)/.test(path))
      const planned = expected[at].outputs.filter((path) => /\/(?!versions\.yml)/.test(path))
      expect(
        made.filter((path) => !/^pipeline_info\/checksums(\/\w+)?$/.test(path)),
        cases[at].sheet,
      ).toEqual(planned)
    }
  })
})
