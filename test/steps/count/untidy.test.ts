// Samples that differ from their reference, and alignments as labs really bring them. The values are worked out on paper.
import { beforeAll, expect, test } from 'vitest'
import { Random } from '../../../src/stats/random.ts'
import { needing, workspace } from '../../support/cli.ts'
import { fasta, randomBases, range, sam } from '../../support/tables.ts'

const w = workspace()
const REF = randomBases(new Random(5), 60)
const other = (base) => (base === 'A' ? 'C' : 'A')
const changed = (...positions) => [...REF].map((base, at) => (positions.includes(at + 1) ? other(base) : base)).join('')
const read = (name, from, to, bases = REF, flag = 0) =>
  `${name} ${flag} r ${from} ${to - from + 1}M ${bases.slice(from - 1, to)}`
const at = (table, position, strand = '+') =>
  w
    .rows(table)
    .find(
      (row) =>
        (row.pipe_truncation_ChrPos ?? row.Position) === position &&
        (row.pipe_truncation_Strand ?? row.Strand) === strand,
    )
const evidence = (...place) => [at(...place).rf_mutation_Count, at(...place).effective_depth]
function count(records, flags = '') {
  w.write('in.sam', sam({ r: REF }, records))
  return w.run(`count -b in.sam -f ref.fa -o c.csv ${flags}`)
}
beforeAll(() => w.write('ref.fa', fasta({ r: REF })))

test("a variant's neighbours give no evidence until it is masked, and it is no reactive base", () => {
  const records = range(200, (index) => read(`m${index}`, 1, 60, changed(30, index < 10 ? 26 : 0)))
  expect(count(records, '--preset shape-map --variants v.bed')).toMatch(/1 likely variant: r:30 .*--mask/)
  expect([23, 24, 26, 29].map((position) => evidence('c.csv', position))).toEqual([
    [0, 190],
    [0, 0],
    [0, 0],
    [0, 0],
  ])
  w.run('reactivity -M c.csv -O r.csv --preset shape-map')
  expect([26, 30].map((position) => at('r.csv', position).reactivity_mutation)).toEqual([Number.NaN, Number.NaN])
  expect(w.run('reactivity -M c.csv -O r.csv')).toMatch(/r:30.*--drop-variants/)
  expect(count(records, '--preset shape-map --mask v.bed')).not.toMatch(/variant/)
  expect(evidence('c.csv', 26)).toEqual([10, 200])
})

test('one allele of two is a variant, a mixture at that rate is not, and neither are the bases of a long deletion unreactive', () => {
  const mixed = (index) => `${REF.slice(0, 9)}${'ACGT'.replace(REF[9], '')[index % 3]}${REF.slice(10)}`
  count([
    ...range(60, (index) => read(`a${index}`, 1, 60, changed(20))),
    ...range(40, (index) => read(`b${index}`, 1, 60, mixed(index))),
  ])
  expect(w.json('c.summary.json').likely_variants.map(({ position }) => position)).toEqual([20])
  count(
    range(120, (index) => `d${index} 0 r 1 20M15D25M ${REF.slice(0, 20)}${REF.slice(35)}`),
    '--deletions ignore',
  )
  w.run('reactivity -M c.csv -O r.csv --preset shape-map')
  expect([20, 21, 35, 36].map((position) => at('r.csv', position).reactivity_mutation)).toEqual([
    0,
    Number.NaN,
    Number.NaN,
    0,
  ])
})

test.each([
  ['RUN.%.1', 'RUN.%.2'],
  ['r%/1', 'r%/2'],
  ['RUN.%', 'RUN.%'],
])('mates named %s and %s are joined', (first, second) => {
  const lines = [
    [first, 99, 1, 21],
    [second, 147, 21, 1],
  ].flatMap(([name, flag, start, mate]) =>
    range(
      10,
      (index) =>
        `${[name.replace('%', index), flag, 'r', start, 60, '40M', '=', mate, 0, changed(index < 2 ? 30 : 0).substr(start - 1, 40), '*'].join('\t')}\n`,
    ),
  )
  w.write('in.sam', sam({ r: REF }, []) + lines.join(''))
  for (const threads of [1, 3]) {
    expect(w.run(`count -b in.sam -f ref.fa -o c.csv -t ${threads}`)).not.toMatch(/Warning/)
    expect(evidence('c.csv', 30)).toEqual([2, 10])
  }
})

test('mates that find no partner are reported', () =>
  expect(count([read('a:1', 1, 40, REF, 99), read('a:2', 21, 60, REF, 147)])).toMatch(/2 paired records found no mate/))

