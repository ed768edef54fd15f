import { gunzipSync } from 'node:zlib'
import { beforeAll, expect, test } from 'vitest'
import { reverseComplement } from '../../../src/sequences/complement.ts'
import { Random } from '../../../src/stats/random.ts'
import { ECOLI, needing, workspace } from '../../support/cli.ts'

const w = workspace()
const random = new Random(5)
const bases = (length) => Array.from({ length }, () => 'ACGT'[random.below(4)]).join('')
const fastq = (reads) => reads.map((read, at) => `@r${at}\n${read}\n+\n${'F'.repeat(read.length)}\n`).join('')
const column = (path, title) => w.rows(path).map((row) => row[title])

beforeAll(() => w.run('simulate -o sim --fastq --paired -n 1500 --umi 8 --pcr-copies 2'))

test('a missing program is named before any work, with how to install it', () => {
  const { status, stderr } = w.attempt('run -i sim/samples_fastq.csv -f sim/ref.fa -o none', { env: { PATH: '' } })
  expect([status, w.has('none')]).toEqual([1, false])
  expect(stderr).toMatch(/minimap2 and samtools are not installed.*apt install minimap2 samtools/)
})

needing(
  'fastp',
  'minimap2',
  'bowtie2',
  'STAR',
  'samtools',
  'data',
)('align', () => {
  const PAIRS = 'align -f sim/ref.fa -i sim/treated_1.fastq.gz -m sim/treated_2.fastq.gz'

  test('a UMI reaches count, and threads change no byte', () => {
    for (const threads of [1, 2]) w.run(`${PAIRS} --umi-pattern NNNNNNNN -o umi${threads}.bam -t ${threads}`)
    w.expectSame('umi1.bam', 'umi2.bam')
    w.run('count -b umi1.bam -f sim/ref.fa -o umi.csv')
    const { alignment, duplication_rate } = w.json('umi.summary.json')
    expect(alignment).toMatchObject({ reads_in: 3000, programs: { minimap2: expect.stringMatching(/^2\.\d/) } })
    expect(Math.abs(duplication_rate - 0.5)).toBeLessThan(0.05)
  })

  test('mates named /1 and /2 are still one fragment with a UMI', () => {
    for (const mate of [1, 2])
      w.write(
        `slash${mate}.fq`,
        gunzipSync(w.bytes(`sim/treated_${mate}.fastq.gz`))
          .toString()
          .replace(/^@treated.*/gm, `$&/${mate}`),
      )
    w.run('align -f sim/ref.fa -i slash1.fq -m slash2.fq --umi-pattern NNNNNNNN -o slash.bam')
    w.run('count -b slash.bam -f sim/ref.fa -o slash.csv')
    expect(w.json('slash.summary.json').totals.fragments / w.json('umi.summary.json').totals.fragments).toBeCloseTo(
      1,
      1,
    )
  })

  test('stops land on their base, with adapters, an untemplated first base or a wrong second one', () => {
    const reference = bases(400)
    const wrong = (at) => 'CGTA'['ACGT'.indexOf(reference[at])]
    const starts = Array.from({ length: 200 }, (_, at) => 10 + at)
    const reads = starts.flatMap((start) => {
      const read = reference.slice(start, start + 30 + random.below(30))
      return [read, wrong(start - 1) + read, read[0] + wrong(start + 1) + read.slice(2)].map(
        (each) => `${each}AGATCGGAAGAGCACACG`,
      )
    })
    w.write('stop.fa', `>rna\n${reference.replaceAll('T', 'U')}\n`)
    w.write('a.fq', fastq(reads.slice(0, 300)))
    w.write('b.fq', fastq(reads.slice(300)))
    w.run('align --preset shape-stop -f stop.fa -i a.fq b.fq -o stop.bam')
    w.run('count -b stop.bam -f stop.fa -o stop.csv')
    const stops = w.rows('stop.csv').filter((row) => row.pipe_truncation_count > 0)
    expect(stops.map((row) => [row.pipe_truncation_ChrPos, row.pipe_truncation_count])).toEqual(
      starts.map((start) => [start, 3]),
    )
  })

  test('spliced reads on both strands land on their base', () => {
    const exons = [bases(200), bases(200), bases(200), bases(200)]
    const intron = () => `GT${bases(296)}AG`
    const genome =
      bases(500) +
      exons[0] +
      intron() +
      exons[1] +
      bases(800) +
      reverseComplement(exons[2] + intron() + exons[3]) +
      bases(500)
    const line = (name, strand) => (start) =>
      `chr\t.\texon\t${start}\t${start + 199}\t.\t${strand}\t.\tgene_id "${name}"; transcript_id "${name}";\n`
    w.write('genome.fa', `>chr\n${genome}\n`)
    w.write('genes.gtf', [...[501, 1001].map(line('plus', '+')), ...[2001, 2501].map(line('minus', '-'))].join(''))
    const starts = Array.from({ length: 60 }, (_, at) => 130 + at)
    const mutated = (rna) => rna.slice(0, 215) + 'CGTA'['ACGT'.indexOf(rna[215])] + rna.slice(216)
    w.write(
      'spliced.fq',
      fastq(
        [exons[0] + exons[1], exons[2] + exons[3]].flatMap((rna) =>
          starts.map((start) => mutated(rna).slice(start, start + 100)),
        ),
      ),
    )
    w.run('align -f genome.fa -g genes.gtf -i spliced.fq -o spliced.bam')
    w.run('count -b spliced.bam -f genome.fa --library forward -o genome.csv')
    w.run('extract -i genome.csv -g genes.gtf --transcripts -o spliced.csv')
    for (const name of ['plus', 'minus']) {
      const found = (title) =>
        w
          .rows('spliced.csv')
          .filter((row) => row.ChrID === name && row[title] > 0)
          .map((row) => [row.pipe_truncation_ChrPos, row[title]])
      expect(found('rf_mutation_Count')).toEqual([[216, 60]])
      expect(found('pipe_truncation_count')).toEqual(starts.map((start) => [start, 1]))
    }
  })

  test('each fault gets a plain message, and leaves no BAM', () => {
    const lines = gunzipSync(w.bytes('sim/treated_2.fastq.gz'))
      .toString()
      .split(/(?<=\n)/)
    w.write('cut.fq.gz', w.bytes('sim/treated_2.fastq.gz').subarray(0, 9000))
    w.write('cut.fq', lines.slice(0, 402).join(''))
    w.write('fewer.fq', lines.slice(0, 400).join(''))
    w.write('shifted.fq', lines.slice(4).join(''))
    w.write('foreign.fq', fastq(Array.from({ length: 50 }, () => bases(80))))
    const [single, paired] = [
      'align -f sim/ref.fa -o bad.bam -i',
      'align -f sim/ref.fa -o bad.bam -i sim/treated_1.fastq.gz -m',
    ]
    w.refuse(`${single} cut.fq.gz`, /cut\.fq\.gz.*(cut|truncated|corrupt)/)
    w.refuse(`${single} cut.fq`, /cut\.fq.*cut off/)
    w.refuse(`${paired} fewer.fq`, /do not pair up: the second file ends after 100 reads/)
    w.refuse(`${paired} shifted.fq`, /do not pair up: read 1 is/)
    w.refuse(`${single} foreign.fq`, /Only 0.0% of 50 reads aligned/)
    w.refuse(`${single} fewer.fq --aligner-args=--no-such-flag`, /bowtie2\S* failed.*no-such-flag/)
    w.refuse(`${single} fewer.fq --fastp-args=--no-such-flag`, /fastp failed.*no-such-flag/)
  })

  test('E. coli rRNA from FASTQ scores as well as from the BAMs', () => {
    for (const role of ['treated', 'untreated'])
      w.shell(
        `samtools collate -Ou ${ECOLI}/${role}.bam | samtools fastq -1 ${role}_1.fq.gz -2 ${role}_2.fq.gz -s /dev/null -`,
      )
    w.write(
      'ecoli.csv',
      `sample,treated,untreated,treated_2,untreated_2\nfastq,treated_1.fq.gz,untreated_1.fq.gz,treated_2.fq.gz,untreated_2.fq.gz\nbam,${ECOLI}/treated.bam,${ECOLI}/untreated.bam,,\n`,
    )
    w.run(
      `run -i ecoli.csv -f ${ECOLI}/ref.fa --structure ${ECOLI} --preset shape-map --count-args "--mask-3p 10" -o ecoli`,
    )
    for (const rna of ['16S', '23S']) {
      const [ours, theirs] = ['fastq', 'bam'].map(
        (sample) => w.json(`ecoli/evaluation/${sample}/${rna}_mutation_metrics.json`).auc,
      )
      expect(ours).toBeGreaterThan(Math.max(theirs, { '16S': 0.748, '23S': 0.726 }[rna]))
    }
    expect(column('ecoli/normalized/fastq.csv', 'Position').length).toBeGreaterThan(4400)
    expect(w.read('ecoli/report.html')).toContain('30,000 in')
  })
})
