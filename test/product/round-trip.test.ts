// Published profiles, and whatever export writes, through convert.
import { beforeAll, expect, test } from 'vitest'
import { readStructures } from '../../src/formats/structures/read.ts'
import { workspace } from '../support/cli.ts'
import { column, reactivityTable } from '../support/tables.ts'

const w = workspace()
const NONE = Number.NaN
const VALUES = [0.5, NONE, -0.25, 0, 2]
beforeAll(() => {
  w.write('ref.fa', '>a|b\nACGTT\n')
  const rows = ['+', '-'].flatMap((strand) =>
    VALUES.map((stop, at) => ({ name: 'a|b', strand, position: at + 1, base: 'ACGTT'[at], stop })),
  )
  w.write('r.csv', reactivityTable(rows))
  w.run('export -i r.csv -o out -f shape,map,xml,bedgraph,wig')
})

test.each([
  ...['shape', 'map', 'xml'].flatMap((ending) => [
    [`a_b.stop.${ending}`, '+'],
    [`a_b.minus.stop.${ending}`, '-'],
  ]),
  ['a_b.xml', '+'],
  ['stop.bedGraph', '+'],
  ['stop.minus.wig', '-'],
])('%s comes back with its values and unknowns', (file, strand) => {
  w.run(`convert -i out/${file} --ref-fasta ref.fa -o back.csv`)
  const known = (rows) => rows.filter((row) => row.Strand === strand && !Number.isNaN(row.reactivity_stop))
  expect(known(w.rows('back.csv'))).toEqual(known(w.rows('r.csv')))
  expect(known(w.rows('back.csv'))).toHaveLength(4)
})

test('a cell comes back from the matrix', () => {
  w.run('export -i r.csv -o cells -f matrix')
  w.run('convert -i cells/stop -o back.csv')
  expect(
    w
      .rows('back.csv')
      .filter((row) => row.Strand === '-')
      .map((row) => row.reactivity_stop),
  ).toEqual([0.5, -0.25, 0, 2])
})

test('a range is cut out and numbered from 1', () => {
  w.run('export -i r.csv -o part --region a|b:3-5')
  expect(w.read('part/a_b_3-5.stop.shape')).toBe('1\t-0.250000\n2\t0.000000\n3\t2.000000\n')
  expect(w.read('part/a_b_3-5.minus.fa')).toBe('>a|b_3-5\nAAC\n')
})

test.each([
  ['x.out', 'r\t5\t12.5\t0.5\tNULL\t-0.25\t0\t2\n', 'stop'],
  ['x.react', 'r\n0.5\tNA\t-0.25\t0\t2\n', 'stop'],
  [
    'x.gTab',
    `@ColNum 6\n@ChrID 1\n@Strand 2\n@ChrPos 3\n@N_RT 4\n@N_BD 5\n@Shape 6\n${[0.5, -1, -0.25, 0, 2].map((value, at) => `r\t+\t${at + 1}\t1\t9\t${value}\n`).join('')}`,
    'stop',
  ],
  ['x.dat', '1 A 0.5\n2 C\n3 G -0.25\n4 U 0\n5 U 2\n', 'mutation'],
  ['x.wig', 'fixedStep chrom=r start=1 step=1\n0.5\nNaN\n-0.25\n0\n2\n', 'mutation'],
  [
    'x.rdat',
    'RDAT_VERSION 0.34\nNAME r\nSEQUENCE ACGUU\nOFFSET 10\nSEQPOS A11 C12 G13 U14 U15\nREACTIVITY:1 0.5 NaN -0.25 0 2\n',
    'mutation',
  ],
])('%s is told by its content', (file, text, signal) => {
  w.write(file, text)
  w.run(`convert -i ${file} -o x.csv`)
  expect(column(w.rows('x.csv'), `reactivity_${signal}`)).toEqual(VALUES)
})

test('fields that disagree, and values that are no counts, are refused', () => {
  w.write('scaled.rt', 'rna\t2\tbaseDensity\t12.5\t2\t50.0\t55.0\n')
  w.refuse('convert -i scaled.rt -o none.csv', /normalizeRTfile/)
  w.write('short.rt', 'rna\t5\t1\t0\t1\t1\t1\n')
  w.refuse('convert -i short.rt -f icSHAPE-rt -o none.csv', /6 values are needed/)
  w.write(
    'rust.csv',
    'ChrID,pipe_truncation_Strand,pipe_truncation_ChrPos,rf_mutation_Base,rf_mutation_Count,pipe_truncation_count,depth\nr,+,1,A,0.250000,1.000000,9\n',
  )
  w.refuse('reactivity -M rust.csv -O none.csv', /normalised by the Rust modtector/)
  for (const step of ['duet', 'correct']) w.refuse(step, /is not offered\. For /, 2)
})

test('a pileup without its reference or the letters of its insertions', () => {
  w.write('x.pileup', 'a|b\t2\tN\t3\tC+2CA\tIII\n')
  w.run('convert -i x.pileup --ref-fasta ref.fa -o x.csv')
  expect(w.rows('x.csv')[0]).toMatchObject({ rf_mutation_Count: 1, rf_mutation_ins: 1, base_C: 2 })
})

test.each([
  ['RNAstructure', '>ENERGY = -2  rna\nGGAAACC\n((...))\n>ENERGY = -1  rna\n(.....)\n'],
  ['side titles', '>rna\nGGAAACC\n((...))\trna\n(.....)\trna\n'],
  ['a quadruplex', '>rna\nGGAAACC\n((+.+)) (-2.30)\n'],
  ['bpRNA', '#Name: rna\n#Length: 7\nGGAAACC\n((...))\nSSHHHSS\nNNNNNNN\nS1 1..2 "GG" 6..7 "CC"\n'],
  ['Stockholm', '# STOCKHOLM 1.0\nrna GG-AA\n#=GC SS_cons <<<__\n\nrna A-CC\n#=GC SS_cons _>>>\n//\n'],
])('a structure from %s', async (_name, text) => {
  w.write('s.txt', text)
  const found = await readStructures([w.at('s.txt')])
  expect(found.map(({ name, partners }) => [name, ...partners])).toEqual([['rna', 6, 5, -1, -1, -1, 1, 0]])
})

test('equal titles never collide', () => {
  w.write('hairpin.csv', reactivityTable([0, 0, 1, 1, 1, 0, 0], 'GGAAACC'))
  w.write('folds/a.db', '>rna\nGGAAACC\n((...))\n')
  w.write('folds/b.db', '>rna\nGGAAACC\n(.....)\n')
  w.run('evaluate -r hairpin.csv -s folds -t mutation -o scored')
  expect(['r', 'r_b'].map((stem) => w.json(`scored/${stem}_mutation_metrics.json`).auc)).toEqual([1, 0.8])
})
