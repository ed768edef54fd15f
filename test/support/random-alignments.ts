import { encodeRecord } from '../../src/formats/alignments/bam-encode.ts'
import { deflateBlock, EOF_BLOCK } from '../../src/io/bgzf.ts'
import { randomBases, range } from './tables.ts'

/** Rich in repeats, so that deletions have somewhere to move. */
export function randomReferences(random) {
  return {
    one: randomBases(random, 700, 'AAAAACCGT'),
    two: randomBases(random, 300, 'AAAAAAAAAACCCGGTTacguNR'),
    unused: 'ACGT',
    three: randomBases(random, 256, 'AC'),
  }
}

function randomRecord(random, sequence, start) {
  const pick = (items) => items[random.below(items.length)]
  const aligned = () => [1 + random.below(pick([3, 12, 90])), pick(['M', 'M', '=', 'X'])]
  const clips = () => [
    ...(random.below(6) ? [] : [[1 + random.below(4), 'H']]),
    ...(random.below(4) ? [] : [[1 + random.below(5), 'S']]),
  ]
  const inner = range(random.below(5), () => [
    ...range(1 + random.below(2), () => [1 + random.below(pick([2, 2, 14])), pick([...'DDDINP'])]),
    aligned(),
  ]).flat()
  const edge = () => (random.below(15) ? [] : [[1 + random.below(2), pick(['I', 'D'])]])
  const operations = [...clips(), ...edge(), aligned(), ...inner, ...edge(), ...clips().reverse()]
  let position = start
  let bases = ''
  for (const [length, op] of operations) {
    for (let step = 0; step < length; step++) {
      const own = sequence[position]?.toUpperCase().replace('U', 'T')
      if ('M=X'.includes(op)) bases += own && random.below(12) ? own : pick([...'ACGTACGTN=R'])
      if ('IS'.includes(op)) bases += pick([...'ACGT'])
      if ('M=XDN'.includes(op)) position++
    }
  }
  const qualities = random.below(20)
    ? Uint8Array.from(bases, () => pick([2, 19, 20, 30, 30, 37, 37, 37, 37, 37]))
    : undefined
  return {
    position: start,
    end: position,
    cigar: operations.flat().join(''),
    bases,
    qualities,
    mapQuality: pick([0, 10, 42, 42]),
  }
}

/** Single reads and pairs in any orientation, with every CIGAR operation and every reason to be skipped. */
export function randomAlignments(random, references, fragments, paired = true) {
  const sequences = Object.values(references)
  return range(fragments, (index) => {
    const reference = [0, 0, 1, 3][random.below(4)]
    const near = random.below(sequences[reference].length)
    const mates = paired && random.below(3) ? [0x41, 0x81].slice(0, random.below(10) ? 2 : 1) : [0]
    return mates.map((role) => {
      let record
      do
        record = randomRecord(random, sequences[reference], Math.max(0, near - random.below(80) - 40 * random.below(8)))
      while (record.end > sequences[reference].length)
      const odd = random.below(12) ? 0 : [0x4, 0x100, 0x200, 0x400, 0x800][random.below(5)]
      return {
        ...record,
        name: `read${index}${'x'.repeat(index % 23)}`,
        flags: role | odd | (random.below(2) << 4),
        reference,
        mateReference: role ? reference : -1,
        matePosition: role ? near : -1,
        templateLength: 0,
      }
    })
  }).flat()
}

export const byPosition = (a, b) => a.reference - b.reference || a.position - b.position

export function rawBam(references, alignments) {
  const word = (value) => Buffer.from(Uint32Array.of(value).buffer)
  const entries = Object.entries(references).flatMap(([name, bases]) => [
    word(Buffer.byteLength(name) + 1),
    Buffer.from(`${name}\0`),
    word(bases.length),
  ])
  const text = Buffer.from(
    Object.entries(references)
      .map(([name, bases]) => `@SQ\tSN:${name}\tLN:${bases.length}\n`)
      .join(''),
  )
  return Buffer.concat([
    Buffer.from('BAM\x01'),
    word(text.length),
    text,
    word(entries.length / 3),
    ...entries,
    ...alignments.map(encodeRecord),
  ])
}

/** Cuts blocks wherever the size falls, through records and the header alike. */
export function bgzf(raw, blockBytes = 0xff00) {
  return Buffer.concat([
    ...range(Math.ceil(raw.length / blockBytes), (block) =>
      deflateBlock(raw.subarray(block * blockBytes, (block + 1) * blockBytes)),
    ),
    EOF_BLOCK,
  ])
}
