// Reads with known mutations and stops. It shares no code with the product, its simulator included.

export const TRUSEQ = 'AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC'

export const opposite = (bases) => [...bases].reduce((text, base) => 'TGCAN'['ACGTN'.indexOf(base)] + text, '')

export function readMaker(seed) {
  let state = seed
  // Marsaglia's xorshift.
  const chance = () => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return (state >>> 0) / 2 ** 32
  }
  const between = (least, most) => least + Math.floor(chance() * (most - least + 1))
  const bases = (length) => Array.from({ length }, () => 'ACGT'[between(0, 3)]).join('')
  const other = (base) => 'ACGT'[('ACGT'.indexOf(base) + between(1, 3)) % 4]
  return {
    chance,
    between,
    bases,
    other,
    /** A copy of rna[start, end), each base wrong at its rate. */
    copy: (rna, rates, start, end) =>
      [...rna.slice(start, end)].map((base, at) => (chance() < rates[start + at] ? other(base) : base)).join(''),
    /** What a sequencer reads of an insert: the adapter follows, and then darkness. */
    sequenced: (insert, length, adapter = TRUSEQ) => (insert + adapter).padEnd(length, 'G').slice(0, length),
  }
}

export const record = (name, bases, quality = 'F') => `@${name}\n${bases}\n+\n${quality.repeat(bases.length)}\n`

export const fastq = (reads, nameOf = (at) => `r${at}`) => reads.map((read, at) => record(nameOf(at), read)).join('')
