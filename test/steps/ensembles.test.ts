import { expect, test } from 'vitest'
import { Correlation } from '../../src/stats/correlation.ts'
import { copiedPoissonTails } from '../../src/steps/pairs/tails.ts'
import { DATA, needing, workspace } from '../support/cli.ts'

const w = workspace()
const AMPLICON = '--amplicon --read-length 200 --mutation-rate 0.04'

function analyse(name, bam, fasta, flags = '') {
  w.run(`count --preset shape-map -b ${bam} -f ${fasta} -o ${name}.csv --molecules ${name}.tsv ${flags}`)
  w.run(`ensembles -M ${name}.tsv -f ${fasta} -o ${name}`)
  return w.rows(`${name}/states.csv`)
}

function simulated(name, flags, countFlags) {
  w.run(`simulate -o sim-${name} ${flags}`)
  return analyse(name, `sim-${name}/treated.bam`, `sim-${name}/ref.fa`, countFlags)
}

test("the tails of pairs are Poisson's, as SciPy gives them, and wider with copies", () => {
  expect(copiedPoissonTails(10, 2, [[1, 1]]) / (2 * 4.6498e-5)).toBeCloseTo(1, 1)
  expect(copiedPoissonTails(5, 20, [[1, 1]]) / (2 * 7.1909e-5)).toBeCloseTo(1, 1)
  expect(copiedPoissonTails(30, 6, [[3, 1]])).toBeGreaterThan(2e-5)
})

test("the molecules add up to the count table's mutations and effective depth, for any threads", () => {
  w.run('simulate -o pairs -n 3000 --paired --read-length 60 --strand - --mutation-rate 0.05')
  w.write('mask.bed', 'simulated_rna\t50\t60\n')
  const flags =
    '--collapse 3 --mask-3p 5 --mask mask.bed --library forward -b pairs/treated.bam -f pairs/ref.fa -o sum.csv -w 100'
  for (const threads of [1, 2]) w.run(`count ${flags} --molecules sum${threads}.tsv -t ${threads}`)
  expect(w.read('sum1.tsv')).toBe(w.read('sum2.tsv'))
  const [effective, mutations] = [new Array(201).fill(0), new Array(201).fill(0)]
  for (const line of w.read('sum1.tsv').split('\n').slice(2, -2)) {
    const [spans, blind, marks] = line
      .split('\t')
      .slice(2)
      .map((list) => (list === '.' ? [] : list.split(',')))
    for (const [stretches, sign] of [
      [spans, 1],
      [blind, -1],
    ])
      for (const [from, to = from] of stretches.map((stretch) => stretch.split('-').map(Number)))
        for (let at = from; at <= to; at++) effective[at] += sign
    for (const mark of marks) mutations[Number.parseInt(mark, 10)]++
  }
  const rows = w.rows('sum.csv')
  expect(rows.map(({ pipe_truncation_ChrPos: at }) => [effective[at], mutations[at]])).toEqual(
    rows.map((row) => [row.effective_depth, row.rf_mutation_Count]),
  )
  w.write('cut.tsv', w.read('sum1.tsv').split('\n').slice(0, 100).join('\n'))
  w.refuse('ensembles -M cut.tsv -f pairs/ref.fa -o none', /cut off/)
  w.refuse('pairs -M sum.csv -f pairs/ref.fa -o none.csv', /not a file of molecules/)
})

test("a mixture on the minus strand is found, with each state's profile", () => {
  const states = simulated(
    'mix',
    `${AMPLICON} -n 30000 --mixture 70:30 --strand - --dose-spread 0.3`,
    '--library forward',
  )
  expect(states.map(({ Strand, Start, End }) => [Strand, Start, End])).toEqual([
    ['-', 1, 200],
    ['-', 1, 200],
  ])
  expect(Math.abs(states[0].Share - 0.7)).toBeLessThan(0.03)
  expect(states[0].Share_high - states[0].Share_low).toBeLessThan(0.06)
  for (const { State, Table } of states) {
    w.run(`reactivity -M mix/${Table} -O state.csv`)
    const truth = new Map(
      w
        .rows('sim-mix/states.csv')
        .filter(({ state }) => state === State)
        .map((row) => [row.Position, row.mutation_rate]),
    )
    const [rows, correlation] = [w.rows('state.csv'), new Correlation()]
    correlation.add(
      rows.map((row) => row.reactivity_mutation),
      rows.map((row) => truth.get(row.Position)),
    )
    expect(correlation.pearson).toBeGreaterThan(0.98)
  }
})

test.each(['--dose-spread 0.8', '--pcr-copies 4', '--linked-variants 4 --variant-share 0.15'])(
  '%s gives no false state and no false pair',
  (flags) => {
    const name = flags.split(' ')[0].slice(2)
    expect(simulated(name, `${AMPLICON} -n 15000 ${flags}`)).toMatchObject([{ State: 1, Share: 1 }])
    w.run(`pairs -M ${name}.tsv -f sim-${name}/ref.fa -o ${name}.pairs.csv`)
    expect(w.json(`${name}.pairs.summary.json`)).toMatchObject({ significant: 0 })
    expect(w.json(`${name}.pairs.summary.json`).tested).toBeGreaterThan(5000)
  },
)