test('unstranded reads count whole for a gene on either strand', () => {
  const records = range(20, (index) => read(`u${index}`, 1, 60, changed(index < 4 ? 20 : 0), index % 2 ? 16 : 0))
  w.write('g.gtf', 'r\t.\texon\t6\t35\t.\t-\t.\tgene_id "g"; transcript_id "t";\n')
  const extract = () => w.run('extract -i c.csv -g g.gtf --transcripts -o t.csv')
  count(records, '--library unstranded')
  expect(extract()).not.toMatch(/Warning/)
  expect(evidence('t.csv', 16)).toEqual([4, 20])
  count(records, '--library forward')
  expect(extract()).toMatch(/half of the reads are antisense.*--library unstranded/)
})

test("a tiled amplicon's primer masks only the fragments that end in it", () => {
  w.write('p.bed', 'r\t0\t5\tA\t1\t+\nr\t35\t40\tA\t1\t-\nr\t20\t25\tB\t2\t+\nr\t55\t60\tB\t2\t-\nr\t29\t30\tvariant\n')
  const records = range(20, (index) => [
    read(`a${index}`, 1, 40, changed(index < 4 ? 23 : 0)),
    read(`b${index}`, 21, 60, changed(index < 4 ? 38 : 0)),
  ])
  count(records.flat(), '--mask p.bed --mask-ends')
  expect([5, 6, 23, 28, 30, 38, 56].map((position) => evidence('c.csv', position))).toEqual([
    [0, 0],
    [0, 20],
    [4, 20],
    [0, 40],
    [0, 0],
    [4, 20],
    [0, 0],
  ])
})

test('lanes are summed', () => {
  w.write('l1.sam', sam({ r: REF }, [read('a', 1, 40, changed(30))]))
  w.write('l2.sam', sam({ r: REF }, [read('a', 21, 60)]))
  w.run('count -b l1.sam l2.sam -f ref.fa -o c.csv')
  expect(evidence('c.csv', 30)).toEqual([1, 2])
  expect(w.json('c.summary.json').totals).toMatchObject({ fragments: 2, mutated_fragments: 1, rows: 60 })
  w.refuse('count -b l1.sam ./l1.sam -f ref.fa -o twice.csv', /twice/, 2)
})

test.each([
  ['another FASTA', changed(...range(61)), 0, 'shape-map', '', /Is this the FASTA/],
  ['antisense reads', REF, 16, 'shape-stop', '', /antisense to the RNA/],
  ['a mask over everything', REF, 0, 'shape-map', '--mask-3p 60', /covers whole fragments/],
])('%s is named by count, and by every later step and the report', (_name, bases, flag, preset, flags, cause) => {
  w.write(
    'in.sam',
    sam(
      { r: REF },
      range(150, (index) => read(`m${index}`, 2, 60, bases, flag)),
    ),
  )
  w.write('sheet.csv', 'sample,treated,untreated\ns,in.sam,\n')
  w.write('s.db', `>r\n${REF}\n${'('.repeat(20)}${'.'.repeat(20)}${')'.repeat(20)}\n`)
  w.run(`run -i sheet.csv -f ref.fa -o out --structure s.db --preset ${preset} --count-args "${flags} -t 1"`)
  for (const log of ['counts/s.treated', 'reactivity/s', 'export/s', 'evaluation/s'])
    expect(w.read(`out/logs/${log}.log`), log).toMatch(cause)
  expect(w.read('out/report.html')).toMatch(cause)
  expect(w.shell('cat out/logs/*/*.log out/pipeline_info/warnings.txt')).not.toMatch(/--pool|--min-depth/)
})

test('a mask that covers nothing is reported', () => {
  w.write('far.bed', 'r\t50\t60\n')
  expect(count([read('a', 1, 30)], '--mask-lowercase')).toMatch(/masked nothing/)
  expect(count([read('a', 1, 30)], '--mask far.bed')).toMatch(/nothing was masked/)
})

needing('samtools')('CRAM', () => {
  const references = { r: REF, s: changed(...range(30)) }
  beforeAll(() => {
    w.write('two.fa', fasta(references))
    w.write('wrong.fa', fasta({ ...references, s: changed(...range(31)) }))
    const records = range(20, (index) => read(`m${index}`, 1, 60, changed(index < 16 ? 20 : 0)))
    w.write('two.sam', sam(references, [...records, `s1 0 s 1 60M ${references.s}`, `s2 0 s 51 20M ${REF.slice(40)}`]))
    w.run('count -b two.sam -f two.fa -o sam.csv')
  })
  test.each(['embed_ref=2', 'embed_ref=1', 'multi_seq_per_slice=1', 'no_ref=1'])(
    "with %s gives the SAM's table",
    (option) => {
      w.shell(`samtools view -T two.fa -O cram,${option} -o x.cram two.sam`)
      w.run('count -b x.cram -f two.fa -o cram.csv')
      expect(w.read('cram.csv')).toBe(w.read('sam.csv'))
    },
  )
  test('with slices on several references is refused for another FASTA', () => {
    w.shell('samtools view -T two.fa -O cram,multi_seq_per_slice=1 -o x.cram two.sam')
    w.refuse('count -b x.cram -f wrong.fa -o none.csv', /another sequence for "s"/)
  })
})
