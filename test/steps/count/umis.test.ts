import { beforeAll, expect, test } from 'vitest'
import { needing, workspace } from '../../support/cli.ts'
import { readMaker } from '../../support/read-maker.ts'
import { range } from '../../support/tables.ts'

const w = workspace()
const make = readMaker(3)
const rna = make.bases(600)
beforeAll(() => w.write('ref.fa', `>r\n${rna}\n`))

function line({ name, flags = 0, start, length = 50, mate, tags = '', wrong = -1, quality = 'I', mapq = 30 }) {
  const bases = range(length, (at) => (start + at === wrong ? (rna[wrong] === 'A' ? 'C' : 'A') : rna[start + at])).join(
    '',
  )
  const mateFields = mate === undefined ? ['*', 0] : ['=', mate + 1]
  return [
    name,
    flags,
    'r',
    start + 1,
    mapq,
    `${length}M`,
    ...mateFields,
    0,
    bases,
    quality.repeat(length),
    ...tags.split(' ').filter(Boolean),
  ].join('\t')
}

const pair = (names, start, mate, more = {}) => [
  { name: names[0], flags: 99, start, mate, ...more },
  { name: names.at(-1), flags: 147, start: mate, mate: start, ...more },
]

function count(records, flags, table = 'out.csv') {
  w.write('in.sam', `@SQ\tSN:r\tLN:600\n@RG\tID:a\n@RG\tID:b\n${records.map(line).join('\n')}\n`)
  const messages = w.run(`count -b in.sam -f ref.fa -o ${table.split('/')[0]} ${flags}`)
  const rows = new Map(w.rows(table).map((row) => [row.pipe_truncation_ChrPos - 1, row]))
  return { messages, rows, depth: (position) => rows.get(position)?.depth ?? 0 }
}

test('the best mapped copy counts, and then the best read', () => {
  const copies = [
    { quality: 'I', mapq: 20, wrong: 10 },
    { quality: '6', wrong: 11 },
    { quality: 'A', wrong: 12 },
    { quality: 'A', wrong: 13 },
  ]
  const { rows } = count(
    copies.map((copy, at) => ({ name: `r${at}_ACGTAC`, start: 0, ...copy })),
    '--umi-in-name',
  )
  expect([...rows].filter(([, row]) => row.rf_mutation_Count > 0).map(([position]) => position)).toEqual([12])
})

test('pairs that differ in their other end are not copies', () => {
  const { depth } = count(
    [100, 100, 110].flatMap((mate, at) => pair([`r${at}:ACGTAC`], 0, mate)),
    '--umi-in-name',
  )
  expect([depth(0), depth(105), depth(155)]).toEqual([2, 1, 1])
})

test.each([
  ['one name', (stem, umi) => [`${stem}_${umi}`]],
  ['/1 after the UMI', (stem, umi) => [1, 2].map((mate) => `${stem}:${umi}/${mate}`)],
  ['_1 after it', (stem, umi) => [1, 2].map((mate) => `${stem}:${umi}_${mate}`)],
  ['.1 before it', (stem, umi) => [1, 2].map((mate) => `${stem}.${mate}_${umi}`)],
  ['a UMI in two halves', (stem, umi) => [`${stem}:${umi.slice(0, 4)}_${umi.slice(4)}`]],
])('mates with %s are one fragment', (_, namesOf) => {
  const umis = ['AAAACCCC', 'AAAACCCC', 'GGGGCCCC', 'AAAATTTT', 'AAAATTTT']
  const { depth, messages } = count(
    umis.flatMap((umi, at) => pair(namesOf(`SRR1.${at + 1}`, umi), 0, 30)),
    '--umi-in-name',
  )
  expect([depth(10), depth(40), depth(70)]).toEqual([3, 3, 3])
  expect(messages).not.toMatch(/Warning/)
})

test.each(range(4))("a droplet's molecule counts once at each base that a copy covers, seed %i", (seed) => {
  const molecules = range(30, () => {
    const [umi, wrong] = [make.bases(10), make.between(150, 250)]
    const more = { wrong, tags: `CB:Z:cell UB:Z:${umi}` }
    const copies = range(make.between(1, 8), (copy) => {
      const start = make.between(100, 220)
      return seed % 2
        ? pair([`${umi}${copy}`], start, start + make.between(0, 90), more)
        : [{ name: `${umi}${copy}`, start, length: make.between(30, 90), flags: 8 * seed, ...more }]
    }).flat()
    return {
      wrong,
      copies,
      covers: (position) => copies.some(({ start, length = 50 }) => position >= start && position < start + length),
    }
  })
  const records = molecules.flatMap(({ copies }) => copies).sort((a, b) => a.start - b.start)
  const { rows, messages } = count(records, '--cell-tag CB --umi-tag UB', 'cells/cell.csv')
  for (const position of range(400)) {
    const covering = molecules.filter(({ covers }) => covers(position))
    const { depth = 0, rf_mutation_Count: mutations = 0 } = rows.get(position) ?? {}
    expect([position, depth, mutations]).toEqual([
      position,
      covering.length,
      covering.filter(({ wrong }) => wrong === position).length,
    ])
  }
  expect(messages).not.toMatch(/no mate/)
})

test('overlapping copies give one stop, on either strand, unless their ends are to tell them apart', () => {
  const stops = (flags, scope) => {
    const copies = [100, 120, 140].map((start) => ({ name: `r${start}`, flags, start, tags: 'UB:Z:ACGTACGTAC' }))
    const { rows } = count(copies, `--umi-tag UB --library forward --umi-scope ${scope}`)
    return [...rows].filter(([, row]) => row.pipe_truncation_count > 0).map(([position]) => position)
  }
  expect([stops(0, 'molecule'), stops(16, 'molecule'), stops(0, 'ends')]).toEqual([[99], [190], [99, 119, 139]])
})

test('UMIs that are nearly used up, or nearly all alike, get a warning, and sound ones none', () => {
  const warned = (reads, umiOf) =>
    count(
      range(reads, (at) => ({ name: `r${at}_${umiOf(at)}`, start: 9 })),
      '--umi-in-name',
    ).messages
  expect(warned(600, () => make.bases(5))).toMatch(/1,024 possible UMIs of 5 bases are nearly used up at 1 place/)
  expect(warned(200, (at) => (at % 10 ? 'GATTACAGAT' : make.bases(10)))).toMatch(
    /90.0% of the reads have one UMI, GATTACAGAT/,
  )
  expect(warned(250, () => make.bases(5))).not.toMatch(/Warning/)
})

needing('samtools')('CRAM', () => {
  test('keeps the read group as a cell', () => {
    count(
      range(5, (at) => ({ name: `r${at}`, start: at, tags: `RG:Z:${'abbab'[at]}` })),
      '--cell-tag RG',
      'sam/a.csv',
    )
    w.shell('samtools view -C -T ref.fa -o in.cram in.sam')
    w.run('count -b in.cram -f ref.fa --cell-tag RG -o cram')
    for (const cell of 'ab') expect(w.read(`cram/${cell}.csv`)).toBe(w.read(`sam/${cell}.csv`))
  })
})
