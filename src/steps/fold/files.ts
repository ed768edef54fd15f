// The files of one folded RNA.
import type { DrawnFold } from '../../charts/structure/fold-figures.ts'
import { csvLine, tsvLine } from '../../formats/csv-field.ts'
import { PREDICTED_MARK } from '../../formats/folds.ts'
import { sixDecimals } from '../../formats/numbers.ts'
import { dotBracket } from '../../formats/structures/dot-bracket.ts'
import { writeSummary } from '../../formats/summary.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { TableWriter } from '../../formats/tables/writer.ts'
import type { Outputs } from '../../io/outputs.ts'
import { asDna, onStrand, positionAtOffset, type Rows } from '../../profile/profile.ts'
import type { Scored } from './engine.ts'
import type { StateProfile } from './states.ts'

const MIN_LISTED = 0.001

/** By the ending of the name. */
export function foldFiles(
  rows: Rows,
  { remark, start, sequence, partners, values, entropy, pairs }: DrawnFold,
  paired: Float64Array,
  regions: [number, number][],
): Record<string, string> {
  const { reference, strand } = rows
  const at = (offset: number): number => positionAtOffset(rows, start + offset)
  const title = `${reference.name} ${PREDICTED_MARK}${remark ? `: ${remark}` : ''}`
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
  const intervals = regions.map(([from, to]) => {
    const ends = [at(from), at(to - 1)]
    return tsvLine([reference.name, Math.min(...ends) - 1, Math.max(...ends), 'low_reactivity_low_entropy', 0, strand])
  })
  return {
    db: `>${title}\n${sequence}\n${dotBracket(partners)}\n`,
    ct: `${sequence.length}\t${title}\n${connections.join('\n')}\n`,
    'pairs.csv': `ChrID,Strand,Position,Partner,probability\n${likely.join('')}`,
    'entropy.csv': `ChrID,Strand,Position,RNA_base,reactivity,paired_probability,shannon_entropy\n${bases.join('')}`,
    'regions.bed': intervals.join(''),
  }
}

/** The best first. */
export function rankedFolds({ reference }: Rows, sequence: string, ranked: Scored[]): string {
  return ranked
    .map(
      ({ brackets, energy }, at) =>
        `>${reference.name} ${PREDICTED_MARK}: number ${at + 1}, ${energy.toFixed(2)} kcal/mol\n${sequence}\n${brackets}\n`,
    )
    .join('')
}

/** A state's profile as a normalised table, for evaluate, export and plot. Its errors are unknown. */
export function stateTable(
  outputs: Outputs,
  path: string,
  { rows, start, sequence, values, share }: StateProfile,
): void {
  const { reference, strand } = rows
  const unknown = values.map(() => Number.NaN)
  const positions = Int32Array.from(values, (_, offset) => positionAtOffset(rows, start + offset))
  const bases = Uint8Array.from(asDna(sequence), (letter) => onStrand(letter.charCodeAt(0), strand))
  const file = outputs.create(path)
  new TableWriter(file, 'reactivity', REACTIVITY_COLUMNS).write([
    {
      reference,
      strand,
      positions,
      bases,
      mutation: values,
      mutationError: unknown,
      stop: unknown,
      stopError: unknown,
    },
  ])
  file.close()
  writeSummary(outputs, path, {
    step: 'fold',
    settings: {},
    share,
    normalised: true,
    warnings: [],
    references: [reference],
  })
}
