// The caller of natural modifications, part by part.
import { describe, expect, test } from 'vitest'
import { CHEMISTRIES } from '../../src/declared/chemistries.ts'
import { Random } from '../../src/stats/random.ts'
import { candidateAt } from '../../src/steps/sites/candidates.ts'
import { changesInLevel, differenceVariance } from '../../src/steps/sites/changes.ts'
import { errorTail, expectedFrom, fitDifference, fitErrors } from '../../src/steps/sites/errors.ts'
import { isDeletionAmbiguous, observe, runAt } from '../../src/steps/sites/events.ts'
import { fitGains, gainChance } from '../../src/steps/sites/gains.ts'
import { levelOf, rateInterval } from '../../src/steps/sites/levels.ts'
import { callMarks, plainSite, scoreOf } from '../../src/steps/sites/marks.ts'
import {
  bell,
  LOG_ODDS,
  likelihoodsOf,
  logOddsOf,
  logOddsVariance,
  momentsOf,
  tailOf,
} from '../../src/steps/sites/rates.ts'
import { callSignatures, plainCall, signsOf } from '../../src/steps/sites/signature.ts'
import { about, counts, times, total } from '../support/units.ts'

const logit = (rate) => Math.log(rate / (1 - rate))
const expit = (logOdds) => 1 / (1 + Math.exp(-logOdds))
const exactly = (logOdds) => LOG_ODDS.map((each) => Number(each === logOdds))

describe('rates', () => {
  test('log-odds, with half an event each way', () => {
    expect([logOddsOf([2, 10]), logOddsOf([2, 10, 3]), logOddsVariance([2, 10, 3])]).toEqual(
      about([Math.log(2.5 / 8.5), Math.log(2.5 / 28.5), 1 / 2.5 + 1 / 28.5]),
    )
    expect(momentsOf(bell(-5, 0.7))).toEqual(about({ centre: -5, spread: 0.7 }))
    expect(likelihoodsOf([4, 4, 2])[LOG_ODDS.indexOf(-1)]).toEqual(about((4 * expit(-1) * expit(1)) ** 4))
  })

  test("a tail is the binomial's, mixed over the rates", () => {
    expect([
      tailOf(exactly(0), [8, 10]),
      tailOf(exactly(0), [8, 5, 2]),
      tailOf(exactly(0), [0, 10]),
      tailOf(exactly(0), [11, 10]),
      tailOf(exactly(0), [3, 1000]),
    ]).toEqual(about([56 / 1024, 56 / 1024, 1, 0, 1]))
    const mixed = exactly(0).map((weight, at) => weight / 4 + 0.75 * exactly(-2)[at])
    expect(tailOf(mixed, [2, 2])).toEqual(about(1 / 16 + 0.75 * expit(-2) ** 2))
  })

  test('a remembered tail belongs to its model and its whole tally', () => {
    const [even, rare] = [0, -2].map((logOdds) => ({ usual: exactly(logOdds) }))
    const tails = () => [
      errorTail(even, [2, 2]),
      errorTail(rare, [2, 2]),
      errorTail(even, [2, 3]),
      errorTail(even, [2, 2, 2]),
      errorTail(even, [1, 2]),
    ]
    expect([tails(), tails()]).toEqual(about(Array(2).fill([1 / 4, expit(-2) ** 2, 1 / 2, 11 / 16, 3 / 4])))
  })
})

