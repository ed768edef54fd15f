import { expect, test } from 'vitest'
import { measureChemistry, measureEditing, measureReads, measureTables } from '../../bench/site-cases.ts'
import { CHEMISTRY_NAMES } from '../../src/declared/chemistries.ts'
import { reverseComplement } from '../../src/sequences/complement.ts'
import { Random } from '../../src/stats/random.ts'
import { DATA, needing, workspace } from '../support/cli.ts'
import { column, countTable, fasta, randomBases, range, sam } from '../support/tables.ts'

const w = workspace()
const called = (path) => w.rows(path).filter(({ Call }) => Call === 'modification')

test.each(CHEMISTRY_NAMES)('%s: no false sites, and levels within 5 points', (chemistry) => {
  const isCut = chemistry === 'ribomethseq'
  const { calls, falseCalls, power, levels } = measureChemistry(
    w.folder,
    chemistry,
    `--length 1100 -n ${isCut ? 30_000 : 8000}`,
  )
  expect(falseCalls).toBeLessThanOrEqual(0.1 * calls)
  expect(power).toBeGreaterThan(isCut ? 0.15 : 0.9)
  // Each bond has a bias of its own, which four sites a level do not average out.
  for (const [truth, found] of Object.entries(levels))
    expect(Math.abs(found - truth)).toBeLessThan(isCut ? 0.3 * (100 - truth) + 5 : 5)
})

test("count takes a converted fragment's strand from its conversions, and skips one that escaped", () => {
  const reference = 'ACGCTCGACGGCATCGGCCGA'
  const [plus, minus] = [reference.replaceAll('C', 'T'), reference.replaceAll('G', 'A')]
  const records = [
    `a 0 r 1 21M ${plus}`,
    `b 16 r 1 21M ${plus.replace('T', 'C')}`,
    `c 0 r 1 21M ${minus}`,
    `d 0 r 1 21M ${reference}`,
  ]
  w.write('c.fa', fasta({ r: reference }))
  w.write('c.sam', sam({ r: reference }, records))
  w.run('count -b c.sam -f c.fa --conversion CT --library forward -o c.csv')
  const at = (strand, position) =>
    w.rows('c.csv').find((row) => row.pipe_truncation_Strand === strand && row.pipe_truncation_ChrPos === position)
  expect([at('+', 2), at('-', 3)]).toMatchObject([
    { depth: 2, base_C: 1, base_T: 1 },
    { depth: 1, base_A: 1 },
  ])
  // Eight C in each of two fragments and seven G in one, of which one resisted.
  expect(w.json('c.summary.json')).toMatchObject({
    conversion_rate: 0.956522,
    records: { skipped: { escaped_conversion: 1 } },
  })
})

test("--fragment-ends counts each cut on the base 5' of it", () => {
  const reference = randomBases(new Random(1), 60)
  const read = (name, flag, from, to) => `${name} ${flag} r ${from} ${to - from + 1}M ${reference.slice(from - 1, to)}`
  w.write('e.fa', fasta({ r: reference }))
  w.write(
    'e.sam',
    sam({ r: reference }, [
      read('whole', 0, 5, 20),
      read('long', 0, 11, 30),
      read('back', 16, 31, 50),
      read('p', 99, 22, 41),
      read('p', 147, 36, 55),
    ]),
  )
  const cuts = (flags) => {
    w.run(`count -b e.sam -f e.fa --fragment-ends --read-length 20 ${flags} -o e.csv`)
    return column(
      w.rows('e.csv').filter((row) => row.pipe_truncation_count > 0),
      'pipe_truncation_ChrPos',
    )
  }
  expect(cuts('')).toEqual([4, 10, 20, 21, 50, 55])
  expect(cuts('--library reverse --strand -')).toEqual([5, 11, 21, 22, 56])
})

