// Compact tables hold what plain ones do, and zlib, bgzip and samtools are the judges of their bytes.
import { readdirSync } from 'node:fs'
import { gunzipSync, gzipSync } from 'node:zlib'
import { beforeAll, describe, expect, test } from 'vitest'
import { packBlock } from '../../src/io/gzip-kernel.ts'
import { Random } from '../../src/stats/random.ts'
import { needing, workspace } from '../support/cli.ts'
import { range } from '../support/tables.ts'

const w = workspace()
const textOf = (path) => (path.endsWith('.gz') ? gunzipSync(w.bytes(path)) : w.bytes(path)).toString()
const withValues = (text) => text.replace(/^.*,[ACGTUN](,NaN)+\n/gm, '')

test('any bytes come back from the deflater through zlib', () => {
  const random = new Random(1)
  for (const length of [1, 2, 7, 8, 9, 300, 0xff00, ...range(60, () => 1 + random.below(0xff00))]) {
    const [letters, repeats] = [1 + random.below(256), random.below(3)]
    const bytes = Buffer.alloc(length)
    for (let at = 0; at < length; ) {
      const back = 1 + random.below(Math.min(at, 40_000) || 1)
      const copied = at > 0 && random.below(4) < repeats ? random.below(600) : 0
      for (const end = Math.min(length, at + copied); at < end; at++) bytes[at] = bytes[at - back]
      // Skewed, so that some codes would pass 15 bits.
      if (at < length)
        bytes[at++] = repeats === 0 && letters < 99 ? Math.clz32(random.below(2 ** 31)) : random.below(letters)
    }
    expect(gunzipSync(packBlock(bytes)).equals(bytes), `${length} bytes`).toBe(true)
  }
})

beforeAll(() => {
  for (const [name, seed] of [
    ['a', 1],
    ['b', 2],
  ])
    w.run(`simulate -o ${name} --length 3000 -n 9000 --mutation-rate 0.0${2 + seed}`)
  // Long enough to get an index.
  w.run('simulate -o long --length 9000 -n 4000')
  w.run('count -b long/treated.bam -f long/ref.fa -o plain.csv')
  w.run('count -b long/treated.bam -f long/ref.fa -o packed.csv.gz -t 1')
})

describe('a compact count table', () => {
  test('is the plain one, with the same bytes from any number of threads', () => {
    expect(textOf('packed.csv.gz')).toBe(w.read('plain.csv'))
    w.run('count -b long/treated.bam -f long/ref.fa -o threads.csv.gz -t 3')
    expect(w.bytes('threads.csv.gz').equals(w.bytes('packed.csv.gz'))).toBe(true)
  })

  test('is read without any scratch file', () => {
    w.run('reactivity -M plain.csv -O expected.csv')
    w.run('reactivity -M packed.csv.gz -O found.csv', { env: { ...process.env, TMPDIR: w.at('nowhere') } })
    w.expectSame('expected.csv', 'found.csv')
  })

  test.each([
    ['plain gzip', () => w.write('odd.csv.gz', gzipSync(w.bytes('plain.csv')))],
    [
      "another table's index",
      () => {
        w.run('count -b long/untreated.bam -f long/ref.fa -o odd.csv.gz')
        w.write('odd.csv.gz', w.bytes('packed.csv.gz'))
        const { index, references } = w.json('odd.summary.json')
        w.write('odd.summary.json', JSON.stringify({ ...w.json('packed.summary.json'), index, references }))
      },
    ],
    [
      'a wrong place in its index',
      () => {
        w.write('odd.csv.gz', w.bytes('packed.csv.gz'))
        w.write('odd.summary.json', w.read('packed.summary.json').replace(/("index": ".{9})./, '$1/'))
        expect(w.read('odd.summary.json')).not.toBe(w.read('packed.summary.json'))
      },
    ],
  ])('opens with %s', (_name, write) => {
    w.write('odd.summary.json', w.bytes('plain.summary.json'))
    write()
    w.run('reactivity -M plain.csv -O expected.csv')
    w.run('reactivity -M odd.csv.gz -O found.csv')
    w.expectSame('expected.csv', 'found.csv')
  })

  test('that is damaged or cut off is refused', () => {
    const bytes = w.bytes('packed.csv.gz')
    w.write('bad.summary.json', w.bytes('packed.summary.json'))
    w.write('bad.csv.gz', bytes.subarray(0, bytes.length >> 1))
    w.refuse('reactivity -M bad.csv.gz -O none.csv', /bad\.csv\.gz/)
    bytes[bytes.length >> 1] ^= 0x55
    w.write('bad.csv.gz', bytes)
    w.refuse('reactivity -M bad.csv.gz -O none.csv', /bad\.csv\.gz/)
  })
})

needing('samtools')('htslib', () => {
  test('takes it for BGZF', () => {
    w.write(
      'fasta.fa.gz',
      Buffer.concat([packBlock(Buffer.from('>r\nACGT\n')), w.bytes('packed.csv.gz').subarray(-28)]),
    )
    expect(w.shell('samtools faidx fasta.fa.gz r:2-3')).toBe('>r:2-3\nCG\n')
  })
})

test.each(['shape-map', 'dms-map'])('a compact run with %s changes no value and no other file', (preset) => {
  const rows = ['a', 'b'].flatMap((name) =>
    ['treated', 'untreated'].map(
      (role, at) => `${name}${at},${'ab'[at]}/treated.bam,${name}/${at ? role : 'untreated'}.bam,${name}\n`,
    ),
  )
  w.write('sheet.csv', `sample,treated,untreated,condition\n${rows.join('')}`)
  const words = `run -i sheet.csv -f a/ref.fa --preset ${preset} --structure a/structure.db --sites`.split(' ')
  for (const [folder, flags] of [
    ['plain', []],
    ['compact', ['--compact']],
  ])
    w.run([...words, '--reactivity-args', '--min-depth 280', '-o', `${preset}/${folder}`, ...flags])
  const listed = (folder) =>
    readdirSync(w.at(`${preset}/${folder}`), { recursive: true })
      .filter(
        (name) =>
          /\.(csv|gz|shape|map|bedGraph|wig|xml|svg|txt)$|metrics\.json$/.test(name) && !/^\.|pipeline_info/.test(name),
      )
      .sort()
  const names = listed('compact')
  expect(names.map((name) => name.replace(/\.gz$/, '')).sort()).toEqual(listed('plain'))
  expect(names).toEqual(
    expect.arrayContaining(['counts/a0.treated.csv.gz', 'comparisons/a_vs_b.changes.csv.gz', 'sites/a0.csv']),
  )
  for (const name of names) {
    const plain = textOf(`${preset}/plain/${name.replace(/\.gz$/, '')}`)
    const isProfile = /^(reactivity|normalized|conditions)\/.*\.gz$/.test(name)
    expect(textOf(`${preset}/compact/${name}`), name).toBe(isProfile ? withValues(plain) : plain)
  }
  expect(textOf(`${preset}/compact/normalized/a0.csv.gz`).length).toBeLessThan(
    w.read(`${preset}/plain/normalized/a0.csv`).length,
  )
  expect(w.read(`${preset}/compact/report.html`)).toContain('href="normalized/a0.csv.gz"')
})
