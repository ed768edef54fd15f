// Plates as they come.
import { beforeAll, expect, test } from 'vitest'
import { readBarcodes } from '../../../src/formats/barcodes.ts'
import { cellLabels, distinguishingLabels } from '../../../src/formats/labels.ts'
import { needing, workspace } from '../../support/cli.ts'
import { writePlate } from '../../support/plates.ts'
import { column } from '../../support/tables.ts'

const w = workspace()
const COUNT = 'count -f sim/ref.fa'
beforeAll(() => w.run('simulate -o sim --cells 6 -n 3000'))

test.each([
  [['d/x_a.bam', 'd/y_b.sorted.bam'], 'a b'],
  [['A01_Aligned.sortedByCoord.out.bam', 'A02_Aligned.sortedByCoord.out.bam'], 'A01 A02'],
  [['/d/A01/Aligned.out.bam', '/d/A02/Aligned.out.bam'], 'A01 A02'],
  [['A01_S1_L001.bam', 'A02_S2_L001.bam'], 'A01_S1 A02_S2'],
  [['P1_A01.bam', 'P1_A02.bam', 'P2_A01.bam'], 'P1_A01 P1_A02 P2_A01'],
])('%j are labelled %s', (paths, labels) => expect(cellLabels(paths).join(' ')).toBe(labels))

test("a cell's lanes get one label", () => {
  const paths = ['d/B1_S1_L001_R1_001.fastq.gz', 'd/B1_S1_L002_R1_001.fastq.gz', 'd/B2_S2_L001_R1_001.fastq.gz']
  expect(distinguishingLabels(paths)).toEqual(['B1', 'B1', 'B2'])
})

test('a table gives files their names and groups', () => {
  w.shell('for n in 1 2 3; do mkdir -p star/A0$n; cp sim/cells/treated/treated_cell$n.bam star/A0$n/Aligned.bam; done')
  w.write('names.csv', 'File;Name;Group\nstar/A01/Aligned.bam;first;x\nA03/Aligned.bam;third one;y\n')
  w.run(`${COUNT} --single-cell -b "star/*/*.bam" --barcodes names.csv -o named`)
  expect(w.rows('named/cells.csv').map(({ cell, group }) => `${cell} ${group}`)).toEqual(['first x', 'third_one y'])
})

test('bad wells are named together and left out, unless they are most', () => {
  const bytes = w.bytes('sim/cells/treated/treated_cell1.bam')
  w.shell('cp -r sim/cells/treated plate')
  w.write('plate/a_empty.bam', '')
  w.write('plate/z_cut.bam', bytes.subarray(0, 3000))
  w.write('plate/z_flipped.bam', Buffer.from(bytes).fill(7, 2000, 2004))
  expect(w.run(`${COUNT} --single-cell -b plate -o some --cell-output tables,pooled`)).toMatch(
    /3 wells are empty or damaged, and left out: empty, cut, flipped/,
  )
  w.run(`${COUNT} -b sim/treated.bam -o whole.csv`)
  w.expectSame('some/pooled/all.csv', 'whole.csv')
  w.refuse(`${COUNT} --single-cell -b plate/a_* plate/z_* plate/treated_cell1.bam -o none`, /Most wells are bad/)
  w.run(`${COUNT} --single-cell -b "plate/z_*" --piece 2/2 --cell-output pooled -o bad`)
  expect(w.run('merge -i some bad -o joined.csv')).toMatch(/3 wells are/)
})

test('pieces of a split file give what the whole file gives each piece', () => {
  w.run(`${COUNT} -b sim/treated.bam --cell-tag CB --split 3 -o pieces`)
  for (const piece of ['1/3', '2/3', '3/3']) {
    for (const [input, output] of [
      ['pieces', 'a'],
      ['sim/treated.bam', 'b'],
    ])
      w.run(`${COUNT} -b ${input} --cell-tag CB --piece ${piece} -o ${output}${piece[0]}`)
    w.expectSame(`a${piece[0]}/cells.csv`, `b${piece[0]}/cells.csv`)
    for (const { cell } of w.rows(`a${piece[0]}/cells.csv`))
      w.expectSame(`a${piece[0]}/${cell}.csv`, `b${piece[0]}/${cell}.csv`)
  }
})

test('a list of barcodes is checked against the whole file, and a piece may be empty', () => {
  const split = `${COUNT} -b sim/treated.bam --cell-tag CB --split 8 --barcodes list.txt -o eight`
  w.write('list.txt', 'other1\nother2\n')
  w.refuse(split, /none of its 2 barcodes/)
  w.write('list.txt', 'cell1\nother1\nother2\nother3\n')
  w.run(split)
  const said = [1, 2, 3, 4, 5, 6, 7, 8].map((piece) =>
    w.run(`${COUNT} -b eight --cell-tag CB --barcodes list.txt --piece ${piece}/8 -o part${piece}`),
  )
  expect(said.filter((text) => /Only 1 of/i.test(text)).length).toBe(8)
  w.run('heterogeneity -i part1 part2 part3 part4 part5 part6 part7 part8 -o parts')
  expect(column(w.rows('parts/qc.csv'), 'Cell')).toEqual(['cell1'])
})

needing('minimap2', 'samtools')('from FASTQ', () => {
  test('each cell has its own reads, and the report has the plate', () => {
    w.write('sheet.csv', `sample,treated,untreated,single_cell,treated_2\np,${writePlate(w)}\n`)
    const said = w.run('run -i sheet.csv -f reads/ref.fa --preset shape-map --cells-per-job 5 -o out')
    expect(said).toMatch(/2 wells are empty or damaged, and left out: A0[78], A0[78]/)
    const cells = ['0001', '0002'].flatMap((chunk) => w.rows(`out/cells/p.treated.${chunk}/cells.csv`))
    expect(column(cells, 'cell')).toEqual(['A01', 'A02', 'A03', 'A04', 'A05', 'A06'])
    const numbers = w
      .shell('samtools view -d CB:A02 out/aligned/p.treated.0001.bam | cut -f1 | cut -d. -f2')
      .trim()
      .split('\n')
    // The shortest inserts are dropped.
    expect([numbers.length > 700, numbers.every((number) => number > 400 && number <= 800)]).toEqual([true, true])
    expect(cells[1].records).toBe(numbers.length)
    expect(w.read('out/report.html')).toContain('alt="Plate map"')
  })
})

test.each(['', 'My cells\n\n'])(
  'the list of cellranger multi is read under %j, with or without empty fields',
  async (title) => {
    w.write('multi.csv', `${title}GRCh38,AAACCTGAGAAACCAT-1\r\nGRCh38,TAACCTGAGAAACCGC-1,\r\n`)
    const { groups, hasGroups } = await readBarcodes(w.at('multi.csv'))
    expect([[...groups.keys()], hasGroups]).toEqual([['AAACCTGAGAAACCAT-1', 'TAACCTGAGAAACCGC-1'], false])
  },
)
