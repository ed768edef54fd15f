// Sites and profiles against a list of known positions, worked out on paper.
import { expect, test } from 'vitest'
import { evaluateSites } from '../../src/steps/evaluate/known-sites.ts'
import { workspace } from '../support/cli.ts'

const w = workspace()
const bed = (...rows) => rows.map((row) => `${row.replaceAll(' ', '\t')}\n`).join('')
const summary = (chemistry, ...names) =>
  JSON.stringify({
    step: 'sites',
    settings: { chemistry },
    tested: 1,
    calls: { modification: 0, variant: 0, unclear: 0 },
    references: names.map((name) => ({ name, length: 20 })),
  })
let runs = 0

async function evaluate({
  known,
  rows,
  tested,
  about,
  table = `ChrID,Strand,Position,Call,Score,Span\n${rows.join('\n')}\n`,
  threshold,
}) {
  const stem = w.at(`t${++runs}`)
  const given = { '.known.bed': known, '.csv': table, '.tested.bed': tested, '.summary.json': about }
  for (const [ending, text] of Object.entries(given)) if (text) w.write(stem + ending, text)
  const [files, warnings] = [{}, []]
  await evaluateSites(
    { table: `${stem}.csv`, sites: `${stem}.known.bed`, output: '', signals: ['mutation'], threshold },
    {
      log: { info() {}, warn: (each) => warnings.push(each) },
      outputs: { write: (path, text) => Object.assign(files, { [path]: text }) },
    },
  )
  return { files, warnings, ...JSON.parse(files['sites_metrics.json'] ?? files['sites_mutation_metrics.json']) }
}

test('calls, misses and untested sites are counted, and an uncalled row ranks under all calls', async () => {
  const result = await evaluate({
    known: bed('r 2 3 m6A 0 +', 'r 4 6 m6A', 'r 10 11 m6A', 'r 0 1 m6A', 'r 7 8 m6A 0 -', 'r 8 9 m5C', 'far 0 1 m6A'),
    tested: bed('r 1 10 tested 0 +', 'r 15 20 tested 0 +', 'other 0 20 tested 0 +'),
    about: summary('glori', 'r', 'other'),
    rows: [
      'r,+,3,modification,9,1',
      'r,+,5,unclear,50,1',
      'r,+,17,modification,4,1',
      'r,+,9,modification,7,1',
      'other,+,3,modification,99,1',
    ],
  })
  // Of 14 tested positions, 3, 5 and 6 are m6A and 9 is m5C. They beat 10, 9 and half of 9 of the other ten.
  expect(result).toMatchObject({
    known_sites: 3,
    other_positions: 10,
    not_scored: 3,
    threshold: 4,
    judged_kinds: ['m6A'],
    confusion: { tp: 1, fp: 1, fn: 2, tn: 9 },
  })
  expect(result.auc).toBeCloseTo(23.5 / 30, 9)
  expect(Object.entries(result.by_kind).map(([kind, { confusion }]) => [kind, confusion.tp])).toEqual([
    ['m6A', 1],
    ['m5C', 1],
  ])
  expect(result.warnings.map(({ values }) => values.names)).toEqual(['far'])
  expect(result.files['sites_comprehensive.txt']).toMatch(
    /Threshold: 4\n.*\nKnown sites without enough reads: 3\n\n.*\nAll judged +3 +1 /,
  )
  expect(result.files['sites_combined_roc.svg']).toContain('m5C')
})

test.each([
  ['+', 6, 1],
  ['+', 8, 0],
  ['-', 9, 1],
  ['-', 6, 0],
])("a span on %s from %i runs toward the RNA's 3' end", async (strand, position, found) => {
  const { confusion } = await evaluate({
    known: bed(`r 6 7 psi 0 ${strand}`),
    about: summary('bid-seq', 'r'),
    rows: [`r,${strand},${position},modification,5,3`],
  })
  expect(confusion).toEqual({ tp: found, fn: 1 - found, fp: 1 - found, tn: 18 + found })
})

test('a site on both strands takes its best score, and kinds go by their number', async () => {
  const result = await evaluate({
    known: bed('r 0 1 .', 'r 1 3 two'),
    tested: bed('r 0 5'),
    threshold: 5,
    rows: ['r,+,1,modification,8,1', 'r,-,1,modification,2,1', 'r,+,4,modification,3,1', 'r,+,5,modification,3,1'],
  })
  expect([result.confusion, Object.keys(result.by_kind), result.warnings]).toEqual([
    { tp: 1, fn: 2, fp: 0, tn: 2 },
    ['two', 'unnamed'],
    [],
  ])
  expect(result.files['sites_comprehensive.txt']).toMatch(/^All +3/m)
})

test('a table without calls has no threshold', async () => {
  const { threshold, files } = await evaluate({
    known: bed('r 0 1'),
    tested: bed('r 0 5'),
    rows: ['r,+,1,unclear,8,1'],
  })
  expect([threshold, files['sites_comprehensive.txt'].split('\n')[1]]).toEqual([null, 'Threshold: none'])
})

test('a profile is scored where it has values', async () => {
  const rows = [0.9, 0.5, 0.7, Number.NaN, 0.1].map((value, at) => `r,+,${at + 1},A,NaN,${value}\n`)
  const result = await evaluate({
    known: bed('r 0 2', 'r 3 4'),
    table: `ChrID,Strand,Position,Base,reactivity_stop,reactivity_mutation\n${rows.join('')}`,
  })
  expect(result).toMatchObject({ auc: 0.75, known_sites: 2, other_positions: 2, not_scored: 1 })
})

test.each([
  [{ known: bed('r 5 5'), tested: bed('r 0 5') }, /line 1: this is no site/],
  [{ known: bed('r 200 301'), tested: bed('r 0 5') }, /line 1: this is no site/],
  [{ known: bed('r 200 300'), tested: bed('r 0 5') }, /No site of .* has a value/],
  [{ known: bed('r 0 1') }, /does not say which positions were tested/],
])('refuses %j', (given, pattern) => expect(evaluate({ ...given, rows: [] })).rejects.toThrow(pattern))
