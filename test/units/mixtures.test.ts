// The mixture of states, against sums that list every pattern.
import { mean, sampleStandardDeviation } from 'simple-statistics'
import { expect, test } from 'vitest'
import { Random } from '../../src/stats/random.ts'
import { addExpected, sumsOverPatterns } from '../../src/steps/ensembles/given-count.ts'
import { marginsOf, profiledMargin, refittedMargins } from '../../src/steps/ensembles/margins.ts'
import { Mixture } from '../../src/steps/ensembles/mixture.ts'
import { pairsWithin, patternsOf } from '../../src/steps/ensembles/patterns.ts'
import { about, floats, listsOf, times, total } from '../support/units.ts'

const SITES = 12
/** A read is its first site, its end, and its mutated sites. */
function patternsFrom(reads, { gap = 0, sites = SITES, first = 0, without } = {}) {
  const evidence = {
    count: reads.length,
    gap,
    places: Int32Array.from(times(sites, (site) => site)),
    shown: listsOf(reads.map(([start, end]) => [start, end])),
    mutated: listsOf(reads.map(([, , mutated]) => mutated)),
  }
  return patternsOf(evidence, first, sites, without)
}

/** All sets of `size` sites from `start` to `end` that lie more than `gap` apart. */
const setsOf = (size, start, end, gap) =>
  size === 0
    ? [[]]
    : times(Math.max(0, end - start), (at) => start + at).flatMap((site) =>
        setsOf(size - 1, site + gap + 1, end, gap).map((rest) => [site, ...rest]),
      )
const productOver = (sites, weights) => sites.reduce((product, site) => product * weights[site], 1)

test('reads become distinct patterns over the blocks that they show whole', () => {
  // The region is sites 2 to 25, in blocks of two.
  const reads = [
    [0, 26, [1, 4, 7, 25]],
    [2, 26, [4, 7, 25]],
    [3, 9, [3, 5, 6, 8]],
    [3, 5, [4]],
  ]
  const patterns = patternsFrom(reads, { sites: 26, first: 2 })
  expect([[...patterns.ofRead], [...patterns.counts], [...patterns.mutated.values]]).toEqual([
    [0, 0, 1, -1],
    [2, 1],
    [2, 5, 23, 3, 4],
  ])
  expect(patterns.views.map(({ sites, most }) => [sites.length, most])).toEqual([
    [24, 3],
    [4, 2],
  ])
  expect(pairsWithin(patterns)).toBe(2 * 3 + 1)
  const without = patternsFrom(reads, { sites: 26, first: 2, without: 3 })
  expect([[...without.views[1].sites], [...without.mutated.values]]).toEqual([
    [2, 4, 5],
    [2, 5, 23, 4],
  ])
})

test.each([0, 1, 2])('sums over patterns with a gap of %i', (gap) => {
  const weights = floats(times(SITES, (site) => 1 + ((5 * site) % 7)))
  const [view] = patternsFrom([[2, SITES, [2, 6, 10]]], { gap }).views
  const listed = times(4, (size) => setsOf(size, 2, SITES, gap))
  const sum = (sets) => total(sets.map((set) => productOver(set, weights)))
  expect([...sumsOverPatterns(view, weights)]).toEqual(listed.map(sum))
  const [reads, expected] = [[5, 3, 0, 7], floats(times(SITES, 1))]
  addExpected(view, weights, reads, expected)
  const at = (site) =>
    listed.map((sets, size) => (reads[size] * sum(sets.filter((set) => set.includes(site)))) / sum(sets))
  expect([...expected]).toEqual(about(times(SITES, (site) => 1 + total(at(site)))))
})

test("the likelihood, and each read's chance of each state", () => {
  const reads = [
    [0, 12, []],
    [0, 12, []],
    [0, 12, [0, 2, 5, 7, 9, 11]],
    [0, 4, [1]],
    [0, 4, [0, 3]],
    [0, 4, [0, 3]],
  ]
  const states = [
    { raw: times(SITES, (site) => 1 + site), odds: 0.3, growth: 0.1 },
    { raw: times(SITES, (site) => 12 - site), odds: -0.2, growth: -0.15 },
  ]
  // The two views have 2 and 5/3 mutations a read. All 11 vary by 24 + 2/3 about that, where Poisson's give 11.
  const trust = 11 / (24 + 2 / 3)
  const chances = reads.map(([start, end, mutated]) => {
    const excess = mutated.length - (end === 12 ? 2 : 5 / 3)
    const priors = states.map(({ raw, odds, growth }) => {
      const inView = total(raw.slice(start, end)) / total(raw)
      return Math.exp(odds + growth * excess) * inView ** (trust * excess)
    })
    return states.map(({ raw }, state) => {
      const all = setsOf(mutated.length, start, end, 1).map((set) => productOver(set, raw))
      return ((priors[state] / total(priors)) * productOver(mutated, raw)) / total(all)
    })
  })
  const patterns = patternsFrom(reads, { gap: 1 })
  const mixture = new Mixture(patterns)
  const fit = mixture.step(floats(states.flatMap(({ raw, odds, growth }) => [...raw.map(Math.log), odds, growth])))
  const firsts = chances.map((both) => both[0] / total(both))
  expect(fit.likelihood).toEqual(about(total(chances.map((both) => Math.log(total(both))))))
  expect(Array.from(patterns.ofRead, (pattern) => mixture.posteriors[2 * pattern])).toEqual(about(firsts, 1e-5))
  expect(fit.shares).toEqual(about([total(firsts) / 6, 1 - total(firsts) / 6]))
  // A state's mutations get one more, so that its rate is never 0.
  expect(fit.rates[0]).toEqual(about((1 + total(reads.map((read, at) => read[2].length * firsts[at]))) / total(firsts)))
})

