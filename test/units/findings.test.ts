// What the report gathers, from a folder that is written by hand.
import { utimesSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { allWarnings, gatherFindings } from '../../src/steps/report/findings.ts'
import { readLibraryFiles, sameReads } from '../../src/steps/report/inputs.ts'
import { workspace } from '../support/cli.ts'

const w = workspace()
const summary = (stem, content) => w.write(`${stem}.summary.json`, JSON.stringify({ references: [], ...content }))
const gather = (selection = {}) => gatherFindings(w.folder, { 'allow-missing': false, ...selection })
const namesOf = (list) => list.map(({ name }) => name)
const response = (verdict) => ({ compared: 1, higher: 0, lower: 0, treated_rate: 0, untreated_rate: null, verdict })
const quality = (stop, mutation) => ({
  positions: 1,
  mean_depth: 1,
  share_deep_enough: 1,
  response: { stop: response(stop), mutation: response(mutation) },
})
const couple = (signal, pearson) => ({ first: 'a', second: 'b', signal, positions: 9, pearson })
const NORM = { method: 'boxplot', bases: 'ACGT', dynamic: false, linear: false, pool: false, perBase: false }
const scale = (from) => [{ factor: 1, signal: 'mutation', bases: 'A', from }]

beforeAll(() => {
  summary('normalized/a', {
    quality: quality('flat', 'responds'),
    inputs: { treated: { warnings: ['Counted oddly.'] } },
  })
  summary('normalized/b', { settings: { signal: 'mutation' }, warnings: ['Scored oddly.'] })
  summary('normalized/c', { quality: quality('flat', 'flat'), causes: { mutation: 'No reads.' } })
  summary('normalized/d', { causes: { stop: 'None.', mutation: 'None.' } })
  const sites = { step: 'sites', tested: 1, calls: { modification: 0, variant: 0, unclear: 0 } }
  for (const stem of ['sites/g', 'conditions/m.sites', 'conditions/n.sites'])
    summary(stem, { ...sites, settings: { preset: 'glori' }, inputs: { treated: { warnings: ['Hardly converted.'] } } })
  summary('sites/b', { ...sites, warnings: ['No site.'] })
  summary('comparisons/m_vs_n.sites', {
    step: 'sites',
    tested: 2,
    significant: 1,
    too_shallow: 0,
    replicated: false,
    spread: null,
  })
  const correlations = [
    couple('mutation', 0.69),
    couple('mutation', 0.7),
    couple('mutation', null),
    couple('stop', 0.1),
  ]
  summary('conditions/x.combined', { step: 'combine', replicates: ['a', 'b'], correlations })
  summary('conditions/x.normalized', {
    norm: { ...NORM, scales: { 'r +': scale(), 's -': scale('y'), '*': scale('y') } },
  })
  summary('conditions/y.combined', { step: 'combine', replicates: ['c', 'b'], correlations: [couple('stop', 0.2)] })
  summary('conditions/y.normalized', { norm: { ...NORM, scales: { 'other +': scale() } } })
  summary('comparisons/x_vs_y.changes', { step: 'compare', settings: { test: 'changes' }, tested: 3, significant: 2 })
  summary('comparisons/x_vs_y', { step: 'compare', settings: { test: 'z-test' }, tested: 3, significant: 0 })
  w.write(
    'comparisons/x_vs_y.changes.csv',
    'ChrID,Strand,Position,Signal,Q_Value,Significant\nr,+,1,mutation,0.04,TRUE\nr,+,2,mutation,0.5,FALSE\nr,+,3,mutation,0.01,TRUE\n',
  )
  for (const [name, signal, auc] of [
    ['r', 'mutation', 0.8],
    ['r', 'stop', 0.6],
    ['s', 'mutation', null],
  ]) {
    w.write(`evaluation/a/${name}_${signal}_metrics.json`, JSON.stringify({ gene: name, signal, auc }))
    w.write(`evaluation/a/${name}_${signal}_combined_roc.svg`, '')
  }
  w.write('evaluation/a/unscored.txt', 'Unscored.\n')
  w.write('export/b/warnings.txt', Array.from({ length: 12 }, (_, at) => `Note ${at}.\n`).join(''))
  w.write('export/c/warnings.txt', 'Echo.\nNew.\nPlain.\n')
  const codes = [{ values: { cause: 'No reads.' } }, { values: { cause: 'Other.' } }, {}]
  w.write('export/c/warnings.json', JSON.stringify({ warnings: ['Echo.', 'New.', 'Plain.'], warning_codes: codes }))
  for (const [folder, rows] of [
    ['d.treated.0001', 'p,5\nq,0\nr,1'],
    ['d.treated.0002', 's,3'],
    ['dd.treated.0001', 't,0'],
  ])
    w.write(`cells/${folder}/cells.csv`, `cell,counted\n${rows}\n`)
})

test('samples have the signals that respond, their scores and their warnings', async () => {
  const findings = await gather()
  const [a, b, , d] = findings.samples
  expect(findings.samples.map(({ name, signals }) => `${name} ${signals}`)).toEqual([
    'a mutation',
    'b mutation',
    'c stop',
    'd stop,mutation',
  ])
  expect([a.scores.map(({ auc }) => auc), a.pictures.map(({ path }) => path)]).toEqual([
    [0.8],
    ['evaluation/a/r_mutation_combined_roc.svg'],
  ])
  expect([d.cells.map(({ cell }) => cell), d.warnings.map(({ values }) => values)]).toEqual([
    [...'pqrs'],
    [{ empty: 1, all: 4 }],
  ])
  expect(b.warnings.slice(10).map(({ text }) => text)).toEqual([
    'Note 9.',
    '2 more warnings are in the folder b.',
    'No site.',
  ])
  expect(
    allWarnings(findings)
      .filter(([name]) => 'acgm'.includes(name))
      .map(([name, { text }]) => `${name} ${text}`),
  ).toEqual([
    'a Counting treated: Counted oddly.',
    'a Unscored.',
    'c New.',
    'c Plain.',
    'g Counting treated: Hardly converted.',
  ])
})

test('poor replicates are flagged, in the signals that count', async () => {
  const { conditions, scaleSources } = await gather()
  expect(
    conditions.map(({ warnings }) => warnings.map(({ code, values }) => [code, values.signal, values.pearson])),
  ).toEqual([[['poor_replicates', 'mutation', 0.69]], [['poor_replicates', 'stop', 0.2]]])
  expect([...scaleSources]).toEqual([
    ['x', ['r']],
    ['y', ['s -', 'all, pooled']],
  ])
})

test('assays and comparisons are found, the most trusted table first', async () => {
  const { assays, assayConditions, levelChanges, comparisons } = await gather()
  expect([assays, assayConditions, levelChanges, comparisons].map(namesOf)).toEqual([
    ['g'],
    ['m', 'n'],
    ['m_vs_n'],
    ['x_vs_y'],
  ])
  expect(comparisons[0]).toMatchObject({
    table: 'comparisons/x_vs_y.changes.csv',
    others: ['comparisons/x_vs_y.csv'],
    sites: [{ Position: '3' }, { Position: '1' }],
  })
})

test("an earlier run's results are not shown", async () => {
  const chosen = { samples: ['a', 'd'], only: ['cells/d.treated.0002'] }
  const { samples, conditions } = await gather(chosen)
  expect([
    namesOf(samples),
    samples[0].scores,
    samples[0].warnings.length,
    samples[1].cells.length,
    conditions,
  ]).toEqual([['a', 'd'], [], 1, 1, []])
  const strict = await gather({ ...chosen, only: ['normalized/d.csv'], conditions: ['x'], 'allow-missing': true })
  expect(strict.failures.map(([name, { code }]) => `${name} ${code}`)).toEqual([
    'a failed_sample',
    'x failed_condition',
    'normalized/d.csv failed_job',
  ])
  await expect(gather({ samples: ['gone'] })).rejects.toThrow(/no normalized\/gone\.summary\.json/)
  await expect(gatherFindings(w.at('cells'), {})).rejects.toThrow(/no normalized\/ tables/)
})

test('failures get the cause from the newest log of their job', async () => {
  const logs = [
    'counts/lost.treated',
    'aligned/lost.treated',
    'counts/first.untreated',
    'plots/a',
    'folds/a',
    'PAIRS/a',
  ]
  for (const [age, name] of logs.entries()) {
    w.write(`logs/${name}.log`, `Started\nError: Cause\n  ${age}.\n`)
    utimesSync(w.at(`logs/${name}.log`), 1e9 - age, 1e9 - age)
  }
  w.write('logs/counts/fine.log', 'Done\n')
  const only = [
    'normalized/a.csv',
    'conditions/x.normalized.csv',
    'folds/a',
    'pairs/b.csv',
    'sites/a.csv',
    'plots/lost',
    'comparisons/y_vs_x.csv',
    'evaluation/a',
    'plots/z',
  ]
  w.write('normalized/a.csv', '')
  const { failures } = await gather({ samples: ['a', 'lost', 'b'], conditions: ['x'], only, 'allow-missing': true })
  expect(failures.map(([name, { values }]) => [name, values?.cause])).toEqual([
    ['lost', 'Cause 0.'],
    ['b', 'Cause 2.'],
    ['x', undefined],
    ['folds/a', 'Cause 4.'],
    ['plots/z', undefined],
    ['sites/a.csv', undefined],
  ])
})

test("the list of inputs has each of the user's files once, and tells copies", async () => {
  const lists = {
    'aligned/a.treated': ['a.fq,5000,1'],
    'counts/a.treated': ['/w/a.treated.bam,5000,2', 'lane.bam,99,0'],
    'counts/b.treated': ['b.treated.bam,5000,3', 'empty.bam,99,0', 'pipe,NA,NA'],
    'cells/c.treated.0001': ['c.bam,5000,1'],
    'cells/c.treated.0002': ['c.bam,5000,1'],
  }
  for (const [name, rows] of Object.entries(lists))
    w.write(`sums/${name}.csv`, `Path,Bytes,SHA256\n${rows.join('\n')}\n`)
  const files = await readLibraryFiles(
    w.folder,
    [...Object.keys(lists), 'counts/failed.treated'].map((name) => `sums/${name}.csv`),
  )
  expect(
    Object.fromEntries(Array.from(files, ([library, own]) => [library, own.map(({ path }) => path).join()])),
  ).toEqual({
    'a.treated': 'a.fq,lane.bam',
    'b.treated': 'b.treated.bam,empty.bam,pipe',
    'c.treated': 'c.bam',
  })
  expect(sameReads(['a', 'b', 'c'], files).map(({ values }) => values)).toEqual([{ first: 'a', second: 'c' }])
})
