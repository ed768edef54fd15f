// Seeded damage to what our own parsers read. FUZZ_RUNS raises the number of cases.
import { constants, crc32, deflateRawSync, inflateRawSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { openAlignments } from '../../../src/formats/alignments/open.ts'
import { readAnnotation } from '../../../src/formats/annotation/read.ts'
import { readBed } from '../../../src/formats/bed.ts'
import { openFasta } from '../../../src/formats/fasta.ts'
import { readStructures } from '../../../src/formats/structures/read.ts'
import { COUNT_COLUMNS, REACTIVITY_COLUMNS } from '../../../src/formats/tables/columns.ts'
import { Table } from '../../../src/formats/tables/table.ts'
import { checksumOf } from '../../../src/io/crc.ts'
import { InputError } from '../../../src/io/errors.ts'
import { OutputFile } from '../../../src/io/outputs.ts'
import { Random } from '../../../src/stats/random.ts'
import { Counter } from '../../../src/steps/count/engine/counter.ts'
import { ThreadPool } from '../../../src/steps/count/engine/thread-pool.ts'
import { applySettings } from '../../../src/steps/count/settings.ts'
import { workspace } from '../../support/cli.ts'
import { DEFAULTS } from '../../support/plain-counter.ts'
import { bgzf, byPosition, randomAlignments, randomReferences, rawBam } from '../../support/random-alignments.ts'
import { countTable, fasta, randomBases, range, reactivityTable } from '../../support/tables.ts'

const w = workspace()
const RUNS = Number(process.env.FUZZ_RUNS ?? 300)

function damage(random, original, alphabet) {
  let bytes = Buffer.from(original)
  for (let left = 1 + random.below(3); left > 0; left--) {
    const at = random.below(bytes.length)
    const kind = random.below(8)
    if (kind === 0) bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + random.below(20))])
    else if (kind === 1) bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(random.below(bytes.length))])
    else
      bytes[at] = alphabet
        ? alphabet.charCodeAt(random.below(alphabet.length))
        : [0, 0xff, 0x7f, random.below(256)][random.below(4)]
  }
  return bytes
}

/** Only success or a plain message will do, and both must occur. */
async function expectPlainOutcomes(attempt) {
  const outcomes = new Set()
  for (let seed = 0; seed < RUNS; seed++) {
    const outcome = await attempt(new Random(seed)).then(
      () => 'read',
      (error) => (error instanceof InputError ? 'refused' : `seed ${seed}: ${error.stack}`),
    )
    outcomes.add(outcome)
  }
  expect([...outcomes].sort()).toEqual(['read', 'refused'])
}

test('inflating agrees with zlib on whole and on damaged streams, and stays inside its block', () => {
  const pool = new ThreadPool(1)
  const [input, output] = [pool.allocate(1 << 20), pool.allocate(1 << 17)]
  const inflate = (stream, size) => {
    pool.bytes.set(stream, input)
    pool.bytes.fill(7, output + size, output + size + 400)
    const isWhole = pool.kernel.inflateBlock(0, input, input + stream.length, output, output + size)
    expect(pool.bytes.subarray(output + size, output + size + 400).every((byte) => byte === 7)).toBe(true)
    return isWhole ? pool.bytes.subarray(output, output + size) : undefined
  }
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed)
    // Very uneven frequencies give codes of the greatest length.
    const piece = () =>
      random.below(2)
        ? Buffer.from(range(random.below(3000), () => Math.floor(random.exponential() * (1 + (seed % 30)))))
        : Buffer.from(randomBases(random, 1 + random.below(20)).repeat(random.below(60)))
    const data = Buffer.concat(range(random.below(40), piece)).subarray(0, 0x10000)
    const strategy = [constants.Z_DEFAULT_STRATEGY, constants.Z_FIXED, constants.Z_HUFFMAN_ONLY, constants.Z_RLE][
      seed % 4
    ]
    const stream = deflateRawSync(data, { level: random.below(10), strategy, memLevel: 1 + random.below(9) })
    expect(inflate(stream, data.length)?.equals(data), `seed ${seed}`).toBe(true)
    const damaged = damage(random, stream)
    let expected
    try {
      expected = inflateRawSync(damaged)
    } catch {
      expected = undefined
    }
    const found = inflate(damaged, data.length)
    if (expected?.length === data.length) expect(found?.equals(expected), `seed ${seed}`).toBe(true)
  }
})

