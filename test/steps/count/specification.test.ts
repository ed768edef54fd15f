// What the SAM specification allows, or leaves unknown, and common aligners seldom write.
import { beforeAll, describe, expect, test } from 'vitest'
import { deflateBlock, EOF_BLOCK } from '../../../src/io/bgzf.ts'
import { Random } from '../../../src/stats/random.ts'
import { needing, workspace } from '../../support/cli.ts'
import { bgzf, byPosition, randomAlignments, randomReferences, rawBam } from '../../support/random-alignments.ts'
import { column, fasta, sam } from '../../support/tables.ts'

const w = workspace()
const REFERENCES = { r: 'ACGTTTTGCA', other: 'ACGT', 'r:1-2': 'GGGG', 'hla:01': 'CCCC' }
const COUNT = 'count -b in.sam -f r.fa -o out.csv'
beforeAll(() => w.write('r.fa', fasta(REFERENCES)))

/** Whole SAM lines, with spaces for tabs. */
function writeSam(...lines) {
  w.write('in.sam', sam(REFERENCES, []) + lines.map((line) => `${line.replaceAll(' ', '\t')}\n`).join(''))
}

function depths(lines, flags = '') {
  writeSam(...lines)
  w.run(`${COUNT} ${flags}`)
  return column(w.rows('out.csv'), 'depth').join('')
}

test.each([
  ['mates count once', ['p 65 r 1 9 2M = 1 0 AC *', 'p 129 r 1 9 2M = 1 0 AC *'], '11'],
  ['the name * joins no reads', ['* 65 r 1 9 2M = 1 0 AC *', '* 129 r 1 9 2M = 1 0 AC *'], '22'],
  ['two first reads are no pair', ['p 65 r 1 9 2M = 5 0 AC *', 'p 65 r 1 9 2M = 5 0 AC *'], '22'],
  ['reads of unknown order are a pair', ['p 1 r 1 9 2M = 1 0 AC *', 'p 1 r 1 9 2M = 1 0 AC *'], '11'],
  ['RNEXT means nothing without PNEXT', ['p 65 r 1 9 2M other 0 0 AC *', 'p 129 r 1 9 2M other 0 0 AC *'], '11'],
  ['pair flags mean nothing without 0x1', ['p 64 r 1 9 2M = 1 0 AC *', 'p 128 r 1 9 2M = 1 0 AC *'], '22'],
  ['reserved flags are ignored', ['a 61440 r 1 9 2M * 0 0 AC *'], '11'],
  ['the CG tag holds the real CIGAR', ['a 0 r 1 9 3S4N * 0 0 ACT * CG:B:I,32,18,16'], '1111'],
])('%s', (_name, lines, expected) => expect(depths(lines)).toBe(expected))

test('two libraries that share their read names are both counted when merged', () => {
  const [first, second] = ['p 65 r 1 9 2M = 2 0 AC *', 'p 129 r 2 9 2M = 1 0 CG *']
  expect(depths([first, first, second, second])).toBe('222')
})

test('thousands of reads with one name pair up as far as they can, and the rest count alone', () => {
  const firsts = Array(5000).fill('p 65 r 1 9 2M = 2 0 AC *')
  const seconds = Array(3000).fill('p 129 r 2 9 2M = 1 0 CG *')
  writeSam(...firsts, ...seconds)
  w.run(COUNT)
  expect(column(w.rows('out.csv'), 'depth')).toEqual([5000, 5000, 3000])
})

test('a mapping quality of 255 passes any threshold', () =>
  expect(depths(['a 0 r 1 255 2M * 0 0 AC *', 'b 0 r 1 59 2M * 0 0 AC *'], '--min-map-qual 60')).toBe('11'))

test('a read across the join of a circular reference is cut there, with a warning', () => {
  writeSam('a 0 r 9 9 4M * 0 0 CAAC *')
  expect(w.run(COUNT)).toMatch(/1 record ran past the end/)
  expect(column(w.rows('out.csv'), 'pipe_truncation_ChrPos')).toEqual([8, 9, 10])
})

test.each([
  ['a 0 r 1 9 1M268435457N1M * 0 0 AC *', /line 5: .* is not a CIGAR/],
  ['a 0 r 1 9 2M * 0 0 A1 *', /line 5: SEQ is "A1"/],
  ['a 0 r 1 9 2M * 0 0 AC I\x01', /line 5: QUAL is/],
])('%s is refused', (line, pattern) => {
  writeSam(line)
  w.refuse(COUNT, pattern)
})

describe('regions of names that hold a colon', () => {
  const LINES = ['a 0 r 1 9 3M * 0 0 ACG *', 'b 0 r:1-2 1 9 4M * 0 0 GGGG *', 'c 0 hla:01 1 9 3M * 0 0 CCC *']
  test.each([
    ['{r}:1-2', '11'],
    ['{r:1-2}', '1111'],
    ['hla:01', '111'],
    ['hla:01:3', '1'],
  ])('%s', (region, expected) => expect(depths(LINES, `--region ${region}`)).toBe(expected))
  test('one that can be read both ways is refused', () => {
    writeSam(...LINES)
    w.refuse(`${COUNT} --region r:1-2`, /Write \{r:1-2\} or \{r\}:1-2/, 2)
  })
})

test('BGZF with further extra fields, and an end-of-file block in the middle', () => {
  const references = randomReferences(new Random(1))
  const raw = rawBam(references, randomAlignments(new Random(2), references, 30).sort(byPosition))
  const withField = (data) => {
    const plain = deflateBlock(data)
    const block = Buffer.concat([plain.subarray(0, 12), Buffer.from('XY\x01\0z'), plain.subarray(12)])
    block.writeUInt16LE(11, 10)
    block.writeUInt16LE(block.length - 1, 21)
    return block
  }
  w.write('random.fa', fasta(references))
  w.write('plain.bam', bgzf(raw))
  w.write(
    'odd.bam',
    Buffer.concat([withField(raw.subarray(0, 999)), EOF_BLOCK, withField(raw.subarray(999)), EOF_BLOCK]),
  )
  for (const name of ['plain', 'odd']) w.run(`count -b ${name}.bam -f random.fa -o ${name}.csv`)
  expect(w.read('odd.csv')).toBe(w.read('plain.csv'))
})

needing('samtools')('CRAM gives the table of its BAM', () => {
  beforeAll(() => {
    w.run('simulate -o sim --paired -n 300')
    w.shell("cp sim/ref.fa t.fa; sed '/^>/!y/T/U/' t.fa > u.fa; sed '3s/^../XR/' t.fa > x.fa")
  })
  test.each([
    ['version=2.1', 't', 't'],
    ['version=3.1,archive', 't', 't'],
    ['lossy_names', 't', 't'],
    ['no_ref', 't', 't'],
    ['embed_ref', 't', 't'],
    ['seqs_per_slice=7,slices_per_container=3', 't', 't'],
    ['version=3.0', 'u', 'u'],
    ['version=3.0', 't', 'u'],
    ['version=3.0', 'x', 'x'],
  ])('%s, made with %s.fa and read with %s.fa', (options, made, read) => {
    w.shell(`samtools view -T ${made}.fa -O cram,${options} -o in.cram sim/treated.bam`)
    w.run(`count -b in.cram -f ${read}.fa -o cram.csv`)
    w.run(`count -b sim/treated.bam -f ${read}.fa -o bam.csv`)
    expect(w.read('cram.csv')).toBe(w.read('bam.csv'))
  })
})
