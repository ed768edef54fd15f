import { gzipSync } from 'node:zlib'
import { beforeAll, expect, test } from 'vitest'
import { DATA, needing, workspace } from '../../support/cli.ts'

const w = workspace()
const POOLED = 'count -b sim/treated.bam -f sim/ref.fa --cell-tag CB'
const python = (script) => JSON.parse(w.succeed(['python3', '-W', 'ignore', '-c', `import json\n${script}`]).stdout)

beforeAll(() => {
  w.run('simulate -o sim --cells 12 --cell-types -n 12000')
  w.run(`${POOLED} --barcodes sim/groups.csv --cell-output tables,groups,matrix,pooled -o all -t 2`)
})

test("a group's table is the sum of its cells' tables, from pooled files and from a file a cell", () => {
  w.run(`merge -i ${[1, 3, 5, 7, 9, 11].map((cell) => `all/cell${cell}.csv`).join(' ')} -o sum.csv`)
  expect(w.read('all/type1.csv')).toBe(w.read('sum.csv'))
  w.run(
    'count --single-cell -b sim/cells/treated -f sim/ref.fa --barcodes sim/groups.csv --cell-output groups -o files',
  )
  expect(w.read('files/type1.csv')).toBe(w.read('sum.csv'))
})

test('pieces join into the whole, and threads change no byte', () => {
  for (const piece of [1, 2, 3])
    w.run(`${POOLED} --barcodes sim/groups.csv --cell-output groups,matrix,pooled --piece ${piece}/3 -o piece${piece}`)
  w.run('merge --groups -i piece1 piece2 piece3 -o joined')
  expect(w.read('joined/type2.csv')).toBe(w.read('all/type2.csv'))
  w.run(`${POOLED} --barcodes sim/groups.csv --cell-output tables,groups,matrix,pooled -o one -t 1`)
  for (const name of ['cells.h5ad', 'cells.csv', 'pooled/all.csv']) w.expectSame(`one/${name}`, `all/${name}`)
})

test('barcodes are read as Cell Ranger, Scanpy and Seurat save them, and a poor match is explained', () => {
  w.write('ranger.tsv.gz', gzipSync('cell1\ncell2\n'))
  w.write('scanpy.csv', ',n_genes,group\ncell1,5,T\ncell2,7,B\n')
  w.write('seurat.csv', '"","nCount_RNA","group"\r\n"cell1",5,"T"\r\n"cell2",7,"B"\r\n')
  for (const list of ['ranger.tsv.gz', 'scanpy.csv', 'seurat.csv']) {
    w.run(`${POOLED} --barcodes ${list} -o ${list}.out`)
    expect(w.rows(`${list}.out/cells.csv`).map(({ cell }) => cell)).toEqual(['cell1', 'cell2'])
  }
  w.write('suffixed.tsv', 'cell1-1\ncell2-1\n')
  w.refuse(`${POOLED} --barcodes suffixed.tsv -o none`, /none of its 2 barcodes match.*"-1"/)
  w.refuse(`${POOLED} --min-cell-reads 1001 -o none`, /No cell has 1001 reads/)
})

test('PCR copies with one UMI count once, for any threads', () => {
  w.run('simulate -o umi -n 6000 --pcr-copies 3 --umi 12 --paired')
  for (const threads of [1, 2])
    w.run(`count -b umi/treated.bam -f umi/ref.fa --umi-tag UB -o umi${threads}.csv -t ${threads}`)
  expect(w.read('umi1.csv')).toBe(w.read('umi2.csv'))
  expect(w.json('umi1.summary.json').duplication_rate).toBeCloseTo(2 / 3, 1)
})

needing('umi_tools', 'samtools')('UMI-tools', () => {
  test('keeps as many reads of each cell', () => {
    w.run('simulate -o short -n 20000 --pcr-copies 2 --umi 3 --cells 4')
    w.shell(
      'samtools index short/treated.bam; umi_tools dedup -I short/treated.bam -S unique.bam --method unique --extract-umi-method tag --umi-tag UB --per-cell --cell-tag CB',
    )
    w.run('count -b short/treated.bam -f short/ref.fa --cell-tag CB --umi-tag UB -o ours')
    w.run('count -b unique.bam -f short/ref.fa --cell-tag CB -o theirs')
    const column = (path, title) => w.rows(path).map((row) => row[title])
    expect(column('ours/cells.csv', 'fragments')).toEqual(column('theirs/cells.csv', 'fragments'))
    expect(column('ours/cell2.csv', 'pipe_truncation_count')).toEqual(
      column('theirs/cell2.csv', 'pipe_truncation_count'),
    )
  })
})

needing('python')('the matrix in AnnData', () => {
  test("has each cell's sums by bin, from reads, from tables and from pieces", () => {
    w.run('export -i all -f h5ad -o exported')
    w.run('merge -i piece1 piece2 piece3 -o joined.h5ad')
    const rows = w.rows('all/cell7.csv')
    const titles = {
      mutations: 'rf_mutation_Count',
      stops: 'pipe_truncation_count',
      depth: 'depth',
      effective_depth: 'effective_depth',
    }
    const sums = (title) =>
      Array.from({ length: 20 }, (_, bin) =>
        rows
          .filter((row) => Math.ceil(row.pipe_truncation_ChrPos / 10) === bin + 1)
          .reduce((sum, row) => sum + row[title], 0),
      )
    for (const path of ['all/cells.h5ad', 'exported/cells.h5ad', 'joined.h5ad'])
      expect(
        python(
          `import anndata\ncell = anndata.read_h5ad("${path}")["cell7"]\nprint(json.dumps({name: cell.layers[name].toarray()[0].tolist() for name in ${JSON.stringify(Object.keys(titles))}}))`,
        ),
        path,
      ).toEqual(Object.fromEntries(Object.entries(titles).map(([name, title]) => [name, sums(title)])))
  })
})

needing('data')('real cells', () => {
  test('have a median AUC near 0.8 on the Tetrahymena ribozyme in vivo', () => {
    const cells = `${DATA}/single-cells`
    w.run(`merge -i ${cells}/in-vivo-untreated -o control.csv`)
    w.run(`reactivity --batch -M ${cells}/in-vivo-treated -U control.csv -O real`)
    const aucs = w
      .list('real')
      .filter((name) => name.endsWith('.csv'))
      .flatMap((name) => {
        w.run(`evaluate -r real/${name} -s ${cells}/structure.db -t mutation --allow-unscored -o scored/${name}`)
        const file = w.list(`scored/${name}`).find((each) => /^Tet.*metrics/i.test(each))
        return (file && w.json(`scored/${name}/${file}`).auc) ?? []
      })
      .sort()
    expect(aucs.length).toBeGreaterThan(8)
    expect(aucs[aucs.length >> 1]).toBeGreaterThan(0.78)
  })
})