test("one state's weights are its sites' shares of the mutations, with a fifth added to each", () => {
  const mixture = new Mixture(patternsFrom([...times(6, [0, 12, [0]]), ...times(2, [0, 12, [5]])]))
  const [weights] = mixture.weightsOf(mixture.step(new Float64Array(SITES + 2)).parameters)
  expect([...weights]).toEqual(
    about(times(SITES, (site) => (({ 0: 6, 5: 2 })[site] ?? 0) + 0.2).map((own) => own / 10.4)),
  )
})

/** Seven reads in ten have the first state, and the other is twice as reactive. */
const RATES = [(site) => (site % 2 ? 0.05 : 0.2), (site) => (site % 2 ? 0.4 : 0.1)]
function twoStates(seed = 5, count = 20_000) {
  const random = new Random(seed)
  const reads = times(count, (read) => {
    const sites = times(SITES, (site) => site).filter((site) => random.uniform() < RATES[Number(read % 10 > 6)](site))
    return [0, SITES, sites]
  })
  const start = floats([0, 1].flatMap((state) => [...times(SITES, (site) => (site % 2 === state ? 0.3 : 0)), 0, 0]))
  return { patterns: patternsFrom(reads), start }
}

test('a fit finds the shares, rates and odds that the reads were drawn from', () => {
  const { patterns, start } = twoStates()
  const mixture = new Mixture(patterns)
  const fit = mixture.fit(start, 0.01)
  expect(fit).toMatchObject({ shares: about([0.7, 0.3], 0.1), rates: about([1.5, 3], 0.05) })
  const contrasts = mixture.weightsOf(fit.parameters).map((own) => total(own.filter((_, site) => site % 2)))
  expect(contrasts).toEqual(about([1 / 19 / (1 / 19 + 1 / 4), 2 / 3 / (2 / 3 + 1 / 9)], 0.15))
})

test('extrapolating reaches in ten rounds what plain steps reach in hundreds, and held odds stay', () => {
  const { patterns, start } = twoStates()
  const mixture = new Mixture(patterns)
  const plain = (steps) => times(steps, 0).reduce((fit) => mixture.step(fit.parameters), { parameters: start })
  const [best, quick] = [plain(600), mixture.fit(start, 0.001, 10)]
  expect(best.likelihood - plain(32).likelihood).toBeGreaterThan(0.2)
  expect(Math.abs(best.likelihood - quick.likelihood)).toBeLessThan(0.05)
  expect(mixture.fit(start, 0.001).shares).toEqual(about(best.shares, 0.005))
  const held = new Mixture(patterns, patterns.counts, true).fit(start, 0.01).parameters
  expect([held[SITES], held[2 * SITES + 2]]).toEqual([0, 0])
})

test("where a read's state is in doubt, a share's margin follows its scatter between experiments", () => {
  const experiments = times(30, (seed) => {
    const { patterns, start } = twoStates(seed, 3000)
    const mixture = new Mixture(patterns)
    return [mixture, mixture.fit(start, 0.01), [0, 1]]
  })
  const scatter = sampleStandardDeviation(experiments.map(([, { shares }]) => shares[0]))
  const some = experiments.slice(0, 5)
  const refitted = (duplication) => some.map((each) => refittedMargins(...each, duplication)[0])
  const profiled = some.map((each) => profiledMargin(...each, 0, 1))
  // Well over the binomial's error, so the floor plays no part.
  expect(scatter).toBeGreaterThan(1.5 * Math.sqrt(0.21 / 3000))
  expect([mean(refitted(1)) / 2.306, mean(refitted(4)) / 2.306 / 2]).toEqual(about(times(2, scatter), 0.3))
  // The likelihood's margin errs on the wide side, by less than twice.
  expect(mean(profiled) / 1.96 / scatter).toEqual(about(1.5, 1 / 3))
  const wider = refitted(1).map((margin, at) => times(2, Math.max(margin, profiled[at])))
  expect(some.map((each) => marginsOf(...each, 1))).toEqual(about(wider))
})
