import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { gunzipSync, gzipSync } from 'node:zlib'
import { beforeAll, describe, expect, test } from 'vitest'
import { cellLabel } from '../../../src/formats/labels.ts'
import { ECOLI, MODTECTOR, needing, workspace } from '../../support/cli.ts'
import { column, fasta, sam } from '../../support/tables.ts'

const w = workspace()
beforeAll(() => {
  w.run('simulate -o sim --cells 40 --paired -n 4000')
  w.run('count -b sim/treated.bam -f sim/ref.fa -o whole.csv')
})

describe('bad input', () => {
  const refuseBam = (bytes, pattern) => {
    w.write('bad.bam', bytes)
    w.refuse('count -b bad.bam -f sim/ref.fa -o new/out.csv', pattern)
  }
  test('hazard: a BAM cut short, or without its end-of-file block', () => {
    const bam = w.bytes('sim/treated.bam')
    for (const length of [0, 10, 100, bam.length >> 1, bam.length - 28])
      refuseBam(bam.subarray(0, length), /bad\.bam is truncated/)
    const piped = w.attempt('count -b - -f sim/ref.fa -o piped.csv', { input: bam.subarray(0, -28) })
    expect([piped.status, w.has('piped.csv')]).toEqual([1, false])
    expect(piped.stderr).toMatch(/truncated/)
  })
  test('a block that fails its checksum', () => {
    const bam = w.bytes('sim/treated.bam')
    bam[bam.length - 28 - 8] ^= 1
    refuseBam(bam, /bad\.bam is corrupt: the block at byte \d+ fails its checksum/)
  })
  test('a file of another kind', () => refuseBam(w.read('sim/ref.fa'), /bad\.bam, line 1: .* is not a SAM record/))
  test('a FASTA that does not match', () => {
    w.write('other.fa', '>other\nACGT\n')
    w.refuse('count -b sim/treated.bam -f other.fa -o out.csv', /other\.fa has no sequence "simulated_rna"/)
    w.write('other.fa', '>simulated_rna\nACGT\n')
    w.refuse('count -b sim/treated.bam -f other.fa -o out.csv', /"simulated_rna" has length 4 here and 200/)
  })
  test('a mask on an unknown reference', () => {
    w.write('mask.bed', 'nowhere\t1\t5\n')
    w.refuse('count -b sim/treated.bam -f sim/ref.fa -o out.csv --mask mask.bed', /mask\.bed, line 1: .*"nowhere"/)
  })
  test('wrong calls exit 2 and suggest the nearest', () => {
    w.refuse('count -b x -f y -o z --colapse 3', /Did you mean --collapse\?/, 2)
    w.refuse('count -b x -f y -o z --library foward', /Did you mean forward\?/, 2)
    w.refuse('count -b x -f y -o z -t two', /--threads needs a whole number/, 2)
    w.refuse('count -b x', /Missing --fasta \(-f\), --output/, 2)
    w.refuse('cuont', /Did you mean count\?/, 2)
  })
  test('an output never replaces an input or a device', () => {
    w.refuse('count -b sim/treated.bam -f sim/ref.fa -o sim/../sim/ref.fa', /is an input/, 2)
    w.refuse('count -b sim/treated.bam -f sim/ref.fa -o out.csv -l sim/treated.bam', /is an input/, 2)
    w.shell('mkfifo pipe')
    w.refuse('count -b sim/treated.bam -f sim/ref.fa -o pipe', /not a regular file/, 2)
  })
})

describe('interruptions leave nothing that looks complete', () => {
  test.each(['count -b sim/treated.bam -f sim/ref.fa -t 3 -o', 'reactivity -M whole.csv -O'])(
    'no room to write: %s',
    (command) => {
      const result = w.exec(['bash', '-c', `ulimit -f 4; exec "$0" ${command} full/out.csv`, MODTECTOR])
      expect([result.status, w.has('full')]).toEqual([1, false])
      expect(result.stderr).toMatch(/full\/out\.csv: the file is larger/)
    },
  )
  test.each(['count -b sim/treated.bam -f sim/ref.fa -o', 'norm -i whole.csv -o'])(
    'a limit on virtual memory gets a remedy that works: %s',
    (command) => {
      const limited = (setting) =>
        w.exec(['bash', '-c', `ulimit -v 8000000; ${setting} "$0" ${command} limited.csv`, MODTECTOR])
      const [setting] = /NODE_OPTIONS=[\w-]+/.exec(limited('').stderr)
      expect(limited(setting).status).toBe(0)
    },
  )
  test('a killed process', async () => {
    const child = spawn(MODTECTOR, ['count', '-b', '-', '-f', 'sim/ref.fa', '-o', 'killed/out.csv'], { cwd: w.folder })
    child.stdin.on('error', () => {}).write(w.bytes('sim/treated.bam').subarray(0, -28))
    await expect.poll(() => w.list('.').join(), { timeout: 20_000 }).toMatch(/killed\/\.out\.csv\.[\w-]+\.partial/)
    child.kill('SIGKILL')
    await once(child, 'close')
    expect(w.has('killed/out.csv')).toBe(false)
    w.run('count -b sim/treated.bam -f sim/ref.fa -o killed/out.csv')
    expect(w.list('killed')).toEqual(['out.csv', 'out.summary.json'])
  })
})

test('a FASTA as people save it gives the clean result', () => {
  const text = w.read('sim/ref.fa')
  const [title, ...lines] = text.split('\n')
  const forms = [
    `\uFEFF${text.replaceAll('\n', '\r\n')}`,
    text.replaceAll('\n', '\r'),
    Buffer.from(`\uFEFF${text}`, 'utf16le'),
    gzipSync(text),
    `\n${title} more\n${lines.join('\n\n').toLowerCase().replaceAll('t', 'u')}`,
  ]
  for (const form of forms) {
    w.write('saved.fa', form)
    w.run('count -b sim/treated.bam -f saved.fa -o saved.csv')
    expect(w.read('saved.csv')).toBe(w.read('whole.csv'))
  }
})