test('converted reads are known by sight, and refused under another chemistry', () => {
  w.write(
    'bs.csv',
    countTable(
      range(200, (at) => ({ base: 'C', depth: 300, mutations: at === 50 ? 90 : 297, T: at === 50 ? 90 : 297 })),
    ),
  )
  w.write('plain.csv', countTable(range(200, () => ({ base: 'C', depth: 300 }))))
  expect(w.run('sites -M bs.csv -U plain.csv -o bs.sites.csv')).toMatch(
    /as under --preset bisulfite[\s\S]*control was not converted/,
  )
  expect(called('bs.sites.csv')).toMatchObject([{ Position: 51, Modification: 'm5C' }])
  expect(called('bs.sites.csv')[0].Level).toBeCloseTo((0.7 - 0.01) / 0.99, 2)
  w.refuse('sites -M bs.csv --preset cmc -o none.csv', /Give --preset bisulfite/)
  w.refuse('sites -M plain.csv --preset bisulfite -o none.csv', /not converted/)
})

test("a library's higher errors are no sites, and a shallow control costs few true ones", () => {
  const table = (seed, depth, factor, hasSites) => {
    const [fixed, random] = [new Random(1), new Random(seed)]
    const rows = range(2000, (at) => {
      const rate =
        Math.min(0.3, factor * 0.003 * Math.exp(0.8 * fixed.normal())) + (hasSites && at % 100 === 50 ? 0.3 : 0)
      const [C, G] = [0, 1].map(() => range(depth).filter(() => random.uniform() < rate / 2).length)
      return { depth, mutations: C + G, C, G }
    })
    return countTable(rows)
  }
  w.write('noisy.csv', table(2, 1000, 3, false))
  w.write('quiet.csv', table(3, 1000, 1, false))
  w.run('sites -M noisy.csv -U quiet.csv -o errors.csv')
  expect(called('errors.csv')).toEqual([])
  w.write('thin.csv', table(4, 100, 1, true))
  w.write('thin-control.csv', table(5, 100, 1, false))
  w.run('sites -M thin.csv -U thin-control.csv -o found.csv')
  expect(column(called('found.csv'), 'Position')).toEqual(range(20, (at) => 100 * at + 51))
})

test('the pipeline finds sites in replicates together, and the levels that change', () => {
  const samples = {
    a1: '',
    a2: '--replicate 2',
    b1: '--replicate 3 --level-factor 0.5',
    b2: '--replicate 4 --level-factor 0.5',
  }
  for (const [name, flags] of Object.entries(samples))
    w.run(`simulate --preset glori --length 600 --read-length 60 -n 3000 ${flags} -o ${name}`)
  const rows = Object.keys(samples).map((name) => `${name},${name}/treated.bam,,${name[0]}`)
  w.write('sheet.csv', `sample,treated,untreated,condition\n${rows.join('\n')}\n`)
  w.run('run -i sheet.csv -f a1/ref.fa --preset glori -o out')
  expect(w.list('out').filter((path) => /^(normalized|reactivity|plots)/.test(path))).toEqual([])
  expect(w.json('out/conditions/a.sites.summary.json')).toMatchObject({ replicates: 2, calls: { modification: 10 } })
  const changes = w.rows('out/comparisons/a_vs_b.sites.csv')
  for (const { Level1, Difference, Significant } of changes) {
    expect(Math.abs(Difference - Level1 / 2)).toBeLessThan(0.07)
    if (Level1 > 0.45 || Level1 < 0.15) expect(Significant).toBe(Level1 > 0.45 ? 'TRUE' : 'FALSE')
  }
  expect(w.read('out/report.html').match(/<b class="good">/g)).toHaveLength(4)
  expect(w.read('out/report.html')).toContain('Which levels changed?')
  w.write(
    'mixed.csv',
    'sample,treated,untreated,condition,preset\na,a1/treated.bam,,a,glori\nb,b1/treated.bam,,b,shape-map\n',
  )
  w.refuse('run -i mixed.csv -f a1/ref.fa --contrasts a_vs_b -o none', /different kinds of experiment/, 2)
})

