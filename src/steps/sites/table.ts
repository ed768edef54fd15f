// The table of sites, and its BED files.
import { csvLine, tsvLine } from '../../formats/csv-field.ts'
import { sixDecimals } from '../../formats/numbers.ts'
import type { Side, Site } from './candidates.ts'
import { rateOf } from './events.ts'

export const SITES_HEADER =
  'ChrID,Strand,Position,Base,Call,Score,q_value,depth,mutation_rate,stop_rate,to_A,to_C,to_G,to_U,deletions,control_depth,control_mutation_rate,control_stop_rate,Direction,Note,Modification,Level,Level_low,Level_high,Span\n'
/** BED's scores end at 1,000. */
const [BED_SCORE_FACTOR, HIGHEST_BED_SCORE] = [10, 1000]

function figuresOf(side: Side | undefined): number[] {
  if (!side) return [Number.NaN, Number.NaN, Number.NaN]
  return [side.mutations[1], ...[side.mutations, side.stops].map((tally) => Number(sixDecimals(rateOf(tally))))]
}

export function siteLine(site: Site): string {
  const { name, strand, position, forwardBase, call, score, q, sample, control, side } = site
  return csvLine([
    ...[name, strand, position, forwardBase, call, Number(score.toPrecision(6)), Number(q.toPrecision(3))],
    ...figuresOf(sample),
    ...side.spectrum,
    ...figuresOf(control),
    site.differs ? (side === sample ? 'higher' : 'lower') : '',
    site.note,
    site.modification,
    ...[site.level, site.low, site.high].map((level) => Number(level.toFixed(4))),
    site.span,
  ])
}

export function asBed(sites: Site[], label: string): string {
  const lineOf = ({ name, position, span, score, strand }: Site): string => {
    const [start, end] = strand === '+' ? [position - 1, position - 1 + span] : [position - span, position]
    return tsvLine([name, start, end, label, Math.min(HIGHEST_BED_SCORE, Math.round(BED_SCORE_FACTOR * score)), strand])
  }
  return sites.map(lineOf).join('')
}