test('gzipped output is the same bytes for any threads', () => {
  w.run('count -b sim/treated.bam -f sim/ref.fa -o one.csv.gz -t 1')
  w.run('count -b sim/treated.bam -f sim/ref.fa -o five.csv.gz -t 5 -w 7')
  expect(w.bytes('five.csv.gz')).toEqual(w.bytes('one.csv.gz'))
  expect(w.read('five.summary.json')).toBe(w.read('one.summary.json'))
  expect(gunzipSync(w.bytes('one.csv.gz')).toString()).toBe(w.read('whole.csv'))
})

describe('cells', () => {
  test('labels', () => {
    expect(['p_RHX672_x.sort.bam', 'a/sample_cell123.sorted.bam', 'plain.bam'].map(cellLabel)).toEqual([
      'RHX672',
      'cell123',
      'plain',
    ])
  })
  test('files, a tag and a batch give the same tables, and merging them gives the pooled count', () => {
    w.run('count --single-cell -b "sim/cells/treated/*.bam" -f sim/ref.fa -o files')
    w.run('count --cell-tag CB -b sim/treated.bam -f sim/ref.fa -o tagged')
    w.run(
      'count --batch -b sim/cells/treated/treated_cell1.bam sim/cells/treated/treated_cell7.bam -f sim/ref.fa -o batch',
    )
    expect(w.list('tagged')).toEqual(w.list('files'))
    expect(w.list('files')).toHaveLength(3 * 40 + 1)
    for (const other of ['tagged/cell7.csv', 'batch/treated_cell7.csv'])
      expect(w.read(other)).toBe(w.read('files/cell7.csv'))
    expect(new Set(column(w.rows('files/cells.csv'), 'fragments'))).toEqual(new Set([100]))
    w.run('merge -i "files/*.csv" -o merged.csv')
    expect(w.read('merged.csv')).toBe(w.read('whole.csv'))
    expect(w.json('merged.summary.json').records).toEqual(w.json('whole.summary.json').records)
  })
  test('two files with one label stop before any work', () => {
    w.shell('cp sim/treated.bam Twin_a.bam; cp sim/treated.bam twin_a.bam')
    w.refuse('count --single-cell -b Twin_a.bam twin_a.bam -f sim/ref.fa -o clash', /both get the label "twin"/)
  })
  test('a label that would hide its table from merge is refused', () => {
    w.shell('cp sim/treated.bam dose_.5.bam')
    w.refuse('count --single-cell -b dose_.5.bam -f sim/ref.fa -o hidden', /gets the label "\.5"/)
  })
  test('an empty cell gets an empty table and a warning', () => {
    w.write('r.fa', fasta({ r: 'ACGT' }))
    w.write('x_empty.sam', sam({ r: 'ACGT' }, ['a 1024 r 1 1M A']))
    expect(w.run('count --single-cell -b x_empty.sam -f r.fa -o empty')).toMatch(/Warning: Cell empty/)
    expect(w.rows('empty/empty.csv')).toEqual([])
    expect(w.rows('empty/cells.csv')[0].mutation_rate).toBeNaN()
  })
})

needing(
  'samtools',
  'bgzip',
  'data',
)('other forms of the same reads', () => {
  const flags = '--collapse 6 --mask-3p 10'
  beforeAll(() => {
    w.shell(`cp ${ECOLI}/{ref.fa,treated.bam} .; samtools index treated.bam; samtools view -h treated.bam > t.sam; gzip -k t.sam; samtools view -C -T ref.fa treated.bam > t.cram
      samtools view -C -T ref.fa -O cram,version=3.1 treated.bam > t31.cram; samtools sort -n treated.bam > named.bam; samtools view -u treated.bam > stored.bam; bgzip -c ref.fa > ref.fa.gz; samtools faidx ref.fa.gz`)
    w.run(`count -b treated.bam -f ref.fa -o bam.csv ${flags}`)
  })
  test.each(['t.sam', 't.sam.gz', 't.cram', 't31.cram', 'named.bam', 'stored.bam'])(
    '%s, as a file and on standard input',
    (name) => {
      w.run(`count -b ${name} -f ref.fa.gz -o file.csv ${flags}`)
      w.run(`count -b - -f ref.fa -o piped.csv ${flags}`, { input: w.bytes(name) })
      for (const output of ['file', 'piped'])
        for (const ending of ['.csv', '.summary.json']) w.expectSame(output + ending, `bam${ending}`)
    },
  )
  test.each(['treated.bam', 'named.bam', 't.cram'])('--region on %s gives the rows of the whole', (name) => {
    w.run(`count -b ${name} -f ref.fa -o region.csv --region 23S:1,001-1300 ${flags}`)
    expect(w.rows('region.csv')).toEqual(
      w
        .rows('bam.csv')
        .filter((row) => row.ChrID === '23S')
        .slice(1000, 1300),
    )
  })
  test('a CRAM with the wrong reference, or cut short, is refused', () => {
    w.write('wrong.fa', w.read('ref.fa').replaceAll('GGAA', 'GGAC'))
    w.refuse('count -b t.cram -f wrong.fa -o out.csv', /t\.cram cannot be decoded/)
    w.write('cut.cram', w.bytes('t.cram').subarray(0, -50))
    w.refuse('count -b cut.cram -f ref.fa -o out.csv', /truncated/)
  })
})
