import { beforeAll, expect, test } from 'vitest'
import { simulateProfile, workspace } from '../support/cli.ts'
import { column, countTable, range } from '../support/tables.ts'

const w = workspace()
const near = (values) => values.map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, 5)))
const NONE = Number.NaN

function score(treated, untreated, flags = '') {
  w.write('t.csv', countTable(treated))
  if (untreated) w.write('u.csv', countTable(untreated))
  w.run(`reactivity -M t.csv ${untreated ? '-U u.csv' : ''} -O r.csv ${flags}`)
  const rows = w.rows('r.csv')
  return {
    stop: column(rows, 'reactivity_stop'),
    mutation: column(rows, 'reactivity_mutation'),
    error: column(rows, 'stderr_mutation'),
  }
}

const TREATED = [{ mutations: 10, stops: 25 }, { mutations: 1 }, { mutations: 40 }, { mutations: 1, depth: 9 }]
const CONTROL = [{ mutations: 2, stops: 0 }, { mutations: 3, stops: 100 }, { mutations: 25 }, {}]

test('differences, with NaN for variants and for too few reads', () => {
  for (const method of ['current', 'kfactor', 'siegfried'])
    expect(score(TREATED, CONTROL, `-m ${method}`).mutation).toEqual(near([0.08, -0.02, NONE, NONE]))
  const { stop, error } = score(TREATED, CONTROL)
  expect(stop).toEqual(near([0.2, -0.5, NONE, NONE]))
  expect(error[0]).toBeCloseTo(Math.sqrt(((10.5 / 101) * (90.5 / 101) + (2.5 / 101) * (98.5 / 101)) / 100), 6)
})

test('treated rates alone', () => {
  expect(score(TREATED).mutation).toEqual(near([0.1, 0.01, 0.4, NONE]))
  expect(score(TREATED, CONTROL, '-m zubradt -s rouskin --maxscore 0.15')).toMatchObject({
    mutation: near([0.1, 0.01, NONE, NONE]),
    stop: near([0.15, 0, NONE, NONE]),
  })
})

test('-t is threads or the signal', () => {
  expect(score(TREATED, CONTROL, '-t 4 -t stop')).toMatchObject({
    stop: near([0.2, -0.5, NONE, NONE]),
    mutation: range(4, () => NONE),
  })
})

test('ding, with the run-offs in the mean in place of the last base', () => {
  const scaled = (stops, all) =>
    Math.log(1 + stops / 0.5) / ([100, ...all].reduce((sum, each) => sum + Math.log(1 + each / 0.5), 0) / 2)
  expect(score([{ stops: 9 }, { stops: 1 }], [{ stops: 1 }, { stops: 4 }], '-s ding --pseudocount 0.5').stop).toEqual(
    near([scaled(9, [9]) - scaled(1, [1]), 0]),
  )
})

test('the denatured rate is shrunk toward its median', () => {
  w.write('d.csv', countTable([{ mutations: 0 }, { mutations: 2 }, { mutations: 6 }]))
  expect(
    score(
      range(3, () => ({ mutations: 3 })),
      undefined,
      '-D d.csv',
    ).mutation,
  ).toEqual(near([3, 5, 9].map((count) => 0.03 / (count / (100 + 3 / 0.02)))))
})

test('the background k, with references in another order in the control', () => {
  const rows = (name, mutations) => [{ name, position: 1, mutations }]
  expect(
    score(
      [...rows('gene', 10), ...rows('spike', 4)],
      [...rows('spike', 2), ...rows('gene', 3)],
      '--k-background-gene-id spike',
    ).mutation,
  ).toEqual(near([0.04, 0]))
  expect(w.json('r.summary.json').k.mutation).toBe(2)
})

