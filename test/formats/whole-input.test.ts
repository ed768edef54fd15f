// No reader drops a part of its input in silence.
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { readBed } from '../../src/formats/bed.ts'
import { openFasta } from '../../src/formats/fasta.ts'
import { readPrimers } from '../../src/formats/primers.ts'
import { unpacked } from '../../src/formats/reads/unpack.ts'
import { reverseComplement } from '../../src/sequences/complement.ts'
import { Random } from '../../src/stats/random.ts'
import { maskPrimers } from '../../src/steps/count/primers.ts'
import { needing, workspace } from '../support/cli.ts'
import { fasta, randomBases, sam } from '../support/tables.ts'

const w = workspace()
const TEXT = '@r\nACGT\n+\nFFFF\n'

async function textOf(bytes) {
  w.write('reads', bytes)
  let text = ''
  for await (const chunk of unpacked(w.at('reads'))) text += chunk
  return text
}

test.each([1, 4096, (1 << 17) - gzipSync(TEXT).length, 1 << 19])(
  '%i zeros may end a gzip file, but no reads may follow them',
  async (zeros) => {
    const padded = Buffer.concat([gzipSync(TEXT), Buffer.alloc(zeros)])
    expect(await textOf(Buffer.concat([gzipSync(TEXT), padded]))).toBe(TEXT + TEXT)
    await expect(textOf(Buffer.concat([padded, gzipSync(TEXT)]))).rejects.toThrow(/more data after the end|corrupt/)
  },
)

needing('bzip2')('bzip2', () => {
  test('likewise', async () => {
    w.write('lane.fq', TEXT)
    w.shell('bzip2 lane.fq')
    await expect(
      textOf(Buffer.concat([w.bytes('lane.fq.bz2'), Buffer.alloc(99), w.bytes('lane.fq.bz2')])),
    ).rejects.toThrow(/more data after/)
  })
})

test('both intervals of a BEDPE line are taken, and a BED line has one', async () => {
  w.write('p.bed', 'a\t1\t21\ta\t300\t320\tamplicon\t0\t+\t-\na\t30\t50\t7\t60\t+\n')
  expect((await readBed(w.at('p.bed'))).get('a').map(({ start, end, strand }) => `${start} ${end} ${strand}`)).toEqual([
    '1 21 +',
    '300 320 -',
    '30 50 +',
  ])
})

test('both primers of a row are taken', async () => {
  w.write('p.csv', 'Amplicon,Forward,Reverse\none,ACGTACGTACGTAA,GGGTACGTACGTCC\n')
  expect((await readPrimers(w.at('p.csv'))).map(({ bases }) => bases)).toEqual(['ACGTACGTACGTAA', 'GGGTACGTACGTCC'])
})

test.each(['+', '-'])('primers of converted RNA on the strand %s are found', async (strand) => {
  const rna = randomBases(new Random(1), 200)
  w.write('r.fa', fasta({ r: strand === '+' ? rna : reverseComplement(rna) }))
  const converted = rna.replaceAll('C', 'T')
  const primers = [converted.slice(10, 35), reverseComplement(converted.slice(165, 190))].map((bases) => ({
    name: 'p',
    bases,
  }))
  const intervals = new Map()
  await maskPrimers(primers, await openFasta(w.at('r.fa')), intervals, 'CT')
  expect(
    intervals
      .get('r')
      .map(({ start, end }) => `${start} ${end}`)
      .sort(),
  ).toEqual(['10 35', '165 190'])
})

test.each(['rACGTACG', 'ACGTAC+rGGTTAA'])("BCL Convert's UMI %s is one", (umi) => {
  w.write('u.fa', fasta({ r: 'ACGTACGTAC' }))
  const lines = [umi, umi, umi.replace('ACGT', 'TTAA')].map(
    (each, at) => `m:${at}:${each}\t0\tr\t1\t60\t10M\t*\t0\t0\tACGTACGTAC\t*\n`,
  )
  w.write('u.sam', sam({ r: 'ACGTACGTAC' }, []) + lines.join(''))
  w.run('count -b u.sam -f u.fa --umi-in-name -o u.csv')
  expect(w.rows('u.csv')[0].depth).toBe(2)
})
