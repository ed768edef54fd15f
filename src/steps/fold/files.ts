// The files of one folded RNA.
import type { DrawnFold } from '../../charts/structure/fold-figures.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { PREDICTED_MARK } from '../../formats/folds.ts'
import { sixDecimals } from '../../formats/numbers.ts'
import { dotBracket } from '../../formats/structures/dot-bracket.ts'
import { positionAtOffset, type Rows } from '../../profile/profile.ts'

const MIN_LISTED = 0.001

/** By the ending of the name. */
export function foldFiles(
  rows: Rows,
  { sequence, partners, values, entropy, pairs }: DrawnFold,
  paired: Float64Array,
  regions: [number, number][],
): Record<string, string> {
  const { reference, strand } = rows
  const at = (offset: number): number => positionAtOffset(rows, offset)
  const title = `${reference.name} ${PREDICTED_MARK}`
  const connections = Array.from(sequence, (letter, base) =>
    [base + 1, letter, base, base + 1 < sequence.length ? base + 2 : 0, partners[base] + 1, base + 1].join('\t'),
  )
  const bases = Array.from(sequence, (letter, base) =>
    csvLine([
      reference.name,
      strand,
      at(base),
      letter,
      ...[values, paired, entropy].map((column) => Number(sixDecimals(column[base]))),
    ]),
  )
  const likely = pairs
    .filter((pair) => pair[2] >= MIN_LISTED)
    .map(([left, right, probability]) =>
      csvLine([reference.name, strand, at(left), at(right), sixDecimals(probability)]),
    )
  const intervals = regions.map(([start, end]) => {
    const ends = [at(start), at(end - 1)]
    return `${reference.name}\t${Math.min(...ends) - 1}\t${Math.max(...ends)}\tlow_reactivity_low_entropy\t0\t${strand}\n`
  })
  return {
    db: `>${title}\n${sequence}\n${dotBracket(partners)}\n`,
    ct: `${sequence.length}\t${title}\n${connections.join('\n')}\n`,
    'pairs.csv': `ChrID,Strand,Position,Partner,probability\n${likely.join('')}`,
    'entropy.csv': `ChrID,Strand,Position,RNA_base,reactivity,paired_probability,shannon_entropy\n${bases.join('')}`,
    'regions.bed': intervals.join(''),
  }
}
