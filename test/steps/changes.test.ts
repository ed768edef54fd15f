import { expect, test } from 'vitest'
import { CLEAN, measureChanges, measureErrorCoverage, NUISANCES } from '../../bench/change-cases.ts'
import { measureRealNulls } from '../../bench/real-nulls.ts'
import { DATA, needing, workspace } from '../support/cli.ts'
import { column, countTable, range } from '../support/tables.ts'

const w = workspace()

test('with every nuisance at once, the calls hold and the bad replicate is named', () => {
  const experiment = { ...CLEAN, ...NUISANCES['All of these'] }
  const { calls, falseCalls, power, leftOut, doseRatio } = measureChanges(w.folder, experiment, 7)
  expect(falseCalls / calls).toBeLessThan(0.05)
  expect(power).toBeGreaterThan(0.6)
  expect(leftOut).toEqual(['b3'])
  expect(Math.abs(Math.log(3 * doseRatio))).toBeLessThan(0.4)
  expect(w.json('changes.summary.json').warnings).toEqual([expect.stringMatching(/^b3 is unlike its fellow/)])
  expect(
    measureChanges(w.folder, { ...experiment, replicates: 1, badReplicate: false, isNull: true }, 8).calls,
  ).toBeLessThan(2)
})

test('intervals cover 92% to 98% at a depth of 200', () => {
  for (const coverage of [
    measureErrorCoverage(w.folder, 200, 7),
    measureChanges(w.folder, { ...CLEAN, depth: 200, replicates: 2 }, 7).coverage,
  ])
    expect(Math.abs(coverage - 0.95)).toBeLessThan(0.03)
})

test('the plain tables take the verdicts, and without them warn of one-way sites', () => {
  const rates = range(60, (at) => (at % 4 === 0 ? 0.05 : 0.005))
  const counts = (dose, opened) =>
    countTable(rates.map((rate, at) => ({ depth: 10_000, mutations: 10_000 * dose * (at === opened ? 0.05 : rate) })))
  for (const [name, table] of Object.entries({ low: counts(1), high: counts(3, 9) })) {
    w.write(`${name}.counts.csv`, table)
    w.run(`reactivity -M ${name}.counts.csv -t mutation -O ${name}.csv`)
  }
  const inputs = '--reactivity1 low.csv --reactivity2 high.csv'
  expect(w.run(`compare ${inputs} -o plain.csv`)).toMatch(/Nearly all of the 60 sites go one way/)
  expect(w.run(`compare ${inputs} -t changes -o found.csv`)).toMatch(
    /doses differ 3.0-fold and there is no untreated control/,
  )
  expect(w.rows('found.doses.csv')[0].Ratio).toBeCloseTo(1 / 3, 3)
  w.run(`compare ${inputs} --verdicts found.csv -o judged.csv`)
  for (const table of ['found.csv', 'judged.csv'])
    expect(
      column(
        w.rows(table).filter((row) => row.Significant === 'TRUE'),
        'Position',
      ),
    ).toEqual([10])
  expect(w.read('judged.csv').split('\n')[0]).toBe(w.read('plain.csv').split('\n')[0])
  w.refuse(`compare ${inputs} --verdicts plain.csv -o none.csv`, /no table of changes/)
  w.refuse('compare -M low.counts.csv -U high.counts.csv -t changes -o none.csv', /works on reactivities/, 2)
})

test('a condition keeps the bases that only its replicates together cover', () => {
  for (const name of ['p1', 'p2']) {
    w.write(
      `${name}.counts.csv`,
      countTable(range(3, (at) => ({ depth: [200, 60, 40][at], mutations: [10, name === 'p1' ? 3 : 9, 1][at] }))),
    )
    w.run(`reactivity -M ${name}.counts.csv --min-depth 100 -O ${name}.csv`)
  }
  w.run('reactivity --pool -M p1.counts.csv p2.counts.csv --min-depth 100 -O pool.csv')
  w.run('combine -i p1.csv p2.csv pool.csv -o kept.csv')
  expect(column(w.rows('kept.csv'), 'reactivity_mutation')).toEqual([0.05, 0.1, Number.NaN])
  expect(w.json('kept.summary.json').replicates).toEqual(['p1', 'p2'])
})

test('PCR copies are measured alike on any threads, and widen the errors', () => {
  const errors = [1, 4].map((copies) => {
    w.run(`simulate -o pcr --amplicon --read-length 200 -n 8000 --pcr-copies ${copies} --linked-variants 2`)
    for (const threads of [1, 2])
      w.run(`count -b pcr/treated.bam -f pcr/ref.fa -t ${threads} -w 100 -o pcr${threads}.csv`)
    expect(w.read('pcr1.summary.json')).toBe(w.read('pcr2.summary.json'))
    w.run('reactivity -M pcr1.csv -O pcr.csv')
    const rows = w.rows('pcr.csv').filter((row) => row.reactivity_mutation > 0.01 && row.reactivity_mutation < 0.05)
    return [
      w.json('pcr1.summary.json').copy_factor,
      (7840 * rows[0].stderr_mutation ** 2) / rows[0].reactivity_mutation,
    ]
  })
  expect(errors[0][0]).toBeUndefined()
  // Geometric copies of mean 4 give 7. The poor base calls part some of them.
  expect(errors[1][0]).toBeGreaterThan(4)
  expect(errors[1][0]).toBeLessThan(8)
  expect(errors[1][1] / errors[1][0]).toBeCloseTo(1, 0.8)
})

test('groups of cells are compared, by any named column', () => {
  w.run('simulate -o sc --cells 24 --cell-types --switch 20 --amplicon --read-length 200 -n 12000 --mutation-rate 0.05')
  const lines = w
    .rows('sc/groups.csv')
    .map(({ barcode, group }, at) => `${barcode},7,${group === 'type1' ? `like${at % 4}` : 'other'}`)
  w.write('meta.csv', `,reads,Seurat_Clusters\n${lines.join('\n')}\n`)
  w.write('sc.csv', 'sample,treated,untreated,single_cell,barcodes\ns,sc/treated.bam,sc/untreated.bam,true,meta.csv\n')
  w.run(
    'run -i sc.csv -f sc/ref.fa --preset shape-map --cell-tag CB --cell-output groups --count-args "--group-column seurat_clusters" -o sc/out',
  )
  const rates = [1, 2].map((state) =>
    column(
      w.rows('sc/states.csv').filter((row) => row.state === state),
      'mutation_rate',
    ),
  )
  const sitesOf = (pair) =>
    column(
      w.rows(`sc/out/groups/s.comparisons/${pair}.changes.csv`).filter((row) => row.Significant === 'TRUE'),
      'Position',
    )
  expect(sitesOf('like0_vs_like2')).toEqual([])
  expect(sitesOf('like0_vs_other').filter((at) => rates[0][at - 1] !== rates[1][at - 1]).length).toBeGreaterThan(14)
  expect(sitesOf('like0_vs_other').length).toBeLessThan(22)
  expect(w.json('sc/out/groups/s.comparisons/like0_vs_other.changes.summary.json').signals.mutation.replicated).toBe(
    true,
  )
  expect(w.read('sc/out/report.html')).toContain('s: like0_vs_other')
})

needing('data')('real samples', () => {
  test('give at most 3 sites where nothing differs, and many where the structure does', () => {
    const { 'Cells in vivo against in vitro': differing, ...nulls } = measureRealNulls(DATA, w.folder, 7)
    expect(Math.max(...Object.values(nulls))).toBeLessThanOrEqual(3)
    expect(differing).toBeGreaterThan(50)
  })
})
