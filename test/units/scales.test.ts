// Which values a scale is fitted to.
import { expect, test } from 'vitest'
import { fitPooledScales, fitScales } from '../../src/normalise/fit.ts'
import { windowsOver } from '../../src/normalise/windows.ts'
import { medianOf, quantileOf, rankValues, sumOf } from '../../src/stats/ranked.ts'
import { about, counts, floats, times } from '../support/units.ts'

const SETTINGS = { method: 'percentile28', bases: 'ACGT' }
function profileOf(sequence, mutation, { error = 0.001, strand } = {}) {
  const { length } = sequence
  const none = floats(times(length, Number.NaN))
  const values = { mutation: floats(times(length, mutation)), mutationError: floats(times(length, error)) }
  return { ...counts({ sequence, strand }), ...values, stop: none, stopError: none }
}

test('quantiles leave out what is not finite, and lie between ranks', () => {
  const values = floats(8, Number.NaN, 1, 4, Number.POSITIVE_INFINITY, 2)
  expect([0, 0.25, 0.9, 1].map((share) => quantileOf(rankValues(values), share))).toEqual(about([1, 1.75, 6.8, 8]))
  expect([medianOf(values), sumOf(floats(1, 2, 4))]).toEqual([3, 7])
})

test("windows step along the RNA, skip empty stretches, and end at the 3' end", () => {
  const starts = (offsets, length, settings) => windowsOver(Int32Array.from(offsets), length, settings).map(String)
  const all = times(25, (at) => at)
  expect(starts(all, 25, { window: 10 })).toEqual(['0,10', '10,20', '15,25'])
  expect(starts(all, 25, { window: 10, offset: 5 })).toEqual(['0,10', '5,15', '10,20', '15,25'])
  expect(starts(all, 25, { window: 40 })).toEqual(['0,40'])
  expect(starts([3, 49], 100, { window: 10, offset: 5 })).toEqual(['0,10', '40,50', '45,55', '90,100'])
  expect(starts([2, 5, 6, 20, 30, 31, 44], 50, { window: 3, dynamic: true })).toEqual(['0,20', '20,44', '30,50'])
  expect(windowsOver(Int32Array.from(all), 25, {})).toEqual([undefined])
})

test("each window's scale comes from its own values, counted from the 5' end", () => {
  // Of twenty values, the 2–8% rule takes the second largest.
  const scales = (strand) =>
    fitScales(
      profileOf('A'.repeat(40), (row) => row, { strand }),
      { ...SETTINGS, window: 20 },
    ).map(({ window, factor }) => `${window}: ${factor}`)
  expect(scales('+')).toEqual(['0,20: 18', '20,40: 38'])
  expect(
    fitScales(
      profileOf('AG'.repeat(20), (row) => (row === 38 ? Number.NaN : row)),
      { ...SETTINGS, bases: 'A' },
    ),
  ).toEqual([{ signal: 'mutation', bases: 'A', factor: 34 }])
})

test('a base gets no scale of its own if it is weak beside the strongest, or within its noise', () => {
  for (const scalesOf of [fitScales, (profile, settings) => fitPooledScales([profile], settings)]) {
    const scaled = (levels, error) => {
      const profile = profileOf('ACGT'.repeat(20), (row) => levels[row % 4], { error })
      return scalesOf(profile, { ...SETTINGS, perBase: true }).map(({ bases, factor }) => `${bases} ${factor}`)
    }
    expect(scaled([2, 1, 0.31, 0.29], 0.001)).toEqual(['A 2', 'C 1', 'G 0.31'])
    expect(scaled([2, 1.01, 0.99, 0], 0.5)).toEqual(['A 2', 'C 1.01'])
  }
})

test('a pooled scale is that of all values together', () => {
  // Of 1 to 100, the rule averages 99 down to 91.
  const halves = [1, 2].map((first) => profileOf('A'.repeat(50), (row) => first + 2 * row))
  expect(fitPooledScales(halves, SETTINGS)).toEqual([{ signal: 'mutation', bases: 'ACGT', factor: 95 }])
})
