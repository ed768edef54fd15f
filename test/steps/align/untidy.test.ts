// Libraries that once gave plausible numbers with exit 0.
import { gunzipSync } from 'node:zlib'
import { beforeAll, expect, test } from 'vitest'
import { DATA, needing, workspace } from '../../support/cli.ts'
import { fastq, opposite, readMaker, record, TRUSEQ } from '../../support/read-maker.ts'
import { range } from '../../support/tables.ts'

const w = workspace()
const make = readMaker(77)
const rna = make.bases(400)
const changed = (bases, at) => bases.slice(0, at) + make.other(bases[at]) + bases.slice(at + 1)
const at = (table, position, name = 'rna') => {
  const row = w.rows(table).find((each) => each.ChrID === name && each.pipe_truncation_ChrPos === position)
  return [row?.rf_mutation_Count, row?.effective_depth]
}

function counted(name, reads, flags = '', fasta = 'ref.fa') {
  for (const [mate, each] of reads.entries()) w.write(`${name}${mate + 1}.fq`, fastq(each))
  const mates = reads.length > 1 ? `-m ${name}2.fq` : ''
  const aligning = w.run(`align -f ${fasta} -i ${name}1.fq ${mates} -o ${name}.bam ${flags}`)
  return aligning + w.run(`count -f ${fasta} -b ${name}.bam -o ${name}.counts.csv`)
}