test('the distribution k and the recursive k recover a control scaled by 1.5', () => {
  const background = (at) => 200 + 80 * ((at * 7) % 13)
  const sequence = range(60, (at) => 'ACGT'[(at * at + (at >> 2)) % 4])
  const unpaired = (at) => at >= 20 && at < 40
  const treated = range(60, (at) => ({
    base: sequence[at],
    depth: 1e5,
    mutations: 1.5 * background(at) + (unpaired(at) ? 250 : 0),
  }))
  const control = range(60, (at) => ({ base: sequence[at], depth: 1e5, mutations: background(at) }))
  score(treated, control, '--k-prediction-method distribution -t mutation')
  expect(w.json('r.summary.json').k.mutation).toBeCloseTo(1.5, 2)
  w.write('s.db', `>r\n${sequence.join('')}\n${'('.repeat(20)}${'.'.repeat(20)}${')'.repeat(20)}\n`)
  score(treated, control, '--k-prediction-method recursive --structure-file s.db -t mutation')
  const { k, warnings } = w.json('r.summary.json')
  expect(Math.abs(k.mutation - 1.5)).toBeLessThan(0.3)
  expect(warnings.join()).toMatch(/no independent test/)
})

test('weighted keeps the errors that the reagent causes, and reads them on the RNA', () => {
  // A>T rises from 1 to 5 in 100, so its weight is 0.8; A>G does not rise.
  const rows = (t, g) => [
    { T: t, G: g, mutations: t + g },
    { strand: '-', position: 2, base: 'T', A: t, C: g, mutations: t + g },
  ]
  expect(score(rows(5, 1), rows(1, 2), '-m weighted').mutation).toEqual(near([0.032, 0.032]))
  expect(score(rows(1, 1), rows(1, 2), '-m weighted').mutation).toEqual(near([-0.01, -0.01]))
  expect(w.json('r.summary.json').warnings.join()).toMatch(/equal weights/)
})

test('a preset supplies defaults, and flags override it', () => {
  const treated = [{ mutations: 10, T: 10 }, { base: 'G', mutations: 10, T: 10 }, { depth: 99 }]
  expect(score(treated, undefined, '--preset dms-map')).toMatchObject({
    mutation: near([0.1, NONE, NONE]),
    stop: range(3, () => NONE),
  })
  expect(score(treated, undefined, '--min-depth 5 --preset dms-map').mutation).toEqual(near([0.1, NONE, 0]))
})

test('tables of different references are refused', () => {
  w.write('t.csv', countTable([{}]))
  for (const row of [{ name: 'other' }, { base: 'C' }]) {
    w.write('u.csv', countTable([row]))
    w.refuse('reactivity -M t.csv -U u.csv -O out.csv', /different references/)
  }
})

beforeAll(() => {
  simulateProfile(w, 'stops', '--mutation-rate 0')
  simulateProfile(w, 'map', '--stop-rate 0')
  simulateProfile(w, 'none', '--stop-rate 0 --mutation-rate 0')
})

test.each([
  [
    'a stop library analysed as MaP',
    '-M stops/treated.csv -U stops/untreated.csv --preset shape-map',
    /Only stops respond/,
  ],
  [
    'a MaP library analysed as stops',
    '-M map/treated.csv -U map/untreated.csv --preset shape-stop',
    /Only mutations respond/,
  ],
  ['swapped MaP samples', '-U map/treated.csv -M map/untreated.csv', /may be swapped/],
  ['swapped stop samples', '-U stops/treated.csv -M stops/untreated.csv', /may be swapped/],
  ['no response', '-M none/treated.csv -U none/untreated.csv', /Neither signal responds/],
])('hazard: %s', (_name, flags, pattern) => {
  expect(w.run(`reactivity ${flags} -O hazard.csv`)).toMatch(pattern)
})

test('a sound experiment gets no warning', () => {
  w.run('reactivity -M map/treated.csv -U map/untreated.csv -O map/sound.csv --preset shape-map')
  expect(w.json('map/sound.summary.json')).toMatchObject({
    warnings: [],
    quality: { response: { mutation: { verdict: 'responds' }, stop: { verdict: 'flat' } } },
  })
})
