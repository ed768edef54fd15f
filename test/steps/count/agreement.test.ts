import { readdirSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { Random } from '../../../src/stats/random.ts'
import { DATA, needing, workspace } from '../../support/cli.ts'
import { countPlainly, readBam, readFastaPlainly } from '../../support/plain-counter.ts'
import { bgzf, byPosition, randomAlignments, randomReferences, rawBam } from '../../support/random-alignments.ts'
import { fasta, randomBases, range } from '../../support/tables.ts'

const w = workspace()
const asFlags = (options) =>
  Object.entries(options)
    .map(([name, value]) => `--${name}=${value}`)
    .join(' ')

function expectAgreement(bam, fastaPath, options, extra = '', masked = undefined) {
  w.run(`count -b '${bam}' -f '${fastaPath}' -o fast.csv ${asFlags(options)} ${extra}`)
  const expected = countPlainly(w.at(bam), readFastaPlainly(w.at(fastaPath)), { ...options, masked }).split('\n')
  const found = w.read('fast.csv').split('\n')
  const differing = found.findIndex((line, index) => line !== expected[index])
  expect(found[differing], `${bam} ${asFlags(options)}`).toBe(expected[differing])
  expect(found.length).toBe(expected.length)
  const { seen, counted, skipped } = w.json('fast.summary.json').records
  expect(Object.values(skipped).reduce((sum, count) => sum + count, counted)).toBe(seen)
  return found.length - 2
}

describe('the fast counter agrees with the plain one', () => {
  test.each(range(30))('on generated alignments, seed %i', (seed) => {
    const random = new Random(seed)
    const pick = (...items) => items[random.below(items.length)]
    const references = randomReferences(random)
    const alignments = randomAlignments(random, references, 1200)
    if (seed % 3 === 1) for (const alignment of alignments) alignment.order = random.uniform()
    alignments.sort(seed % 3 === 1 ? (a, b) => a.order - b.order : byPosition)
    w.write('random.bam', bgzf(rawBam(references, alignments), pick(97, 3000, 0xff00)))
    w.write('random.fa', fasta(references))
    w.write('mask.bed', 'one\t100\t140\none\t255\t258\n')
    const library = pick('transcript', 'forward', 'reverse', 'unstranded')
    const options = {
      library,
      strand: library === 'transcript' ? '+/-' : pick('+/-', '+/-', '+', '-'),
      deletions: pick('left', 'left', 'right', 'ignore'),
      'min-base-qual': pick(0, 20, 31),
      'min-map-qual': pick(0, 11),
      'max-deletion': pick(1, 10),
      'count-insertions': pick(true, false),
      collapse: pick(0, 1, 6, 20),
      'mask-3p': pick(0, 0, 9, 70),
      'max-stop-clip': pick(0, 3, 1000),
      'keep-duplicates': pick(true, false),
      'mask-lowercase': pick(true, false),
      'mask-read-ends': pick(0, 4, 4, 9, 40),
    }
    const masked =
      seed % 2 ? new Set([...range(40, (at) => `one:${100 + at}`), 'one:255', 'one:256', 'one:257']) : undefined
    expect(
      expectAgreement(
        'random.bam',
        'random.fa',
        options,
        `-t ${pick(1, 2, 3, 7)} -w ${pick(1, 20, 10000)} ${masked ? '--mask mask.bed' : ''}`,
        masked,
      ),
    ).toBeGreaterThan(900)
  })

  test('on a sorted file whose last record is out of order', () => {
    const random = new Random(99)
    const references = randomReferences(random)
    const alignments = randomAlignments(random, references, 2000).sort(byPosition)
    w.write('late.bam', bgzf(rawBam(references, [...alignments.slice(5), ...alignments.slice(0, 5)]), 2000))
    w.write('late.fa', fasta(references))
    expect(expectAgreement('late.bam', 'late.fa', {}, '-t 2 -w 10')).toBeGreaterThan(900)
  })

  test('on a CIGAR too long for its field', () => {
    const references = { long: randomBases(new Random(1), 80_000) }
    const bases = range(35_000, (at) => `${references.long[at]}A`).join('')
    const record = {
      name: 'long',
      flags: 0,
      reference: 0,
      position: 0,
      mapQuality: 9,
      cigar: '1M1I'.repeat(35_000),
      bases,
      mateReference: -1,
      matePosition: -1,
      templateLength: 0,
    }
    w.write('cg.bam', bgzf(rawBam(references, [record])))
    w.write('cg.fa', fasta(references))
    w.run('count -b cg.bam -f cg.fa -o cg.csv')
    expect(w.rows('cg.csv').map((row) => [row.depth, row.rf_mutation_ins, row.rf_mutation_Count].join())).toEqual(
      range(35_000, () => '1,1,0'),
    )
  })
})

needing('data')('on real reads', () => {
  test.each([
    ['ecoli-rrna/treated', {}],
    ['ecoli-rrna/untreated', { collapse: 6, 'mask-3p': 10, library: 'forward' }],
    ['dms-amplicon/treated', { collapse: 6, 'count-insertions': true }],
    ['stop-reads/treated', { library: 'reverse', deletions: 'right' }],
  ])('%s %o', (name, options) => {
    expect(
      expectAgreement(`${DATA}/${name}.bam`, `${DATA}/${name.split('/')[0]}/ref.fa`, options, '-t 2'),
    ).toBeGreaterThan(100)
  })
})

function pileup(bam, reference) {
  const lines = w.succeed(
    `samtools mpileup -A -B -x -d 0 -Q 0 --ff UNMAP,SECONDARY,QCFAIL,DUP,SUPPLEMENTARY --no-output-ins --no-output-ins --no-output-del --no-output-del --no-output-ends -f ${reference} ${bam}`,
  ).stdout
  return lines
    .trimEnd()
    .split('\n')
    .flatMap((line) => {
      const [name, position, base, , text] = line.split('\t')
      const calls = text.replace(/[<>]/g, '').replace(/[.,]/g, base).toUpperCase()
      return calls === ''
        ? []
        : [[name, position, calls.length, ...[...'ACGT'].map((letter) => calls.split(letter).length - 1)].join()]
    })
}

needing('samtools', 'data')('against samtools', () => {
  test('depth and base counts of single reads are those of mpileup', () => {
    w.shell(`samtools view -b -f 64 ${DATA}/ecoli-rrna/treated.bam > first.bam; cp ${DATA}/ecoli-rrna/ref.fa ecoli.fa`)
    const random = new Random(5)
    const references = Object.fromEntries(
      Object.entries(randomReferences(random)).map(([name, bases]) => [name, bases.toUpperCase().replaceAll('U', 'T')]),
    )
    w.write('single.bam', bgzf(rawBam(references, randomAlignments(random, references, 3000, false).sort(byPosition))))
    w.write('single.fa', fasta(references))
    for (const [bam, reference] of [
      ['first.bam', 'ecoli.fa'],
      ['single.bam', 'single.fa'],
    ]) {
      // mpileup leaves deletions where the aligner put them.
      w.run(`count -b ${bam} -f ${reference} -o ours.csv --min-base-qual 0 --deletions ignore`)
      const ours = w
        .rows('ours.csv')
        .filter((row) => row.depth > 0)
        .map((row) =>
          [row.ChrID, row.pipe_truncation_ChrPos, row.depth, row.base_A, row.base_C, row.base_G, row.base_T].join(),
        )
      expect(ours.length).toBeGreaterThan(1000)
      expect(ours).toEqual(pileup(bam, reference))
    }
  })

  test("the specification's valid files and the edge cases are read as samtools reads them", () => {
    const files = ['spec-valid', 'edge-cases'].flatMap((folder) =>
      readdirSync(`${DATA}/alignments/${folder}`)
        .filter((name) => /\.[sb]am$/.test(name))
        .map((name) => `${DATA}/alignments/${folder}/${name}`),
    )
    let withRows = 0
    for (const file of files) {
      w.shell(`samtools view -b '${file}' > case.bam`)
      const { references, records } = readBam(w.at('case.bam'))
      const used = references.filter((_, id) => records.some((record) => record.ref_id === id))
      // One file has a reference of 2^31 - 1 bases, which no string can hold; the plain counter sits that one out.
      const isHuge = used.some(({ length }) => length > 1e8)
      w.write('names.txt', used.map(({ name, length }) => `${length} ${name}\n`).join(''))
      w.shell(
        `printf '>spare\\nA\\n' > case.fa; while read -r length name; do printf '>%s\\n' "$name"; head -c "$length" < <(yes ${'ACGGTCA'.repeat(99)} | tr -d '\\n'); echo; done < names.txt >> case.fa`,
      )
      const total = Number(w.succeed('samtools view -c case.bam').stdout)
      w.succeed(['cp', file, `original.${file.slice(-3)}`])
      // Cell mode accepts a file in which nothing is countable.
      w.run(`count --single-cell -b case.bam original.${file.slice(-3)} -f case.fa -o cases --library transcript`)
      expect(w.json('cases/case.summary.json').records.seen, file).toBe(total)
      expect(w.read('cases/original.csv'), file).toBe(w.read('cases/case.csv'))
      if (isHuge) continue
      const plain = countPlainly(w.at('case.bam'), readFastaPlainly(w.at('case.fa')))
      const unquoted = w.rows('cases/case.csv').map((row) => Object.values(row).slice(1).join())
      expect(unquoted, file).toEqual(
        plain
          .trimEnd()
          .split('\n')
          .slice(1)
          .map((line) => line.split(',').slice(-13).join()),
      )
      withRows += Number(unquoted.length > 0)
    }
    expect(files.length).toBeGreaterThan(85)
    expect(withRows).toBeGreaterThan(30)
  })
})