needing(
  'fastp',
  'minimap2',
  'bowtie2',
  'STAR',
  'samtools',
)('untidy reads', () => {
  beforeAll(() => w.write('ref.fa', `>rna\n${rna}\n`))

  test('every read and base is accounted for', () => {
    const reads = [rna.slice(0, 60), rna.slice(100, 140) + TRUSEQ.slice(0, 20), `ACGTA${TRUSEQ}`, make.bases(50)]
    counted('sums', [reads.map((read) => `CC${read}`)], '--umi-pattern XX')
    expect(w.json('sums.summary.json')).toMatchObject({
      reads: { in: 4, trimmed: 2, too_short: 1, unaligned: 1, aligned: 2, ambiguous: 0 },
      bases: { in: 217, pattern: 8, trimmed: 54, too_short: 5, unaligned: 50, aligned: 100, clipped: 0 },
    })
  })

  test('an aligner that loses reads fails the step, and one that is killed asks for a retry', () => {
    const standIn = (script) => {
      w.write('bin/minimap2', `#!/bin/sh\n${script}\n`)
      w.shell('chmod +x bin/minimap2')
      w.write('some.fq', fastq(range(20, (start) => rna.slice(start, start + 80))))
      return w.attempt('align -f ref.fa -i some.fq -o lost.bam', {
        env: { PATH: `${w.at('bin')}:${process.env.PATH}` },
      })
    }
    const real = w.shell('command -v minimap2').trim()
    expect(standIn(`${real} "$@" | sed '$d'`).stderr).toMatch(/minimap2 returned 1 fewer reads than it was given/)
    expect(standIn('kill -9 $$').status).toBe(137)
    expect(w.has('lost.bam')).toBe(false)
  })

  test("a read's last bases give no evidence, unless its mate sees them", () => {
    const molecules = range(100, (number) => (number < 10 ? changed(rna, 99) : rna))
    for (const [length, expected] of [
      [250, [0, 0]],
      [150, [10, 100]],
    ]) {
      const inserts = molecules.map((each) => each.slice(0, length))
      counted(
        'ends',
        [inserts, inserts.map(opposite)].map((side) => side.map((each) => each.slice(0, 100))),
      )
      expect(at('ends.counts.csv', 100)).toEqual(expected)
    }
  })

  test('spacers before the primers leave nothing outside the amplicon', () => {
    const spacer = () => make.bases(make.between(0, 7))
    const inserts = range(400, () => spacer() + rna.slice(50, 250) + spacer())
    counted(
      'spaced',
      [inserts, inserts.map(opposite)].map((side) => side.map((each) => each.slice(0, 150))),
    )
    const rows = w.rows('spaced.counts.csv').filter((row) => row.effective_depth > 0)
    expect(rows.filter((row) => row.pipe_truncation_ChrPos <= 50 || row.pipe_truncation_ChrPos > 250)).toEqual([])
    expect(rows.filter((row) => row.rf_mutation_Count > 0)).toEqual([])
  })

  test.each(['minimap2', 'bowtie2', 'star'])('%s shares out reads that fit two RNAs, and says so', (aligner) => {
    w.write('twins.fa', `>wild\n${rna}\n>mutant\n${changed(rna, 40)}\n`)
    const reads = range(400, (number) => rna.slice(number < 100 ? 0 : 200).slice(0, 100))
    expect(counted('twins', [reads], `--aligner ${aligner}`, 'twins.fa')).toMatch(/fit another place.*--min-map-qual 4/)
    const [[, wild], [, mutant]] = ['wild', 'mutant'].map((name) => at('twins.counts.csv', 250, name))
    expect(wild + mutant).toEqual(300)
    expect(Math.abs(wild - mutant)).toBeLessThan(70)
    for (const summary of ['twins.summary.json', 'twins.counts.summary.json'])
      expect(w.json(summary).ambiguous_share_by_rna).toEqual({
        wild: expect.closeTo(wild / (wild + 100), 3),
        mutant: 1,
      })
    w.run('count -f twins.fa -b twins.bam -o sure.csv --min-map-qual 4')
    expect(w.json('sure.summary.json').fragments_by_rna).toEqual({ wild: 100 })
  })

  test('a gene with 17 copies gets its reads under STAR', () => {
    w.write('copies.fa', `>chr\n${range(17, () => make.bases(300) + rna.slice(0, 120)).join('')}\n`)
    counted('copies', [range(340, () => rna.slice(10, 110))], '--aligner star', 'copies.fa')
    expect(new Set(w.shell('samtools view -F 4 copies.bam | cut -f4').trim().split('\n')).size).toBe(17)
  })

  test('mates far apart stay on the design that one of them tells', () => {
    const shared = make.bases(900)
    const designs = range(3, () => shared + make.bases(30))
    w.write('designs.fa', designs.map((bases, number) => `>d${number}\n${bases}\n`).join(''))
    const inserts = range(90, (number) => (number % 3 === 0 ? changed(designs[0], 29) : designs[number % 3]))
    for (const aligner of ['minimap2', 'bowtie2']) {
      const reads = [inserts, inserts.map(opposite)].map((side) => side.map((each) => each.slice(0, 100)))
      counted('far', reads, `--aligner ${aligner}`, 'designs.fa')
      expect(['d0', 'd1', 'd2'].map((name) => at('far.counts.csv', 30, name))).toEqual([
        [30, 30],
        [0, 30],
        [0, 30],
      ])
    }
  })

  test('long reads are spliced on a genome, and counted at a quality that suits them', () => {
    const exons = range(2, () => make.bases(500))
    w.write('genome.fa', `>chr\n${make.bases(200)}${exons[0]}GT${make.bases(2996)}AG${exons[1]}${make.bases(200)}\n`)
    w.write(
      'genes.gtf',
      [201, 3701]
        .map((start) => `chr\t.\texon\t${start}\t${start + 499}\t.\t+\t.\tgene_id "g"; transcript_id "t";\n`)
        .join(''),
    )
    w.write('long.fq', range(20, (number) => record(`r${number}`, changed(exons.join(''), 700), '0')).join(''))
    w.run('align -f genome.fa -g genes.gtf -i long.fq -o long.bam')
    expect(w.shell('samtools view long.bam | cut -f6 | uniq')).toBe('500M3000N500M\n')
    w.run('count -f genome.fa -b long.bam -o long.csv')
    expect(at('long.csv', 3901, 'chr')).toEqual([20, 20])
  })

  test('a UMI may be in either read or in both, and is cut from the mate that runs into it', () => {
    const umis = range(60, () => [make.bases(6), make.bases(6)])
    for (const [one, two] of [
      [6, 0],
      [0, 6],
      [6, 6],
    ]) {
      const inserts = [...umis, ...umis].map(
        ([a, b]) => a.slice(0, one) + rna.slice(100, 140) + opposite(b.slice(0, two)),
      )
      const flags = `${one ? '--umi-pattern NNNNNN' : ''} ${two ? '--umi-pattern2 NNNNNN' : ''}`
      counted(
        'umi',
        [inserts, inserts.map(opposite)].map((side) => side.map((each) => make.sequenced(each, 75))),
        flags,
      )
      const rows = w.rows('umi.counts.csv').filter((row) => row.depth > 0)
      expect(rows.map((row) => [row.pipe_truncation_ChrPos, row.depth])).toEqual(
        range(40, (base) => [101 + base, new Set(inserts).size]),
      )
    }
  })

  test('what align tells count survives in SAM, CRAM, a pipe and a batch', () => {
    w.shell('mkdir batch; samtools view -h -o batch/b.sam umi.bam; samtools view -C -T ref.fa -o batch/c.cram umi.bam')
    w.shell('samtools view -h umi.bam | grep -v ^@CO > batch/a.sam')
    w.run('count --batch -b batch/a.sam batch/b.sam batch/c.cram -f ref.fa -o batch')
    w.run('count -b - -f ref.fa -o batch/d.csv', { input: w.bytes('umi.bam') })
    for (const name of 'bcd') expect(w.read(`batch/${name}.csv`)).toBe(w.read('umi.counts.csv'))
    expect(at('batch/a.csv', 101)).toEqual([0, 120])
  })

  test("each mate's adapter is its own", () => {
    const reads = [rna.slice(0, 40), opposite(rna.slice(0, 40))].map((insert) => range(10, () => insert + TRUSEQ))
    for (const [flags, trimmed] of [
      ['', 20],
      ['--adapter2 none', 10],
      [`--adapter none --adapter2 ${TRUSEQ}`, 10],
      ['--adapter none', 0],
    ]) {
      counted('own', reads, flags)
      expect(w.json('own.summary.json').reads.trimmed).toBe(trimmed)
    }
  })

  test("fastp's flags take effect or are refused by name, on any number of threads", () => {
    w.write(
      'mixed.fq',
      range(200, (number) => record(`r${number}`, rna.substr(number % 50, 80), 'F#'[Number(number >= 150)])).join(''),
    )
    const call = (flags, threads = 1) =>
      `align -f ref.fa -i mixed.fq -o mixed${threads}.bam -t ${threads} --fastp-args='${flags}'`
    for (const [flags, aligned] of [
      ['--dedup', 50],
      ['--average_qual 20', 150],
    ]) {
      for (const threads of [1, 16]) w.run(call(flags, threads))
      expect(w.json('mixed1.summary.json').reads).toMatchObject({ aligned, filtered: 200 - aligned })
      w.expectSame('mixed1.bam', 'mixed16.bam')
    }
    w.refuse(call('--merge'), /--merge in --fastp-args can have no effect/, 2)
    w.refuse(call('--cut_mean_quality 30'), /--cut_mean_quality in --fastp-args has no effect without/, 2)
  })

  test('an index is held against the FASTA, and one of Bowtie2 is used as before', () => {
    w.shell('mkdir own && bowtie2-build --quiet ref.fa own/mine')
    w.write('more.fa', `>rna\n${rna}\n>added\n${make.bases(100)}\n`)
    expect(w.run('align -f more.fa -x own -i mixed.fq -o own.bam')).toMatch(/index lacks "added"/)
    expect(w.json('own.summary.json').programs).toHaveProperty('bowtie2')
  })

  test('a machine without minimap2 aligns with Bowtie2', () => {
    w.shell('mkdir old && for p in /usr/bin/*; do [ "$p" = /usr/bin/minimap2 ] || ln -s "$p" old; done')
    w.run('align -f ref.fa -i mixed.fq -o old.bam', { env: { PATH: w.at('old') } })
    expect(w.json('old.summary.json')).toMatchObject({ programs: { bowtie2: expect.any(String) }, reads_aligned: 200 })
  })

  test('unaligned records are not counted as an empty table', () => {
    w.shell('samtools import -0 mixed.fq -o raw.bam')
    w.refuse('count -b raw.bam -f ref.fa -o raw.csv', /raw\.bam is unaligned/)
  })
})

