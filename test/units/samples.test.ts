// What a sample's counts say of it as a whole.
import { expect, test } from 'vitest'
import { bestSeparating, findK } from '../../src/steps/reactivity/k-factor.ts'
import { binOfRate, QualityCheck } from '../../src/steps/reactivity/quality.ts'
import { about, counts, times } from '../support/units.ts'

const checkOf = () =>
  new QualityCheck({ minDepth: 20, bases: 'ACGT', hasControl: true, copyFactors: { treated: 1, untreated: 1 } })
const filled = (bins) => Object.fromEntries(bins.flatMap((count, bin) => (count > 0 ? [[bin, count]] : [])))

test('rates fall into four bins a decade, from 0.0001', () => {
  expect([0, 0.00009, 0.00011, 0.0017, 0.0018, 0.011, 0.5, 1].map(binOfRate)).toEqual([0, 0, 1, 5, 6, 9, 15, 16])
})

test("a sample's figures count only bases that are deep on both sides, whichever thread saw them", () => {
  const [check, other] = [checkOf(), checkOf()]
  check.add({
    treated: counts({
      sequence: 'ACGTAAAA',
      depth: [1000, 1000, 1000, 1000, 10, 1000, 1000, 30],
      effective: [1000, 1000, 1000, 1000, 10, 1000, 10, 30],
      mutations: [20, 20, 2, 0, 5, 500, 5, 0],
      stops: [250, 0, 0, 0, 0, 0, 0, 0],
    }),
    untreated: counts({
      sequence: 'ACGTAAAA',
      depth: [1000, 1000, 1000, 1000, 1000, 10, 1000, 30],
      // Two in thirty are too few to call the background high.
      mutations: [2, 60, 40, 0, 0, 0, 0, 2],
      stops: [0, 0, 0, 250, 0, 0, 0, 0],
    }),
  })
  const minus = (mutations) => counts({ sequence: 'TC', strand: '-', depth: 480, mutations })
  other.add({ treated: minus([12, 0]), untreated: minus([0, 48]) })
  other.addShallow({ reference: { name: 'rare', length: 20 }, rows: 10, summedDepth: 40 })
  check.merge(other)
  const quality = check.result()
  expect(quality).toMatchObject(
    about({ positions: 20, mean_depth: 352, share_deep_enough: 0.4, minus_strand_share: 960 / 7040 }, 1e-5),
  )
  expect([...check.depths]).toEqual([
    ['r', 6040 / 8 + 480],
    ['rare', 2],
  ])
  expect(quality.share_high_background).toEqual(about(2 / 7, 1e-5))
  expect(Object.values(quality.mutation_rates).map(filled)).toEqual([
    { 0: 1, 10: 3 },
    { 0: 2, 6: 1 },
    { 0: 2, 6: 1, 11: 1, 12: 2, 13: 1 },
  ])
  expect(quality.response.stop).toMatchObject({ compared: 8, treated_rate: 0.025, untreated_rate: 0.025 })
  expect(quality.rates_by_base.mutation.A).toEqual(about({ treated: 0.045 / 3, untreated: (0.002 + 2 / 30) / 4 }, 1e-3))
})

test("the control's factor is the ratio of the unreactive bases, without variants and shallow bases", async () => {
  // Two bases in three are unreactive, at 1.5 times their control.
  const background = times(60, (row) => 200 + 20 * (row % 10))
  const table = (mutations, last) => ({
    names: ['r'],
    read: () => [counts({ depth: [...times(80, 1e5), 5], mutations: [...mutations, ...times(20, last), 1] })],
  })
  const treated = background.map((errors, row) => 1.5 * errors + (row % 3 === 0 ? 3000 : 0))
  const tables = { treated: table(treated, 50_000), untreated: table(background, 50_000) }
  const options = { 'min-depth': 10, 'snp-cutoff': 0.25 }
  expect(await findK(tables, 'mutation', { ...options, 'k-prediction-method': 'distribution' })).toEqual(about(1.5))
  expect(await findK(tables, 'mutation', options)).toBe(1)
})

test('against a structure, the factor is the least that puts the unpaired bases first', () => {
  // The unpaired base passes the first paired one at 0.805, and the second at 1.505.
  const points = [
    [1, 0],
    [1.805, 1],
    [4.01, 2],
  ].map(([treated, control]) => ({ treated, control }))
  expect([bestSeparating(points, [true, false, false]), bestSeparating(points, [true, true, true])]).toEqual([
    1.51,
    Number.NaN,
  ])
})