describe('what a position shows', () => {
  const profile = counts({
    sequence: 'CTTTGA',
    depth: [100, 100, 90, 100, 100, 200],
    mutations: [70, 4, 6, 2, 20, 24],
    stops: 25,
    T: [60, 96, 84, 98, 3, 2],
    G: [10, 0, 0, 0, 80, 12],
    C: [30, 0, 0, 0, 7, 4],
    deletions: [0, 4, 6, 2, 10, 6],
  })

  test('by chemistry', () => {
    expect(observe(profile, 4, CHEMISTRIES['rt-signature'])).toMatchObject({
      mutations: [20, 100],
      stops: [25, 125],
      G: [0, 100],
      C: [7, 100],
      substitutions: [10, 100],
      mixed: [3, 100],
    })
    expect(observe(profile, 5, CHEMISTRIES['rt-signature']).mixed).toEqual([6, 200])
    expect(observe(profile, 0, CHEMISTRIES.bisulfite).conversion).toEqual([30, 90])
    expect(observe(profile, 5, CHEMISTRIES.editing)).toMatchObject({ conversion: [12, 188], otherChanges: [6, 200] })
    expect(observe(profile, 2, CHEMISTRIES['bid-seq']).deletions).toEqual([12, 100, 3])
    expect([runAt(profile, 2), [0, 3, 4, 5].map((row) => isDeletionAmbiguous(profile, row))]).toEqual([
      [1, 3],
      [true, true, true, true],
    ])
  })

  test('a deletion is placed surely only outside runs, and away from other deletions', () => {
    const alone = counts({ sequence: 'CAAGCG', mutations: 30, T: 3, deletions: [0, 20, 9, 0, 20, 11] })
    expect([1, 4].map((row) => isDeletionAmbiguous(alone, row))).toEqual([false, true])
    expect(observe(alone, 1, CHEMISTRIES['rt-signature']).mixed).toEqual([3, 100])
  })

  test("cuts are set against the neighbours' geometric mean, the nearer counting more", () => {
    const cuts = counts({ stops: [3.5, 31.5, 4.5, 31.5, 3.5, 900] })
    const ends = (row) => observe(cuts, row, CHEMISTRIES.ribomethseq).ends
    expect([ends(2), ends(5)[0]]).toEqual(about([[16, 21], Number.NaN]))
  })
})

describe('levels', () => {
  test("Wilson's interval, and wider for replicates that scatter", () => {
    expect(rateInterval([20, 100], [])).toEqual(about([0.133367, 0.288829], 1e-5))
    expect(
      rateInterval(
        [20, 100],
        [
          [10, 50],
          [10, 50],
          [0, 0],
        ],
      ),
    ).toEqual(about([0.133367, 0.288829], 1e-5))
    // Pearson's statistic is 4 on one degree of freedom, so 100 reads are worth 25.
    expect(
      rateInterval(
        [20, 100],
        [
          [6, 50],
          [14, 50],
        ],
      ),
    ).toEqual(about(rateInterval([5, 25], [])))
  })

  test('three replicates that scatter 6.25 times as much as counting does are worth that much fewer reads', () => {
    // Wilson's interval for 20% of 48.
    expect(
      rateInterval(
        [60, 300],
        [
          [10, 100],
          [20, 100],
          [30, 100],
        ],
      ),
    ).toEqual(about([0.1111, 0.33336], 1e-4))
  })

  test('the background is taken off, and not knowing it widens the interval', () => {
    const background = { centre: logit(0.1), spread: 0.2 }
    const [higher, lower] = [1, -1].map((side) => expit(logit(0.1) + side * 1.959964 * 0.2))
    expect(levelOf(CHEMISTRIES.bisulfite, [background], { conversion: [20, 100] })).toEqual(
      about(
        { level: 1 / 9, low: Math.max(0, (0.133367 - higher) / (1 - higher)), high: (0.288829 - lower) / (1 - lower) },
        1e-4,
      ),
    )
    expect(levelOf(CHEMISTRIES['bid-seq'], [background], { deletions: [50, 100, 2] }).level).toEqual(
      about(1 - 0.5 / 0.81),
    )
    expect(
      levelOf(CHEMISTRIES.cmc, [background, background], { mutations: [28, 100], stops: [55, 100] }).level,
    ).toEqual(about(0.6))
    expect(
      levelOf(CHEMISTRIES.cmc, [background, background], { mutations: [28, 100], stops: [Number.NaN, 0] }).level,
    ).toEqual(about(0.2))
    expect(levelOf(CHEMISTRIES.ribomethseq, [{ centre: Math.log(2), spread: 0 }], { ends: [80, 100] }).level).toEqual(
      about(0.5),
    )
  })
})

