import { COUNT_HEADER } from '../../src/formats/tables/columns.ts'

/** Rows default to reference "r", consecutive positions, base A and a depth of 100. */
export function countTable(rows) {
  const lines = rows.map((row, index) => {
    const {
      name = 'r',
      strand = '+',
      position = index + 1,
      base = 'A',
      mutations = 0,
      stops = 0,
      depth = 100,
      ins = 0,
      del = 0,
      effective = depth,
    } = row
    const bases = [...'ACGT'].map((letter) => row[letter] ?? (letter === base ? effective - mutations : 0))
    return [name, strand, position, base, mutations, stops, depth, ins, del, ...bases, effective].join(',')
  })
  return `${COUNT_HEADER}${lines.join('\n')}\n`
}

/** A number stands for a row with that mutation reactivity. */
export function reactivityTable(rows, sequence = '') {
  const lines = rows.map((given, index) => {
    const row = typeof given === 'number' ? { mutation: given } : given
    const {
      name = 'r',
      strand = '+',
      position = index + 1,
      base = sequence[index] ?? 'A',
      stop = Number.NaN,
      mutation = Number.NaN,
      error = Number.NaN,
    } = row
    return [name, strand, position, base, stop, mutation, Number.NaN, error].join(',')
  })
  return `ChrID,Strand,Position,Base,reactivity_stop,reactivity_mutation,stderr_stop,stderr_mutation\n${lines.join('\n')}\n`
}

export const range = (length, make = (index) => index) => Array.from({ length }, (_, index) => make(index))
export const column = (rows, title) => rows.map((row) => row[title])
export const randomBases = (random, length, alphabet = 'ACGT') =>
  range(length, () => alphabet[random.below(alphabet.length)]).join('')

/** Each record is "name flag reference position cigar bases [qualities]". */
export function sam(references, records) {
  const header = Object.entries(references).map(([name, bases]) => `@SQ\tSN:${name}\tLN:${bases.length}\n`)
  const lines = records.map((record) => {
    const [name, flag, reference, position, cigar, bases, qualities = '*'] = record.split(' ')
    return `${[name, flag, reference, position, 30, cigar, flag & 1 ? '=' : '*', flag & 1 ? position : 0, 0, bases, qualities].join('\t')}\n`
  })
  return [...header, ...lines].join('')
}

export function fasta(references) {
  return Object.entries(references)
    .map(([name, bases]) => `>${name}\n${bases}\n`)
    .join('')
}

/** Both strands, with gaps, in the order of a table. */
export function chromosomeRows(random, positions) {
  return range(2 * positions, (at) => ({
    position: 1 + (at >> 1),
    strand: '+-'[at & 1],
    stops: random.below(9),
  })).filter(() => random.below(4) > 0)
}
