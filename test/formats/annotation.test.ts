import { expect, test } from 'vitest'
import { readAnnotation } from '../../src/formats/annotation/read.ts'
import { workspace } from '../support/cli.ts'
import { column, countTable, range } from '../support/tables.ts'

const w = workspace()
/** Each line is "type start end attributes". */
function write(lines) {
  const fields = lines.map((line) => /(\S+) (\d+) (\d+) (.*)/.exec(line).slice(1))
  w.write(
    'a.gff',
    fields.map(([type, start, end, rest]) => `r\t.\t${type}\t${start}\t${end}\t.\t+\t.\t${rest}\n`).join(''),
  )
}
async function exonsIn(lines) {
  write(lines)
  const { transcripts } = await readAnnotation(w.at('a.gff'))
  return Object.fromEntries(transcripts.map(({ id, exons }) => [id, exons.map((exon) => exon.join('-')).join(' ')]))
}

test.each([
  [
    'SGD, with parts before their parent and an intron in the UTR',
    [
      'CDS 50 60 Parent=m',
      'five_prime_UTR_intron 20 29 Parent=m',
      'CDS 80 90 Parent=m',
      'mRNA 10 99 ID=m;Parent=g',
      'gene 50 90 ID=g',
    ],
    { m: '10-19 30-60 80-99' },
  ],
  [
    'a type of no list',
    ['V_segment 10 99 ID=v', 'noncoding_exon 10 20 Parent=v', 'pseudogenic_exon 90 99 Parent=v'],
    { v: '10-20 90-99' },
  ],
  ['an exon of two transcripts', ['exon 10 20 Parent=a,b', 'exon 30 40 Parent=b'], { a: '10-20', b: '10-20 30-40' }],
  [
    'a gene that is all of its reference, and named after it',
    ['region 1 90 ID=r:1..90', 'gene 1 90 ID=r'],
    { r: '1-90' },
  ],
  [
    "RefSeq's GTF, with one stand-in for the transcripts of several genes",
    ['10 39', '50 79'].flatMap((place, at) => [
      `gene ${place} gene_id "b${at}"; transcript_id "";`,
      `CDS ${place} gene_id "b${at}"; transcript_id "unknown_transcript_1";`,
    ]),
    { b0: '10-39', b1: '50-79' },
  ],
  ['Prokka', ['CDS 10 39 ID=p1;gene=thrA', 'rRNA 50 90 ID=p2'], { p1: '10-39', p2: '50-90' }],
  ['a CDS alone, in two lines', ['CDS 10 20 ID=c', 'CDS 40 50 ID=c'], { c: '10-20 40-50' }],
  [
    'a CDS beside a bare mRNA',
    ['gene 10 50 ID=g', 'mRNA 10 50 ID=m;Parent=g', 'CDS 10 20 Parent=g', 'CDS 40 50 Parent=g'],
    { m: '10-20 40-50' },
  ],
  ['a frameshift', ['gene 10 50 ID=g', 'CDS 10 20 ID=c;Parent=g', 'CDS 22 50 ID=c;Parent=g'], { g: '10-50' }],
  [
    'two splice forms on one gene',
    ['gene 10 90 ID=g', 'CDS 10 20 ID=a;Parent=g', 'CDS 80 90 ID=a;Parent=g', 'CDS 10 50 ID=b;Parent=g'],
    { a: '10-20 80-90', b: '10-50' },
  ],
  [
    'an operon',
    [
      'gene 10 40 ID=g',
      'gene 60 90 ID=h',
      'mRNA 10 90 ID=m;Parent=g,h',
      'CDS 10 40 ID=a;Parent=m',
      'CDS 60 90 ID=b;Parent=m',
    ],
    { m: '10-90' },
  ],
  [
    'a miRNA in its precursor',
    ['gene 10 90 ID=g', 'primary_transcript 10 90 ID=p;Parent=g', 'miRNA 20 41 ID=m;Parent=p'],
    { p: '10-90', m: '20-41' },
  ],
  [
    "RefSeq's GTF",
    [
      'gene 10 90 gene_id "g"; transcript_id "";',
      'CDS 10 30 gene_id "g"; transcript_id "unassigned_1";',
      'CDS 60 87 gene_id "g"; transcript_id "unassigned_1";',
    ],
    { g: '10-30 60-90' },
  ],
  [
    'a circle, in two lines',
    ['region 1 100 ID=x;Is_circular=true', 'CDS 90 100 ID=c', 'CDS 1 20 ID=c'],
    { c: '90-120' },
  ],
])('%s', async (_name, lines, expected) => expect(await exonsIn(lines)).toEqual(expected))

test('what is left out is named, and a gene is found by any of its names', () => {
  write(['gene 10 20 ID=YFL039C;Name=YFL039C;gene=ACT1;Alias=END7', 'repeat_region 30 40 ID=x'])
  w.write('c.csv', countTable(range(100, () => ({}))))
  expect(w.run('extract -i c.csv -g a.gff --transcripts -o t.csv')).toMatch(/left out: 1 repeat_region/)
  for (const name of ['act1', 'END7'])
    expect(w.run(`extract -i c.csv -g a.gff -t ${name} -o g`)).toMatch(/Wrote 11 rows/)
})

test('a gene over a circular origin is wrapped', () => {
  write(['region 1 100 ID=x;Is_circular=true', 'gene 99 103 ID=g'])
  w.write('c.csv', countTable(range(100, (index) => ({ depth: index + 1 }))))
  w.run('extract -i c.csv -g a.gff --transcripts -o t.csv')
  expect(column(w.rows('t.csv'), 'depth')).toEqual([99, 100, 1, 2, 3])
  w.run('extract -i c.csv -g a.gff -t g -o gene')
  expect(column(w.rows('gene_g_depth41.0.csv'), 'pipe_truncation_ChrPos')).toEqual([1, 2, 3, 99, 100])
})
