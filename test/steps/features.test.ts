// Cases worked out on paper.
import { expect, test } from 'vitest'
import { letterHeights } from '../../src/charts/logo.ts'
import { giniIndex, giniOfNoise } from '../../src/stats/gini.ts'
import { Random } from '../../src/stats/random.ts'
import { RunningMean } from '../../src/stats/running-mean.ts'
import { unsupportedIsoforms } from '../../src/steps/extract/isoforms.ts'
import { similarityOf } from '../../src/steps/report/similarity.ts'
import { workspace } from '../support/cli.ts'
import { range } from '../support/tables.ts'

const w = workspace()
/** 60 bases. The CDS is 11 to 40, and each base's value is its position. */
const BASES = `${'C'.repeat(10)}ATG${'GCA'.repeat(8)}TAA${'C'.repeat(20)}`

function writeTable(name) {
  const rows = Array.from(BASES, (base, at) => `${name},+,${at + 1},${base},NaN,${at + 1},NaN,0\n`)
  w.write(
    't.csv',
    `ChrID,Strand,Position,Base,reactivity_stop,reactivity_mutation,stderr_stop,stderr_mutation\n${rows.join('')}`,
  )
}

const annotation = (lines) =>
  lines.map(([type, start, end, attributes]) => `c\t.\t${type}\t${start}\t${end}\t.\t-\t.\t${attributes}\n`).join('')
/** On the minus strand: bases 1 to 25 lie at 225 down to 201, and 26 to 60 at 135 down to 101. */
const parts = (attributes, cdsEnd) =>
  [
    ['exon', 101, 135],
    ['exon', 201, 225],
    ['CDS', 201, 215],
    ['CDS', cdsEnd, 135],
  ].map((line) => [...line, attributes])
const GTF = 'gene_id "g"; transcript_id "t"; gene_name "ABC";'
const HEADER = 't|g|-|-|ABC-201|ABC|60|UTR5:1-10|CDS:11-40|UTR3:41-60|'

test.each([
  [
    "GENCODE's GTF",
    't',
    '-g',
    annotation([...parts(GTF, 124), ['start_codon', 213, 215, GTF], ['stop_codon', 121, 123, GTF]]),
  ],
  ['a GTF without codons', 't', '-g', annotation(parts(GTF, 124))],
  [
    "Ensembl's GFF3",
    't',
    '-g',
    annotation([
      ['gene', 101, 225, 'ID=gene:g;Name=ABC'],
      ['mRNA', 101, 225, 'ID=transcript:t;Parent=gene:g'],
      ...parts('Parent=transcript:t', 121),
    ]),
  ],
  [
    "NCBI's GFF3",
    'rna-t',
    '-g',
    annotation([
      ['gene', 101, 225, 'ID=gene-ABC;Name=ABC'],
      ['mRNA', 101, 225, 'ID=rna-t;Parent=gene-ABC;gene=ABC'],
      ...parts('ID=x;Parent=rna-t', 121),
    ]),
  ],
  ["GENCODE's headers", 't', '-f', `>${HEADER}\n${BASES}\n`],
  ['a BED file', 'ABC', '--cds', 'ABC\t10\t40\n'],
])('regions and anchors come from %s', (_style, name, flag, text) => {
  writeTable(name)
  w.write('given.txt', text)
  w.run(`features -i t.csv ${flag} given.txt -o out`)
  expect(
    w.rows('out/transcripts.csv').map(({ Gene, Region, Length, Mean }) => [Gene, Region, Length, Mean].join(' ')),
  ).toEqual(['ABC transcript 60 30.5', 'ABC 5UTR 10 5.5', 'ABC CDS 30 25.5', 'ABC 3UTR 20 50.5'])
  const atZero = Object.fromEntries(
    w.rows('out/metagene.csv').flatMap(({ Anchor, Offset, Mean }) => (Offset === 0 ? [[Anchor, Mean]] : [])),
  )
  expect(atZero).toEqual({ start_codon: 11, stop_codon: 38, ...(flag === '-g' && { junction: 26 }) })
})

