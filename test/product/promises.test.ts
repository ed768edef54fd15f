// The fixtures are the interface and the outputs of commit c46cb31, with the figures emptied.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { allFlags } from '../../src/cli/step.ts'
import released from '../fixtures/format-1/interface.json'
import { ROOT, workspace } from '../support/cli.ts'

const w = workspace()
const source = (path) => readFileSync(join(ROOT, path), 'utf8')
beforeAll(() => w.shell(`cp -r '${ROOT}/test/fixtures/format-1' old`))

test.each(Object.keys(released.flags))('%s keeps its flags and their choices', async (step) => {
  const flags = allFlags((await import(`../../src/steps/${step}/command.ts`)).default)
  for (const [long, ...rest] of released.flags[step].map((entry) => entry.split(' '))) {
    const flag = flags[long.slice(2)]
    expect(flag, long).toBeDefined()
    for (const word of rest) {
      if (/^-[A-Za-z]$/.test(word)) expect(flag.short).toContain(word[1])
      else expect(flag.parse(word)).toBe(word)
    }
  }
})

test('the workflows keep their parameters, module inputs and rules', () => {
  const groups = Object.values(JSON.parse(source('nextflow_schema.json')).$defs)
  expect(groups.flatMap((group) => Object.keys(group.properties))).toEqual(expect.arrayContaining(released.nextflow))
  expect(Object.keys(JSON.parse(source('snakemake/schemas/config.schema.json')).properties)).toEqual(
    expect.arrayContaining(released.snakemake),
  )
  for (const [file, inputs] of Object.entries(released.modules))
    expect(/input:(.*)output:/s.exec(source(`nextflow/modules/${file}`))[1].match(/(?<=(path|val)[( ])\w+/g)).toEqual(
      inputs,
    )
  const rules = readdirSync(join(ROOT, 'snakemake/rules')).flatMap((file) =>
    source(`snakemake/rules/${file}`).match(/(?<=^rule )\w+/gm),
  )
  expect(rules).toEqual(expect.arrayContaining(released.rules))
})

test('released tables, summaries and scales open whole', () => {
  w.run('merge -i old/results/counts/a.treated.csv -o counts.csv')
  expect(w.read('counts.csv')).toBe(w.read('old/results/counts/a.treated.csv'))
  w.run('norm --preset shape-map -i old/results/reactivity/a.csv -o norm.csv')
  expect(w.read('norm.csv')).toBe(w.read('old/results/normalized/a.csv'))
  w.run('norm -i old/results/conditions/y.combined.csv --use-scale old/results/conditions/shared.scale.json -o y.csv')
  expect(w.read('y.csv')).toBe(w.read('old/results/conditions/y.normalized.csv'))
  w.run(
    'compare --preset shape-map --reactivity1 old/results/conditions/x.normalized.csv --reactivity2 y.csv -o compared.csv',
  )
  expect(w.read('compared.csv')).toBe(w.read('old/results/comparisons/x_vs_y.csv'))
})

test('a released run gets a report, with its metrics and figures', () => {
  w.run('report -i old/results -o report.html')
  const { auc } = w.json('old/results/evaluation/a/simulated_rna_mutation_metrics.json')
  expect(w.read('report.html')).toContain(auc.toFixed(3))
  expect(w.read('report.html')).toContain('x_vs_y')
})

test('a run still writes every released path', () => {
  w.run('simulate -o sim --length 40 -n 600')
  w.write('sim/s.csv', 'sample,treated,untreated,condition\na,treated.bam,untreated.bam,x\nb,treated.bam,,y\n')
  w.run('run -i sim/s.csv -f sim/ref.fa --structure sim/structure.db -o new --preset shape-map')
  expect(w.list('old/results').length).toBeGreaterThan(60)
  expect(w.list('new')).toEqual(expect.arrayContaining(w.list('old/results')))
})
