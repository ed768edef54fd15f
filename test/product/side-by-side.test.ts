// Tables that are set beside each other: by sequence, on one scale, and from different reagents.
import { expect, test } from 'vitest'
import { pairBases } from '../../src/sequences/homology.ts'
import { Random } from '../../src/stats/random.ts'
import { simulateProfile, workspace } from '../support/cli.ts'
import { column, countTable, randomBases, range, reactivityTable } from '../support/tables.ts'

const w = workspace()
const WILD = randomBases(new Random(3), 200)
const profile = (kept, name = 'r', sequence = WILD) =>
  reactivityTable(kept.map((at) => ({ name, base: sequence[at], mutation: at / 100, error: 0.01 })))

test.each([
  ['a point mutant', range(200), 'r', `${WILD.slice(0, 50)}${WILD[50] === 'A' ? 'C' : 'A'}${WILD.slice(51)}`, 199],
  ['a deletion construct', range(200).filter((at) => at < 60 || at >= 140), 'short', WILD, 120],
  ['a renamed RNA', range(200), 'other', WILD, 200],
])('%s is compared with its wild type by sequence', (_name, kept, name, sequence, shared) => {
  w.write('wild.csv', profile(range(200)))
  w.write('construct.csv', profile(kept, name, sequence))
  w.refuse('combine -i wild.csv construct.csv -o none.csv', /--match sequence/)
  w.run('compare --reactivity1 wild.csv --reactivity2 construct.csv --match sequence -o c.csv')
  expect(w.rows('c.csv')).toHaveLength(shared)
  // Bases at the edge of a deletion may fit on either side of it.
  expect(w.rows('c.csv').filter((row) => row.Reactivity1_Mean !== row.Reactivity2_Mean).length).toBeLessThan(3)
  w.run('combine -i wild.csv construct.csv --match sequence -o mean.csv')
  expect(w.rows('mean.csv')[170]).toMatchObject({ ChrID: 'r', reactivity_mutation: 1.7 })
})

test('an unrelated RNA is not matched', () => {
  w.write('stranger.csv', profile(range(200), 'r', randomBases(new Random(4), 200)))
  w.refuse('combine -i wild.csv stranger.csv --match sequence -o none.csv', /No RNA of stranger.csv/)
})

test('a viral genome is paired across its deletions', () => {
  const whole = Buffer.from(randomBases(new Random(9), 30_000))
  const partners = pairBases(Buffer.concat([whole.subarray(0, 9000), whole.subarray(12_000)]), whole)
  expect([partners[8000], partners[10_000], partners[26_999]]).toEqual([8000, 13_000, 29_999])
})

test('each RNA takes its shared scale from the first table that can give a good one', () => {
  const rna = (name, level, values = 100) => range(values, (at) => ({ name, position: at + 1, mutation: level }))
  w.write('mock.csv', reactivityTable([...rna('host', 2), ...rna('faint', 9, 12)]))
  w.write('infected.csv', reactivityTable([...rna('host', 4), ...rna('faint', 3), ...rna('virus', 5)]))
  w.run('norm -i mock.csv --scale-from mock.csv infected.csv --save-scale s.json -o m.csv')
  w.run('norm -i infected.csv --use-scale s.json -o i.csv')
  expect([0, 100, 200].map((row) => w.rows('i.csv')[row].reactivity_mutation)).toEqual([2, 1, 1])
  expect(Object.values(w.json('s.json').norm.scales).map(([{ from }]) => from)).toEqual([
    'mock',
    'infected',
    'infected',
  ])
})

test('raw and normalised tables are not mixed in silence, with or without their summaries', () => {
  simulateProfile(w, 'sim', '-n 3000')
  w.refuse('combine -i sim/raw.csv sim/norm.csv -o none.csv', /norm.csv is normalised and sim.raw.csv is raw/)
  w.run('combine -i sim/norm.csv -o mean.csv')
  w.refuse('compare --reactivity1 sim/raw.csv --reactivity2 mean.csv -o none.csv', /different scales/)
  w.write('bare.csv', w.read('sim/norm.csv'))
  expect(w.run('combine -i sim/raw.csv bare.csv -o mixed.csv')).toMatch(/one may be normalised and the other raw/)
})

test('a reagent for other bases is not outvoted', () => {
  w.write('counts.csv', countTable([...'ACGT'].map((base) => ({ base, mutations: 5 }))))
  for (const [name, bases] of Object.entries({ a: 'AC', b: 'AC', c: 'GU' }))
    w.run(`reactivity -M counts.csv --bases ${bases} -O ${name}.csv`)
  w.run('combine -i a.csv b.csv c.csv -o all.csv')
  expect(column(w.rows('all.csv'), 'reactivity_mutation')).toEqual([0.05, 0.05, 0.05, 0.05])
})

test('under ligation bias the stop preset beats the treated rate alone, and leaves paired bases near 0', () => {
  simulateProfile(w, 'biased', '-n 30000 --ligation-bias 1 --background 0.003')
  const auc = (flags) => {
    w.run(`reactivity -M biased/treated.csv -U biased/untreated.csv -O r.csv --preset shape-stop ${flags}`)
    w.run('evaluate -r r.csv -s biased/structure.db -t stop -o e')
    return w.json('e/simulated_rna_stop_metrics.json').auc
  }
  expect(auc('-s rouskin')).toBeLessThan(auc(''))
  w.run('norm -i r.csv -o n.csv --preset shape-stop')
  const truth = w.rows('biased/truth.csv')
  const paired = w.rows('n.csv').filter((row) => truth[row.Position - 1].paired && row.reactivity_stop >= 0)
  expect(column(paired, 'reactivity_stop').sort((a, b) => a - b)[paired.length >> 1]).toBeLessThan(0.08)
})

test('weighted takes insertions only if count did', () => {
  const rows = (treated) =>
    range(30, (at) => ({ base: 'A', mutations: treated * 4, C: treated * 4, ins: treated * (at % 2) * 9 }))
  w.write('t.csv', countTable(rows(1)))
  w.write('u.csv', countTable(rows(0)))
  const scores = () => {
    w.run('reactivity -M t.csv -U u.csv -m weighted -O r.csv')
    return column(w.rows('r.csv'), 'reactivity_mutation').slice(0, 2)
  }
  expect(scores()).toEqual([0.04, 0.04])
  w.write('t.summary.json', JSON.stringify({ settings: { 'count-insertions': true }, references: [] }))
  expect(scores()).toEqual([0.04, 0.13])
})
