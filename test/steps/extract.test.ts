import { gzipSync } from 'node:zlib'
import { beforeAll, expect, test } from 'vitest'
import { reverseComplement } from '../../src/sequences/complement.ts'
import { Random } from '../../src/stats/random.ts'
import { workspace } from '../support/cli.ts'
import { countTable, fasta, randomBases, range, sam } from '../support/tables.ts'

const w = workspace()
const random = new Random(8)
const GENOME = { chr1: randomBases(random, 3000) }
const TRANSCRIPTS = [
  {
    id: 'tx1',
    gene: 'RN18S1',
    strand: '+',
    exons: [
      [101, 180],
      [301, 340],
      [701, 800],
    ],
  },
  {
    id: 'tx2',
    gene: 'RN28S1',
    strand: '-',
    exons: [
      [1501, 1580],
      [1901, 1930],
      [2301, 2400],
    ],
  },
].map((transcript) => {
  const places = transcript.exons.flatMap(([start, end]) => range(end - start + 1, (at) => start + at))
  const forward = places.map((position) => GENOME.chr1[position - 1]).join('')
  return {
    ...transcript,
    places: transcript.strand === '+' ? places : places.reverse(),
    sequence: transcript.strand === '+' ? forward : reverseComplement(forward),
  }
})

/** The same read on the transcript and on the genome. Deletions keep clear of the junctions. */
function simulatedRead({ id, strand, places, sequence }, name) {
  const start = random.below(sequence.length - 60)
  const steps = range(60, (at) => {
    const isInside = at > 8 && at < 52 && Math.abs(places[start + at + 7] - places[start + at - 7]) === 14
    const base =
      isInside && at % 16 === 9 && !random.below(6)
        ? ''
        : random.below(25)
          ? sequence[start + at]
          : 'ACGT'[random.below(4)]
    return { position: places[start + at], base }
  })
  const cigar = (list, hasIntrons) =>
    list
      .map(
        ({ position, base }, at) =>
          `${hasIntrons && position - list[at - 1]?.position > 1 ? `${position - list[at - 1].position - 1}N` : ''}1${base ? 'M' : 'D'}`,
      )
      .join('')
  const bases = steps.map(({ base }) => base).join('')
  const ascending = strand === '+' ? steps : steps.toReversed()
  return [
    `${name} 0 ${id} ${start + 1} ${cigar(steps, false)} ${bases}`,
    `${name} ${strand === '+' ? 0 : 16} chr1 ${ascending[0].position} ${cigar(ascending, true)} ${strand === '+' ? bases : reverseComplement(bases)}`,
  ]
}

beforeAll(() => {
  const reads = TRANSCRIPTS.flatMap((transcript) => range(1500, (index) => simulatedRead(transcript, `r${index}`)))
  const sequences = Object.fromEntries(TRANSCRIPTS.map(({ id, sequence }) => [id, sequence]))
  w.write('tx.fa', fasta(sequences))
  w.write(
    'tx.sam',
    sam(
      sequences,
      reads.map(([onTranscript]) => onTranscript),
    ),
  )
  w.write('genome.fa', fasta(GENOME))
  w.write(
    'genome.sam',
    sam(
      GENOME,
      reads.map(([, onGenome]) => onGenome),
    ),
  )
  const line = (type, [start, end], strand, attributes) =>
    `chr1\tsim\t${type}\t${start}\t${end}\t.\t${strand}\t.\t${attributes}\n`
  w.write(
    'a.gtf',
    TRANSCRIPTS.flatMap(({ id, gene, strand, exons }) =>
      exons.map((exon) => line('exon', exon, strand, `gene_id "g_${id}"; transcript_id "${id}"; gene_name "${gene}";`)),
    ).join(''),
  )
  const gff = TRANSCRIPTS.flatMap(({ id, gene, strand, exons }) => {
    const whole = [exons[0][0], exons[2][1]]
    return [
      line('gene', whole, strand, `ID=g_${id};Name=${gene}`),
      line('mRNA', whole, strand, `ID=${id};Parent=g_${id}`),
      ...exons.toReversed().map((exon) => line('exon', exon, strand, `Parent=${id}`)),
    ]
  })
  w.write('a.gff3.gz', gzipSync(`##gff-version 3\n${gff.join('')}`))
  w.run('count -b genome.sam -f genome.fa -o genome.csv --library forward')
})

