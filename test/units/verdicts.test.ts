// From counts to what the experiment is said to be, on cases small enough to judge by eye.
import { expect, test } from 'vitest'
import { faultsOf } from '../../src/diagnosis/faults.ts'
import { describeLooks, looksOf, ratesByKind } from '../../src/diagnosis/looks.ts'
import { outcomeOf, readsNeeded, signalShare } from '../../src/diagnosis/outcome.ts'
import { PatternTally } from '../../src/steps/reactivity/pattern.ts'
import { ResponseTally } from '../../src/steps/reactivity/response.ts'
import { verdictOf } from '../../src/steps/report/verdicts.ts'
import { pasteable } from '../../src/warnings/remedies.ts'
import { about, counts, times } from '../support/units.ts'

/** Each group is so many bases with so many events in the sample's and the control's 1,000 reads. */
function responseOf(signal, ...groups) {
  const [tally, all] = [new ResponseTally(), new ResponseTally()]
  for (const [bases, treated, control] of groups)
    for (let base = 0; base < bases; base++) tally.add(treated, 1000, control, 1000)
  all.merge(tally)
  return all.result(signal)
}

test.each([
  [
    'five raised bases',
    'stop',
    [
      [5, 40, 10],
      [95, 10, 10],
    ],
    'responds',
  ],
  [
    'two',
    'stop',
    [
      [2, 40, 10],
      [98, 10, 10],
    ],
    'flat',
  ],
  ['too few bases', 'stop', [[19, 40, 10]], 'too shallow'],
  [
    'five lowered',
    'stop',
    [
      [5, 10, 40],
      [95, 10, 10],
    ],
    'reversed',
  ],
  [
    'five raised of 2,000',
    'stop',
    [
      [5, 40, 10],
      [1995, 10, 10],
    ],
    'flat',
  ],
  [
    'stops that moved',
    'stop',
    [
      [5, 40, 10],
      [5, 10, 40],
      [90, 10, 10],
    ],
    'responds',
  ],
  [
    'mutations that moved',
    'mutation',
    [
      [5, 40, 10],
      [5, 10, 40],
      [90, 10, 10],
    ],
    'flat',
  ],
  ['a mean up by half', 'mutation', [[100, 15, 10]], 'responds'],
  ['the same in stops', 'stop', [[100, 15, 10]], 'flat'],
  ['a mean down by a third', 'mutation', [[100, 10, 15]], 'reversed'],
  ['a mean up by a fifth', 'mutation', [[900, 12, 10]], 'flat'],
  ['a mean up by chance', 'mutation', [[20, 3, 2]], 'flat'],
  [
    'a noisier control',
    'mutation',
    [
      [15, 60, 10],
      [60, 2, 20],
      [25, 10, 10],
    ],
    'responds',
  ],
  [
    'a far noisier one',
    'mutation',
    [
      [15, 30, 5],
      [60, 2, 40],
      [25, 10, 10],
    ],
    'reversed',
  ],
])('the response: %s', (_name, signal, groups, verdict) => {
  expect(responseOf(signal, ...groups).verdict).toBe(verdict)
})

test('a base is clear from three standard errors and half again', () => {
  // 31 against 10 is (10.5 − 0.5) / 3.2 = 3.1 standard errors, and 29 against 10 is 2.9.
  expect(
    responseOf('stop', [1, 31, 10], [1, 29, 10], [1, 440, 300], [2, 10, 31], [1, 0, 0], [1, Number.NaN, 3]),
  ).toMatchObject(about({ compared: 6, higher: 1, lower: 2, treated_rate: 0.086667, untreated_rate: 0.063667 }))
  const unequal = new ResponseTally()
  unequal.add(100, 10_000, 10, 1000)
  unequal.add(400, 10_000, 10, 1000)
  expect(unequal.result('stop')).toMatchObject({ higher: 1, lower: 0, treated_rate: 0.025, untreated_rate: 0.01 })
})

function patternOf(treated, control, copies = 1) {
  const [tally, all] = [new PatternTally(), new PatternTally()]
  const profile = (pair) =>
    pair &&
    counts({ mutations: [...times(20, (at) => pair[at % 2]), 9000, 0, 500], depth: [...times(21, 10_000), 9, 10_000] })
  tally.add({ treated: profile(treated), untreated: profile(control) }, 'mutation', (row) => row < 22, {
    minDepth: 10,
    copyFactors: { treated: copies, untreated: copies },
  })
  all.merge(tally)
  return all.result(control !== undefined)
}

