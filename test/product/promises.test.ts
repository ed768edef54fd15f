// The fixtures are the interfaces and outputs of the commits c46cb31 (format-1), 4800a43 and 3c33e58, with the figures emptied.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { version } from '../../package.json'
import { allFlags } from '../../src/cli/step.ts'
import third from '../fixtures/3c33e58/interface.json'
import second from '../fixtures/4800a43/interface.json'
import first from '../fixtures/format-1/interface.json'
import { needing, ROOT, workspace } from '../support/cli.ts'

const w = workspace()
const source = (path) => readFileSync(join(ROOT, path), 'utf8')
beforeAll(() =>
  w.shell(
    `cp -r '${ROOT}/test/fixtures/format-1' old; cp -r '${ROOT}/test/fixtures/4800a43' later; cp -r '${ROOT}/test/fixtures/3c33e58' third`,
  ),
)

describe.each([
  ['c46cb31', first],
  ['4800a43', second],
  ['3c33e58', third],
])('the interface of %s', (_commit, released) => {
  test.each(Object.keys(released.flags))('%s keeps its flags and their choices', async (step) => {
    const flags = allFlags((await import(`../../src/steps/${step}/command.ts`)).default)
    for (const [long, ...rest] of released.flags[step].map((entry) => entry.split(' '))) {
      const flag = flags[long.slice(2)]
      expect(flag, long).toBeDefined()
      for (const word of rest) {
        if (/^-[A-Za-z]$/.test(word)) expect(flag.short).toContain(word[1])
        else expect(flag.choices).toContain(word)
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
    for (const [file, outputs] of Object.entries(released.emits ?? {}))
      expect(
        source(`nextflow/modules/${file}`)
          .match(/(?<=emit: )\w+/g)
          .slice(0, outputs.length),
      ).toEqual(outputs)
    const rules = readdirSync(join(ROOT, 'snakemake/rules')).flatMap((file) =>
      source(`snakemake/rules/${file}`).match(/(?<=^rule )\w+/gm),
    )
    expect(rules).toEqual(expect.arrayContaining(released.rules))
  })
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

test('released molecules open whole', () => {
  const inputs =
    '-M later/results/counts/s.treated.molecules.tsv.gz -U later/results/counts/s.untreated.molecules.tsv.gz -f later/ref.fa'
  w.run(`pairs ${inputs} -o pairs.csv`)
  expect(w.read('pairs.csv')).toBe(w.read('later/results/pairs/s.csv'))
  w.run(`ensembles ${inputs} -o states`)
  const [now, then] = ['states', 'later/results/ensembles/s'].map((folder) => w.rows(`${folder}/states.csv`))
  expect(now.map(({ Share }) => Share)).toEqual(then.map(({ Share }) => expect.closeTo(Share, 1)))
  expect(w.json('states/states.summary.json').rnas[0].fragments).toBe(3000)
})

test('released states, pairs, folds and sites get a report, and are read by later steps', () => {
  w.run('report -i later/results -o later.html')
  for (const section of ['folds', 'states', 'pairs', 'sites'])
    expect(w.read('later.html')).toContain(`<section id="${section}">`)
  const state = `later/results/ensembles/s/${w.rows('later/results/ensembles/s/states.csv')[1].Table}`
  w.run(`merge -i ${state} -o state.csv`)
  expect(w.read('state.csv')).toBe(w.read(state))
  w.run('plot -r later/results/normalized/s.csv --structure later/results/folds/s/simulated_rna.ct -o drawn')
  expect(w.json('drawn/plots.json').structures).toHaveLength(1)
})

test('a released matrix of cells opens whole', () => {
  w.run('merge -i later/cells.h5ad -o cells.h5ad')
  // The file names the version that wrote it.
  for (const name of ['cells.h5ad', 'later/cells.h5ad'])
    w.write(`${name}.unversioned`, w.bytes(name).toString('latin1').replaceAll(version, '0.1.0'))
  w.expectSame('cells.h5ad.unversioned', 'later/cells.h5ad.unversioned')
})

test('released changes, doses, levels and parts of groups get a report, and are read by later steps', () => {
  w.run('report -i third/results -o third.html')
  const { dose_ratio: ratio } = w.json('third/results/comparisons/x_vs_y.changes.summary.json').signals.mutation
  expect(w.read('third.html')).toContain(ratio.toFixed(2))
  expect(w.read('third.html')).toContain('m_vs_n')
  const sides = ['x', 'y'].map((name, at) => `--reactivity${at + 1} third/results/conditions/${name}.normalized.csv`)
  w.run(
    `compare --preset shape-map ${sides.join(' ')} --verdicts third/results/comparisons/x_vs_y.changes.csv -o x_vs_y.csv`,
  )
  w.expectSame('x_vs_y.csv', 'third/results/comparisons/x_vs_y.csv')
  w.run('merge --groups -i third/groups -o groups')
  const parts = w.list('third/groups/parts').filter((name) => name.endsWith('.csv'))
  expect(parts.length).toBeGreaterThan(3)
  for (const name of parts) w.expectSame(`groups/parts/${name}`, `third/groups/parts/${name}`)
})

test('a summary with a wrong field is refused by that field', () => {
  w.shell('cp old/results/counts/a.treated.csv wrong.csv')
  const summary = w.json('old/results/counts/a.treated.summary.json')
  w.write('wrong.summary.json', JSON.stringify({ ...summary, records: { ...summary.records, counted: 'many' } }))
  w.refuse('merge -i wrong.csv -o none.csv', /wrong\.summary\.json: the field records\.counted is "many"/)
})

test("a released BAM's header still tells count of its UMIs", () => {
  w.run('count -b later/aligned/aligned.bam -f later/aligned/ref.fa -o aligned.csv')
  expect(w.read('aligned.csv')).toBe(w.read('later/aligned/aligned.csv'))
})

needing('bowtie2', 'samtools')('a released index', () => {
  test('still aligns', () => {
    w.shell('tar -xzf later/aligned/index.tar.gz')
    w.run(
      'align -x index -f later/aligned/ref.fa -i later/aligned/treated_1.fastq.gz --umi-pattern NNNNNNNN -o again.bam',
    )
    expect(w.json('again.summary.json')).toMatchObject({ reads_aligned: 30, programs: { bowtie2: expect.any(String) } })
  })
})
