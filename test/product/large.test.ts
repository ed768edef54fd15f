// Inputs large enough to be read in pieces, summed in stages or matched in bulk.
import { expect, test } from 'vitest'
import { Table } from '../../src/formats/tables/table.ts'
import { Random } from '../../src/stats/random.ts'
import { workspace } from '../support/cli.ts'
import { chromosomeRows, column, countTable, randomBases, range, reactivityTable } from '../support/tables.ts'

const w = workspace()

test.each(['sorted', 'shuffled'])('any ranges of a %s table give the rows that lie in them', async (order) => {
  const random = new Random(3)
  const rows = chromosomeRows(random, 12_000)
  w.write('in.csv', countTable(order === 'sorted' ? rows : rows.toSorted(() => random.uniform() - 0.5)))
  const table = await Table.open(w.at('in.csv'))
  for (let round = 0; round < 20; round++) {
    const ranges = range(1 + random.below(4), () => random.below(12_100)).map((start) => [
      start,
      start + random.below(2000),
    ])
    const inside = rows.filter(({ position }) => ranges.some(([start, end]) => position >= start && position <= end))
    const found = table
      .read('r', ['stops'], ranges)
      .flatMap(({ strand, positions, stops }) =>
        Array.from(positions, (position, row) => ({ position, strand, stops: stops[row] })),
      )
    expect(found.sort((a, b) => a.position - b.position)).toEqual(inside)
  }
  table.close()
})

test('extract gives the same transcripts in any order of a long annotation', () => {
  const random = new Random(4)
  w.write('genome.csv', countTable(range(150_000, (at) => ({ stops: at % 7 }))))
  const starts = range(150, (index) => 1 + 1000 * index).sort(() => random.uniform() - 0.5)
  const exon = (start, from, to) => `r\t.\texon\t${start + from}\t${start + to}\t.\t+\t.\ttranscript_id "t${start}";\n`
  w.write('genes.gtf', starts.map((start) => exon(start, 0, 399) + exon(start, 500, 899)).join(''))
  w.run('extract --transcripts -i genome.csv -g genes.gtf -o spliced.csv')
  const stopsOf = (start) =>
    range(800, (at) => ((start - 1 + at + (at < 400 ? 0 : 100)) % 7) + (at === 399 ? (start + 498) % 7 : 0))
  expect(column(w.rows('spliced.csv'), 'pipe_truncation_count').join('')).toBe(starts.flatMap(stopsOf).join(''))
})

test('structures of every length find their RNAs by sequence, and the report sums them up', () => {
  const random = new Random(5)
  const sequences = range(40, (index) => randomBases(random, 40 + 10 * index))
  const rows = sequences.flatMap((bases, index) =>
    Array.from(bases, (base, at) => ({
      name: `rna${index}`,
      position: at + 1,
      base,
      mutation: Number(at >= 5 && at < bases.length - 5),
    })),
  )
  w.write('raw.csv', reactivityTable(rows))
  w.write(
    'all.db',
    sequences.map((bases, index) => `>fold${index}\n${bases}\n(((((${'.'.repeat(bases.length - 10)})))))\n`).join(''),
  )
  w.run('norm -i raw.csv -o run/normalized/s.csv')
  w.run('evaluate -r run/normalized/s.csv -s all.db -t mutation -o run/evaluation/s')
  for (const index of sequences.keys())
    expect(w.json(`run/evaluation/s/rna${index}_mutation_metrics.json`)).toMatchObject({
      structure: `fold${index}`,
      auc: 1,
    })
  w.run('report -i run')
  expect(w.read('run/report.html')).toContain('1.000 mean of 40 structures, mutations')
})

test('the report links the pictures that it has no room for', () => {
  w.write('heavy.csv', reactivityTable(range(20)))
  w.run('norm -i heavy.csv -o heavy/normalized/s.csv')
  w.write(
    'heavy/sites/s.summary.json',
    JSON.stringify({
      format: 1,
      step: 'sites',
      tested: 1,
      settings: {},
      calls: { modification: 0, variant: 0, unclear: 0 },
      references: [],
    }),
  )
  const plots = ['a', 'b'].map((title) => ({ kind: 'sites', title, files: [`${title}.svg`] }))
  w.write('heavy/sites/s.plots/plots.json', JSON.stringify({ format: 1, plots, warnings: [] }))
  for (const { title } of plots) w.write(`heavy/sites/s.plots/${title}.svg`, `<svg/>${' '.repeat(1e5)}`)
  w.run('report -i heavy')
  expect(w.read('heavy/report.html').match(/alt="\w"|href="sites\/s.plots\/\w.svg"/g)).toEqual([
    'alt="a"',
    'href="sites/s.plots/b.svg"',
  ])
})