describe('models of errors', () => {
  const random = new Random(1)
  const drawn = (logOdds) => [Math.round(1e5 * expit(logOdds)), 1e5]
  const truth = times(400, () => -6 + 0.6 * random.normal())
  const [centre, spread] = [
    total(truth) / 400,
    Math.sqrt(total(truth.map((each) => (each - total(truth) / 400) ** 2)) / 400),
  ]

  test('the rates that were put in come back, and the variants are set aside', () => {
    const model = fitErrors([...truth.map(drawn), ...times(40, [50_000, 1e5]), [Number.NaN, 10], [0, 0]])
    expect([model.centre, model.spread, total(model.odd)]).toEqual([
      about(centre, 0.01),
      about(spread, 0.05),
      about(0.1, 0.1),
    ])
    expect([fitErrors(times(50, [200, 1e5])).spread, fitErrors([]).centre]).toEqual(about([0.3, Math.log(0.002)]))
    expect(momentsOf(fitErrors(times(50, (at) => drawn(0.5 * ((at % 3) - 1)))).usual).centre).toBeCloseTo(0, 1)
  })

  test("a sample's errors follow its control's by their ratio, and a variant does not", () => {
    const model = fitDifference(truth.map((each) => [drawn(each + 0.7 + 0.35 * random.normal()), drawn(each)]))
    expect([model.shift, model.spread]).toEqual(about([0.7, 0.35], 0.15))
    expect(momentsOf(expectedFrom(model, drawn(-6.5)))).toEqual({
      centre: about(-6.5 + model.shift, 0.01),
      spread: about(model.spread, 0.05),
    })
    expect(momentsOf(expectedFrom(model, drawn(0))).centre).toBeCloseTo(0, 1)
    expect([
      fitDifference(
        times(40, [
          [200, 1e5],
          [200, 1e5],
        ]),
      ).spread,
      fitDifference(
        times(40, [
          [9, 1e3],
          [200, 1e5],
        ]),
      ).spread,
    ]).toEqual(about([0.2, 0.4]))
  })

  test('what counting explains is no spread between libraries', () => {
    const [few, more] = [
      [20, 1e6],
      [40, 1e6],
    ]
    const scatter = (1.4826 * Math.log(40.5 / 20.5)) ** 2
    const { spread } = fitDifference(
      times(20, [
        [few, few],
        [few, more],
        [more, few],
      ]).flat(),
    )
    expect(spread).toEqual(about(Math.sqrt(scatter - 1 / 40.5 - 1 / 20.5), 1e-3))
    // Counting gives a root of 0.2 in 1,000 reads a variance of 0.04 / 72, and these roots lie 0.03 apart.
    const { events } = fitGains([0.17, 0.2, 0.23].map((root) => [[[1000 * root ** 3 - 0.5, 999]]]))
    expect(events[0].spread).toEqual(about(Math.sqrt((1.4826 * 0.03) ** 2 - 0.04 / 72), 1e-3))
  })

  test("gains are cube roots, joined by Stouffer's sum", () => {
    // Roots of 0.2 and 0.1, with variances of 0.04 / 72 and 0.01 / 9.
    const gains = [
      [7.5, 999],
      [0.5, 999],
    ]
    const z = (0.1 - 0.02) / Math.sqrt(0.04 / 72 + 0.01 / 9 + 0.03 ** 2)
    const model = (offset) => ({
      events: times(3, { centre: 0.02, spread: 0.03 }),
      sum: { centre: z * Math.SQRT2 - 2 * offset, spread: 2 },
    })
    const chance = (offset) => gainChance(model(offset), [gains, gains, [[Number.NaN, 0]]])
    expect([chance(2), chance(-1)]).toEqual(about([0.0227501, 0.841345], 1e-5))
    const fitted = fitGains(times(2000, () => [[[1e6 * (0.2 + 0.03 * random.normal()) ** 3, 1e6]], [[Number.NaN, 0]]]))
    expect([fitted.events[0], fitted.sum.spread]).toEqual(about([{ centre: 0.2, spread: 0.03 }, 1], 0.06))
  })
})

const OPTIONS = { fdr: 0.05, 'min-rate': 0.04, 'min-stop-rate': 0.2, 'min-depth': 20 }
const errorsAt = (rate) => ({
  centre: logit(rate),
  spread: 0.3,
  usual: bell(logit(rate), 0.3),
  odd: bell(0, 2).map((weight) => weight / 50),
})
const modelsOf = (rate, hasControl) => ({
  errors: new Proxy({}, { get: () => ({ all: errorsAt(rate) }) }),
  differences: new Proxy(
    {},
    { get: () => (hasControl ? times(2, { control: errorsAt(rate), shift: 0, spread: 0.2 }) : undefined) },
  ),
})