test('a local switch is found, and unmarked molecules are no state', () => {
  const local = simulated('switch', `${AMPLICON} -n 40000 --mixture 60:40 --switch 24`).filter(
    ({ Status }) => Status === 'several states',
  )
  const diluted = simulated('diluted', `${AMPLICON} -n 15000 --mixture 60:40 --unmarked 0.4 --background 0.003`)
  for (const [larger, ...others] of [local, diluted]) {
    expect(others).toHaveLength(1)
    expect(larger.Share_low).toBeLessThan(0.6)
    expect(larger.Share_high).toBeGreaterThan(0.6)
    expect(larger.Share_high - larger.Share_low).toBeLessThan(0.3)
  }
  expect(
    Math.abs(w.json(`diluted/${diluted[0].Table.replace('.csv', '.summary.json')}`).unmarked_share - 0.4),
  ).toBeLessThan(0.06)
  expect(simulated('only-diluted', `${AMPLICON} -n 15000 --unmarked 0.4`)).toMatchObject([{ Status: 'one state' }])
})

test('an RNA whose name looks like a formula is read back', () => {
  w.write('formula.fa', w.read('sim-only-diluted/ref.fa').replace('simulated_rna', '=rna'))
  w.write('formula.tsv', w.read('only-diluted.tsv').replaceAll('simulated_rna', "'=rna"))
  w.run('ensembles -M formula.tsv -f formula.fa -o formula')
  expect(w.rows('formula/states.csv')).toMatchObject([{ ChrID: "'=rna", Reads: 15_000 }])
})

test('too few mutations are said as such', () => {
  expect(simulated('thin', '--amplicon --read-length 200 -n 3000 --mutation-rate 0.003')).toMatchObject([
    { Share: Number.NaN, Status: 'too few reads or mutations' },
  ])
})

test('a long RNA is split in regions that its reads span, alike for any threads', () => {
  const states = simulated('long', '-n 40000 --length 700 --stop-rate 0.015 --mutation-rate 0.05 --mixture 60:40')
  const split = states.filter(({ Status }) => Status === 'several states')
  expect(split.length).toBeGreaterThan(3)
  for (const { Start, End } of split) expect(End - Start).toBeLessThan(250)
  w.run('ensembles -M long.tsv -f sim-long/ref.fa -o serial -t 1')
  expect(w.read('serial/states.csv')).toBe(w.read('long/states.csv'))
})

test('no verdict reaches over a gap between genes', () => {
  const genes = [
    [1, 100, ''],
    [2, 1000, ''],
    [3, 2000, '--mixture 60:40'],
  ]
  const genome = [...'A'.repeat(2500)]
  const lines = genes.flatMap(([seed, offset, flags]) => {
    w.run(`simulate -o gene ${AMPLICON} -n 12000 --seed ${seed} ${flags}`.trim())
    w.run('count --preset shape-map -b gene/treated.bam -f gene/ref.fa -o gene.csv --molecules gene.tsv')
    genome.splice(offset, 200, ...w.read('gene/ref.fa').split('\n').slice(1).join(''))
    const rows = w.read('gene.tsv').split('\n').slice(2, -2)
    return rows.map((row) => row.replace(/\d+/g, (position) => Number(position) + offset))
  })
  w.write('genome.fa', `>simulated_rna\n${genome.join('')}\n`)
  w.write('genes.tsv', [...w.read('gene.tsv').split('\n').slice(0, 2), ...lines, '# end\n'].join('\n'))
  w.run('ensembles -M genes.tsv -f genome.fa -o genes')
  expect(w.rows('genes/states.csv').map(({ Start, End, Status }) => [Start, End, Status])).toEqual([
    [101, 300, 'one state'],
    [1001, 1200, 'one state'],
    [2001, 2200, 'several states'],
    [2001, 2200, 'several states'],
  ])
})

needing('data')('real reads', () => {
  const real = (name) => analyse(name, `${DATA}/${name}/treated.bam`, `${DATA}/${name}/ref.fa`)

  test('the P4-P6 mixture has two states, and the hairpin one', () => {
    expect(real('p4p6-mixture').map(({ Share }) => Share)).toEqual(
      [0.7, 0.3].map((share) => expect.closeTo(share, 1.22)),
    )
    // At A and C alone, its unfolded molecules come nearest to passing for a third.
    w.run(`ensembles -M p4p6-mixture.tsv -f ${DATA}/p4p6-mixture/ref.fa --preset dms-map -o dms`)
    expect(w.rows('dms/states.csv').map(({ Share }) => Math.round(10 * Share))).toEqual([7, 3])
    expect(real('hairpin-reads')).toMatchObject([{ Status: 'one state' }])
  })

  test('P4-P6 has one, at any depth, and its links are rich in true pairs', () => {
    const folder = `${DATA}/p4p6-reads`
    expect(real('p4p6-reads')).toMatchObject([{ Status: 'one state' }])
    w.write('part.tsv', `${w.read('p4p6-reads.tsv').split('\n').slice(0, 50_002).join('\n')}\n# end\n`)
    w.run(`ensembles -M part.tsv -f ${folder}/ref.fa -o part`)
    expect(w.rows('part/states.csv')).toMatchObject([{ Status: 'one state', Reads: 50_000 }])
    w.run(
      `count --preset dms-map -b ${folder}/untreated.bam -f ${folder}/ref.fa -o control.csv --molecules control.tsv.gz`,
    )
    w.run(`pairs -M p4p6-reads.tsv -U control.tsv.gz -f ${folder}/ref.fa -s ${folder}/structure.db -o links.csv`)
    const links = w.rows('links.csv')
    expect(links.filter(({ known }) => known === 1).length / links.length).toBeGreaterThan(0.25)
    expect(w.rows('links.helices.csv').length).toBeGreaterThan(0)
    w.run(`pairs -M control.tsv.gz -f ${folder}/ref.fa -o none.csv`)
    expect(w.json('none.summary.json').significant).toBeLessThan(3)
  })
})
