import { readLines } from '../../io/lines.ts'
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
      if (line.number === 1 && fields.all.length >= 9)
        warn('The pileup has further columns; only the first sample was read.')
      const [name, position, reference] = [fields.all[0], fields.position(1), fields.base(2)]
      const counts = { A: 0, C: 0, G: 0, T: 0 }
      const other = { unknown: 0, deleted: 0, insertions: 0, deletions: short.at(name, position).ending }
      const text = fields.count(3) === 0 ? '' : fields.all[4].toUpperCase()
      let reads = 0
      for (let at = 0; at < text.length; at++) {
        const symbol = text[at] === '.' || text[at] === ',' ? reference : text[at]
        if (symbol === '^') at++
        else if (symbol === '+' || symbol === '-') {
          const digits = /^\d+/.exec(text.slice(at + 1, at + 11))?.[0] ?? ''
          if (digits === '') throw fields.error(`"${symbol}" in the bases is not followed by a length.`)
          if (symbol === '+') other.insertions++
          else if (Number(digits) <= MAX_DELETION) short.open(name, position + Number(digits), 1)
          at += digits.length + Number(digits)
        } else if (symbol !== '$') {
          reads++
          if (symbol in counts) counts[symbol as keyof BaseCounts]++
          else if (symbol === '*' || symbol === '#') other.deleted++
          else if (/[A-Z]/.test(symbol)) other.unknown++
          else if (symbol !== '<' && symbol !== '>') throw fields.error(`"${symbol}" is not a symbol of a pileup.`)
        }
      }
      if (reads !== fields.count(3))
        throw fields.error(
          `the depth is ${fields.all[3]}, but the bases are those of ${reads} reads. The line may be cut short.`,
        )
      yield pileupRow(fields, counts, { ...other, deletions: Math.min(other.deletions, other.deleted) })
    }
  }
  return { kind: 'count', rows: rows() }
}
