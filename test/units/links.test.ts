// From reads to linked pairs, part by part.
import { describe, expect, test } from 'vitest'
import { evidenceOf, gapOf } from '../../src/molecules/evidence.ts'
import { countPairs, expectedPairs } from '../../src/molecules/pair-counts.ts'
import { screen } from '../../src/molecules/screen.ts'
import { Random } from '../../src/stats/random.ts'
import { absorbBroadPattern } from '../../src/steps/pairs/broad-pattern.ts'
import { canPair, helicesAmong } from '../../src/steps/pairs/helices.ts'
import { testPairs } from '../../src/steps/pairs/test.ts'
import { about, counts, listsOf, times } from '../support/units.ts'

function readsOf(reads, places) {
  return {
    count: reads.length,
    positions: Int32Array.from(times(places, (place) => place + 1)),
    spans: listsOf(reads.map(({ spans = [0, places] }) => spans)),
    blind: listsOf(reads.map(({ blind = [] }) => blind)),
    mutations: listsOf(reads.map(({ mutations }) => mutations)),
  }
}

const listed = ({ starts, values }, count) => times(count, (at) => [...values.subarray(starts[at], starts[at + 1])])

/** The same for every pair, from the two sites' numbers. */
function pairsOf(sites, reads, both) {
  const all = (value) =>
    Int32Array.from(
      times(sites * sites, (at) => [Math.floor(at / sites), at % sites]),
      ([a, apart]) => (a + apart < sites ? Math.round(value(a, a + apart)) : 0),
    )
  return { sites, reach: sites, shown: all(() => reads), both: all(both) }
}

test('the gap reaches as far as distances have under a fifth of the usual pairs', () => {
  const gapWith = (near) => {
    const byDistance = Object.entries({ ...near, 13: 10, 14: 10, 15: 10, 16: 10, 17: 10 })
    return gapOf(
      readsOf(
        byDistance.flatMap(([apart, reads]) => times(reads, { mutations: [3, 3 + Number(apart)] })),
        30,
      ),
    )
  }
  expect([{ 5: 1, 6: 1, 7: 2 }, { 5: 3 }, { 1: 50, 5: 3 }, {}].map(gapWith)).toEqual([6, 4, 4, 12])
})

test("a read's evidence leaves out its holes, and the mutations that a later one would have hidden", () => {
  const reads = [
    { spans: [0, 20, 24, 40], blind: [3, 6, 8, 12, 18, 20, 26, 30], mutations: [2, 15, 30, 32, 38] },
    { blind: [17, 30], mutations: [25, 30] },
    { blind: [18, 30], mutations: [26, 30] },
    { spans: [0, 3, 4, 8, 9, 10], mutations: [] },
    { spans: [8, 12], blind: [8, 12], mutations: [] },
  ]
  const { shown, mutated, places } = evidenceOf(
    readsOf(reads, 40),
    Uint8Array.from(times(40, (place) => 1 - (place % 2))),
    4,
  )
  expect([...places]).toEqual(times(20, (site) => 2 * site))
  expect(listed(shown, 5)).toEqual([[0, 4, 6, 10, 12, 20], [0, 9, 15, 20], [0, 20], [0, 4], []])
  expect(listed(mutated, 5)).toEqual([[1, 16, 19], [15], [15], [], []])
})

test('pairs are counted as listing every read would count them', () => {
  const random = new Random(1)
  const reads = times(80, () => {
    const start = random.below(12)
    const shown = random.below(2) ? [start, start + 8] : [start, start + 2, start + 4, start + 7]
    const sites = times(20, (site) => site).filter((site) => shown.findLastIndex((edge) => edge <= site) % 2 === 0)
    return { shown, sites, mutated: sites.filter(() => random.below(3) === 0) }
  }).concat({ shown: [], sites: [], mutated: [] })
  const [shown, mutated] = ['shown', 'mutated'].map((list) => listsOf(reads.map((read) => read[list])))
  const found = countPairs({ count: reads.length, places: new Int32Array(20), shown, mutated })
  const having = (list) =>
    times(
      160,
      (at) => reads.filter((read) => [at >> 3, (at >> 3) + (at & 7)].every((site) => read[list].includes(site))).length,
    )
  expect([found.reach, [...found.shown], [...found.both]]).toEqual([8, having('sites'), having('mutated')])
})

test('the expected pairs take in the dose and each near distance, and none within the gap', () => {
  const rate = (site) => 0.02 + 0.01 * (site % 4)
  const factor = (apart) => [0, 0, 3, 0.6][apart] ?? 1
  const pairs = pairsOf(30, 1e6, (a, b) => (a === b ? 1e6 * rate(a) : 1.5e6 * rate(a) * rate(b) * factor(b - a)))
  const expected = expectedPairs(pairs, { places: Int32Array.from(times(30, (site) => 4 * site)), gap: 4 })
  expect([...expected]).toEqual(
    about(
      Array.from(pairs.both, (both, at) => (at % 30 === 0 ? 0 : both)),
      0.01,
    ),
  )
})

test.each([
  ['a weak broad pattern is absorbed', 0.2, true],
  ['one within noise is left', 0.13, false],
  ['one of two structures is left', 0.34, false],
])('%s', (_, size, isAbsorbed) => {
  const lean = (site) => (site % 2 ? size : -size)
  const pairs = pairsOf(60, 1e6, (a, b) => (a === b ? 0 : 400 * (1 + lean(a) * lean(b))))
  const plain = pairs.both.map((both) => (both > 0 ? 400 : 0))
  const expected = Float32Array.from(plain)
  absorbBroadPattern(pairs, expected, 1)
  expect([...expected]).toEqual(about(isAbsorbed ? pairs.both : plain, 0.003))
})

