import { expect, test } from 'vitest'
import { Random } from '../../src/stats/random.ts'
import { MODTECTOR, workspace } from '../support/cli.ts'
import { chromosomeRows, countTable, range } from '../support/tables.ts'

const w = workspace()

test.each(['sorted', 'shuffled'])('a long reference is summed piece by piece from %s tables', (order) => {
  const sums = new Map()
  for (const seed of [1, 2, 3]) {
    const random = new Random(seed)
    const rows = chromosomeRows(random, 40_000 * seed)
    w.write(`long${seed}.csv`, countTable(order === 'sorted' ? rows : rows.toSorted(() => random.uniform() - 0.5)))
    for (const row of rows) {
      const key = 2 * row.position + Number(row.strand === '-')
      sums.set(key, {
        ...row,
        stops: row.stops + (sums.get(key)?.stops ?? 0),
        depth: 100 + (sums.get(key)?.depth ?? 0),
      })
    }
  }
  w.run('merge -i "long*.csv" -o sum.csv')
  w.write('expected.csv', countTable([...sums].sort((a, b) => a[0] - b[0]).map(([, row]) => row)))
  w.expectSame('sum.csv', 'expected.csv')
})

test('1,100 tables are summed with few files open, in the order in which references came', () => {
  for (const cell of range(1100))
    w.write(`cells/${1000 + cell}.csv`, countTable([{ stops: cell }, { name: `from${Math.floor(cell / 100)}` }]))
  w.shell(`ulimit -n 128; "${MODTECTOR}" merge -i cells -o cells-sum.csv`)
  const [first, ...others] = w.rows('cells-sum.csv')
  expect(first).toMatchObject({ depth: 110_000, pipe_truncation_count: (1099 * 1100) / 2 })
  expect(others.map(({ ChrID, depth }) => [ChrID, depth])).toEqual(range(11, (hundred) => [`from${hundred}`, 10_000]))
})

test('the last position that a table can hold is summed on both strands', () => {
  const rows = (depth) => [...'+-'].map((strand) => ({ position: 2 ** 31 - 1, strand, depth }))
  w.write('far1.csv', countTable(rows(3)))
  w.write('far2.csv', countTable(rows(4).reverse()))
  w.run('merge -i far1.csv far2.csv -o far.csv')
  expect(w.read('far.csv')).toBe(countTable(rows(7)))
})

test('a repeated row, and a base on which any two tables disagree, are refused by their place', () => {
  w.write('first.csv', countTable([{ position: 1 }]))
  w.write('second.csv', countTable([{ position: 5, base: 'C' }]))
  w.write('third.csv', countTable([{ position: 1 }, { position: 5, base: 'G' }]))
  w.refuse('merge -i first.csv second.csv third.csv -o odd.csv', /r:5 is C in second.csv and G in third.csv/)
  w.write('twice.csv', countTable([7, 2, 7].map((position) => ({ position, strand: '-' }))))
  w.refuse('merge -i first.csv twice.csv -o odd.csv', /twice.csv has two rows for r:7 \(-\)/)
})
