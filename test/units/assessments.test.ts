// Which bases of a known structure are scored, and how.
import { expect, test } from 'vitest'
import { assess } from '../../src/steps/evaluate/assess.ts'
import { counts, floats } from '../support/units.ts'

/** The structure's first base has no row, its sixth differs from the RNA's, and its last is unknown. */
function assessed(brackets, options = {}) {
  const mutation = floats(0.9, 0.1, Number.NaN, 0.5, 0.8, 0.6, 0.7, 0.2)
  const assignment = {
    structure: { sequence: 'GAAACGCUN', partners: Array.from(brackets, (mark) => (mark === '.' ? -1 : 0)) },
    profile: { ...counts({ sequence: 'AAACACTC' }), mutation },
    placement: { targets: Int32Array.from(brackets, (_, base) => base - 1) },
  }
  return assess(assignment, 'mutation', { bases: 'ACGT', baseMatching: true, ...options })
}

test('every base is scored or has a reason, and the AUC is the share of couples in the right order', () => {
  const { positions, overall, perBase, curves, threshold } = assessed('..|...|.|')
  expect(positions).toEqual({ scored: 6, no_value: 2, base_differs: 1, other_base: 0 })
  // Unpaired are 0.9, 0.5 and 0.7, and paired 0.1, 0.6 and 0.2.
  expect([overall.auc, perBase.A.auc, perBase.C.auc, threshold]).toEqual([expect.closeTo(8 / 9), 1, 0.5, 0.7])
  expect([Object.keys(perBase), curves.map(({ name }) => name)]).toEqual([
    ['A', 'C', 'U'],
    ['All bases', 'A', 'C'],
  ])
  expect(assessed('..|...|.|', { bases: 'A', baseMatching: false, threshold: 0.85 })).toMatchObject({
    positions: { scored: 3, no_value: 2, base_differs: 0, other_base: 4 },
    overall: { sensitivity: 0.5, specificity: 1 },
  })
})

test('one class alone, or none, gives a reason and no score', () => {
  const all = [assessed('.........'), assessed('|||||||||'), assessed('..|...|.|', { bases: 'G' })]
  expect(all.map(({ reason, overall }) => [reason.only, overall])).toEqual([
    ['unpaired', undefined],
    ['paired', undefined],
    [undefined, undefined],
  ])
})