/** An RNA of 80 bases at a depth of 1,000. `changes` has, by position, the counts of wrong bases, deletions and stops. */
function rnaWith(changes, sequence = 'A'.repeat(80), usual = {}) {
  const rows = times(80, (row) => ({ ...usual, ...changes[row + 1] }))
  const column = (kind) => rows.map((row) => row[kind] ?? 0)
  const mutations = rows.map(({ stops, ...kinds }) => total(Object.values(kinds)))
  const letters = Object.fromEntries(
    [...'ACGT'].map((base) => [
      base,
      column(base).map((count, row) => (sequence[row] === base ? 1000 - mutations[row] : count)),
    ]),
  )
  return counts({
    sequence,
    depth: 1000,
    mutations,
    ...letters,
    deletions: column('deletions'),
    stops: column('stops'),
  })
}

function candidatesOf(chemistry, positions, sample, control, replicates = [sample]) {
  return positions.map((position) => {
    const row = position - 1
    const seen = {
      base: String.fromCharCode(sample.bases[row]),
      sample: observe(sample, row, chemistry),
      control: control && observe(control, row, chemistry),
    }
    return candidateAt({ sample, control, replicates: [replicates, [control]] }, row, seen, chemistry, 20)
  })
}

describe('calls by signature', () => {
  const chemistry = CHEMISTRIES['rt-signature']
  const MIXED = { G: 200, T: 150, C: 50 }
  const sitesOf = (changes, { control, replicates, sequence, usual, tested = 1000 } = {}) => {
    const [sample, other] = [changes, control].map((each) => each && rnaWith(each, sequence, usual))
    const candidates = candidatesOf(
      chemistry,
      Object.keys(changes).map(Number),
      sample,
      other,
      replicates?.map((each) => rnaWith(each)),
    )
    return callSignatures(candidates, tested, modelsOf(0.002, control), chemistry, OPTIONS)
  }

  test.each([
    ['several wrong bases', { 50: MIXED }, {}, ['modification m1A-like: several kinds']],
    ['one wrong base, with stops', { 50: { T: 400, stops: 800 } }, {}, ['modification m1A-like: mutations and stops']],
    ["the same at the 5' end", { 10: { T: 400, stops: 800 } }, {}, ['variant : one kind']],
    ['one wrong base', { 50: { T: 500 } }, {}, ['variant : one kind']],
    ['the same, with the usual errors', { 50: { T: 500, G: 2, C: 2 } }, {}, ['variant : one kind']],
    ['one wrong base, and a third in 4% of them', { 50: { T: 480, C: 20 } }, {}, ['modification m1A-like: several']],
    ['A to G, which may be editing', { 50: { G: 500 } }, {}, ['unclear I: A to G alone']],
    ['deletions', { 50: { deletions: 300 } }, { sequence: 'AC'.repeat(40) }, ['unclear : deletions alone']],
    ['deletions in a run', { 50: { deletions: 300 } }, {}, ['unclear : deletions in a run']],
    ['a deleted base', { 50: { deletions: 950 } }, {}, ['variant : one kind']],
    ['stops', { 50: { stops: 800 } }, {}, ['unclear : stops alone']],
    ['too little of either', { 50: { G: 15, T: 15, stops: 200 } }, {}, []],
    ['a noisy stretch', { 50: MIXED }, { usual: { G: 30, T: 30 } }, ['unclear : its neighbours']],
    [
      'spill-over',
      { 48: { G: 50, T: 50 }, 50: MIXED, 51: { G: 100, T: 100 }, 53: { G: 50, T: 50 } },
      {},
      ['unclear m1A-like: spill-over from 50', 'modification', 'modification', 'modification'],
    ],
    [
      'a replicate without it',
      { 50: MIXED },
      { replicates: [{ 50: MIXED }, { 50: { G: 90 } }] },
      ['unclear m1A-like: the replicates disagree'],
    ],
    ['a weaker replicate', { 50: MIXED }, { replicates: [{ 50: MIXED }, { 50: { G: 110 } }] }, ['modification']],
    ['more than in the control', { 50: MIXED }, { control: {} }, ['modification m1A-like: mutations differ']],
    ['less', { 50: {} }, { control: { 50: MIXED } }, ['modification m1A-like: mutations differ']],
    ['more stops', { 50: { stops: 800 } }, { control: {} }, ['modification m1A-like: stops differ']],
    ["more stops at the 5' end", { 10: { stops: 800 } }, { control: {} }, []],
    ['as in the control', { 50: MIXED }, { control: { 50: MIXED } }, ['unclear : not clearly different']],
    ['a variant of both', { 50: { T: 500 } }, { control: { 50: { T: 500 } } }, ['variant : not clearly different']],
    ['thirty points more', { 50: { G: 500, T: 450 } }, { control: { 50: { G: 350, T: 300 } } }, ['modification']],
    ['editing', { 50: { G: 950 } }, { control: {} }, ['modification I: mutations differ']],
    ['C to U', { 50: { T: 300 } }, { control: {}, sequence: 'C'.repeat(80) }, ['modification C-to-U']],
    [
      'another strain',
      { 50: { T: 950 }, 60: { T: 400 } },
      { control: {} },
      ['variant : one wrong base on one side', 'unclear : one wrong base on one side'],
    ],
    ['deletions on one side', { 50: { deletions: 400 } }, { control: {} }, ['modification m1A-like']],
  ])('%s', (_name, changes, setting, expected) => {
    const calls = sitesOf(changes, setting).map(({ call, modification, note }) => `${call} ${modification}: ${note}`)
    expect(calls.map((text, at) => text.slice(0, expected[at]?.length))).toEqual(expected)
  })

  test('a q-value grows with the positions tested, and ranks the site', () => {
    const [few, many] = [10, 1000].map((tested) => sitesOf({ 50: { G: 25, T: 20 } }, { tested })[0])
    const [inFew, inMany] = [10, 1000].map((tested) => sitesOf({ 50: { G: 25, T: 20 } }, { tested, control: {} })[0])
    const tail = tailOf(bell(logit(0.002), 0.3), [45, 1000])
    expect([many.q >= few.q, inMany.q / inFew.q, few.score, few.level]).toEqual(
      about([true, 100, -Math.log10(few.q), 1 - 0.955 / 0.998 ** 2], 0.01),
    )
    const [variant] = sitesOf({ 50: { T: 45 } })
    expect([variant.q / (2000 * tail), variant.score < scoreOf(0.05)]).toEqual(about([1, true]))
  })

  test('doubts about a mixture', () => {
    const side = (others) => ({ spectrum: [0, 0, 0, 9, 0], mutations: [10, 20], mixed: [others, 20] })
    expect(
      [
        [3, 1],
        [1, 0.001],
        [1, 1],
        [Number.NaN, 1],
      ].map(([others, p]) => plainCall('A', side(others), p).note.slice(0, 7)),
    ).toEqual(['too few', 'too few', 'one kin', 'the tab'])
  })
})

