// Known rates, through FASTQ and each aligner, back to the same rates at every base.
import { beforeAll, describe, expect, test } from 'vitest'
import { needing, workspace } from '../../support/cli.ts'
import { fastq, opposite, readMaker, record } from '../../support/read-maker.ts'

const w = workspace()
const make = readMaker(20_261)
const RNAS = { long: 1200, amplicon: 260, trna: 76, mirna: 22 }
const rnas = Object.fromEntries(Object.entries(RNAS).map(([name, length]) => [name, make.bases(length)]))
const ratesOf = (name, rateAt) => Array.from(rnas[name], (_, at) => rateAt(at))
const rates = {
  long: ratesOf('long', (at) => (at % 7 === 3 ? 0.15 : 0)),
  amplicon: ratesOf('amplicon', (at) => (at % 3 === 0 ? 0.08 : 0)),
  trna: ratesOf('trna', (at) => ({ 8: 0.5, 19: 0.4, 25: 0.7, 36: 0.6, 46: 0.4, 57: 0.8 })[at] ?? 0),
  mirna: ratesOf('mirna', () => 0.03),
}
const molecule = (name, start = 0, end = RNAS[name]) => make.copy(rnas[name], rates[name], start, end)
const many = (length, one) => Array.from({ length }, one)
const mates = (inserts, length) =>
  [inserts, inserts.map(opposite)].map((side) => side.map((insert) => make.sequenced(insert, length)))
const somewhere = (least, most) => {
  const length = make.between(least, most)
  const start = make.between(0, RNAS.long - length)
  return molecule('long', start, start + length)
}

/** `seen` are 1-based stretches that must have evidence. */
const LIBRARIES = {
  'short inserts': {
    rna: 'long',
    seen: [[30, 1170]],
    reads: mates(
      many(5000, () => somewhere(28, 45)),
      75,
    ),
  },
  'a 22-base RNA': { rna: 'mirna', seen: [[5, 18]], reads: [many(3000, () => make.sequenced(molecule('mirna'), 50))] },
  'mates that do not meet': {
    rna: 'amplicon',
    seen: [
      [5, 96],
      [165, 256],
    ],
    reads: mates(
      many(1500, () => molecule('amplicon')),
      100,
    ),
  },
  'dense modifications': {
    rna: 'trna',
    seen: [[5, 72]],
    reads: [many(1500, () => make.sequenced(molecule('trna'), 100))],
  },
  'long reads': {
    rna: 'long',
    seen: [[100, 1100]],
    reads: [many(200, () => (make.chance() < 0.5 ? opposite : String)(somewhere(900, 1150)))],
    // STAR takes no read of over 650 bases.
    except: 'star',
  },
}

function expectRates(table, { rna, seen }) {
  const rows = w.rows(table).filter((row) => row.ChrID === rna && row.effective_depth > 0)
  const positions = new Set(rows.map((row) => row.pipe_truncation_ChrPos))
  for (const [first, last] of seen) for (let at = first; at <= last; at++) expect(positions).toContain(at)
  const all = { found: 0, expected: 0 }
  for (const { pipe_truncation_ChrPos: position, rf_mutation_Count: found, effective_depth: depth } of rows) {
    const rate = rates[rna][position - 1]
    // Two neighbouring mismatches are now and then aligned as gaps, which puts one on a silent base.
    const slack = 4.5 * Math.sqrt(depth * rate * (1 - rate)) + 2 + 0.004 * depth
    expect(Math.abs(found - depth * rate), `base ${position}: ${found} of ${depth}`).toBeLessThan(slack)
    all.found += found
    all.expected += depth * rate
  }
  expect(Math.abs(all.found - all.expected)).toBeLessThan(3 * Math.sqrt(all.expected) + 0.01 * all.expected)
}