test('signal is the spread between bases that neither counting nor the control explains', () => {
  const counting = (0.01 * 0.99 + 0.03 * 0.97) / 2 / 9999
  expect(patternOf([100, 300], undefined, 4)).toEqual(
    about(
      { positions: 20, treated_rate: 0.02, signal: Math.sqrt(1e-4 - 4 * counting), noise: Math.sqrt(4 * counting) },
      1e-3,
    ),
  )
  const both = counting + (0.012 * 0.988 + 0.016 * 0.984) / 2 / 9999
  expect(patternOf([100, 300], [160, 120])).toMatchObject(
    about({ untreated_rate: 0.014, signal: Math.sqrt(0.012 ** 2 - both), noise: Math.sqrt(both) }, 1e-3),
  )
  expect(patternOf([100, 300], [50, 150]).signal).toBe(0)
  expect(patternOf([100, 9000])).toMatchObject({ positions: 10 })
  expect(patternOf([9000, 9000])).toBeUndefined()
})

const GOOD = { positions: 100, treated_rate: 0.02, untreated_rate: 0.004, signal: 0.02, noise: 0.005 }
const RESPONDS = { compared: 100, higher: 40, lower: 0, treated_rate: 0.02, untreated_rate: 0.004, verdict: 'responds' }
const FLAT = { ...RESPONDS, higher: 0, verdict: 'flat' }
const QUIET = { ...GOOD, treated_rate: 0.004, signal: 0, noise: 0.001 }

test('the reads that would do bring the signal to three times the noise', () => {
  expect(signalShare({ signal: 3, noise: 4 })).toBe(0.36)
  const needed = (changes) => readsNeeded({ ...GOOD, noise: 0.04, ...changes })
  expect([
    needed({}),
    needed({ signal: 0 }),
    needed({ signal: 0, treated_rate: 0.004 }),
    needed({ noise: 0.001 }),
  ]).toEqual(about([12, 18.75, 1200, 2]))
})

test.each([
  ['a clear response', 'mutation', RESPONDS, GOOD, 'worked'],
  ['one that is mostly noise', 'mutation', RESPONDS, { ...GOOD, noise: 0.03 }, 'noisy'],
  ['only the mean raised', 'mutation', { ...RESPONDS, higher: 0 }, { ...GOOD, signal: 0, noise: 0.009 }, 'noisy'],
  [
    'only the mean, in deep reads',
    'mutation',
    { ...RESPONDS, higher: 0 },
    { ...GOOD, signal: 0, noise: 0.007 },
    'flat',
  ],
  ['stops that are mostly noise', 'stop', RESPONDS, { ...GOOD, signal: 0, noise: 0.001 }, 'noisy'],
  ['nothing, in deep reads', 'mutation', FLAT, { ...QUIET, noise: 0.009 }, 'flat'],
  ['nothing, in few', 'mutation', FLAT, { ...QUIET, noise: 0.011 }, 'noisy'],
  ['no stops, in deep reads', 'stop', FLAT, { ...QUIET, noise: 0.003 }, 'flat'],
  ['no stops, in few', 'stop', FLAT, { ...QUIET, noise: 0.005 }, 'noisy'],
  ['two deep untreated libraries', 'mutation', RESPONDS, { ...QUIET, treated_rate: 0.0045, signal: 0.003 }, 'flat'],
  ['a weak dose', 'mutation', RESPONDS, { ...QUIET, treated_rate: 0.0055, signal: 0.003 }, 'worked'],
  ['a few strong bases', 'mutation', RESPONDS, { ...QUIET, signal: 0.005 }, 'worked'],
  ['a fallen mean', 'mutation', RESPONDS, { ...GOOD, untreated_rate: 0.024 }, 'swapped'],
  ['fallen stops', 'stop', RESPONDS, { ...GOOD, untreated_rate: 0.024 }, 'worked'],
  ['a reversed response', 'stop', { ...FLAT, verdict: 'reversed' }, GOOD, 'swapped'],
  ['too few bases', 'stop', { ...FLAT, verdict: 'too shallow' }, GOOD, 'untested'],
  ['no control', 'mutation', undefined, GOOD, 'worked'],
  ['no control, and noise', 'mutation', undefined, QUIET, 'noisy'],
  ['nothing known', 'mutation', undefined, undefined, 'untested'],
  ['format 1, raised', 'mutation', RESPONDS, undefined, 'worked'],
  ['format 1, raised at no base', 'mutation', { ...RESPONDS, higher: 0 }, undefined, 'untested'],
  ['format 1, flat', 'mutation', FLAT, undefined, 'flat'],
])('the outcome of %s', (_name, signal, response, pattern, outcome) => {
  expect(outcomeOf({ response: response && { [signal]: response }, pattern: { [signal]: pattern } }, signal)).toBe(
    outcome,
  )
})

