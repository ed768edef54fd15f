// Cases worked out on paper, and the inputs that have broken other tools.
import { beforeAll, expect, test } from 'vitest'
import { simulateProfile, workspace } from '../../support/cli.ts'
import { column, fasta, range, sam } from '../../support/tables.ts'

const w = workspace()
const REFERENCES = { r: 'ACGTTTTGCAACGGATCCAT' }
beforeAll(() => w.write('r.fa', fasta(REFERENCES)))

function count(records, flags = '') {
  w.write('in.sam', sam(REFERENCES, records))
  const messages = w.run(`count -b in.sam -f r.fa -o out.csv ${flags}`)
  const rows = w.rows('out.csv')
  const where = (title) =>
    Object.fromEntries(
      rows
        .filter((row) => row[title] > 0)
        .map((row) => [`${row.pipe_truncation_Strand}${row.pipe_truncation_ChrPos}`, row[title]]),
    )
  return { rows, where, messages }
}

test("a stop lies one base 5' of the read, on either strand", () => {
  expect(count(['a 0 r 5 4M TTTG', 'b 16 r 5 4M TTTG'], '--library forward').where('pipe_truncation_count')).toEqual({
    '+4': 1,
    '-9': 1,
  })
  expect(count(['a 0 r 5 4M TTTG', 'b 16 r 5 4M TTTG']).where('pipe_truncation_count')).toEqual({ '+4': 1 })
})

test('reads that start at base 1 add depth and no stop', () => {
  const { where } = count(['a 0 r 1 3M ACG', 'b 16 r 18 3M CAT'], '--library forward')
  expect(where('pipe_truncation_count')).toEqual({})
  expect(where('depth')).toEqual({ '+1': 1, '+2': 1, '+3': 1, '-18': 1, '-19': 1, '-20': 1 })
})

test("an ambiguous deletion moves toward the RNA's 5' or 3' end", () => {
  const read = (flag) => [`a ${flag} r 2 3M1D4M CGTTTGC`]
  expect(count(read(0)).where('rf_mutation_del')).toEqual({ '+4': 1 })
  expect(count(read(0), '--deletions right').where('rf_mutation_del')).toEqual({ '+7': 1 })
  expect(count(read(16), '--library forward').where('rf_mutation_del')).toEqual({ '-7': 1 })
})

test('overlapping mates count once, and the better base speaks', () => {
  const { where } = count(['p 65 r 1 4M ACTT II5I', 'p 145 r 3 4M GATT IIII'])
  expect(where('depth')).toEqual(Object.fromEntries(range(6, (at) => [`+${at + 1}`, 1])))
  expect(where('rf_mutation_Count')).toEqual({})
})

test("collapsing keeps the most 3' event", () => {
  const { where } = count(['a 0 r 8 8M TCACCGGA'], '--collapse 3')
  expect(where('rf_mutation_Count')).toEqual({ '+11': 1 })
  expect(where('effective_depth')['+8']).toBeUndefined()
})

test('hazard: every record fails a filter', () => {
  w.write('in.sam', sam(REFERENCES, ['a 1024 r 1 3M ACG', 'b 512 r 1 3M ACG', 'c 512 r 1 3M ACG']))
  w.refuse('count -b in.sam -f r.fa -o new/none.csv', /in\.sam: no record passed.*2 qc failed, 1 duplicate/)
})

test('hazard: no MD tags, and an unmapped mate first in the file', () => {
  expect(count(['p 69 r 2 * GGG', 'p 137 r 2 3M CGA']).where('rf_mutation_Count')).toEqual({ '+4': 1 })
  expect(w.json('out.summary.json').records).toMatchObject({ seen: 2, counted: 1, skipped: { unmapped: 1 } })
})

test('hazard: mostly secondary alignments without a sequence', () => {
  expect(count(['a 0 r 1 2M AC', ...range(9, () => 'a 256 r 1 2M *'), 'b 0 r 1 2M *']).where('depth')).toEqual({
    '+1': 1,
    '+2': 1,
  })
})

test('hazard: =, X and N in CIGARs', () => {
  const { rows, where } = count(['a 0 r 1 2=1X5N2= ACTCA'])
  expect(rows).toEqual(count(['a 0 r 1 3M5N2M ACTCA']).rows)
  expect(Object.keys(where('depth'))).toEqual(['+1', '+2', '+3', '+9', '+10'])
})

test('hazard: noisy reads with most bases under Q20', () => {
  expect(count(['a 0 r 1 4M ACGT +++I']).messages).toMatch(/75\.0% of aligned bases.*--min-base-qual/)
})