needing(
  'minimap2',
  'bowtie2',
  'STAR',
  'samtools',
)('converted reads', () => {
  const random = new Random(3)
  const genome = randomBases(random, 6000)
  const rnas = [genome.slice(500, 700) + genome.slice(1200, 1400), reverseComplement(genome.slice(3000, 3400))]
  const sites = rnas.map((rna) => rna.indexOf('C', 250))

  test.each(['minimap2', 'bowtie2', 'star'])(
    'go through %s on both strands of a genome, with their own bases',
    (aligner) => {
      const pairs = range(1600, (at) => {
        const start = 130 + random.below(100)
        const copy = Array.from(rnas[at % 2], (base, place) =>
          base === 'C' && !(place === sites[at % 2] && at % 10 < 6) ? 'T' : base,
        )
          .join('')
          .slice(start, start + 140)
        const mates = [copy.slice(0, 90), reverseComplement(copy).slice(0, 90)]
        return at % 4 < 2 ? mates : mates.reverse()
      })
      for (const mate of [0, 1])
        w.write(`r${mate}.fq`, pairs.map((pair, at) => `@r${at}\n${pair[mate]}\n+\n${'F'.repeat(90)}\n`).join(''))
      w.write('genome.fa', fasta({ chr: genome }))
      const exon = (ends, strand) =>
        `chr\t.\texon\t${ends}\t.\t${strand}\t.\tgene_id "${strand}g"; transcript_id "${strand}t";\n`
      w.write('genes.gtf', exon('501\t700', '+') + exon('1201\t1400', '+') + exon('3001\t3400', '-'))
      w.run(`align -i r0.fq -m r1.fq -f genome.fa -g genes.gtf --aligner ${aligner} --preset bisulfite -o g.bam`)
      expect(w.json('g.summary.json').reads.aligned).toBeGreaterThan(3000)
      expect(w.shell('samtools view g.bam | cut -f11 | tr -s F | sort -u; samtools view -H g.bam | grep -c @SQ')).toBe(
        'F\n1\n',
      )
      w.run('count -b g.bam -f genome.fa --preset bisulfite --library forward -o g.csv')
      w.run('sites -M g.csv -o g.sites.csv')
      expect(
        called('g.sites.csv').map(({ Strand, Position, Level }) => [Strand, Position, Math.abs(Level - 0.6) < 0.05]),
      ).toEqual([
        ['+', 1001 + sites[0], true],
        ['-', 3400 - sites[1], true],
      ])
    },
  )
})

needing(
  'data',
  'minimap2',
  'samtools',
)('real assays', () => {
  test('from tables', () => {
    const [hiv, superScript, untreated, yeast] = Object.values(measureTables(DATA, w.folder))
    expect(hiv.auc).toBeGreaterThan(0.9)
    expect(superScript.auc).toBeGreaterThan(0.9)
    expect(hiv.found).toBeGreaterThan(15)
    expect(hiv.others).toBeLessThan(6)
    expect(untreated.found).toEqual(3)
    expect(untreated.others).toBeLessThan(10)
    expect(yeast.found).toEqual(3)
    expect(yeast.others).toBeLessThan(4)
    const { calls, toG } = measureEditing(DATA, w.folder)
    expect(calls).toBeGreaterThan(80)
    expect(toG).toEqual(calls)
  })

  test('from reads', () => {
    const { outcomes, trnaChanges, deaminatedShare } = measureReads(DATA, w.folder)
    const [methyl, deaminated, trna] = Object.values(outcomes)
    expect(methyl.auc).toBeGreaterThan(0.94)
    expect(deaminated.found).toEqual(1)
    expect(deaminated.others).toBeLessThan(5)
    expect(deaminatedShare).toBeGreaterThan(0.21)
    expect(trna.found / trna.known).toBeGreaterThan(0.95)
    expect(trnaChanges).toEqual(0)
    expect(w.json('trna.summary.json').warnings).toEqual([])
    expect(w.rows('trna.csv').find(({ ChrID, Position }) => ChrID === 'Arg-ACG-1-1' && Position === 34)).toMatchObject({
      Call: 'unclear',
      Modification: 'I',
    })
  })
})