test('a few strong pairs are no broad pattern, and copies raise what counts as noise', () => {
  const absorbed = (both, duplication) => {
    const expected = new Float32Array(3600).fill(400)
    absorbBroadPattern(pairsOf(60, 1e6, both), expected, duplication)
    return expected.some((value) => value !== 400)
  }
  const broad = (a, b) => ((a + b) % 2 ? 384 : 416)
  expect([absorbed((a, b) => (a === 3 && b === 40 ? 1800 : 400), 1), absorbed(broad, 3), absorbed(broad, 5)]).toEqual([
    false,
    true,
    false,
  ])
})

describe('on simulated reads', () => {
  const PLACES = 90
  const rows = counts({ sequence: `${'A'.repeat(PLACES - 1)}G` })
  /** Each place mutates in 1% of the reads, and each set of places together in its share of them. */
  function simulated(seed, count, together, copies = 1) {
    const random = new Random(seed)
    const read = () => {
      const planted = together.flatMap(([share, ...places]) => (random.uniform() < share ? places : []))
      return {
        mutations: times(PLACES, (place) => place).filter(
          (place) => random.uniform() < 0.01 || planted.includes(place),
        ),
      }
    }
    return readsOf(
      times(count, read).flatMap((molecule) => times(copies, molecule)),
      PLACES,
    )
  }

  test('variants, linked variants and noisy places are masked, with what a variant hides', () => {
    const reads = simulated(1, 4000, [
      [0.35, 10],
      [0.03, 30, 60],
      [0.25, 70],
    ])
    const { masked, evidence, duplication } = screen({ rows, reads, control: simulated(2, 4000, [[0.02, 50]]) }, 'AC')
    expect([...masked].sort()).toEqual([
      [10, 'variant'],
      [30, 'linked variant'],
      [50, 'noisy in the control'],
      [60, 'linked variant'],
    ])
    const hidden = [...[10, 30, 60].flatMap((place) => times(5, (back) => place - back)), 50, PLACES - 1]
    expect([...evidence.places]).toEqual(times(PLACES, (place) => place).filter((place) => !hidden.includes(place)))
    expect(duplication).toEqual(about(1, 0.1))
  })

  test('a site needs 200 reads and 8 mutations', () => {
    const sitesIn = (count, mutated) =>
      screen(
        {
          rows,
          reads: readsOf(
            times(count, (at) => ({ mutations: at < mutated ? [5] : [] })),
            PLACES,
          ),
        },
        'ACGT',
      ).evidence.places.length
    expect([sitesIn(200, 8), sitesIn(199, 8), sitesIn(200, 7)]).toEqual([1, 0, 0])
  })

  test('a link is in the control if it is there half as strongly, whatever the depths', () => {
    const reads = simulated(3, 12_000, [
      [0.002, 20, 70],
      [0.002, 30, 55],
    ])
    const control = simulated(4, 30_000, [
      [0.0006, 20, 70],
      [0.0017, 30, 55],
    ])
    const { pairs } = testPairs({ rows, reads, control }, 'ACGT')
    expect(pairs.filter(({ p }) => p < 1e-8).map(({ isInControl }) => isInControl)).toEqual([false, true])
  })

  test('copies of each molecule add no evidence', () => {
    const [plain, copied] = [1, 3].map((copies) =>
      testPairs({ rows, reads: simulated(3, 12_000, [[0.002, 20, 70]], copies) }, 'ACGT'),
    )
    const strength = ({ pairs }) => -Math.log10(pairs.find(({ left, right }) => left === 20 && right === 70).p)
    expect([copied.duplication, strength(copied), copied.tests]).toEqual([
      about(3, 0.15),
      about(strength(plain), 0.25),
      plain.tests,
    ])
    expect(copied.pairs.length).toBeLessThan(0.02 * copied.tests)
  })

  test('planted pairs are found with their counts, and one that the control has too is marked', () => {
    const reads = simulated(3, 12_000, [
      [0.002, 20, 70],
      [0.002, 30, 55],
      [0.002, 40, 47],
    ])
    const { pairs, tests } = testPairs({ rows, reads, control: simulated(4, 12_000, [[0.002, 30, 55]]) }, 'ACGT')
    const clear = pairs.filter(({ p }) => p < 1e-8)
    expect(clear.map(({ left, right, reads: shown, isInControl }) => [left, right, shown, isInControl])).toEqual([
      [20, 70, 12_000, false],
      [30, 55, 12_000, true],
    ])
    // 24 planted reads, beside the 12,000 × 1.2%² that chance gives. They also raise each site's 120 other pairs by a fifth.
    for (const { both, expected } of clear)
      expect([both, expected]).toEqual([about(25.5, 0.4), about(1.73 * 1.2 ** 2, 0.25)])
    // Every two places more than twice the gap apart.
    expect(tests).toBe((81 * 82) / 2)
    expect(pairs.length).toBeLessThan(0.02 * tests)
    expect(pairs.every(({ p }) => p <= 0.01)).toEqual(true)
  })
})

test('a helix needs three pairs, two of them linked, and a loop of three', () => {
  const rows = counts({ sequence: 'AGGTCAAAGGCCAAGCAAAAGCA' })
  expect(
    [
      [4, 8],
      [3, 9],
      [4, 9],
      [0, 3],
      [5, 9],
      [-1, 3],
      [3, 23],
    ].map(([left, right]) => canPair(rows, left, right)),
  ).toEqual([true, true, true, false, false, false, false])
  const helices = (...pairs) =>
    helicesAmong(
      rows,
      pairs.map(([left, right]) => ({ left, right })),
    )
  expect(helices([2, 10], [4, 8], [5, 9], [14, 21], [15, 20])).toEqual([{ left: 1, right: 11, length: 4, support: 2 }])
  expect(helices([2, 10])).toEqual([])
})
