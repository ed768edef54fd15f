// A transcript's counts from those of its chromosome.

import type { Loan } from '../../collections/columns.ts'
import type { Transcript } from '../../formats/annotation/features.ts'
import { COUNT_COLUMNS, type CountColumn, columnOnStrand } from '../../formats/tables/columns.ts'
import { onStrand, type Profile, type Strand, UNKNOWN_BASE } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { totalLength } from '../../profile/ranges.ts'
import { alignTo, pickRows, rowRange, rowsWhere } from '../../profile/rows.ts'

/** The exons with a base on either side, where the stop of a read that starts with an exon lies. */
export function rangesNeeded({ exons }: Transcript): Range[] {
  return exons.map(([start, end]) => [start - 1, end + 1])
}

/** The last base of an exon may have a stop and no row of its own; its letter then comes from `baseAt`. */
export function spliceTranscript(
  transcript: Transcript,
  genome: Profile<CountColumn>,
  baseAt: (position: number) => number = () => UNKNOWN_BASE,
  loan?: Loan,
): Profile<CountColumn> {
  const strand: Strand = genome.strand
  const length = totalLength(transcript.exons)
  const rows = {
    reference: { name: transcript.id, length },
    strand: '+' as const,
    positions: new Int32Array(length),
    bases: new Uint8Array(length).fill(UNKNOWN_BASE),
  }
  for (let at = 0; at < length; at++) rows.positions[at] = at + 1
  const spliced = alignTo(rows, undefined, COUNT_COLUMNS, 0, loan)
  const sources = COUNT_COLUMNS.map((column) => genome[columnOnStrand(column, strand)])
  const targets = COUNT_COLUMNS.map((column) => spliced[column])
  const exons = strand === '+' ? transcript.exons : transcript.exons.toReversed()
  let offset = 0
  exons.forEach(([start, end], index) => {
    const [from, to] = rowRange(genome, start, end)
    const { positions } = genome
    const [sign, origin] = strand === '+' ? [1, offset - start] : [-1, offset + end]
    for (let row = from; row < to; row++)
      spliced.bases[origin + sign * positions[row]] = onStrand(genome.bases[row], strand)
    sources.forEach((source, column) => {
      const target = targets[column]
      for (let row = from; row < to; row++) target[origin + sign * positions[row]] = source[row]
    })
    // A read that starts at this exon's first base has its stop in the intron, where the RNA has the exon before.
    const outside = strand === '+' ? start - 1 : end + 1
    const [row, after] = rowRange(genome, outside, outside)
    if (index > 0 && row < after && genome.stops[row] > 0) {
      spliced.stops[offset - 1] += genome.stops[row]
      if (spliced.bases[offset - 1] === UNKNOWN_BASE)
        spliced.bases[offset - 1] = onStrand(baseAt(exons[index - 1][strand === '+' ? 1 : 0]), strand)
    }
    offset += end - start + 1
  })
  return pickRows(
    spliced,
    COUNT_COLUMNS,
    rowsWhere(length, (at) => spliced.depth[at] > 0 || spliced.stops[at] > 0),
  )
}