describe('calls by mark', () => {
  const sitesOf = (name, base, changes, { control, replicates, usual, rate = 0.002 } = {}) => {
    const sequence = name === 'bid-seq' ? 'CATTG'.repeat(16) : base.repeat(80)
    const [sample, other] = [changes, control].map((each) => each && rnaWith(each, sequence, usual))
    const candidates = candidatesOf(
      CHEMISTRIES[name],
      Object.keys(changes).map(Number),
      sample,
      other,
      replicates?.map((each) => rnaWith(each, sequence, usual)),
    )
    return { candidates, sites: callMarks(candidates, 1000, modelsOf(rate, control), CHEMISTRIES[name], OPTIONS) }
  }
  const CONVERTED = { usual: { T: 990 }, rate: 0.01 }

  test.each([
    [
      'a C that resists',
      'bisulfite',
      'C',
      { 50: { T: 500 }, 60: { T: 985 } },
      CONVERTED,
      ['modification: a C that resists'],
    ],
    ['one under the least level', 'bisulfite', 'C', { 50: { T: 965 } }, { ...CONVERTED, rate: 0.001 }, []],
    [
      'one in a helix',
      'bisulfite',
      'C',
      { 50: { T: 500 } },
      { usual: { T: 700 }, rate: 0.01 },
      ['unclear: its neighbours resist'],
    ],
    [
      'one beside a lesser helix',
      'bisulfite',
      'C',
      { 50: { T: 500 } },
      { usual: { T: 750 }, rate: 0.01 },
      ['modification'],
    ],
    [
      'one that a replicate lacks',
      'bisulfite',
      'C',
      { 50: { T: 500 } },
      { ...CONVERTED, replicates: [{ 50: { T: 50 } }, { 50: { T: 950 } }] },
      ['unclear: the replicates'],
    ],
    ['editing against DNA', 'editing', 'A', { 50: { G: 300 } }, { control: {} }, ['modification']],
    ['editing alone', 'editing', 'A', { 50: { G: 300 } }, {}, ['unclear: without DNA']],
    ['another change', 'editing', 'A', { 50: { G: 200, T: 300 } }, { control: {} }, ['unclear: another change']],
    [
      'a run of U',
      'bid-seq',
      'T',
      { 53: { deletions: 200 }, 54: { deletions: 100 } },
      {},
      ['modification: on one of a run of 2'],
    ],
  ])('%s', (_name, chemistry, base, changes, setting, expected) => {
    const calls = sitesOf(chemistry, base, changes, setting).sites.map(({ call, note }) => `${call}: ${note}`)
    expect(calls.map((text, at) => text.slice(0, expected[at]?.length))).toEqual(expected)
  })

  test('scores', () => {
    expect([1, 0.001, 0].map(scoreOf)).toEqual(about([0, 3, 300]))
    const scoreAt = (name) =>
      plainSite(sitesOf(name, 'A', { 50: { G: 4 } }).candidates[0], modelsOf(0.002), CHEMISTRIES[name]).score
    const tail = tailOf(bell(logit(0.002), 0.3), [4, 1000])
    expect([scoreAt('editing'), scoreAt('rt-signature')]).toEqual(about([-Math.log10(tail), (1 - tail) / 1000]))
  })
})

