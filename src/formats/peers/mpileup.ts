import { readLines } from '../../io/lines.ts'
import { warning } from '../../warnings/warning.ts'
import { type BaseCounts, Fields, mismatches, type PeerFile, type PeerOptions, type PeerRow } from './peer.ts'
import { MAX_DELETION, OpenDeletions, pileupRow } from './pileup-rows.ts'

/** The Rust modtector's own digest of a pileup: chr, position, ref_base, strand, depth, A, C, G, T, N. */
function tabulatedRow(fields: Fields): PeerRow {
  const [A, C, G, T] = [5, 6, 7, 8].map((index) => fields.count(index))
  const base = fields.base(2)
  const values = {
    A,
    C,
    G,
    T,
    depth: fields.count(4),
    effective: A + C + G + T,
    mutations: mismatches({ A, C, G, T }, base),
  }
  return { name: fields.all[0], position: fields.position(1), base, strand: fields.strand(3), values }
}

interface Pile {
  counts: BaseCounts
  unknown: number
  deleted: number
  insertions: number
  deletionLengths: number[]
  reads: number
}

/** `spelled` has the signs of the indels that come with their letters. A string says what is wrong. */
function readPile(text: string, reference: string, spelled: string): Pile | string {
  const pile: Pile = {
    counts: { A: 0, C: 0, G: 0, T: 0 },
    unknown: 0,
    deleted: 0,
    insertions: 0,
    deletionLengths: [],
    reads: 0,
  }
  for (let at = 0; at < text.length; at++) {
    const symbol = text[at] === '.' || text[at] === ',' ? reference : text[at]
    if (symbol === '^') at++
    else if (symbol === '+' || symbol === '-') {
      const digits = /^\d+/.exec(text.slice(at + 1, at + 11))?.[0] ?? ''
      if (digits === '') return `"${symbol}" in the bases is not followed by a length.`
      if (symbol === '+') pile.insertions++
      else pile.deletionLengths.push(Number(digits))
      at += digits.length
      if (!spelled.includes(symbol)) continue
      const letters = text.slice(at + 1, at + 1 + Number(digits))
      if (letters.length < Number(digits) || /[^A-Z*#]/.test(letters)) return `"${symbol}${digits}" lacks its letters.`
      at += letters.length
    } else if (symbol !== '$') {
      pile.reads++
      if (symbol in pile.counts) pile.counts[symbol as keyof BaseCounts]++
      else if (symbol === '*' || symbol === '#') pile.deleted++
      else if (/[A-Z]/.test(symbol)) pile.unknown++
      else if (symbol !== '<' && symbol !== '>') return `"${symbol}" is not a symbol of a pileup.`
    }
  }
  return pile
}

/** --no-output-ins and --no-output-del leave out an indel's letters. The depth tells which way a line was written. */
function pileOf(fields: Fields): Pile {
  const depth = fields.count(3)
  const text = depth === 0 ? '' : fields.all[4].toUpperCase()
  if (depth > 0 && fields.all.length > 5 && fields.all[5].length !== depth)
    throw fields.error(
      `the depth is ${depth}, but there are ${fields.all[5].length} qualities. The line may be cut short.`,
    )
  let problem: string | undefined
  for (const spelled of ['+-', '-', '+', '']) {
    const pile = readPile(text, fields.base(2), spelled)
    if (typeof pile !== 'string' && pile.reads === depth) return pile
    problem ??=
      typeof pile === 'string'
        ? pile
        : `the depth is ${depth}, but the bases are those of ${pile.reads} reads. The line may be cut short.`
  }
  throw fields.error(problem ?? '')
}

/** Reads the first sample's bases. An indel is listed at the base before it; "^" marks a read's first base. */
export async function readMpileup(path: string, { warn }: PeerOptions): Promise<PeerFile> {
  const lines = await readLines(path)
  function* rows(): Generator<PeerRow> {
    const short = new OpenDeletions()
    for (const line of lines) {
      if (/^#?chr\w*\tpos/i.test(line.text)) continue
      const fields = new Fields(path, line, 5, 'samtools mpileup')
      if (/^[-+]$/.test(fields.all[3])) {
        yield tabulatedRow(fields)
        continue
      }
      if (line.number === 1 && fields.all.length >= 9) warn(warning('several_pileups'))
      const [name, position] = [fields.all[0], fields.position(1)]
      const { ending } = short.at(name, position)
      const pile = pileOf(fields)
      for (const length of pile.deletionLengths) if (length <= MAX_DELETION) short.open(name, position + length, 1)
      yield pileupRow(fields, pile.counts, { ...pile, deletions: Math.min(ending, pile.deleted) })
    }
  }
  return { kind: 'count', rows: rows() }
}
