import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { Random } from '../../src/stats/random.ts'
import { analyse } from '../../src/steps/heterogeneity/analyse.ts'
import { ECOLI, needing, parseCsv, workspace } from '../support/cli.ts'
import { simulatedCells } from '../support/simulated-cells.ts'
import { range } from '../support/tables.ts'

const w = workspace()
const called = ({ tests }) => tests.filter(({ q }) => q <= 0.05)

describe('in simulation, with doses and depths spread tenfold', () => {
  test.each([
    ['ordinary', { cells: 200 }],
    ['few and deep', { cells: 48, depth: 20_000 }],
    ['shallow', { cells: 200, depth: 150, copies: 1 }],
  ])('one kind of %s cells gives one cluster, and hardly ever a window', (_name, design) => {
    const runs = range(20, (seed) => analyse(simulatedCells({ seed: 100 + seed, ...design }), 200))
    expect(runs.filter(({ clusters }) => clusters.length > 1).length).toBeLessThanOrEqual(1)
    expect(runs.filter((run) => called(run).length > 0).length).toBeLessThanOrEqual(1)
  })

  test('a kind that is 10% of 500 cells is found, with its windows', () => {
    const runs = range(8, (seed) =>
      analyse(simulatedCells({ seed: 200 + seed, cells: 500, minority: 50, depth: 3000 }), 200),
    )
    for (const { clusters, markers } of runs) {
      expect(clusters.length).toBe(2)
      expect(clusters[1].filter((cell) => cell < 50).length).toBeGreaterThanOrEqual(45)
      expect(clusters[1].length).toBeLessThanOrEqual(55)
      const strongest = markers.filter(({ cluster }) => cluster === 1).slice(0, 10)
      expect(strongest.every(({ window, fold }) => window < 20 && fold > 1 === (window % 2 === 0))).toBe(true)
    }
    const windows = runs.flatMap(called).map(({ window }) => window)
    expect(windows.length).toBeGreaterThan(8 * 12)
    expect(windows.filter((window) => window >= 20).length / windows.length).toBeLessThanOrEqual(0.05)
  })

  test('the effect size does not rise with shallow depth', () => {
    const [deep, shallow] = [10_000, 1000].map((depth) => {
      const { tests } = analyse(simulatedCells({ seed: 1, cells: 400, minority: 200, depth }), 200)
      return tests.filter(({ window }) => window < 20).reduce((sum, { effect }) => sum + effect, 0) / 20
    })
    // Half of the cells with twice or half the signal is a coefficient of variation of a third, less the background.
    expect([deep, shallow].map((effect) => effect > 0.2 && effect < 0.36)).toEqual([true, true])
    expect(shallow / deep).toBeLessThan(1.1)
  })
})

needing('data')('on real cells of two kinds', () => {
  const SET = `${ECOLI}/../cell-types`
  const expectKinds = (folder) => {
    const kinds = new Map(parseCsv(readFileSync(`${SET}/kinds.csv`, 'utf8')).map(Object.values))
    const cells = w.rows(`${folder}/cells.csv`)
    expect([cells.length, new Set(cells.map(({ Cluster }) => Cluster)).size]).toEqual([48, 2])
    expect(new Set(cells.map(({ Cell, Cluster }) => kinds.get(Cell) + Cluster)).size).toBe(2)
  }

  test('the kinds are found without their labels, from tables and from the matrix', () => {
    w.run(`merge -i ${SET}/untreated -o control.csv`)
    w.run(`heterogeneity -i ${SET}/treated -U control.csv -o real`)
    expectKinds('real')
    w.run('heterogeneity -i real/cells.h5ad -o again')
    expectKinds('again')
    expect(
      w.rows('real/qc.csv').every(({ Correlation, Rate_Over_Control }) => Correlation > 0.7 && Rate_Over_Control > 1.2),
    ).toBe(true)
  })

  test('and also at 3% of the depth', () => {
    const random = new Random(1)
    const thinned = (count) => range(Number(count), () => random.uniform() < 0.03).filter(Boolean).length
    for (const [cell] of parseCsv(readFileSync(`${SET}/kinds.csv`, 'utf8')).map(Object.values)) {
      const rows = parseCsv(gunzipSync(readFileSync(`${SET}/treated/${cell}.csv.gz`)).toString())
      const lines = rows.map((row) => {
        const depth = Math.round(0.03 * (row.effective_depth ?? row.depth))
        return `${row.ChrID},+,${row.pipe_truncation_ChrPos},${row.rf_mutation_Base},${Math.min(depth, thinned(row.rf_mutation_Count))},0,${depth},0,0,0,0,0,0,${depth}\n`
      })
      w.write(`thin/${cell}.csv`, `${w.read('control.csv').split('\n')[0]}\n${lines.join('')}`)
    }
    w.run('heterogeneity -i thin -U control.csv -o thinned')
    expectKinds('thinned')
  })
})

describe('from reads', () => {
  test('clusters become groups, whose comparison says that it is circular', () => {
    w.run('simulate -o sim --cells 40 --cell-types -n 40000')
    w.write('sheet.csv', 'sample,treated,untreated,single_cell\np,sim/treated.bam,sim/untreated.bam,true\n')
    const words = '-f sim/ref.fa --preset shape-map --cell-tag CB'
    w.run(`run -i sheet.csv ${words} --cell-output matrix --heterogeneity -o first`)
    const cells = w.rows('first/heterogeneity/p/cells.csv')
    expect(new Set(cells.map(({ Cell, Cluster }) => `${Cell.slice(4) % 2} ${Cluster}`)).size).toBe(2)
    expect(w.read('first/report.html')).toMatch(/40 cells in 2 clusters of 20, 20 cells.*alt="Cells by dose"/s)
    w.write(
      'groups.csv',
      'sample,treated,untreated,single_cell,barcodes\np,sim/treated.bam,sim/untreated.bam,true,first/heterogeneity/p/clusters.csv\n',
    )
    expect(w.run(`run -i groups.csv ${words} --cell-output groups -o second`)).toMatch(/p-values are too small/)
  })

  test('a shallow cell and an untreated one are marked, with the reason', () => {
    w.shell('mkdir odd && cp sim/cells/treated/*.bam odd && cp sim/cells/untreated/untreated_cell1.bam odd/x_blank.bam')
    w.run('simulate -o few -n 30')
    w.shell('cp few/treated.bam odd/x_few.bam')
    w.run('count --single-cell -b odd -f sim/ref.fa -o counted --cell-output matrix')
    expect(w.run('heterogeneity -i counted -U first/counts/p.untreated.csv -o checked')).toMatch(/marks 2 of 42 cells/)
    const reasons = Object.fromEntries(w.rows('checked/qc.csv').map(({ Cell, Outlier }) => [Cell, Outlier]))
    expect([reasons.blank, reasons.few]).toEqual([
      expect.stringMatching(/low rate/),
      expect.stringMatching(/few reads/),
    ])
  })

  test('too few cells give their quality control, and say why there is no more', () => {
    w.run('count --single-cell -b odd/treated_cell1.bam odd/treated_cell2.bam -f sim/ref.fa -o two')
    expect(w.run('heterogeneity -i two -o none')).toMatch(/needs at least 10 cells/)
    expect(w.rows('none/qc.csv').length).toBe(2)
  })
})