describe('changes in level', () => {
  const side = (reads, kept) => {
    const one = (count, depth = reads) => ({ conversion: [count * depth, depth], mutations: [0, depth] })
    return { ...one(total(kept) / kept.length, reads * kept.length), replicates: kept.map((each) => one(each)) }
  }
  const changesOf = (pairs, reads = 1e6) => {
    const sites = pairs.map(([a, b], at) => ({
      name: 'r',
      strand: '+',
      position: at + 1,
      forwardBase: 'C',
      base: 'C',
      sample: side(reads, a),
      control: side(reads, b),
    }))
    const found = changesInLevel(sites, times(2, modelsOf(1e-5)), CHEMISTRIES.bisulfite, 20, 0.05)
    return {
      ...found,
      rows: found.lines.map((line) =>
        line
          .trim()
          .split(',')
          .slice(5)
          .map((field) => (/^[TF]/.test(field) ? field : Number(field))),
      ),
    }
  }

  test("with few reads, the longer half of each side's interval adds to it, and a change needs ten points", () => {
    // Wilson's intervals reach up to 0.288829 and down to 0.502003.
    const reach = Math.hypot(0.088829, 0.097997, 1.959964 * Math.SQRT2 * Math.hypot(0.15 * 0.24, 0.01))
    const [row] = changesOf([[[0.2], [0.6]]], 100).rows
    expect([row.slice(2, 5), row.at(-1)]).toEqual([about([-0.4, -0.4 - reach, -0.4 + reach], 0.001), 'TRUE'])
    const [slight] = changesOf([[times(2, 0.15), times(2, 0.08)]]).rows
    expect(slight.at(-2)).toBeLessThan(0.01)
    expect(slight.at(-1)).toEqual('FALSE')
  })

  test('the variance of a difference', () => {
    expect(
      differenceVariance(
        { level: 0.3, variance: 0.001, libraries: 2 },
        { level: 0.5, variance: 0.002, libraries: 4 },
        0.5,
      ),
    ).toEqual(about(0.003 + (0.12 ** 2 + 1e-4) * 0.75))
  })

  test('with replicates that agree, the least spread sets the interval', () => {
    const { rows, spread, significant, replicated } = changesOf([
      [
        [0.6, 0.6],
        [0.4, 0.4],
      ],
      [
        [0.5, 0.5],
        [0.5, 0.5],
      ],
      [
        [0.08, 0.08],
        [0, 0],
      ],
    ])
    const reach = 1.96 * Math.hypot(0.15 / 4, 0.01)
    // 5.15 standard errors on 20 degrees of freedom.
    expect(rows[0]).toEqual([
      ...about([0.6, 0.4, 0.2, 0.2 - reach, 0.2 + reach], 0.002),
      about(4.8e-5, 0.03),
      about(7.2e-5, 0.03),
      'TRUE',
    ])
    expect(spread).toEqual(0.15)
    expect(significant).toEqual(1)
    expect(replicated).toEqual(true)
    expect(rows[2].at(-2)).toBeLessThan(0.05)
    expect(rows[2].at(-1)).toEqual('FALSE')
  })

  test('the spread is learnt from replicates, or from the sides about their common shift', () => {
    // A difference of 0.1 is the median of a normal at 0.1 / 0.675 / √2 = 0.105, which is 0.42 times p(1 − p).
    expect(
      changesOf([
        [
          [0.45, 0.55],
          [0.55, 0.45],
        ],
      ]).spread,
    ).toEqual(about(0.42, 0.02))
    expect(changesOf(times(5, [[0.7], [0.3]]))).toMatchObject({ spread: 0.15, significant: 5, replicated: false })
    expect(
      changesOf([
        [[0.9], [0.1]],
        [[0.1], [0.9]],
      ]).spread,
    ).toEqual(about(0.6, 0.02))
  })
})

