import { expect, test } from 'vitest'
import { DATA, ECOLI, needing, workspace } from '../support/cli.ts'
import { column } from '../support/tables.ts'

const w = workspace()
const NONE = Number.NaN

function convert(text, flags = '') {
  w.write('in.txt', text)
  w.run(`convert -i in.txt -o out.csv ${flags}`)
  return w.rows('out.csv')
}
const stopsAndDepths = (rows) =>
  rows.map(
    (row) => `${row.pipe_truncation_Strand}${row.pipe_truncation_ChrPos} ${row.pipe_truncation_count}/${row.depth}`,
  )

test("RNA Framework's coverage includes the reads that stop, and our depth does not", () => {
  expect(stopsAndDepths(convert('t\nA\t3\t3\nC\t2\t5\nG\t0\t5\n'))).toEqual(['+1 3/0', '+2 2/3', '+3 0/5'])
  expect(column(w.rows('out.csv'), 'rf_mutation_Count')).toEqual([NONE, NONE, NONE])
  w.write('mutations.txt', 't\nACG\n0,1,2\n0,10,20\n')
  w.run('convert --input-mutation mutations.txt --input-stop in.txt -o out.csv')
  expect(w.rows('out.csv')[1]).toMatchObject({
    rf_mutation_Count: 1,
    effective_depth: 10,
    pipe_truncation_count: 2,
    depth: 3,
  })
})

test('icSHAPE, in both of its forms', () => {
  const pipe =
    '@ColNum 7\n@ChrID 1\n@Strand 2\n@ChrPos 3\n@RT_a 4\n@BD_a 5\n@RT_b 6\n@BD_b 7\nc\t+\t5\t1\t2\t3\t4\nc\t-\t5\t5\t6\t7\t8\n'
  expect(stopsAndDepths(convert(pipe, '--sample b'))).toEqual(['+5 3/4', '-5 7/8'])
  expect(stopsAndDepths(convert(pipe, '--sample a --filter-strand -'))).toEqual(['-5 5/6'])
  w.refuse('convert -i in.txt -o none.csv', /holds the samples a, b/)
  expect(
    stopsAndDepths(
      convert(
        '#transcript\tbase frequency, start from position 0.\nt\t2\t9.1\t0.000\t4.000\t6.000\nt\t2\t9.1\t4.000\t2.000\t0.000\n',
      ),
    ),
  ).toEqual(['+1 2/4', '+2 0/6'])
})

test('bedGraph of four, five and six fields', () => {
  expect(column(convert('track name=x\nc\t0\t2\t0.5\n'), 'reactivity_mutation')).toEqual([0.5, 0.5])
  expect(stopsAndDepths(convert('c\t4\t6\t2\t+\nc\t6\t7\t5\t+\n'))).toEqual(['+4 2/0', '+5 0/2', '+6 3/2', '+7 0/5'])
  expect(stopsAndDepths(convert('c\t4\t5\t5\t-\nc\t5\t7\t2\t-\n'))).toEqual(['-5 0/5', '-6 3/2', '-7 0/2', '-8 2/0'])
  expect(stopsAndDepths(convert('c\t4\t5\t2\t9\t-\n'))).toEqual(['-5 2/9'])
})

test('bam-readcount, with a deletion credited to its last base', () => {
  const rows = convert('c\t1\tA\t10\t=:0:0\tA:6:0\tG:1:0\tN:1:0\t-AC:2:0\nc\t2\tc\t8\t=:0:0\tC:8:0\t+T:1:0\n')
  expect(rows).toMatchObject([
    { depth: 10, effective_depth: 9, rf_mutation_Count: 1 },
    { depth: 10, rf_mutation_del: 2, rf_mutation_ins: 1, rf_mutation_Count: 2 },
  ])
})

test("ShapeMapper2's table of mutation counts", () => {
  expect(
    convert('A-\t-A\tAG\tcomplex_deletion\tread_depth\teffective_depth\n1\t2\t3\t4\t100\t90\n', '--chr-name rna'),
  ).toMatchObject([
    { ChrID: 'rna', rf_mutation_Base: 'A', rf_mutation_Count: 10, rf_mutation_del: 5, effective_depth: 90 },
  ])
})

test.each([
  ['t\nA\t3\t3\nC\tx\t5\n', 3],
  ['c\t0\t2\t0.5\nc\t2\tthree\t0.5\n', 2],
  ['1\t0.5\n2\n', 2],
  ['c\t1\tA\t2\t..\tII\nc\t2\tA\t3\t..\tII\n', 2],
  ['<data><transcript id="t"><sequence>AC</sequence>\n<reactivity>\n1,x</reactivity></transcript></data>', 3],
])('a line that cannot be read is an error with its number: %j', (text, line) => {
  w.write('bad.txt', text)
  w.refuse('convert -i bad.txt -o none.csv', new RegExp(`bad\\.txt, line ${line}:`))
})

needing('data', 'samtools')('real files', () => {
  const peers = `${DATA}/peer-formats`
  test("RNA Framework's binary file and both views give one table", () => {
    const tables = ['rc', 'view.txt', 'view-tab.txt'].map((ending) => {
      w.run(
        `convert -i ${peers}/rna-framework/treated.${ending} -o rf.csv --rf-count-mutations --ref-fasta ${ECOLI}/ref.fa`,
      )
      return w.read('rf.csv')
    })
    expect(new Set(tables).size).toBe(1)
    expect(w.rows('rf.csv')[18]).toMatchObject({ rf_mutation_Count: 6, depth: 266 })
  })
  test("ShapeMapper2's profile, .map and .shape agree", () => {
    const stem = `${peers}/Eco_invivo_combined_Phe-GAA-1-1`
    const [profile, map, shape] = ['_profile.txt', '.map', '.shape'].map((ending) => {
      w.run(`convert -i ${stem}${ending} -o sm.csv`)
      return w.rows('sm.csv')
    })
    expect(profile[4]).toMatchObject({ Base: 'G', reactivity_mutation: 0.581867, stderr_mutation: 0.13295 })
    expect(map).toEqual(profile)
    expect(column(shape, 'reactivity_mutation')).toEqual(column(profile, 'reactivity_mutation'))
    w.run(`convert -i ${stem}_profile.txt -o sm.csv --sample Untreated`)
    expect(w.rows('sm.csv')[4]).toMatchObject({ rf_mutation_Count: 24, depth: 2066, effective_depth: 1945 })
  })
  test('a pileup agrees with count on depth and base counts', () => {
    w.shell(
      `cp ${ECOLI}/ref.fa .; samtools view -b -f 64 ${ECOLI}/treated.bam > first.bam; samtools mpileup -A -B -x -d 0 -Q 0 -f ref.fa first.bam > pileup.txt`,
    )
    w.run('convert -i pileup.txt -o pileup.csv')
    w.run('count -b first.bam -f ref.fa -o counted.csv --min-base-qual 0 --deletions ignore')
    const shared = (name) =>
      w
        .rows(name)
        .filter((row) => row.depth > 0)
        .map((row) =>
          [
            row.ChrID,
            row.pipe_truncation_ChrPos,
            row.depth,
            row.base_A,
            row.base_C,
            row.base_G,
            row.base_T,
            row.effective_depth,
          ].join(),
        )
    expect(shared('pileup.csv').length).toBeGreaterThan(4000)
    expect(shared('pileup.csv')).toEqual(shared('counted.csv'))
  })
})