test("the folded checksum is zlib's, whatever the block's size and place, and whatever was folded before", () => {
  const [pool, random] = [new ThreadPool(1), new Random(1)]
  const room = pool.allocate(1 << 17)
  pool.bytes.set(
    range(1 << 17, () => random.below(256)),
    room,
  )
  for (const size of [0, 1, 9599, 9600, 9601, 9615, 9616, 0x10000, ...range(200, () => random.below(0x10001))]) {
    const start = room + random.below(0x10000)
    expect(
      checksumOf((...place) => pool.kernel.foldForChecksum(0, ...place), pool.bytes, start, start + size),
      `${size} bytes`,
    ).toBe(crc32(pool.bytes.subarray(start, start + size)))
  }
})

test.each(['records', 'blocks'])('damaged BAM %s', async (layer) => {
  const references = randomReferences(new Random(1))
  const raw = rawBam(references, randomAlignments(new Random(2), references, 15).sort(byPosition))
  w.write('ref.fa', fasta(references))
  const reference = await openFasta(w.at('ref.fa'))
  const file = new OutputFile(w.at(`${layer}.csv`))
  const fresh = () => new Counter(1, undefined, reference, { intervals: new Map(), lowerCase: false })
  let counter = fresh()
  await expectPlainOutcomes(async (random) => {
    w.write(
      'fuzz.bam',
      layer === 'records'
        ? bgzf(damage(random, raw), 700)
        : random.below(20)
          ? damage(random, bgzf(raw, 700))
          : bgzf(raw),
    )
    const source = await openAlignments(w.at('fuzz.bam'), { fasta: reference })
    applySettings(
      counter.pool,
      { ...DEFAULTS, library: 'forward', collapse: 3, 'mask-3p': 4 },
      source.references,
      undefined,
      '',
    )
    await counter
      .count(source, { file }, () => {})
      .catch((error) => {
        // The product exits here, and leaves its counter as it is.
        counter = fresh()
        throw error
      })
  })
})

const readTable = (columns) => async (path) => {
  const table = await Table.open(path)
  Array.from(table.profiles(columns))
  table.close()
}
const GTF =
  'c\t.\tgene\t1\t90\t.\t+\t.\tgene_id "g";\nc\t.\texon\t1\t20\t.\t+\t.\tgene_id "g"; transcript_id "t";\nc\t.\texon\t30\t90\t.\t+\t.\tID=e;Parent=t\n'

test.each([
  [
    'count table',
    countTable(range(30, (at) => ({ name: at < 9 ? 'a' : '"b,c"', mutations: at }))),
    readTable(COUNT_COLUMNS),
  ],
  ['reactivity table', reactivityTable(range(30, (at) => at / 7)).replaceAll(',', ';'), readTable(REACTIVITY_COLUMNS)],
  ['dot-bracket', '>a\nGGGAAACCCAAGG\n(((.[.)))..]. (-1.20)\n>b\nGGAACC\n(A..)a\n', (path) => readStructures([path])],
  ['CT', '4 title\n1 G 0 2 4 1\n2 A 1 3 0 2\n3 A 2 4 0 3\n4 C 3 0 1 4\n', (path) => readStructures([path])],
  ['BED', 'track name=x\nr\t1\t20\tprimer\nr\t50\t70\n', readBed],
  ['annotation', GTF, readAnnotation],
])('a damaged %s', async (_name, text, read) => {
  await expectPlainOutcomes(async (random) => {
    w.write('fuzz.txt', damage(random, text, '\n\r\t ,;"()[]<>#.-+%=eN0199\xff'))
    await read(w.at('fuzz.txt'))
  })
})