/** `ac` and `gu` are the treated rates in per cent, over a control of 0.4. */
function qualityOf({ ac = 2, gu = 2, signal = 'mutation', hasControl = true, bins = [8, 8], ...changes } = {}) {
  const rates = Object.fromEntries(
    [...'ACGU'].map((base) => [base, { treated: ('AC'.includes(base) ? ac : gu) / 100, untreated: 0.004 }]),
  )
  const histogram = (bin) => times(17, (at) => (at === bin ? 8 : at === 0 ? 12 : 0))
  return {
    share_deep_enough: 1,
    rates_by_base: { stop: rates, mutation: rates },
    response: hasControl ? { stop: FLAT, mutation: FLAT, [signal]: RESPONDS } : undefined,
    pattern: { stop: QUIET, mutation: QUIET, [signal]: GOOD },
    mutation_rates: { treated_ac: histogram(bins[0]), treated_gu: histogram(bins[1]) },
    ...changes,
  }
}

test.each([
  [{}, 'all'],
  [{ ac: 4, gu: 1 }, 'AC'],
  [{ ac: 1, gu: 4 }, 'GU'],
  [{ ac: 3, gu: 2 }, undefined],
  [{ ac: 1, gu: 2.5 }, undefined],
  [{ ac: 1, gu: 2 }, 'all'],
  [{ ac: 0.5, gu: 0.4 }, undefined],
  [{ ac: 0.4, gu: 0.5 }, undefined],
  [{ ac: 4, gu: 1, hasControl: false, bins: [10, 8] }, 'AC'],
  [{ ac: 1, gu: 4, hasControl: false, bins: [8, 10] }, 'GU'],
  [{ ac: 4, gu: 1, hasControl: false, bins: [9, 8] }, undefined],
  [{ ac: 1, gu: 4, hasControl: false }, undefined],
  [{ ac: 2, gu: 1, hasControl: false, bins: [10, 8] }, undefined],
  [{ ac: 1, gu: 2, hasControl: false, bins: [8, 10] }, undefined],
])('the bases that respond in %j', (changes, marked) => expect(looksOf(qualityOf(changes)).marked).toBe(marked))

test('the looks in words', () => {
  expect(ratesByKind(qualityOf({ ac: 3, gu: 0.1 }), 'stop')).toEqual(about({ ac: 0.026, gu: 0 }))
  const words = (changes, share) => describeLooks(looksOf(qualityOf(changes), { sense_share: share })).join('; ')
  expect(words({ amplicon: null }, 0.95)).toBe('mutations; SHAPE: all four bases; no amplicon; sense')
  expect(words({ signal: 'stop', ac: 4, gu: 1, amplicon: {} }, 0.05)).toBe(
    'stops; DMS: A and C; an amplicon; antisense',
  )
  expect(words({ hasControl: false }, 0.5)).toBe('cannot tell; cannot tell; cannot tell; sense and antisense')
  const withStops = (higher) =>
    words({ response: { mutation: RESPONDS, stop: { ...RESPONDS, higher } }, pattern: { mutation: GOOD, stop: GOOD } })
  expect([withStops(9), withStops(7)]).toEqual([
    expect.stringMatching(/^mutations and stops;.*cannot tell$/),
    expect.stringMatching(/^mutations;/),
  ])
})

const SETTINGS = {
  'shape-map': { preset: 'shape-map', signal: 'mutation', bases: 'ACGT' },
  'dms-map': { preset: 'dms-map', signal: 'mutation', bases: 'AC' },
  'shape-stop': { preset: 'shape-stop', signal: 'stop', bases: 'ACGT' },
  none: {},
  'G and U': { signal: 'mutation', bases: 'GT' },
}
const AMPLICON = { rna: 'r', start: 1, end: 90, ends: ['A', 'C'], others: 0, has_quiet_end: true, is_masked: false }
const COUNTED = { records: {}, totals: { fragments: 500 }, settings: { library: 'forward' }, warnings: [] }
const evidenceOf = (changes, preset, treated) => ({
  quality: qualityOf(changes),
  settings: SETTINGS[preset],
  inputs: { treated: { ...COUNTED, ...treated } },
})