test('intervals on the genome and a motif are set against the same letters elsewhere', () => {
  writeTable('t')
  w.write('genes.gtf', annotation(parts(GTF, 124)))
  // Bases 1 to 4, and on the other strand some that do not count.
  w.write('sites.bed', 'c\t221\t225\tx\t0\t-\nc\t200\t210\ty\t0\t+\n')
  w.run('features -i t.csv -g genes.gtf --intervals sites.bed --motif AUR -o out')
  const meanOf = (letter, without) => {
    const places = range(60, (at) => at + 1).filter((place) => BASES[place - 1] === letter && !without.includes(place))
    return places.reduce((sum, place) => sum + place) / places.length
  }
  const [interval, motif] = w.rows('out/enrichment.csv')
  expect([interval.Places, interval.Mean, motif.Places, motif.Mean]).toEqual([1, 2.5, 2, 25])
  expect(interval.Background).toBeCloseTo(meanOf('C', [1, 2, 3, 4]), 1)
  w.write('other.bed', 'chr9\t1\t5\n')
  w.refuse('features -i t.csv -g genes.gtf --intervals other.bed -o none', /chr9, which are neither/)
})

test("the Gini index, and that of noise alone against a simulation's", () => {
  expect([giniIndex([1, 1, 1]), giniIndex([-5, 0, 0, 4]), giniIndex([1, 2, 3, 4])]).toEqual([0, 0.75, 0.25])
  const random = new Random(1)
  for (const error of [0.1, 1, 3])
    expect(giniOfNoise(1, error)).toBeCloseTo(
      giniIndex(Float64Array.from(range(200_000, () => 1 + error * random.normal())).sort()),
      2,
    )
})

test("a mean's interval and p-value are SciPy's, and a logo's heights are in bits", () => {
  const mean = new RunningMean()
  for (const value of [1, 2, 3, 4, 5]) mean.add(value)
  expect([...mean.interval, mean.p].map((value) => value.toFixed(3))).toEqual(['1.037', '4.963', '0.013'])
  expect([letterHeights([4, 0, 0, 0]), letterHeights([2, 2, 0, 0]), letterHeights([1, 1, 1, 1])]).toEqual([
    [2, 0, 0, 0],
    [0.5, 0.5, 0, 0],
    [0, 0, 0, 0],
  ])
})

test.each([
  ['its junction has no read', 100, ['101-200', '301-400'], ['skipping']],
  ['the gene is shallow', 99, ['101-200', '301-400'], []],
  ['one read crosses it', 100, ['101-200', '301-400', '101-400'], []],
  ['the table has no junctions', 100, undefined, []],
])('an isoform that skips an exon, if %s', (_case, depth, introns, expected) => {
  const gene = [
    {
      id: 'full',
      exons: [
        [1, 100],
        [201, 300],
        [401, 500],
      ],
    },
    {
      id: 'skipping',
      exons: [
        [1, 100],
        [401, 500],
      ],
    },
  ]
  const found = unsupportedIsoforms(gene, { depthIn: () => depth, introns: introns && new Set(introns) })
  expect(found.map(({ id }) => id)).toEqual(expected)
})

test('an isoform with an unread exon of its own goes, but never all of a gene', () => {
  const gene = [
    {
      exons: [
        [1, 100],
        [201, 300],
      ],
    },
    { exons: [[1, 300]] },
  ]
  const depthIn = ([start, end]) => (start > 105 && end < 195 ? 0 : 500)
  expect(unsupportedIsoforms(gene, { depthIn, introns: undefined })).toEqual([gene[1]])
  expect(unsupportedIsoforms(gene, { depthIn, introns: new Set() })).toEqual([])
})

test('a swapped sample is named, and the first component parts the kinds', () => {
  const random = new Random(1)
  const kinds = range(2, () => range(300, () => random.normal()))
  const samples = [0, 0, 1, 1, 1, 1].map((kind, at) => ({
    name: `s${at}`,
    condition: at < 3 ? 'a' : 'b',
    values: Float64Array.from(kinds[kind], (value) => value + 0.3 * random.normal()),
  }))
  const { misplaced, components, explained } = similarityOf(
    [...samples, { name: 'empty', values: new Float64Array(300).fill(Number.NaN) }],
    '',
  )
  expect(misplaced).toEqual([undefined, undefined, 'b', undefined, undefined, undefined])
  expect(components.map(([first]) => first * components[0][0] > 0)).toEqual([true, true, false, false, false, false])
  expect(explained[0]).toBeGreaterThan(0.7)
})
