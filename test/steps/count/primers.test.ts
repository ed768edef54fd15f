import { beforeAll, expect, test } from 'vitest'
import { basesOfPrimer } from '../../../src/formats/primers.ts'
import { placesOf } from '../../../src/steps/count/primers.ts'
import { workspace } from '../../support/cli.ts'

const w = workspace()
const REFERENCE = 'TTTTTGACCTAGGCATCGATTACGTTTTTTTTCCATGGATCAGTCAGGCTAAAAA'
const places = (primer) => placesOf(primer, 'r', REFERENCE).map(({ start, end, strand }) => [start, end, strand])

test.each([
  ['as it is', 'GACCTAGGCATCGATTACG', [[5, 24, '+']]],
  ['behind an adapter', 'CCCCCCCCGACCTAGGCATCGATTACG', [[5, 24, '+']]],
  ['with a wobble', 'GACCTAGGCRTCGATTACG', [[5, 24, '+']]],
  ['with a mismatch far from its 3′ end', 'GACCTTGGCATCGATTACG', [[5, 24, '+']]],
  ['of the other strand', 'AGCCTGACTGATCCATGG', [[32, 50, '-']]],
  ['written backwards', 'GCATTAGCTACGGATCCAG', []],
])('a primer %s', (_name, primer, expected) => expect(places(primer)).toEqual(expected))

test("an order form's marks are dropped", () => {
  expect(["5'-/5Phos/gac cta ggc a*t*c-3'", 'ACGT', 'forward_primer'].map(basesOfPrimer)).toEqual([
    'GACCTAGGCATC',
    undefined,
    undefined,
  ])
})

const masked = (name) => w.rows(name).flatMap((row) => (row.effective_depth === 0 ? row.pipe_truncation_ChrPos : []))
let first
beforeAll(() => {
  w.run('simulate -o sim --length 80 --amplicon -n 400 --linked-variants 1 --variant-share 1')
  first = w.read('sim/ref.fa').split('\n')[1].slice(0, 18)
})

test('typed out, as FASTA or in a table, they mask the same bases', () => {
  w.write('p.fa', `>forward\r\n${first.toLowerCase()}\r\n`)
  w.write('p.csv', `\ufeffName;Sequence\nforward;${first}\n\n`)
  for (const flags of [`--primers ${first}`, '--mask p.fa', '--mask p.csv']) {
    w.run(`count -b sim/treated.bam -f sim/ref.fa -o t.csv ${flags}`)
    expect(masked('t.csv')).toEqual(Array.from({ length: 18 }, (_, at) => at + 1))
  }
  w.refuse('count -b sim/treated.bam -f sim/ref.fa -o u.csv --primers ACACACACACACACACAC', /none of the primers/)
})

test("--mask-variants gives a variant's neighbours back, as masking it by hand does", () => {
  const count = 'count -b sim/treated.bam -f sim/ref.fa --collapse 6'
  w.run(`${count} -o plain.csv`)
  const variant = w.rows('plain.csv').find((row) => row.rf_mutation_Count > 0.8 * row.depth).pipe_truncation_ChrPos
  w.write('variant.bed', `simulated_rna\t${variant - 1}\t${variant}\n`)
  w.run(`${count} -o hand.csv --mask variant.bed`)
  w.run(`${count} -o switch.csv --mask-variants`)
  expect(w.read('switch.csv')).toBe(w.read('hand.csv'))
  expect(w.rows('switch.csv')[variant - 3].effective_depth).toBeGreaterThan(
    5 * w.rows('plain.csv')[variant - 3].effective_depth,
  )
})