test.each([
  [{}, 'shape-map', []],
  [{}, 'none', ['no_preset shape-map']],
  [{ signal: 'stop' }, 'none', ['no_preset shape-stop']],
  [{ hasControl: false }, 'none', ['no_preset']],
  [{}, 'dms-map', ['shape_as_dms shape-map']],
  [{ ac: 4, gu: 1 }, 'dms-map', []],
  [{ ac: 4, gu: 1 }, 'shape-map', ['dms_as_shape dms-map']],
  [{ ac: 1, gu: 4 }, 'dms-map', ['antisense_dms']],
  [{ ac: 1, gu: 4 }, 'G and U', []],
  [{}, 'shape-stop', ['wrong_signal shape-map']],
  [{ signal: 'stop' }, 'shape-map', ['wrong_signal shape-stop']],
  [{ signal: 'neither' }, 'shape-map', ['reagent_failed']],
  [
    { response: { stop: RESPONDS, mutation: { ...FLAT, verdict: 'reversed' } }, pattern: { stop: GOOD } },
    'none',
    ['swapped', 'no_preset shape-stop'],
  ],
  [{ response: { stop: FLAT, mutation: { ...FLAT, verdict: 'too shallow' } } }, 'shape-map', ['too_few_positions']],
  [{ hasControl: false, pattern: {} }, 'shape-map', []],
  [{ amplicon: AMPLICON }, 'shape-map', ['unmasked_amplicon']],
  [{ amplicon: { ...AMPLICON, has_quiet_end: false } }, 'shape-map', ['open_amplicon']],
  [{ amplicon: { ...AMPLICON, is_masked: true } }, 'shape-map', []],
  [{ minus_strand_share: 0.95 }, 'shape-map', ['minus_strand']],
  [{ share_deep_enough: 0.4, share_high_background: 0.06 }, 'shape-map', ['mostly_shallow', 'high_background']],
])('the faults of %j under %s', (changes, preset, expected) => {
  expect(
    faultsOf(evidenceOf(changes, preset)).map(({ code, values }) => `${code} ${values?.preset ?? ''}`.trim()),
  ).toEqual(expected)
})

test('too few reads come with the number that would do', () => {
  const [{ code, values }] = faultsOf(evidenceOf({ pattern: { mutation: { ...GOOD, noise: 0.04 } } }, 'shape-map'))
  expect([code, values]).toMatchObject(about(['too_few_reads', { share: 0.2, times: 12, fragments: 6000 }]))
})

test.each([
  ['a sound sample', {}, {}, {}, 'good', /raised at 40 of 100 bases.*noise is 5.9%/],
  [
    'DMS without a control',
    { ac: 4, gu: 1, hasControl: false, bins: [10, 8] },
    {},
    { preset: 'dms-map' },
    'good',
    /mutate 4.0 times/,
  ],
  ['SHAPE without one', { hasControl: false }, {}, {}, 'check', /^There is no untreated control[^|]*\|Counting noise/],
  ['a dead reagent', { signal: 'neither' }, {}, {}, 'failed', /^Neither signal responds[^|]*$/],
  ['mostly copies', {}, { duplication_rate: 0.85 }, {}, 'check', /85.0% of the reads are PCR copies/],
  ['reads on the other strand', {}, { wrong_strand_share: 0.1 }, {}, 'check', /10.0% of the reads on transcripts/],
  ['a poor AUC', {}, {}, { auc: 0.55 }, 'check', /hardly agrees[^|]*\|The reagent worked[^|]*\|[^|]*$/],
  ['a good one', {}, {}, { auc: 0.8 }, 'good', /agrees with the known structure \(AUC 0.80/],
  ['an unlike replicate', {}, {}, { couple: ['s', 't'] }, 'check', /s and t agree poorly/],
  ["two others'", {}, {}, { couple: ['t', 'u'] }, 'good', /worked/],
  ['no values', {}, {}, { causes: { mutation: 'No reads.' } }, 'failed', /^No base has a value. No reads.$/],
])('the verdict on %s', (_name, changes, treated, { preset = 'shape-map', auc, couple, causes }, grade, reasons) => {
  const summary = { ...evidenceOf(changes, preset, treated), causes }
  const sample = {
    name: 's',
    signals: ['mutation'],
    summary,
    warnings: [],
    scores: auc ? [{ signal: 'mutation', auc }] : [],
  }
  const disagreeing = couple ? [{ first: couple[0], second: couple[1], signal: 'mutation', pearson: 0.3 }] : []
  const verdict = verdictOf(sample, { conditions: [{ disagreeing }] })
  expect([verdict.grade, [...verdict.doubts.map(({ text }) => text), ...verdict.merits].join('|')]).toEqual([
    grade,
    expect.stringMatching(reasons),
  ])
})

test("a remedy is given in each runner's form", () => {
  const remedy = { preset: 'dms-map', count_args: '--mask-3p 10' }
  expect(['run', 'snakemake'].map((runner) => pasteable(remedy, runner))).toEqual([
    "--preset=dms-map --count_args='--mask-3p 10'",
    "preset=dms-map count_args='--mask-3p 10'",
  ])
})