test('hazard: the wrong library leaves a strand empty', () => {
  w.write('in.sam', sam(REFERENCES, ['a 0 r 1 3M ACG']))
  w.refuse('count -b in.sam -f r.fa -o none.csv --library reverse -s +', /other strand has the reads/)
})

test('an unstranded library under --library forward gets a warning', () => {
  expect(
    count(
      range(400, (index) => `a${index} ${16 * (index % 2)} r 1 8M ACGTTTTG`),
      '--library forward',
    ).messages,
  ).toMatch(/split evenly/)
})

test('auto takes a genome as forward', () => {
  const genome = { chr: 'A'.repeat(1_000_001) }
  w.write('genome.fa', fasta(genome))
  w.write('genome.sam', sam(genome, ['a 16 chr 5 2M AA']))
  expect(w.run('count -b genome.sam -f genome.fa -o genome.csv')).toMatch(/Library: forward/)
  expect(column(w.rows('genome.csv'), 'pipe_truncation_Strand')).toEqual(['-', '-', '-'])
})

test('hazard: reference names with pipes, slashes, commas, quotes and formulas', () => {
  const names = ['gi|1|a/b', 'gi|1|a_b', 'x,"y"', '=cmd()']
  const references = Object.fromEntries(names.map((name) => [name, REFERENCES.r]))
  w.write('odd.fa', names.map((name) => `>${name} a description\n${REFERENCES.r}\n`).join(''))
  w.write(
    'odd.sam',
    sam(
      references,
      names.map((name) => `a 0 ${name} 1 3M ACG`),
    ),
  )
  w.run('count -b odd.sam -f odd.fa -o odd.csv')
  w.run('reactivity -M odd.csv -O odd-r.csv --min-depth 1')
  expect([...new Set(column(w.rows('odd-r.csv'), 'ChrID'))]).toEqual([...names.slice(0, 3), "'=cmd()"])
  w.run('export -i odd-r.csv -o odd --format shape --signal stop')
  expect(w.list('odd')).toEqual([
    '_cmd__.stop.shape',
    'gi_1_a_b.stop.shape',
    'gi_1_a_b~2.stop.shape',
    'x__y_.stop.shape',
  ])
})

test('hazard: one virus at a depth of over a million', () => {
  w.write('deep.sam', sam(REFERENCES, []) + 'a\t0\tr\t2\t9\t3M\t*\t0\t0\tCGA\t*\n'.repeat(1_100_000))
  w.run('count -b deep.sam -f r.fa -o deep.csv -t 4')
  expect(w.rows('deep.csv')[3]).toMatchObject({ depth: 1_100_000, rf_mutation_Count: 1_100_000 })
})

test('hazard: 250,000 references', () => {
  const references = Object.fromEntries(range(250_000, (index) => [`t${index}`, 'ACGTAC']))
  w.write('many.fa', fasta(references))
  w.write('many.sam', sam(references, ['a 0 t7 2 2M CG', 'b 0 t249999 2 2M CG']))
  w.run('count -b many.sam -f many.fa -o many/counts.csv')
  w.run('reactivity -M many/counts.csv -O many/r.csv --min-depth 1')
  expect(w.rows('many/r.csv')).toHaveLength(6)
  expect(w.list('many')).toHaveLength(4)
})

test.each([
  ['+', ''],
  ['-', ''],
  ['+', '--paired --read-length 60'],
  ['-', '--paired --read-length 60'],
])('simulated signals land on the right base: strand %s %s', (strand, flags) => {
  simulateProfile(w, 'sim', `--strand ${strand} --length 100 -n 30000 ${flags}`, '--library forward')
  const truth = w.rows('sim/truth.csv')
  const found = w.rows('sim/raw.csv')
  expect(new Set(column(found, 'Strand'))).toEqual(new Set([strand]))
  // No fragment is shorter than 12 bases, which depresses stops near the 3' end.
  for (const signal of ['mutation', 'stop']) {
    const errors = found
      .slice(25, 75)
      .map(
        (row, at) =>
          (row[`reactivity_${signal}`] -
            (truth[25 + at][`treated_${signal}_rate`] - truth[25 + at][`untreated_${signal}_rate`]) *
              (signal === 'stop' ? 0.88 : 1)) /
          row[`stderr_${signal}`],
      )
    expect(Math.max(...errors.map(Math.abs)), signal).toBeLessThan(4.5)
  }
})
