import { FigureFolder } from '../../charts/figure-folder.ts'
import { csvLine } from '../../formats/csv-field.ts'
import type { SummaryOf } from '../../formats/summary.ts'
import { besideTable, fileNamer } from '../../io/names.ts'
import type { Outputs } from '../../io/outputs.ts'
import { asRna, type Rows, rnaBase, rnaName } from '../../profile/profile.ts'
import { pairFigures } from './figures.ts'
import { canPair } from './helices.ts'
import type { Links } from './links.ts'

const DRAWN_RNAS = 20
const PAIR_TITLES =
  'ChrID,Strand,Position1,Position2,Base1,Base2,Direction,reads,both,expected,fold,p_value,q_value,complementary,known\n'
const HELIX_TITLES = 'ChrID,Strand,Start5,End5,Start3,End3,length,linked_pairs,bases5,bases3\n'

function lettersOf(rows: Rows, from: number, length = 1): string {
  return asRna(Array.from({ length }, (_, at) => rnaBase(rows, from + at)).join(''))
}

function pairLines({ rows, calls, known }: Links): string[] {
  const { reference, strand, positions } = rows
  const partners = new Map(known?.map(([left, right]) => [left, right]))
  return calls.map(({ left, right, reads, both, expected, p, q }) =>
    csvLine([
      ...[reference.name, strand, positions[left], positions[right], lettersOf(rows, left), lettersOf(rows, right)],
      ...[both > expected ? 'together' : 'apart', reads, both],
      ...[expected, both / expected, p, q].map((value) => Number(value.toPrecision(4))),
      Number(canPair(rows, left, right)),
      known ? Number(partners.get(left) === right) : Number.NaN,
    ]),
  )
}

function helixLines({ rows, helices }: Links): string[] {
  return helices.map(({ left, right, length, support }) => {
    const ends = [left, left + length - 1, right - length + 1, right].map((place) => rows.positions[place])
    const sides = [left, right - length + 1].map((from) => lettersOf(rows, from, length))
    return csvLine([rows.reference.name, rows.strand, ...ends, length, support, ...sides])
  })
}

export function writeLinks(all: Links[], path: string, sample: string, outputs: Outputs): void {
  const [table, helices] = [path, besideTable(path, '.helices.csv')].map((each) => outputs.create(each))
  table.write(PAIR_TITLES)
  helices.write(HELIX_TITLES)
  for (const links of all) {
    table.write(pairLines(links).join(''))
    helices.write(helixLines(links).join(''))
  }
  const figures = new FigureFolder(outputs, besideTable(path, '.plots'), sample)
  const safeName = fileNamer()
  for (const { rows, calls, known = [] } of all.filter((each) => each.calls.length > 0).slice(0, DRAWN_RNAS)) {
    const [arcs, map] = pairFigures(rows, calls, known)
    const stem = safeName(rows.strand === '+' ? rows.reference.name : `${rows.reference.name}.minus`)
    figures.add('arcs', rnaName(rows), `${stem}.arcs.svg`, arcs)
    figures.add('map', rnaName(rows), `${stem}.map.svg`, map)
  }
  figures.close()
}

/** For the summary. */
export function describeLinks({
  rows,
  fragments,
  duplication,
  tests,
  calls,
  alsoInControl,
  helices,
  masked,
}: Links): SummaryOf<'pairs'>['rnas'][number] {
  return {
    rna: rows.reference.name,
    strand: rows.strand,
    fragments,
    duplication: Number(duplication.toFixed(3)),
    tested: tests,
    pairs: calls.length,
    also_in_control: alsoInControl,
    helices: helices.length,
    masked: Array.from(masked, ([place, reason]) => ({ position: rows.positions[place], reason })),
  }
}
