import { expect, test } from 'vitest'
import { MAX_BARS } from '../../src/charts/panels.ts'
import { withLoan } from '../../src/collections/columns.ts'
import { listNames, numberOf, shareNames } from '../../src/collections/shared-names.ts'
import { readBamReadcount } from '../../src/formats/peers/bam-readcount.ts'
import { Table } from '../../src/formats/tables/table.ts'
import { TextBuffer } from '../../src/io/text-buffer.ts'
import { Random } from '../../src/stats/random.ts'
import { readStretch } from '../../src/steps/report/comparisons.ts'
import { workspace } from '../support/cli.ts'
import { range } from '../support/tables.ts'

const w = workspace()

test.each([4, 6])("a bedGraph's plain lines of %i fields give what the same lines give the slow way", (width) => {
  const random = new Random(width)
  const lines = range(9000, (at) => {
    const name = ['r', 'r1', 'α'][Math.floor(at / 3500)]
    const values =
      width === 4
        ? [[random.normal().toFixed(random.below(9)), 'NaN', '1e-3'][at % 97 < 95 ? 0 : (at % 97) - 94]]
        : [random.below(3), random.below(3), '+-'[(at >> 6) & 1]]
    return [name, 2 * at, 2 * at + 1 + Number(at % 500 === 0), ...values]
  })
  w.write('plain.bedGraph', lines.map((fields) => fields.join('\t')).join('\r\n'))
  w.write('slow.bedGraph', lines.map((fields) => `${fields.join('  ')}\n`).join(''))
  for (const name of ['plain', 'slow']) w.run(`convert -f bedgraph -i ${name}.bedGraph -o ${name}.csv`)
  w.expectSame('plain.csv', 'slow.csv')
  expect(w.rows('plain.csv').length).toBeGreaterThan(7000)
  w.write(
    'bad.bedGraph',
    [...lines.slice(0, 5000), ['r1', 'x', ...lines[0].slice(2)]].map((fields) => `${fields.join('\t')}\n`).join(''),
  )
  w.refuse('convert -f bedgraph -i bad.bedGraph -o bad.csv', /line 5001: field 2/)
})

test("bam-readcount's depth is its fourth field, which under -i holds the reads with an insertion too", async () => {
  w.write('centric.txt', 'rna\t1\tG\t100\t=:0:0\tA:3:0\tC:0:0\tG:77:0\tT:0:0\tN:0:0\t+A:20:0\n')
  const [{ values }] = (await readBamReadcount(w.at('centric.txt'))).rows
  expect(values).toMatchObject({ depth: 100, effective: 80, mutations: 3, insertions: 20 })
})

test('numbers written as bytes read as toFixed gives them', () => {
  const [text, random] = [new TextBuffer(), new Random(1)]
  const values = [
    0,
    -0.25,
    1999.5,
    123456.5,
    Number.NaN,
    ...range(20_000, () => Math.round(1e7 * random.normal()) / 1e6),
  ]
  for (const [at, value] of values.entries()) text.whole(at).ascii(' ').decimal(value).raw(Buffer.from('α'))
  expect(Buffer.from(text.take()).toString()).toBe(values.map((value, at) => `${at} ${value.toFixed(6)}α`).join(''))
})

test('shared names are found after cloning, in the same memory', () => {
  const list = range(500, (at) => `α${at}`)
  const [names, empty] = [shareNames(list), shareNames([])]
  const clone = structuredClone(names)
  expect([listNames(clone), list.map((name) => numberOf(clone, name))]).toEqual([list, range(500)])
  expect([numberOf(clone, 'α'), numberOf(empty, 'α')]).toEqual([-1, -1])
  names.letters[0] = 'β'.charCodeAt(0)
  expect(listNames(clone)[0]).toBe('β0')
})

test('a loan within a loan is refused', () => {
  expect(() => withLoan(() => withLoan(() => {}))).toThrow(/within a loan/)
})

test.each([3, 15, 16, 17, 40])(
  'names of %i letters that differ only in the last are indexed apart',
  async (letters) => {
    const random = new Random(letters)
    const runs = range(60, (at) => ['n'.repeat(letters - 1) + 'abc'[at % 3], 1 + random.below(at % 2 ? 4 : 900)])
    let position = 0
    const lines = runs.flatMap(([name, rows]) => range(rows, () => `${name},+,${++position},A,0\n`))
    w.write('names.csv', `ChrID,Strand,Position,Base,Reactivity_stop\n${lines.join('')}`)
    const table = await Table.open(w.at('names.csv'), 'reactivity')
    const found = table.names
      .flatMap((name) => table.extentsOf(name).map(({ start, rows }) => [start, name, rows]))
      .sort((a, b) => a[0] - b[0])
    expect(found.map((extent) => extent.slice(1))).toEqual(runs)
  },
)

test("a change's stretch is found behind 100,000 rows of RNAs whose names hold its own", async () => {
  const rowsOf = (name, count) => range(count, (at) => `${name},+,${at + 1},mutation\n`).join('')
  w.write('changes.csv', `ChrID,Strand,Position,Signal\n${rowsOf('atx1', 100_100)}${rowsOf('tx1', 2000)}`)
  const rows = await readStretch(w.at('changes.csv'), [
    { ChrID: 'tx1', Strand: '+', Position: '1500', Signal: 'mutation' },
  ])
  expect(rows.map(({ ChrID, Position }) => `${ChrID} ${Position}`)).toEqual(
    range(MAX_BARS, (at) => `tx1 ${1501 - MAX_BARS / 2 + at}`),
  )
})