needing(
  'minimap2',
  'bowtie2',
  'STAR',
  'samtools',
  'bzip2',
  'xz',
  'zstd',
)('round trip', () => {
  const inserts = many(150, () => somewhere(40, 160))
  const [first, second] = mates(inserts, 100)
  const both = (names) =>
    first.map((read, at) => record(names(at, 1), read) + record(names(at, 2), second[at])).join('')

  beforeAll(() => {
    w.write(
      'ref.fa',
      Object.entries(rnas)
        .map(([name, bases]) => `>${name}\n${bases}\n`)
        .join(''),
    )
    for (const [mate, reads] of [first, second].entries()) {
      const [n, text] = [mate + 1, fastq(reads)]
      w.write(`plain_${n}.fq`, text)
      w.write(`crlf_${n}.fq`, `\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`)
      w.write(`uracil_${n}.fq`, text.replaceAll('T', 'U'))
      w.write(`phred64_${n}.fq`, text.replaceAll('F', 'e'))
      w.write(
        `sra_${n}.fq`,
        fastq(reads, (at) => `SRR1.${at + 1}.${n} ${at + 1} length=100`),
      )
      w.write(
        `words_${n}.fq`,
        fastq(reads, (at) => `run/${at}/${['fwd', 'rev'][mate]}\tcomment`),
      )
      for (const [name, adapter] of [
        ['nextera', 'CTGTCTCTTATACACATCTCCGAGCCCACGAGAC'],
        ['small', ['TGGAATTCTCGGGTGCCAAGGAACTCC', 'GATCGTCGGACTGTAGAACTCTGAACG'][mate]],
      ])
        w.write(
          `${name}_${n}.fq`,
          fastq(inserts.map((each) => make.sequenced(mate ? opposite(each) : each, 100, adapter))),
        )
      w.shell(`for program in gzip bzip2 xz zstd; do $program -c plain_${n}.fq > $program-${n}; done`)
    }
    w.write(
      'interleaved.fq',
      both((at, mate) => `r${at}/${mate}`),
    )
    w.write('unsplit.fq', fastq(first.map((read, at) => read + second[at])))
    w.shell('samtools import -1 plain_1.fq -2 plain_2.fq -o reads.ubam -O bam')
  })

  describe.each(['minimap2', 'bowtie2', 'star'])('on %s', (aligner) => {
    const counted = (name, reads, flags = '') => {
      w.run(`align -f ref.fa -x ${aligner} ${reads} -o ${aligner}.${name}.bam ${flags}`)
      w.run(`count -f ref.fa -b ${aligner}.${name}.bam -o ${aligner}.${name}.csv`)
      return `${aligner}.${name}.csv`
    }
    const pair = (stem) => `-i ${stem}1.fq -m ${stem}2.fq`
    beforeAll(() => {
      w.run(`align --build-index -f ref.fa --aligner ${aligner} -o ${aligner}`)
      counted('plain', pair('plain_'))
    })

    test.each(Object.keys(LIBRARIES).filter((name) => LIBRARIES[name].except !== aligner))('%s', (name) => {
      const library = LIBRARIES[name]
      for (const [mate, reads] of library.reads.entries()) w.write(`library${mate + 1}.fq`, fastq(reads))
      expectRates(counted('library', library.reads.length > 1 ? pair('library') : '-i library1.fq'), library)
    })

    test('stops, behind an untemplated base or before a wrong second one', () => {
      const starts = many(600, () => make.between(1, 1100))
      const reads = starts.map((start, at) => {
        const read = rnas.long.slice(start, start + make.between(25, 60))
        const forms = [read, make.other(rnas.long[start - 1]) + read, read[0] + make.other(read[1]) + read.slice(2)]
        return make.sequenced(forms[at % 3], 75)
      })
      w.write('stops.fq', fastq(reads))
      const stops = w.rows(counted('stops', '-i stops.fq', '--signal stop'))
      expect(stops.flatMap((row) => many(row.pipe_truncation_count, () => row.pipe_truncation_ChrPos))).toEqual(
        starts.sort((a, b) => a - b),
      )
    })

    test.each([
      ...['crlf', 'uracil', 'phred64', 'sra', 'words'].map((form) => [form, pair(`${form}_`)]),
      ...['gzip', 'bzip2', 'xz', 'zstd'].map((program) => [program, `-i ${program}-1 -m ${program}-2`]),
      ['interleaved', '-i interleaved.fq'],
      ['unsplit', '-i unsplit.fq'],
      ['unaligned BAM', '-i reads.ubam'],
    ])('%s reads give the table of plain ones', (_, reads) => {
      expect(w.read(counted('form', reads))).toBe(w.read(`${aligner}.plain.csv`))
    })

    test.each(['nextera', 'small'])('the %s adapter is found, and leaves no mutation', (adapter) => {
      const rows = w.rows(counted('form', pair(`${adapter}_`)))
      const depthOf = (table) => table.reduce((sum, row) => sum + row.depth, 0)
      expect(rows.filter((row) => row.rf_mutation_Count > 0 && !rates.long[row.pipe_truncation_ChrPos - 1])).toEqual([])
      expect(depthOf(rows) / depthOf(w.rows(`${aligner}.plain.csv`))).toBeCloseTo(1, 2)
      expect(w.json(`${aligner}.form.summary.json`).alignment.reads_trimmed).toBeGreaterThan(100)
    })
  })
})
