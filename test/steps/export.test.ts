import { expect, test } from 'vitest'
import { needing, simulateProfile, workspace } from '../support/cli.ts'
import { column, reactivityTable } from '../support/tables.ts'

const w = workspace()

test("every position, 5' to 3', with -999 for none", () => {
  w.write(
    'r.csv',
    reactivityTable([
      { position: 2, base: 'C', mutation: 0, error: 0.1 },
      { position: 2, strand: '-', base: 'C', mutation: 0.5, error: 0.1 },
      { position: 3, base: 'G' },
    ]),
  )
  w.write('r.fa', '>r\nACGTT\n')
  w.run('export -i r.csv -o out --fasta r.fa --format shape,map,xml,bedgraph,wig')
  expect(w.read('out/r.mutation.shape')).toBe('1\t-999\n2\t0.000000\n3\t-999\n4\t-999\n5\t-999\n')
  expect(w.read('out/r.minus.mutation.map')).toBe(
    '1\t-999\t0\tA\n2\t-999\t0\tA\n3\t-999\t0\tC\n4\t0.500000\t0.100000\tG\n5\t-999\t0\tU\n',
  )
  expect(w.read('out/mutation.bedGraph')).toBe('track type=bedGraph name="mutation"\nr\t1\t2\t0.000000\n')
  expect(w.read('out/mutation.minus.wig')).toBe(
    'track type=wiggle_0 name="mutation.minus"\nvariableStep chrom=r\n2\t0.500000\n',
  )
  expect(w.list('out').filter((name) => name.includes('stop'))).toEqual([])
  w.run('convert -i out/r.mutation.xml -o back.csv')
  expect(column(w.rows('back.csv'), 'reactivity_mutation')).toEqual([Number.NaN, 0, Number.NaN, Number.NaN, Number.NaN])
})

needing('python')('other programs read our files', () => {
  const python = (code) => JSON.parse(w.succeed(['python3', '-c', `import json\n${code}`]).stdout)

  test('ViennaRNA folds closer to the simulated truth with our .shape file', () => {
    simulateProfile(w, 'sim', '--seed 5 -n 30000')
    w.run('export -i sim/norm.csv -o sim/out')
    const [without, guided] = python(`
import RNA
_, sequence, truth = open("sim/structure.db").read().split()
values, _, status = RNA.file_SHAPE_read("sim/out/simulated_rna.mutation.shape", len(sequence), -999.0)
assert status == 1
compound = RNA.fold_compound(sequence)
compound.sc_add_SHAPE_deigan(values, 1.8, -0.6)
print(json.dumps([RNA.bp_distance(truth, fold[0]) for fold in (RNA.fold(sequence), compound.mfe())]))`)
    expect(guided).toBeLessThan(without)
  })

  test('the matrix loads in anndata, and tells uncovered from zero', () => {
    w.write('cells/a.csv', reactivityTable([0, 0.5, Number.NaN]))
    w.write('cells/b.csv', reactivityTable([Number.NaN, 0.25, 2]))
    w.run('export -i cells -o matrix --format matrix')
    const loaded = python(`
import anndata, gzip, scipy.io
values = anndata.io.read_mtx("matrix/mutation/matrix.mtx.gz").T.X.toarray().tolist()
covered = scipy.io.mmread("matrix/mutation/covered.mtx.gz").T.toarray().tolist()
names = [[line.split()[0] for line in gzip.open(f"matrix/mutation/{name}.tsv.gz", "rt")] for name in ("barcodes", "features")]
print(json.dumps([values, covered, names]))`)
    expect(loaded).toEqual([
      [
        [0, 0.5, 0],
        [0, 0.25, 2],
      ],
      [
        [1, 1, 0],
        [0, 1, 1],
      ],
      [
        ['a', 'b'],
        ['r:1:+', 'r:2:+', 'r:3:+'],
      ],
    ])
  })
})
