import { expect, test } from 'vitest'
import { withLoan } from '../../src/collections/columns.ts'
import { listNames, numberOf, shareNames } from '../../src/collections/shared-names.ts'
import { readBamReadcount } from '../../src/formats/peers/bam-readcount.ts'
import { TextBuffer } from '../../src/io/text-buffer.ts'
import { Random } from '../../src/stats/random.ts'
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
  expect([w.read('plain.csv') === w.read('slow.csv'), w.rows('plain.csv').length > 7000]).toEqual([true, true])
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