test.each([
  ['a.gtf', ''],
  ['a.gff3.gz', '--collapse 6 --mask-3p 9'],
])('simulated spliced reads give the table of their transcripts: %s %s', (annotation, flags) => {
  w.run(`count -b tx.sam -f tx.fa -o direct.csv ${flags}`)
  w.run(`count -b genome.sam -f genome.fa -o spliced.csv --library forward ${flags}`)
  w.run(`extract -i spliced.csv -g ${annotation} --transcripts -o extracted.csv`)
  expect(w.rows('direct.csv').length).toBeGreaterThan(400)
  expect(w.read('extracted.csv')).toBe(w.read('direct.csv'))
  expect(w.json('extracted.summary.json').references).toEqual(w.json('direct.summary.json').references)
})

test('a target matches part of a name, and each gene gets its own file', () => {
  w.run('extract -i genome.csv -g a.gff3.gz -t s1 -o genes/x --relative-position --threads 2')
  const own = w
    .rows('genome.csv')
    .filter((row) => row.pipe_truncation_Strand === '-' && row.pipe_truncation_ChrPos <= 2400)
  const name = `genes/x_RN28S1_depth${(own.reduce((sum, row) => sum + row.depth, 0) / own.length).toFixed(1)}.csv`
  expect(w.rows(name)).toEqual(
    own.map((row) => ({ ...row, pipe_truncation_ChrPos: row.pipe_truncation_ChrPos - 1500 })),
  )
  expect(w.list('genes')).toHaveLength(4)
  w.refuse('extract -i genome.csv -g a.gtf -t ACTB -o none', /no gene whose ID or name holds "ACTB"/)
})

test('hazard: a genome counted with the wrong library', () => {
  w.run('count -b genome.sam -f genome.fa -o wrong.csv --library reverse')
  w.refuse('extract -i wrong.csv -g a.gtf -t 18S -o none', /other strand has the reads/)
  expect(w.run('extract -i wrong.csv -g a.gtf --transcripts -o wrong-tx.csv')).toMatch(/other strand has the reads/)
})

test('bam-readcount input, and an annotation of other names', () => {
  w.write('counts.txt', 'chr1\t150\tA\t10\t=:0:0\tA:8:0\tC:2:0\n')
  w.run('extract -i counts.txt --input-format bam-readcount -g a.gtf -t 18S -o brc')
  expect(w.rows('brc_RN18S1_depth10.0.csv')).toMatchObject([
    { rf_mutation_Count: 2, pipe_truncation_count: Number.NaN },
  ])
  w.write('ensembl.gtf', w.read('a.gtf').replaceAll('chr1', '1'))
  w.refuse(
    'extract -i genome.csv -g ensembl.gtf --transcripts -o none.csv',
    /puts these genes on 1, but genome\.csv has chr1/,
  )
})

test('a broken escape in GFF3 is an error with its line', () => {
  w.write('escape.gff', 'chr1\t.\tgene\t1\t9\t.\t+\t.\tID=g;Note=50%e9\n')
  w.refuse('extract -i genome.csv -g escape.gff --transcripts -o none.csv', /escape\.gff, line 1: .*%25/)
})

test('in GTF a percent sign is itself', () => {
  w.write('percent.csv', countTable([{ name: '50%41' }]))
  w.write('percent.gtf', '50%41\t.\texon\t1\t1\t.\t+\t.\ttranscript_id "t";\n')
  w.run('extract --transcripts -i percent.csv -g percent.gtf -o percent-out.csv')
  expect(w.rows('percent-out.csv')).toMatchObject([{ ChrID: 't', depth: 100 }])
})

test('plot cuts genes out of a chromosome, each on its strand', () => {
  w.run('plot -M genome.csv -g a.gtf -o plots -c 0.1')
  expect(w.list('plots/high')).toEqual(['RN18S1.svg', 'RN28S1.svg'])
  expect(w.read('plots/high/RN28S1.svg')).toContain('chr1:1,501-2,400 (-)')
})
