// The noise between replicates, and which of them to leave out, on simulated profiles whose noise is known.
import { expect, test } from 'vitest'
import { Random } from '../../src/stats/random.ts'
import { fitModel, usedTracks } from '../../src/steps/compare/changes/model.ts'
import { about, counts, floats, times } from '../support/units.ts'

const [BASES, DEPTH] = [1500, 20_000]
const NONE = Number.NaN

/** Each side lists how much each of its replicates varies from the truth, as a share of the value. */
function modelOf(variations, { copies = 1, rnas = 1 } = {}) {
  const random = new Random(7)
  const normal = () => Math.sqrt(-2 * Math.log(1 - random.uniform())) * Math.cos(2 * Math.PI * random.uniform())
  const truth = times(BASES, (row) => (row % 3 === 0 ? 0.02 + 0.06 * random.uniform() : 0.002))
  const tableOf = (variation, table) => {
    const rates = truth.map((rate) => (1 + table / 2) * rate * (1 + variation * normal()))
    const mutation = floats(rates.map((rate) => rate + Math.sqrt((copies * Math.abs(rate)) / DEPTH) * normal()))
    const mutationError = floats(rates.map((rate) => Math.sqrt(Math.abs(rate) / DEPTH)))
    const profile = { ...counts({ sequence: 'A'.repeat(BASES) }), mutation, mutationError }
    return { rowCount: () => BASES, read: () => [{ ...profile, stop: mutation, stopError: mutationError }] }
  }
  const design = { groups: variations.map((side) => side.map(tableOf)), pools: [-1, -1], hasCounts: false }
  return fitModel(design, times(rnas, String), 'mutation')
}

test('replicates show how much libraries vary, and how far copies widen the counting noise', () => {
  const { noise, odd, isReplicated } = modelOf([times(3, 0.15), times(2, 0.15)], { copies: 3 })
  expect([odd, isReplicated]).toEqual([[[], []], true])
  expect([Math.sqrt(noise.variation), noise.counting]).toEqual(about([0.15, 3], 0.15))
})

test('without replicates, the two sides show it', () => {
  const { noise, isReplicated } = modelOf([[0.15], [0.15]])
  expect([Math.sqrt(noise.variation), isReplicated]).toEqual([about(0.15, 0.15), false])
})

test('a replicate that lies twice as far off as the others is left out, and the noise is then theirs', () => {
  const { noise, odd } = modelOf([times(2, 0.06), [0.06, 0.4, 0.06]])
  expect([odd, Math.sqrt(noise.variation)]).toEqual([[[], [1]], about(0.06, 0.2)])
  expect(modelOf([times(2, 0.06), [0.06, 0.11, 0.06]]).odd).toEqual([[], []])
})

test('of two that disagree, the one further from the other side is left out', () => {
  for (const wrong of [0, 1])
    expect(modelOf([times(2, (table) => (table === wrong ? 0.4 : 0.06)), times(2, 0.06)]).odd).toEqual([[wrong], []])
})

test('no RNA gives no model', () => {
  expect(modelOf([[0.1], [0.1]], { rnas: 0 })).toBeUndefined()
})

test('a pool stands in where under half of its replicates have a value, unless one is left out', () => {
  const side = [
    [1, 1, NONE, NONE, 1],
    [2, NONE, NONE, NONE, NONE],
    [3, 3, 3, NONE, NONE],
    [9, 9, 9, 9, NONE],
  ].map((values) => ({ values: floats(values) }))
  const used = usedTracks({ pools: [3, 3] }, [side, side], [[], [0]])
  expect(
    used.map((tracks) => tracks.map(({ values }) => Array.from(values, (value) => value || '-').join(''))),
  ).toEqual([
    ['11--1', '2----', '33---', '--99-'],
    ['-----', '2----', '333--', '-----'],
  ])
})