describe('the signs of a modification', () => {
  // Every kind of error has this one rate, so that each tail is a binomial's.
  const RATE = expit(-5)
  const usual = { centre: -5, usual: exactly(-5) }
  const models = { errors: new Proxy({}, { get: () => ({ all: usual }) }) }
  const atLeast = (events, trials) => {
    let [chance, tail] = [(1 - RATE) ** trials, 0]
    for (let count = 0; count <= trials; count++) {
      if (count >= events) tail += chance
      chance *= ((trials - count) / (count + 1)) * (RATE / (1 - RATE))
    }
    return tail
  }
  function signsAt(wrong, { stops = 0, isNearStart = false } = {}) {
    const profile = counts({ sequence: 'A', depth: 200, stops, mutations: total(Object.values(wrong)), ...wrong })
    const { C = 0, G = 0, T = 0, deletions = 0 } = wrong
    const sample = { ...observe(profile, 0, CHEMISTRIES['rt-signature']), spectrum: [0, C, G, T, deletions] }
    return signsOf({ sample, base: 'A', isNearStart }, models, { 'min-rate': 0.02, 'min-stop-rate': 0.02 })
  }

  test('mutating is twice the lesser tail, and stops get a tenth of the second chance', () => {
    expect(signsAt({ G: 5, deletions: 1 }, { stops: 8 })).toMatchObject(
      about({ mutates: 2 * atLeast(6, 200), stops: atLeast(8, 208) }),
    )
    expect(signsAt({ G: 7 }, { stops: 8 })).toMatchObject(about({ mixed: 1, second: 10 * atLeast(8, 208) }))
    expect([signsAt({ G: 3 }).mutates, signsAt({ G: 7 }, { stops: 8, isNearStart: true }).second]).toEqual([1, 1])
  })

  test('a mixture gets three tenths of it for its other kinds, and three for a third base', () => {
    expect(signsAt({ G: 20, deletions: 8 }).mixed).toEqual(about(atLeast(8, 200) / 0.3))
    // The reference's 40 reads would have to give the 20 T, or the 140 G would, each beside the other's usual number.
    const tail = (events, trials) => tailOf(usual.usual, [events, trials])
    const third = 2 * (tail(20 - 140 * RATE, 40) + tail(20 - 40 * RATE, 140))
    const noisy = {
      errors: {
        ...Object.fromEntries(
          ['A', 'C', 'G', 'T', 'mutations', 'substitutions', 'stops'].map((reading) => [reading, { all: usual }]),
        ),
        mixed: { all: { usual: exactly(-2) } },
      },
    }
    const profile = counts({ sequence: 'A', depth: 200, mutations: 160, G: 140, T: 20 })
    const sample = { ...observe(profile, 0, CHEMISTRIES['rt-signature']), spectrum: [0, 0, 140, 20, 0] }
    const { mixed } = signsOf({ sample, base: 'A', isNearStart: true }, noisy, { 'min-rate': 0.02 })
    expect(mixed / (third / 0.3)).toEqual(about(1))
  })
})
