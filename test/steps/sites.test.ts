import { expect, test } from 'vitest'
import { COUNT_HEADER } from '../../src/formats/tables/columns.ts'
import { Random } from '../../src/stats/random.ts'
import { DATA, ECOLI, needing, workspace } from '../support/cli.ts'

const w = workspace()
const LENGTH = 6000
const isSite = (position) => position % 200 === 100
const isVariant = (position) => position % 40 === 10
const called = (path, call = 'modification') => w.rows(path).filter(({ Call }) => Call === call)

/** A simulated count table with overdispersed errors, variants at any frequency and, if wanted, sites. */
function simulateCounts(path, { depth, seed = 1, hasSites = true, strand = '+' }) {
  const [fixed, random] = [new Random(99), new Random(seed)]
  const draw = (trials, rate) => {
    if (trials * rate > 50)
      return Math.min(trials, Math.round(trials * rate + random.normal() * Math.sqrt(trials * rate * (1 - rate))))
    let count = 0
    for (let at = 0; ; count++) {
      at += Math.ceil(random.exponential() / -Math.log1p(-rate))
      if (at > trials) return count
    }
  }
  const rows = Array.from({ length: LENGTH }, (_, at) => {
    const [base, error, frequency, allele] = [
      fixed.below(4),
      0.002 * Math.exp(0.8 * fixed.normal()),
      fixed.uniform(),
      1 + fixed.below(3),
    ]
    const counts = [0, 0, 0, 0]
    let left = depth
    for (const shift of [1, 2, 3]) {
      const extra =
        isSite(at + 1) && hasSites ? 0.08 * shift : isVariant(at + 1) && shift === allele ? 0.98 * frequency : 0
      counts[(base + shift) % 4] = draw(left, Math.min(0.999, error / 3 + extra))
      left -= counts[(base + shift) % 4]
    }
    counts[base] = left
    return `rna,${strand},${at + 1},${'ACGT'[base]},${depth - left},${draw(depth, 0.005)},${depth},0,0,${counts},${depth}\n`
  })
  w.write(path, COUNT_HEADER + rows.join(''))
}

test.each([20, 100, 2000, 100_000])('the false discovery rate holds at a depth of %i', (depth) => {
  const calls = [1, 2].flatMap((seed) => {
    simulateCounts('one.csv', { depth, seed })
    w.run('sites -M one.csv -o one.sites.csv')
    return called('one.sites.csv')
  })
  expect(calls.filter(({ Position }) => !isSite(Position)).length).toBeLessThanOrEqual(0.1 * calls.length)
  expect(calls.length).toBeGreaterThan(depth === 20 ? 25 : 57)
})

test('with a control, what differs is called in either direction, and replicates must agree', () => {
  for (const [name, hasSites, seed] of [
    ['wt1', true, 1],
    ['wt2', true, 2],
    ['ko1', false, 3],
    ['ko2', false, 4],
  ])
    simulateCounts(`${name}.csv`, { depth: 300, seed, hasSites, strand: '-' })
  for (const [flags, direction] of [
    ['-M wt1.csv wt2.csv -U ko1.csv ko2.csv', 'higher'],
    ['-M ko1.csv -U wt1.csv', 'lower'],
  ]) {
    w.run(`sites ${flags} -o differs.csv`)
    expect(called('differs.csv').map(({ Position, Direction }) => [isSite(Position), Direction])).toEqual(
      new Array(30).fill([true, direction]),
    )
  }
  w.run('sites -M wt1.csv ko1.csv -o mixed.csv')
  expect(w.rows('mixed.csv').filter(({ Note }) => Note === 'the replicates disagree')).toHaveLength(30)
})

test('evaluate scores sites by kind, as worked out on paper', () => {
  w.run('sites -M wt1.csv -o wt.csv')
  w.write(
    'known.bed',
    'rna\t99\t100\tm1A\t0\t-\nrna\t299\t300\tm1A\t0\t-\nrna\t4\t5\tPsi\t0\t-\nother\t4\t5\tPsi\t0\t+\n',
  )
  w.run('evaluate -r wt.csv --sites known.bed -o scored')
  const others = called('wt.csv').length - 2
  expect(w.json('scored/sites_metrics.json')).toMatchObject({
    confusion: { tp: 2, fn: 0, fp: others, tn: LENGTH - 3 - others },
    judged_kinds: ['m1A'],
    not_scored: 0,
    by_kind: { m1A: { sensitivity: 1 }, Psi: { sensitivity: 0 } },
  })
  w.run('reactivity -M wt1.csv -O profile.csv')
  w.run('evaluate -r profile.csv --sites known.bed -t mutation -o scored')
  expect(w.json('scored/sites_mutation_metrics.json').by_kind.m1A.auc).toBeGreaterThan(0.9)
  w.write('elsewhere.bed', 'chr1\t99\t100\n')
  w.refuse('evaluate -r wt.csv --sites elsewhere.bed -o none', /No site of elsewhere.bed/)
})

needing('data')('real rRNA', () => {
  test("E. coli's known sites are found, and its variants can be masked", () => {
    const count = `count -b ${ECOLI}/untreated.bam -f ${ECOLI}/ref.fa --mask-3p 10`
    w.run(`${count} -o ecoli.csv`)
    w.run('sites -M ecoli.csv -o ecoli.sites.csv')
    const known = w
      .read(`${DATA}/known-sites/ecoli-rrna.bed`)
      .trim()
      .split('\n')
      .map((line) => line.split('\t'))
    const distances = called('ecoli.sites.csv').map(({ ChrID, Position }) =>
      Math.min(...known.filter(([name]) => name === ChrID).map(([, , end]) => Math.abs(end - Position))),
    )
    expect(distances.filter((distance) => distance === 0).length).toBeGreaterThanOrEqual(7)
    expect(distances.filter((distance) => distance > 1).length).toBeLessThanOrEqual(2)
    w.run(`${count} --mask ecoli.sites.variants.bed -o masked.csv`)
    w.run('sites -M masked.csv -o masked.sites.csv')
    expect(called('masked.sites.csv', 'variant').length).toBeLessThan(called('ecoli.sites.csv', 'variant').length / 10)
  })

  test('m1A and m3U of human 28S are among a few calls', () => {
    w.run(`sites -M ${DATA}/human-28s/untreated.csv -o human.csv`)
    expect(called('human.csv').map(({ Position }) => Position)).toEqual(expect.arrayContaining([1479, 4687]))
    expect(called('human.csv').length).toBeLessThanOrEqual(8)
  })
})
