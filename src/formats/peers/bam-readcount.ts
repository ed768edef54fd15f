import { readLines } from '../../io/lines.ts'
import { DNA, Fields, type PeerFile, type PeerRow } from './peer.ts'
import { MAX_DELETION, OpenDeletions, pileupRow } from './pileup-rows.ts'

/** A deletion is listed at its first deleted base, and an insertion at the base before it. */
export async function readBamReadcount(path: string): Promise<PeerFile> {
  const lines = await readLines(path)
  function* rows(): Generator<PeerRow> {
    const [all, short] = [new OpenDeletions(), new OpenDeletions()]
    for (const line of lines) {
      const fields = new Fields(path, line, 4, 'bam-readcount')
      const [name, position] = [fields.all[0], fields.position(1)]
      const counts = { A: 0, C: 0, G: 0, T: 0 }
      let [unknown, insertions] = [0, 0]
      const depth = fields.count(3)
      fields.all.forEach((field, index) => {
        // Output by library wraps each library's alleles in "name { … }".
        if (index < 4 || field === '' || field === '}' || field === '{' || fields.all[index + 1] === '{') return
        const [allele, text] = field.toUpperCase().split(':')
        if (!/^([=ACGTN]|[-+][A-Z]+)$/.test(allele))
          throw fields.error(`field ${index + 1} is not an allele with its count, as in A:12.`)
        const count = fields.count(index, text ?? '')
        const letter = DNA.find((base) => base === (allele === '=' ? fields.base(2) : allele))
        if (letter) counts[letter] += count
        else if (allele[0] === '+') insertions += count
        else if (allele[0] !== '-') unknown += count
        else
          for (const open of allele.length - 1 <= MAX_DELETION ? [all, short] : [all])
            open.open(name, position + allele.length - 2, count)
      })
      // With -i, a read with an insertion is left out of the bases' counts, so its base is unknown.
      const listed = counts.A + counts.C + counts.G + counts.T + unknown + all.at(name, position).covering
      yield pileupRow(fields, counts, {
        unknown: unknown + Math.max(0, depth - listed),
        insertions,
        deleted: all.at(name, position).covering,
        deletions: short.at(name, position).ending,
      })
    }
  }
  return { kind: 'count', rows: rows() }
}
