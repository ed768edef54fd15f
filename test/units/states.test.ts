// The verdict on one region, on simulated reads whose states are known.
import { expect, test } from 'vitest'
import { Random } from '../../src/stats/random.ts'
import { BY_CHANCE, judgeRegion } from '../../src/steps/ensembles/judge.ts'
import { about, listsOf, times } from '../support/units.ts'

const SITES = 24
const [EVEN, ODD] = [0, 1].map((open) => (site) => (site % 2 === open ? 0.45 : 0.02))

/** Each group is its number of reads, and each site's rate in them. Five sites come before the region. */
function judged(groups, { duplication = 1, maxStates = 3 } = {}) {
  const random = new Random(3)
  const reads = groups.flatMap(([count, rate]) =>
    times(count, () => times(SITES, (site) => site + 5).filter((site) => random.uniform() < rate(site - 5))),
  )
  const evidence = {
    count: reads.length,
    gap: 0,
    places: Int32Array.from(times(SITES + 5, (site) => 3 * site)),
    shown: listsOf(reads.map(() => [0, SITES + 5])),
    mutated: listsOf(reads),
  }
  return judgeRegion({ evidence, first: 5, end: SITES + 5, duplication }, { maxStates, minShare: 0.03 })
}

test('the larger state comes first, and each read goes to its own', () => {
  for (const [first, second] of [
    [ODD, EVEN],
    [EVEN, ODD],
  ]) {
    const { shares, assignment, unmarked } = judged([
      [100, first],
      [300, second],
    ])
    expect([shares, unmarked, assignment.posteriors.length]).toEqual([about([0.75, 0.25], 0.03), undefined, 800])
    const own = times(400, (read) => assignment.posteriors[2 * read + Number(read < 100)])
    expect(own.filter((chance) => chance > 0.9).length).toBeGreaterThan(390)
    expect(Math.min(...assignment.blocks)).toBeGreaterThan(0)
  }
})

test('copies divide the gain, and raise the gain that a state needs', () => {
  const weak = (open) => (site) => (site % 2 === open ? 0.31 : 0.19)
  const groups = [
    [1500, weak(0)],
    [1500, weak(1)],
  ]
  const [plain, copied] = [1, 4].map((duplication) => judged(groups, { duplication, maxStates: 2 }))
  // Between what is needed with and without the copies: 1.6 for each site, and 20.
  expect(plain.gain).toBeGreaterThan(58.4)
  expect(plain.gain).toBeLessThan(4 * 58.4)
  expect(plain.shares.length).toEqual(2)
  expect(copied).toMatchObject({
    shares: [1],
    gain: 0,
    misfit: 1,
    rejected: { reason: BY_CHANCE, isByDose: false, gain: about(plain.gain / 4, 0.1) },
  })
  expect(
    judged(
      [
        [200, EVEN],
        [200, ODD],
      ],
      { duplication: 2 },
    ).gain,
  ).toEqual(
    about(
      judged([
        [200, EVEN],
        [200, ODD],
      ]).gain / 2,
      0.001,
    ),
  )
})

test('molecules that the reagent hardly reached are no state, and have no part in the shares', () => {
  const background = () => 0.06
  const diluted = judged([
    [900, EVEN],
    [600, background],
  ])
  expect(diluted).toMatchObject({ shares: [1], rejected: { states: 2, reason: expect.stringMatching(/less marked/) } })
  expect(diluted.misfit).toEqual(about(diluted.rejected.gain / SITES))
  expect(
    judged([
      [900, EVEN],
      [300, ODD],
      [800, background],
    ]),
  ).toMatchObject({ shares: about([0.75, 0.25], 0.12), unmarked: about(0.4, 0.2) })
})

test('a region needs 15 sites, and 40 pairs of mutations for each', () => {
  // A read has about 5.6 mutations, which make 14.7 pairs, so 24 sites need 65 reads.
  expect([55, 80].map((reads) => judged([[reads, EVEN]]).shares)).toEqual([[], [1]])
})