needing(
  'minimap2',
  'samtools',
  'data',
)('real reads', () => {
  test('nine tRNA reads in ten align', () => {
    w.run(`align -f ${DATA}/trna-reads/ref.fa -i ${DATA}/trna-reads/hek_2.fastq.gz -o trna.bam`)
    const { reads } = w.json('trna.summary.json')
    expect(reads.aligned / reads.in).toBeGreaterThan(0.9)
  })

  test("similar designs get the reads that their authors' alignment gave them", () => {
    const folder = `${DATA}/design-library`
    w.run(`align -f ${folder}/ref.fa -i ${folder}/untreated.fastq.gz -o designs.bam`)
    const fieldsOf = (text) => text.split('\n').map((line) => line.split('\t'))
    const ours = new Map(fieldsOf(w.shell('samtools view designs.bam | cut -f1,3')))
    const sure = fieldsOf(gunzipSync(w.bytes(`${folder}/untreated.authors.tsv.gz`)).toString()).filter(
      (row) => row[2] >= 10,
    )
    expect(sure.filter(([read, design]) => ours.get(read) === design).length / sure.length).toBeGreaterThan(0.99)
  })

  test('nanopore reads keep most of their bases as evidence', () => {
    const folder = `${DATA}/nanopore-reads`
    w.run(`align -f ${folder}/ref.fa -i ${folder}/treated.fastq.gz -o nanopore.bam`)
    w.run(`count -f ${folder}/ref.fa -b nanopore.bam -o nanopore.csv`)
    const { totals } = w.json('nanopore.summary.json')
    expect(totals.fragments).toBeGreaterThan(2450)
    expect(totals.effective_depth / totals.depth).toBeGreaterThan(0.85)
  })
})
