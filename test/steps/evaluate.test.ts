import { beforeAll, expect, test } from 'vitest'
import { measureAccuracy } from '../../bench/accuracy-cases.ts'
import { Random } from '../../src/stats/random.ts'
import { DATA, needing, simulateProfile, workspace } from '../support/cli.ts'
import { randomBases, reactivityTable } from '../support/tables.ts'

const w = workspace()

test('every metric, worked out on paper', () => {
  // Unpaired: 0.9, 0.8, 0.3, 0.2. Paired: 0.5, 0.2, 0.1, 0. Of the 16 pairs, 13 are won and one is tied.
  w.write('r.csv', reactivityTable([0.5, 0.2, 0.9, 0.8, 0.3, 0.2, Number.NaN, 0.1, 0], 'GGAATTACC'))
  w.write('s.db', '>r\nGGAAUUACC\n((.....))\n')
  expect(w.run('evaluate -r r.csv -s s.db -o out -g r --threshold 0.3')).toMatch(
    /no position of the structure has a stop value/,
  )
  expect(w.json('out/r_mutation_metrics.json')).toMatchObject({
    auc: 13.5 / 16,
    confusion: { tp: 3, fp: 1, tn: 3, fn: 1 },
    ...Object.fromEntries(['f1', 'accuracy', 'sensitivity', 'specificity', 'ppv', 'npv'].map((name) => [name, 0.75])),
    grades: { auc: 'Excellent', f1: 'Good', accuracy: 'Fair' },
    positions: { scored: 8, no_value: 1 },
    per_base: { A: { auc: null, sensitivity: 1 } },
  })
  expect(w.json('out/r_stop_metrics.json').auc).toBeNull()
  expect(w.list('out').filter((name) => name.includes('mutation'))).toEqual(
    ['combined_roc.svg', 'comprehensive.txt', 'metrics.json', 'pr.svg', 'roc.svg'].map((name) => `r_mutation_${name}`),
  )
  w.run('evaluate -r r.csv -s s.db -o out')
  expect(w.json('out/r_mutation_metrics.json').threshold).toBe(0.8)
})

beforeAll(() => w.run('simulate -o sim --length 300 -n 1'))

test('auto-shift finds an offset through differences and indels, by sequence alone', () => {
  const [, sequence, brackets] = w.read('sim/structure.db').replaceAll('U', 'T').split('\n')
  const rows = [...brackets].map((symbol, at) => ({ base: sequence[at], mutation: Number(symbol === '.') }))
  const flank = [...randomBases(new Random(3), 500)].map((base, at) => ({ base, mutation: at % 2 }))
  rows[50] = { base: rows[50].base === 'A' ? 'C' : 'A', mutation: 1 - rows[50].mutation }
  w.write('shifted.csv', reactivityTable([...flank, ...rows.slice(0, 100), ...rows.slice(104), ...flank.slice(0, 20)]))
  w.run('evaluate -r shifted.csv -s sim/structure.db -o shifted')
  const metrics = w.json('shifted/r_mutation_metrics.json')
  expect(metrics).toMatchObject({ offset: 500, positions: { base_differs: 1, no_value: 4 } })
  expect(metrics.auc).toBeGreaterThan(0.99)
  w.run('evaluate -r shifted.csv -s sim/structure.db -o shifted --no-base-matching')
  expect(w.json('shifted/r_mutation_metrics.json').positions.scored).toBe(296)
  w.refuse('evaluate -r shifted.csv -s sim/structure.db -o none --no-auto-shift', /does not match r .*identity/)
})

test('the minus strand is found, and asking for the empty one says where the reads are', () => {
  simulateProfile(w, 'minus', '--strand -', '--library forward')
  w.run('evaluate -r minus/norm.csv -s minus/structure.db -o minus/out')
  for (const signal of ['stop', 'mutation'])
    expect(w.json(`minus/out/simulated_rna_${signal}_metrics.json`).auc).toBeGreaterThan(0.85)
  w.refuse(
    'evaluate -r minus/norm.csv -s minus/structure.db -o none -g simulated_rna -S +',
    /other strand \(-\) has the reads/,
  )
  w.refuse('evaluate -r minus/treated.csv -s minus/structure.db -o none', /is a count table/)
})

needing('data')('accuracy on real reads', () => {
  test('reaches its floors', () => {
    const measured = measureAccuracy(DATA, w.folder)
    expect(measured.flatMap(({ warnings }) => warnings).filter((warning) => /swapped/.test(warning))).toEqual([])
    const found = Object.fromEntries(
      measured.flatMap(({ name, scores }) => scores.map((score) => [`${name} ${score.gene}`, score])),
    )
    const floors = {
      'defaults 16S': 0.695,
      'defaults 23S': 0.69,
      'shape-map 16S': 0.742,
      'shape-map 23S': 0.722,
      'dms-map mttr-6-alt-h3': 0.93,
      'stops human_large': 0.635,
      'shape-stop human_large': 0.685,
      'trna-dms.treated mean of 47': 0.82,
      'p4p6-dms.treated P4P6': 0.92,
      'rnasep-shape.treated-API rnasep': 0.83,
      'cells.in-vivo Tetrahymena_WT': 0.82,
    }
    for (const [name, floor] of Object.entries(floors)) expect(found[name].auc, name).toBeGreaterThanOrEqual(floor)
    for (const name of ['shape-map 16S', 'shape-map 23S']) expect(found[name].share).toBeGreaterThan(0.9)
    expect(Math.abs(found['rna-framework 16S'].auc - 0.684)).toBeLessThan(0.01)
  })

  test.each([
    ['p4p6-dms', 'treated'],
    ['rnasep-shape', 'treated-2A3'],
    ['trna-dms', 'treated'],
  ])('%s is called swapped when it is', (set, treated) =>
    expect(
      w.run(
        `reactivity -U ${DATA}/profiles/${set}/${treated}.csv -M ${DATA}/profiles/${set}/untreated.csv -O swapped.csv`,
      ),
    ).toMatch(/may be swapped/),
  )
})
